/** Starts a Pyodide that can import our packages. */

import type * as Pyodide from "pyodide";
import { filesOf } from "./emscripten";
import type { Platform } from "./platform";

export async function boot(platform: Platform<unknown>): Promise<Pyodide.PyodideInterface> {
  const loader = new URL("pyodide.mjs", import.meta.url).href;
  const { loadPyodide } = (await import(loader)) as typeof Pyodide;
  const [pyodide, packages] = await Promise.all([
    loadPyodide({
      indexURL: platform.folder,
      // In Node the standard output belongs to the protocol.
      stdout: console.error,
      stderr: console.error,
    }),
    platform.read("packages.zip"),
  ]);
  filesOf(pyodide).writeFile("/packages.zip", packages, { canOwn: true });
  pyodide.runPython("import sys; sys.path.append('/packages.zip')");
  return pyodide;
}
