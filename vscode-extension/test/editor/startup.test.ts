/** How the server is found and started, in a workspace that is not trusted. */

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../code-server";
import { inVSCode } from "../scenario";
import { eventually, type Workbench } from "../workbench";

const test = inVSCode({
  untrusted: true,
  files: {
    "notes.md": "# Notes\n\n```scala\nval x = 1\n```\n",
    "src/main/scala/Main.scala": 'object Main { test(eval("1 +"), "3") }\n',
    "sum.fae": "20 + 22\n",
    ".vscode/settings.json": '{ "cose212.pythonPath": "~/course/chosen-by-workspace" }',
    "chosen-by-workspace": '#!/bin/sh\ntouch "$HOME/workspace-chose"\n',
    "json.py": "raise SystemExit(1)",
    "cose212_server/__init__.py": "raise SystemExit(1)",
  },
});

async function setPython(code: Workbench, path: string): Promise<void> {
  await code.command("Notifications: Clear All Notifications");
  writeFiles(code.home, {
    "data/Machine/settings.json": JSON.stringify({ "cose212.pythonPath": path }),
  });
}

async function theServer(code: Workbench, other?: number): Promise<number> {
  return eventually(() => {
    const [id, ...more] = code.serverProcesses();
    assert.ok(id !== undefined && id !== other && more.length === 0);
    return id;
  });
}

test("other people's Markdown and Scala start no server", async (code) => {
  await code.statusItem("Restricted Mode").waitFor();
  await code.open("notes.md");
  await code.open("src/main/scala/Main.scala");
  // Its answer shows that the extension is awake and has seen both files.
  await code.command("COSE212: Run Program");
  await code.notification("Put the cursor in").waitFor();
  assert.equal(await code.notifications.count(), 1);
  assert.deepEqual(code.serverProcesses(), []);
  assert.equal(code.log, "");
});

test("the first fence starts it, with a Python that the workspace did not choose", async (code) => {
  await code.open("notes.md");
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.insertText("\n~~~ae\n6 * 7\n~~~\n");
  await code.line("6 * 7 ⇒ 42").waitFor();
  await eventually(() => assert.match(code.log, /on Python .*python\/bin\/python3/));
  assert.ok(!existsSync(join(code.home, "workspace-chose")));
});

test("a Python that is too old gets one message, which says what to do", async (code) => {
  await code.open("sum.fae");
  await code.line("20 + 22 ⇒ 42").waitFor();
  const answer = '{"executable": "old", "major": 3, "minor": 9}';
  writeFiles(code.home, { old: `#!/bin/sh\necho '${answer}'\n` });
  await setPython(code, "~/old");
  await code.notification(/needs Python 3\.11 or later.*is Python 3\.9/).waitFor();
  await code.statusItem("COSE212 is not running").waitFor();
  assert.equal(await code.notifications.count(), 1);
  await eventually(() => assert.deepEqual(code.serverProcesses(), []));
});

test("a server that cannot start is tried once, and its log has the cause", async (code) => {
  const script = [
    "#!/bin/sh",
    `[ "$1" = -I ] || exec echo '{"executable": "'"$0"'", "major": 3, "minor": 12}'`,
    'echo tried >> "$HOME/tries"; echo "the cause" >&2; exit 1',
  ];
  writeFiles(code.home, { broken: script.join("\n") });
  await setPython(code, "~/broken");
  await code.notification("could not start").waitFor();
  await code.command("COSE212: Show Server Log");
  await code.line("the cause", code.output).waitFor();
  assert.equal(await code.notifications.count(), 1);
  assert.equal(readFileSync(join(code.home, "tries"), "utf8"), "tried\n");
});

test("mending the setting brings it back", async (code) => {
  await setPython(code, "~/python/bin/python");
  await code.open("sum.fae");
  await code.statusItem("static scoping").waitFor();
  await code.line("20 + 22 ⇒ 42").waitFor();
});

test("a server that dies is started again twice, and then only on request", async (code) => {
  let id: number | undefined;
  for (let deaths = 0; deaths < 3; deaths++) {
    id = await theServer(code, id);
    // Only a server that has answered counts as having run.
    await code.goTo(1, 1, 2);
    await code.page.keyboard.type(`3${deaths}`);
    await code.line(`3${deaths} + 22 ⇒ 5${deaths + 2}`).waitFor();
    process.kill(id, "SIGKILL");
  }
  await code.notification("ended 3 times").waitFor();
  assert.deepEqual(code.serverProcesses(), []);

  await code.command("COSE212: Restart Server");
  await code.line("32 + 22 ⇒ 54").waitFor();
  id = await theServer(code);
  await code.command("COSE212: Restart Server");
  await theServer(code, id);
});

test("a setting forces WebAssembly, though there is a Python", async (code) => {
  const native = await theServer(code);
  writeFiles(code.home, { "data/Machine/settings.json": '{ "cose212.runtime": "webassembly" }' });
  const id = await theServer(code, native);
  assert.match(readFileSync(`/proc/${id}/cmdline`, "utf8"), /server\.mjs/);
  await code.goTo(1, 1, 2);
  await code.page.keyboard.type("40");
  await code.line("40 + 22 ⇒ 62").waitFor();
});
