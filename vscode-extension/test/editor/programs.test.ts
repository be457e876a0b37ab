/** A student's day with program files. */

import assert from "node:assert/strict";
import { inVSCode } from "../scenario";

const SAMPLES = {
  "one.ae": ["1 + 2 * 3", "7"],
  "one.fae": ["(x => x * x)(9)", "81"],
  "one.lfae": ["val x = 1 + 2; x * 2", "6"],
  "one.rfae": ["def f(n) = if (n < 1) 0 else n + f(n - 1); f(10)", "55"],
  "one.mfs": ["match [1; 2] with | [] -> None | x :: _ -> Some x", "(Some 1)"],
} as const;

const test = inVSCode({
  files: {
    ...Object.fromEntries(Object.entries(SAMPLES).map(([name, [source]]) => [name, source])),
    "area.rfae": "/* 넓이😀 */ val width = 2 + 4;\nval height = width + 1;\nwidth * heigth\n",
    "scope.fae": "val x = 1;\nval f = y => x + y;\nval x = 10;\nf(5)\n",
    "long.mfs": "let a = 1000000 * 1000000 in let b = a * a in let c = b * 7 in c + 1\n",
    "linked/cose212.toml": '"[Fix](command:cose212.showLog)" = 1\n',
    "linked/a.ae": "1 + 1",
    "down.mfs": "let rec down n = if n = 0 then [] else n :: down (n - 1) in\ndown 900",
    "messy.rfae": "val   x=1;x+2\n",
  },
});

test("each language shows its result, and its scoping only if there is a choice", async (code) => {
  for (const [name, [source, value]] of Object.entries(SAMPLES)) {
    await code.open(name);
    await code.line(`${source.slice(-5)} ⇒ ${value}`).waitFor();
  }
  await code.statusItem("scoping").waitFor({ state: "hidden" });
});

test("a mistake has a squiggle, and the values beside it survive", async (code) => {
  await code.open("area.rfae");
  await code.editor.locator(".squiggly-error").waitFor();
  await code.line("val height = width + 1; = 7").waitFor();
  await code.goTo(3, 10);
  await code.hover(/free identifier/);
});

test("a hover has the value", async (code) => {
  await code.goTo(3, 2);
  await code.hover(/width.*6/);
});

test("a quick fix mends the mistake", async (code) => {
  await code.goTo(3, 10);
  await code.codeAction(/height/);
  await code.line("width * height ⇒ 42").waitFor();
  await code.editor.locator(".squiggly-error").waitFor({ state: "detached" });
});

test("inline results change after typing", async (code) => {
  await code.goTo(2, 23);
  await code.page.keyboard.type("00");
  await code.line("width + 100; = 106").waitFor();
  await code.line("width * height ⇒ 636").waitFor();
});

test("a rename changes every use", async (code) => {
  await code.goTo(3, 2);
  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-box input:focus").fill("side");
  await code.page.keyboard.press("Enter");
  await code.line("*/ val side = 2 + 4;").waitFor();
  await code.line("side * height ⇒ 636").waitFor();
});

test("commands run the program and evaluate the selection", async (code) => {
  await code.goTo(2, 14, "side + 100".length);
  await code.command("COSE212: Evaluate Selection");
  await code.line("side + 100 ⇒ 106", code.output).waitFor();
  await code.command("COSE212: Run Program");
  await code.line("636", code.output).waitFor();
  await code.goTo(2, 14, "side".length);
  await code.codeAction("Evaluate the selection");
  await code.line("side ⇒ 6", code.output).waitFor();
  assert.equal(await code.notifications.count(), 0);
});

test("inline results can be switched off and on", async (code) => {
  await code.command("COSE212: Toggle Inline Results");
  await code.line("⇒").waitFor({ state: "detached" });
  await code.command("COSE212: Toggle Inline Results");
  await code.line("⇒ 636").waitFor();
});

test("a click on the status item switches the scoping", async (code) => {
  await code.open("scope.fae");
  await code.line("f(5) ⇒ 6").waitFor();
  await code.statusItem("static scoping").filter({ hasNotText: "FAE" }).click();
  await code.statusItem("dynamic scoping").waitFor();
  await code.line("f(5) ⇒ 15").waitFor();
});

test("a line with many values keeps its result", async (code) => {
  await code.open("long.mfs");
  await code.command("View: Toggle Word Wrap");
  await code.line("7000000000000000000000001").waitFor();
});

test("a long result is whole, and a failure is marked", async (code) => {
  await code.open("down.mfs");
  await code.line("⇒ [900").waitFor();
  await code.command("COSE212: Run Program");
  await code.line("1]", code.output).waitFor();
  await code.goTo(2, 1);
  await code.page.keyboard.insertText("1 + ");
  await code.command("COSE212: Run Program");
  await code.line("Error: invalid operation", code.output).waitFor();
});

test("the formatter lays a file out, and comments toggle", async (code) => {
  await code.open("messy.rfae");
  await code.line("⇒ 3").waitFor();
  await code.page.keyboard.press("Control+Shift+I");
  await code.line("x + 2 ⇒ 3").filter({ hasNotText: "val" }).waitFor();
  await code.goTo(1, 1);
  await code.page.keyboard.press("Control+/");
  await code.line("// val x = 1;").waitFor();
});

test("an untitled buffer works, with a snippet", async (code) => {
  await code.command("File: New Untitled Text File");
  await code.editor.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
  await code.command("Change Language Mode");
  await code.page.locator(".quick-input-box input").fill("RFAE");
  await code.pick("RFAE");
  await code.command("Snippets: Insert Snippet");
  await code.pick("defrec");
  await code.line("def f(n) =").waitFor();
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.insertText("f(4)");
  await code.line("f(4) ⇒ 10").waitFor();
});

test("text from a user's file is no link in a notification", async (code) => {
  await code.open("linked/a.ae");
  const notification = code.notification("command:cose212.showLog");
  await notification.waitFor();
  assert.equal(await notification.locator(".notification-list-item-message a").count(), 0);
});
