/** Fill dist/ with the static site. The server comes from wasm/dist, which is built first. */

import { buildSync } from "esbuild";
import * as fs from "node:fs";
import { join } from "node:path";
import { licences } from "../../wasm/scripts/packages";
import { gatherCatalogue } from "./catalogue";

const COPIES = {
  "index.html": "src/index.html",
  "icon.svg": "../vscode-extension/media/icon.svg",
  "onig.wasm": "node_modules/vscode-oniguruma/release/onig.wasm",
  "LICENSE.txt": "../LICENSE",
};
const BUNDLED = ["monaco-editor", "vscode-oniguruma", "vscode-textmate"];
const NOTICES = [
  "monaco-editor/ThirdPartyNotices.txt",
  "vscode-textmate/ThirdPartyNotices.txt",
  "vscode-oniguruma/NOTICES.txt",
];

function build(): void {
  if (!fs.existsSync("../wasm/dist/worker.js")) {
    throw new Error("The server is not built. `npm run package` builds both it and the page.");
  }
  fs.rmSync("dist", { recursive: true, force: true });
  buildSync({
    entryPoints: {
      page: "src/main.ts",
      style: "src/style.css",
      "editor-worker": "monaco-editor/editor/editor.worker",
    },
    outdir: "dist",
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    loader: { ".ttf": "file" },
    define: { BUILT_CATALOGUE: JSON.stringify(gatherCatalogue()) },
  });
  for (const [name, source] of Object.entries(COPIES)) fs.copyFileSync(source, join("dist", name));
  const isForPages = (path: string) => !path.endsWith("server.mjs");
  fs.cpSync("../wasm/dist", "dist/wasm", { recursive: true, filter: isForPages });
  const notices = [
    ...BUNDLED.map((name) => licences(join("node_modules", name))),
    ...NOTICES.map((name) => fs.readFileSync(join("node_modules", name), "utf8")),
    fs.readFileSync("dist/wasm/THIRD-PARTY-LICENSES.txt", "utf8"),
  ];
  fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n\n"));
  console.log("The site is in playground/dist.");
}

try {
  build();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
