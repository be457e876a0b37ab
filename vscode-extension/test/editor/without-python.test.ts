/** A student's machine: VS Code, the .vsix, and no Python on any path. */

import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { writeFiles } from "../code-server";
import { inVSCode } from "../scenario";
import { eventually } from "../workbench";

const test = inVSCode({
  withoutPython: true,
  files: {
    "area.mfs": "let width = 2 * 3 in\nlet height = 7 in\nwidth * heigth\n",
    "loop.rfae": "def f(n) = f(n);\nf(0)\n",
    "cose212.toml": 'call-limit = 1_000_000_000_000\nscoping = "dynamic"\n',
  },
});

test("a squiggle and a hover come, with no question asked", async (code) => {
  assert.ok(statSync("cose212.vsix").size <= 15_000_000);
  await code.open("area.mfs");
  await code.editor.locator(".squiggly-error").first().waitFor();
  await code.goTo(1, 6);
  await code.hover(/width\s=\s6/);
  assert.equal(await code.notifications.count(), 0);
});

test("the log and the status item say what runs the server", async (code) => {
  await eventually(() => assert.match(code.log, /on WebAssembly/));
  await code.page.keyboard.press("Escape");
  await code.statusItem("COSE212").hover();
  await code.page.locator(".monaco-hover", { hasText: "runs on WebAssembly" }).waitFor();
});

test("inline results follow typing", async (code) => {
  await code.goTo(3, 9, 6);
  await code.page.keyboard.type("height");
  await code.line("width * height ⇒ 42").waitFor();
  await code.page.keyboard.type(" + 1");
  await code.line("width * height + 1 ⇒ 43").waitFor();
});

test("cose212.toml counts, an edit ends a loop, and a derivation is drawn", async (code) => {
  await code.open("loop.rfae");
  await code.statusItem("dynamic scoping").waitFor();
  await code.line("f(0) ⇒ still running in f").waitFor();
  await code.goTo(1, 12, 4);
  await code.page.keyboard.type("n + 5");
  await code.line("f(0) ⇒ 5").waitFor();
  await code.command("COSE212: Show Derivation");
  await code.panel.getByText("App", { exact: true }).first().waitFor();
});

test("asking for Python ends that server, and says what is missing", async (code) => {
  assert.equal(code.serverProcesses().length, 1);
  writeFiles(code.home, { "data/Machine/settings.json": '{ "cose212.runtime": "python" }' });
  await code.notification(/needs Python 3\.11 or later, and found none/).waitFor();
  await eventually(() => assert.deepEqual(code.serverProcesses(), []));
});
