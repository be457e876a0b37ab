/** Find a Python that can run the server, or say what the user can do. */

import { execFile } from "node:child_process";
import { lstatSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { posix, win32 } from "node:path";
import { promisify } from "node:util";

const OLDEST_MINOR = 11;
const NEEDED = `Python 3.${OLDEST_MINOR} or later`;

/** A program and its first arguments. */
export type Command = [string, ...string[]];

export interface Python {
  executable: string;
  major: number;
  minor: number;
}

export type Probe = (command: Command) => Promise<Python | undefined>;

export class NoPython extends Error {}

/** The commands to try, best first. */
export function candidates(platform: NodeJS.Platform): Command[] {
  // `python3` is often the system's old one, with a newer one installed beside it.
  const names = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];
  if (platform === "win32") return [["py", "-3"], ...names.map((name): Command => [name])];
  // An application started from the Dock may not have these on its PATH.
  const installed = ["/opt/homebrew/bin/python3", "/usr/local/bin/python3"];
  return [...names, ...(platform === "darwin" ? installed : [])].map((name) => [name]);
}

/** A path as people paste it: Windows copies one with its quotes, and only shells know `~`. */
export function expandPath(setting: string): string {
  return setting
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=$|[\\/])/, () => homedir());
}

// Python 2 must understand this and its flags too, to be named as too old. JSON keeps a Korean
// path whole under any console encoding.
const DESCRIBE =
  "import json, sys; v = sys.version_info; " +
  "print(json.dumps(dict(executable=sys.executable, major=v[0], minor=v[1])))";

/** Where a file leads, if it is there. Windows' aliases of apps lead nowhere that Node can see. */
function targetOf(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    try {
      return process.platform === "win32" && lstatSync(path).mode ? path : undefined;
    } catch {
      return undefined;
    }
  }
}

/** What only offers to install Python, in a window. Apple's own Python is too old in any case, and
 * one from the Microsoft Store also has a name with its version. */
const INSTALLERS: Partial<Record<NodeJS.Platform, RegExp>> = {
  darwin: /^\/usr\/bin\/python3?$/,
  win32: /\\Microsoft\\WindowsApps\\python3?\.exe$/i,
};

/** The file that a command's name stands for, passing over those. */
export function locate(
  name: string,
  searchPath: string,
  platform: NodeJS.Platform,
  follow = targetOf,
): string | undefined {
  const system = platform === "win32" ? win32 : posix;
  if (system.basename(name) !== name) return name;
  const file = platform === "win32" && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  return searchPath
    .split(system.delimiter)
    .map((folder) => system.join(folder.replaceAll('"', ""), file))
    .filter((path) => system.isAbsolute(path) && !INSTALLERS[platform]?.test(path))
    .find((path) => {
      const target = follow(path);
      return target !== undefined && !INSTALLERS[platform]?.test(target);
    });
}

/** Or Windows' `py`, finding no Python, could open the Store or download one. */
const NO_INSTALLING = {
  PYLAUNCHER_ALLOW_INSTALL: undefined,
  PYLAUNCHER_ALWAYS_INSTALL: undefined,
  PYTHON_MANAGER_AUTOMATIC_INSTALL: "false",
};

/** Ask a command what it is. `cwd` must never be the workspace. */
export function probeFrom(cwd: string): Probe {
  return async ([name, ...options]) => {
    const program = locate(name, process.env.PATH ?? "", process.platform);
    if (program === undefined) return undefined;
    try {
      const args = [...options, "-E", "-S", "-c", DESCRIBE];
      const env = { ...process.env, ...NO_INSTALLING };
      const settings = { cwd, env, timeout: 30_000, windowsHide: true };
      const { stdout } = await promisify(execFile)(program, args, settings);
      const python = JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Python;
      return python.executable ? python : undefined;
    } catch {
      return undefined; // it is not Python
    }
  };
}

/** The executable to run. A setting that is wrong is reported, never passed over. */
export async function findPython(
  setting: string,
  platform: NodeJS.Platform,
  probe: Probe,
): Promise<string> {
  const chosen = expandPath(setting);
  let tooOld: Python | undefined;
  for (const command of chosen ? [[chosen] satisfies Command] : candidates(platform)) {
    const python = await probe(command);
    if (python?.major === 3 && python.minor >= OLDEST_MINOR) return python.executable;
    tooOld ??= python;
  }
  const version = tooOld && `Python ${tooOld.major}.${tooOld.minor}`;
  if (chosen) {
    const fault = version ? `is ${version}` : "does not start Python";
    throw new NoPython(
      `COSE212 needs ${NEEDED}, but the setting cose212.pythonPath names ${chosen}, ` +
        `which ${fault}. Correct the setting, or clear it to have a Python found.`,
    );
  }
  const found = tooOld ? `only ${version ?? ""} (${tooOld.executable})` : "none";
  throw new NoPython(
    `COSE212 needs ${NEEDED}, and found ${found}. Install it from python.org and restart ` +
      "VS Code, or give its path in the setting cose212.pythonPath.",
  );
}
