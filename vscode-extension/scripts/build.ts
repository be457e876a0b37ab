/** Fill dist/ with all that the .vsix holds: the client, the grammars, the examples and the server. */

import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { findPython, probeFrom } from "../src/python";
import { FENCE_GRAMMARS } from "../syntaxes/fences";
import { PROGRAM_GRAMMARS } from "../syntaxes/programs";

const PACKAGES = "dist/server/packages";
const PINS = "server/requirements.txt";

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

/** Install the server for every system at once, and give the folders of the packages' metadata. */
function bundleServer(python: string): string[] {
  const pip = (...args: string[]) =>
    execFileSync(python, ["-m", "pip", "--quiet", "--disable-pip-version-check", ...args], {
      stdio: "inherit",
      env: { ...process.env, PIP_ROOT_USER_ACTION: "ignore" },
    });
  const wheels = fs.mkdtempSync(join(tmpdir(), "cose212-wheel-"));
  try {
    pip("wheel", "--no-deps", "--wheel-dir", wheels, resolve(".."));
    const ours = fs.readdirSync(wheels).map((name) => join(wheels, name));
    const purePython = ["--only-binary=:all:", "--platform=any", "--python-version=3.11"];
    pip("install", "--target", PACKAGES, "--no-compile", ...purePython, "-c", PINS, ...ours);
  } finally {
    fs.rmSync(wheels, { recursive: true });
  }
  fs.copyFileSync("server/launch.py", "dist/server/launch.py");

  // Scripts and records of origin name folders of the machine that built them.
  fs.rmSync(join(PACKAGES, "bin"), { recursive: true, force: true });
  const metadata = fs.readdirSync(PACKAGES).filter((name) => name.endsWith(".dist-info"));
  for (const name of metadata) fs.rmSync(join(PACKAGES, name, "direct_url.json"), { force: true });
  const dependencies = metadata.filter((name) => !name.startsWith("cose212"));
  checkPins(dependencies);
  return dependencies.map((name) => join(PACKAGES, name));
}

function checkPins(metadata: string[]): void {
  const installed = metadata
    .map((name) => name.replace(".dist-info", "").replace("-", "==").replaceAll("_", "-"))
    .map((name) => name.toLowerCase());
  const pinned = fs.readFileSync(PINS, "utf8").match(/^\w\S*/gm) ?? [];
  if (installed.sort().join() !== pinned.sort().join()) {
    throw new Error(`${PINS} must list exactly:\n${installed.join("\n")}`);
  }
}

function licences(folder: string): string {
  const place = fs.existsSync(join(folder, "licenses")) ? join(folder, "licenses") : folder;
  const files = fs.readdirSync(place).filter((name) => /^licen[cs]e/i.test(name));
  if (files.length === 0) throw new Error(`${folder} has no licence to pass on`);
  const title = folder.replace(/^.*(node_modules|packages)[\\/]|\.dist-info$/g, "");
  const texts = files.map((name) => fs.readFileSync(join(place, name), "utf8"));
  return [`==== ${title} ====`, ...texts].join("\n\n");
}

async function build(): Promise<void> {
  const python = await findPython(process.env.PYTHON ?? "", process.platform, probeFrom("."));
  fs.rmSync("dist", { recursive: true, force: true });
  const bundled = [...bundleClient(), ...bundleServer(python)];
  writeGrammars();
  fs.cpSync("../examples/programs", "dist/examples", { recursive: true });
  fs.copyFileSync("../examples/mistakes/typo.fae", "dist/examples/typo.fae");
  fs.copyFileSync("../LICENSE", "dist/LICENSE.txt");
  fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", bundled.map(licences).join("\n\n"));
}

build().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
