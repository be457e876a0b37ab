/** Build the server on WebAssembly: one folder that serves both Node and a web page. */

import { buildSync } from "esbuild";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { loadPyodide } from "pyodide";
import { filesOf } from "../src/emscripten";
import { installPackages, licences } from "./packages";

const HERE = join(__dirname, "..");
const PYODIDE = join(HERE, "node_modules/pyodide");

function bundle(entry: string, outfile: string, platform: "node" | "browser"): void {
  const entryPoints = [join(HERE, "src", entry)];
  buildSync({ entryPoints, outfile, platform, bundle: true, format: "esm", target: "es2022" });
}

function copyPyodide(out: string): void {
  for (const name of ["pyodide.mjs", "pyodide.asm.js", "pyodide.asm.wasm"]) {
    fs.writeFileSync(join(out, name), fs.readFileSync(join(PYODIDE, name)));
  }
  // With no packages in its list, Pyodide has nothing to fetch from its CDN.
  const lock = JSON.parse(fs.readFileSync(join(PYODIDE, "pyodide-lock.json"), "utf8")) as object;
  fs.writeFileSync(join(out, "pyodide-lock.json"), JSON.stringify({ ...lock, packages: {} }));
}

async function compile(packages: string, out: string): Promise<void> {
  const pyodide = await loadPyodide({ indexURL: PYODIDE });
  const files = filesOf(pyodide);
  for (const [path, root] of Object.entries({ "/packages": packages, "/out": out })) {
    files.mkdir(path);
    files.mount(files.filesystems.NODEFS, { root: resolve(root) }, path);
  }
  pyodide.runPython(fs.readFileSync(join(__dirname, "bytecode.py"), "utf8"));
}

/** `packages` and `metadata` are what `installPackages` took and gave. */
export async function buildWasm(packages: string, metadata: string[], out: string): Promise<void> {
  fs.rmSync(out, { recursive: true, force: true });
  fs.mkdirSync(out, { recursive: true });
  bundle("node/server.ts", join(out, "server.mjs"), "node");
  bundle("browser/worker.ts", join(out, "worker.js"), "browser");
  copyPyodide(out);
  await compile(packages, out);
  const runtime = fs.readFileSync(join(HERE, "PYODIDE-LICENSES.txt"), "utf8");
  const notices = [runtime, ...metadata.map(licences)].join("\n\n");
  fs.writeFileSync(join(out, "THIRD-PARTY-LICENSES.txt"), notices);
  fs.copyFileSync(join(HERE, "../LICENSE"), join(out, "LICENSE.txt"));
}

async function main(): Promise<void> {
  const packages = fs.mkdtempSync(join(tmpdir(), "cose212-packages-"));
  try {
    await buildWasm(packages, await installPackages(packages), join(HERE, "dist"));
  } finally {
    fs.rmSync(packages, { recursive: true });
  }
}

if (require.main === module) {
  main().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}
