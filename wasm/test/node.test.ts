import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { test } from "node:test";
import { framed, unframe } from "../src/node/framing";
import { fromPython, toPython } from "../src/node/paths";

test("a path comes back from Python as it went", () => {
  for (const path of ["c:\\Users\\학생\\a b.fae", "d:\\a", "\\\\wsl$\\ubuntu\\home\\100%.fae"]) {
    assert.equal(fromPython(toPython(path, win32), win32), path);
  }
  const odd = "/home/학생/a\\b:c%20.fae";
  assert.equal(fromPython(toPython(odd, posix), posix), odd);
});

test("a drive has one spelling, and a search upward stops at its root", () => {
  assert.equal(toPython("C:\\hw\\a.fae", win32), toPython("c:\\hw\\a.fae", win32));
  const above = (path: string) => posix.join(toPython(path, win32), "../cose212.toml");
  assert.equal(fromPython(above("c:\\a.fae"), win32), "c:\\cose212.toml");
  assert.equal(fromPython(above("c:\\"), win32), undefined);
  assert.equal(fromPython(above("\\\\lab\\share\\"), win32), undefined);
});

test("messages are read in pieces of any size", () => {
  const bodies = ['{"text": "한글\r\n\r\n"}', "", "{}"];
  const stream = Buffer.from(`Content-Type: any\r\n${bodies.map(framed).join("")}`);
  for (let size = 1; size <= stream.length; size++) {
    const read: string[] = [];
    const take = unframe((body) => read.push(Buffer.from(body).toString()));
    for (let at = 0; at < stream.length; at += size) take(stream.subarray(at, at + size));
    assert.deepEqual(read, bodies);
  }
});
