import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute } from "node:path";
import { test } from "node:test";
import { expandPath, findPython, type Probe, probeFrom } from "../../src/python";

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
