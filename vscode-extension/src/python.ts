/** Find a Python that can run the server, or say what the user can do. */

import { execFile } from "node:child_process";
import { homedir } from "node:os";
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
  if (platform === "win32") return [["py", "-3"], ["python3"], ["python"]];
  // `python3` is often the system's old one, with a newer one installed beside it.
  const names = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];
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

/** Ask a command what it is. Windows looks for a command in `cwd` first: never the workspace. */
export function probeFrom(cwd: string): Probe {
  return async ([program, ...options]) => {
    try {
      const args = [...options, "-E", "-S", "-c", DESCRIBE];
      const settings = { cwd, timeout: 30_000, windowsHide: true };
      const { stdout } = await promisify(execFile)(program, args, settings);
      const python = JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Python;
      return python.executable ? python : undefined;
    } catch {
      return undefined; // not there, not Python, or the Microsoft Store's placeholder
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
