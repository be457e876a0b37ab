import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute } from "node:path";
import { test } from "node:test";
import { expandPath, findPython, locate, type Probe, probeFrom } from "../../src/python";
import { runtimesFor } from "../../src/runtimes";

/** A machine on which these commands start these versions. */
function machine(versions: Record<string, [number, number]>): Probe {
  return (command) => {
    const version = versions[command.join(" ")];
    const executable = `/path/of/${command[0]}`;
    return Promise.resolve(version && { executable, major: version[0], minor: version[1] });
  };
}

test("Windows tries the launcher first, then the other names", async () => {
  const both = machine({ "py -3": [3, 12], python: [3, 13] });
  assert.equal(await findPython("", "win32", both), "/path/of/py");
  assert.equal(await findPython("", "win32", machine({ python: [3, 11] })), "/path/of/python");
});

test("an old python3 does not hide a newer Python", async () => {
  const linux = machine({ python3: [3, 10], python: [2, 7], "python3.12": [3, 12] });
  assert.equal(await findPython("", "linux", linux), "/path/of/python3.12");
  const mac = machine({ python3: [3, 9], "/opt/homebrew/bin/python3": [3, 13] });
  assert.match(await findPython("", "darwin", mac), /homebrew/);
});

test("with no Python, or only an old one, the message says what to do", async () => {
  await assert.rejects(findPython("", "linux", machine({})), /3\.11 or later.*none.*python\.org/);
  const old = machine({ python3: [3, 9] });
  await assert.rejects(findPython("", "darwin", old), /only Python 3\.9 \(\/path\/of\/python3\)/);
});

test("the setting wins, and a wrong one is reported instead of passed over", async () => {
  const probe = machine({ python3: [3, 12], mine: [3, 11], old: [3, 8] });
  assert.equal(await findPython("mine", "linux", probe), "/path/of/mine");
  await assert.rejects(findPython("old", "linux", probe), /names old, which is Python 3\.8/);
  await assert.rejects(findPython("typo", "linux", probe), /names typo, which does not start/);
});

test("a path may be quoted, or start with ~", () => {
  assert.equal(expandPath("~/파이썬/python"), `${homedir()}/파이썬/python`);
  assert.equal(expandPath(' "C:\\PROGRA~1\\python.exe" '), "C:\\PROGRA~1\\python.exe");
  assert.equal(expandPath("~other/python"), "~other/python");
});

test("the probe finds the real Python, and takes nothing else for one", async () => {
  const probe = probeFrom(".");
  const python = await findPython("", process.platform, probe);
  assert.ok(isAbsolute(python) && existsSync(python));
  assert.equal(await probe(["no-such-python"]), undefined);
  assert.equal(await probe([process.execPath]), undefined);
  assert.equal(await probe([process.execPath, "-p", "42", "--"]), undefined);
});

test("Apple's stand-in for Python is never chosen, even through a link", () => {
  const files: Record<string, string> = {
    "/usr/bin/python3": "/usr/bin/python3",
    "/Users/a/bin/python3": "/usr/bin/python3",
    "/opt/bin/python3": "/opt/python3.13",
  };
  const find = (path: string, platform: NodeJS.Platform) =>
    locate("python3", path, platform, (file) => files[file]);
  assert.equal(find("/Users/a/bin:/usr/bin", "darwin"), undefined);
  assert.equal(find("/usr/bin:/opt/bin", "darwin"), "/opt/bin/python3");
  assert.equal(find("/usr/bin:/opt/bin", "linux"), "/usr/bin/python3");
});

test("nor is the Microsoft Store's, or a file in the current folder", () => {
  const apps = "C:\\Users\\학생\\AppData\\Local\\Microsoft\\WindowsApps";
  const find = (name: string, path: string) => locate(name, path, "win32", (file) => file);
  assert.equal(find("python", `${apps}\\;.;`), undefined);
  assert.equal(find("python3", `${apps};"D:\\My Python"`), "D:\\My Python\\python3.exe");
  assert.equal(find("python3.13", apps), `${apps}\\python3.13.exe`);
});

test("Python comes first, WebAssembly next, and the settings overrule both", async () => {
  async function names(runtime: string, pythonPath: string, minor: number) {
    const probe = machine({ python3: [3, minor] });
    const runtimes = await runtimesFor({ runtime, pythonPath }, "dist", probe);
    return runtimes.map(({ name }) => name.split(" ")[0]).join();
  }
  assert.equal(await names("auto", "", 12), "Python,WebAssembly");
  assert.equal(await names("auto", "", 9), "WebAssembly");
  assert.equal(await names("webassembly", "python3", 12), "WebAssembly");
  assert.equal(await names("python", "", 12), "Python");
  await assert.rejects(names("python", "", 9), /only Python 3\.9/);
  await assert.rejects(names("auto", "typo", 12), /names typo/);
});
