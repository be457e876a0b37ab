/**
 * Python sees the user's files under `/disk`, in a folder for each root. So `/`, `C:\` and
 * `\\server\share\` are all one step, and Python's POSIX paths can name any file of Windows.
 */

import type { PlatformPath } from "node:path";

export const DISK = "/disk";

export function toPython(path: string, system: PlatformPath): string {
  const { root } = system.parse(path);
  const steps = path.slice(root.length).split(system.sep).filter(Boolean);
  // Editors spell a drive's letter in either case.
  return [DISK, encodeURIComponent(root.toLowerCase()), ...steps].join("/");
}

/** Nothing for a path under no root, such as `/disk/cose212.toml`. */
export function fromPython(path: string, system: PlatformPath): string | undefined {
  const [first = "", ...steps] = path.slice(DISK.length + 1).split("/");
  const root = decodeURIComponent(first);
  return system.isAbsolute(root) ? system.join(root, ...steps) : undefined;
}
