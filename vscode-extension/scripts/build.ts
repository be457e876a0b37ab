/** Fill dist/ with all that the .vsix holds: the client, the grammars, the examples and both servers. */

import { buildSync } from "esbuild";
import * as fs from "node:fs";
import { buildWasm } from "../../wasm/scripts/build";
import { installPackages, licences } from "../../wasm/scripts/packages";
import { FENCE_GRAMMARS } from "../syntaxes/fences";
import { PROGRAM_GRAMMARS } from "../syntaxes/programs";

const PACKAGES = "dist/server/packages";

/** Bundle the client, and give the folders of the npm packages that went into it. */
function bundleClient(): string[] {
  const { metafile } = buildSync({
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    bundle: true,
    minify: true,
    keepNames: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  return [...new Set(inputs.flatMap((it) => /^.*node_modules\/(?:@.*?\/)?[^/]+/.exec(it) ?? []))];
}

function writeGrammars(): void {
  fs.mkdirSync("dist/syntaxes");
  for (const grammar of [...PROGRAM_GRAMMARS, ...FENCE_GRAMMARS]) {
    fs.writeFileSync(`dist/syntaxes/${grammar.scopeName}.json`, JSON.stringify(grammar, null, 2));
  }
}

async function build(): Promise<void> {
  fs.rmSync("dist", { recursive: true, force: true });
  const metadata = await installPackages(PACKAGES);
  fs.copyFileSync("server/launch.py", "dist/server/launch.py");
  await buildWasm(PACKAGES, metadata, "dist/wasm");
  writeGrammars();
  fs.cpSync("../examples/programs", "dist/examples", { recursive: true });
  fs.copyFileSync("../examples/mistakes/typo.fae", "dist/examples/typo.fae");
  fs.copyFileSync("../LICENSE", "dist/LICENSE.txt");
  // Those of the server are in dist/wasm.
  fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", bundleClient().map(licences).join("\n\n"));
}

build().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
