/** The server with its dependencies, and their licences. */

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findPython, probeFrom } from "../../vscode-extension/src/python";

const ROOT = join(__dirname, "../..");
const PINS = join(ROOT, "server/requirements.txt");

/** Install the server for every system at once, and give the folders of the packages' metadata. */
export async function installPackages(target: string): Promise<string[]> {
  const python = await findPython(process.env.PYTHON ?? "", process.platform, probeFrom(ROOT));
  const pip = (...args: string[]) =>
    execFileSync(python, ["-m", "pip", "--quiet", "--disable-pip-version-check", ...args], {
      stdio: "inherit",
      env: { ...process.env, PIP_ROOT_USER_ACTION: "ignore" },
    });
  const wheels = fs.mkdtempSync(join(tmpdir(), "cose212-wheel-"));
  try {
    pip("wheel", "--no-deps", "--wheel-dir", wheels, ROOT);
    const ours = fs.readdirSync(wheels).map((name) => join(wheels, name));
    const purePython = ["--only-binary=:all:", "--platform=any", "--python-version=3.11"];
    pip("install", "--target", target, "--no-compile", ...purePython, "-c", PINS, ...ours);
  } finally {
    fs.rmSync(wheels, { recursive: true });
  }

  // Scripts and records of origin name folders of the machine that built them.
  fs.rmSync(join(target, "bin"), { recursive: true, force: true });
  const metadata = fs.readdirSync(target).filter((name) => name.endsWith(".dist-info"));
  for (const name of metadata) fs.rmSync(join(target, name, "direct_url.json"), { force: true });
  const dependencies = metadata.filter((name) => !name.startsWith("cose212"));
  checkPins(dependencies);
  return dependencies.map((name) => join(target, name));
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

export function licences(folder: string): string {
  const place = fs.existsSync(join(folder, "licenses")) ? join(folder, "licenses") : folder;
  const files = fs.readdirSync(place).filter((name) => /^licen[cs]e/i.test(name));
  if (files.length === 0) throw new Error(`${folder} has no licence to pass on`);
  const title = folder.replace(/^.*(node_modules|packages)[\\/]|\.dist-info$/g, "");
  const texts = files.map((name) => fs.readFileSync(join(place, name), "utf8"));
  return [`==== ${title} ====`, ...texts].join("\n\n");
}
