/** What runs the server: a Python of the user's, or the bundled one on WebAssembly. */

import { join } from "node:path";
import { findPython, NoPython, type Probe } from "./python";

export interface Runtime {
  /** To end the sentence "The server runs on …". */
  name: string;
  command: string;
  args: string[];
  env: NodeJS.ProcessEnv;
}

export interface Choice {
  runtime: string;
  pythonPath: string;
}

/** Those to try, best first. What the user asked for is never passed over in silence. */
export async function runtimesFor(choice: Choice, dist: string, probe: Probe): Promise<Runtime[]> {
  const webAssembly = {
    name: "WebAssembly",
    command: process.execPath,
    args: [join(dist, "wasm", "server.mjs"), "--stdio"],
    // On the desktop that command is VS Code itself, which this turns into a plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
  };
  if (choice.runtime === "webassembly") return [webAssembly];
  const others = choice.runtime === "python" || choice.pythonPath.trim() ? [] : [webAssembly];
  try {
    const command = await findPython(choice.pythonPath, process.platform, probe);
    const args = ["-I", "-S", join(dist, "server", "launch.py")];
    return [{ name: `Python (${command})`, command, args, env: process.env }, ...others];
  } catch (error) {
    if (error instanceof NoPython && others.length > 0) return others;
    throw error;
  }
}
