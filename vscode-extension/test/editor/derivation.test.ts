/** The derivation panel and the desugared form. */

import assert from "node:assert/strict";
import { inVSCode } from "../scenario";
import { eventually, type Workbench } from "../workbench";

const test = inVSCode({
  files: {
    "double.fae": "/* 한😀 */ val x = 3;\nx * 2 + 1\n",
    "sum.rfae": "def sum(n) = if (n < 1) 0 else n + sum(n - 1);\nsum(100)\n",
    "less.trfae": "1 < 2\n",
    "notes.md": "```ae\n1 + 1\n```\n\n```rfae\n7 - 2\n```\n",
  },
});

function judgment(code: Workbench, text: RegExp) {
  return code.panel.locator(".judgment", { hasText: text }).first();
}

test("the code lens opens the derivation at the side", async (code) => {
  await code.open("double.fae");
  await code.command("View: Close Primary Side Bar");
  await code.line("⇒ 7").waitFor();
  await code.editor.locator(".codelens-decoration a", { hasText: /derivation/i }).click();
  await judgment(code, /⇒\s*7$/).waitFor();
});

test("its policy lets the page load nothing, and run only its own script", async (code) => {
  const meta = code.panel.locator('meta[http-equiv="Content-Security-Policy"]');
  const policy = (await meta.getAttribute("content")) ?? "";
  assert.match(policy, /default-src 'none'.*script-src 'sha256-/);
  assert.doesNotMatch(policy, /unsafe|\*|https?:/);
});

test("a click on a judgment selects its source", async (code) => {
  await judgment(code, /⊢\s*3\s*⇒\s*3$/).click();
  await code.editor.locator(".selected-text").first().waitFor();
  await code.command("View: Focus First Editor Group");
  await code.statusItem("(1 selected)").waitFor();
  await code.page.keyboard.type("40");
  await code.line("*/ val x = 40;").waitFor();
});

test("the panel follows edits, and keeps its tree through a syntax error", async (code) => {
  await judgment(code, /⇒\s*81$/).waitFor();
  await code.goTo(2, 10);
  await code.page.keyboard.insertText(" +");
  await code.panel
    .getByRole("status")
    .filter({ hasText: /Out of date.*error/ })
    .waitFor();
  await judgment(code, /⇒\s*81$/).waitFor();
  await code.page.keyboard.insertText(" 9");
  await judgment(code, /⇒\s*90$/).waitFor();
  await code.panel.getByRole("status").waitFor({ state: "hidden" });
});

test("a selection is derived in its environment, and is followed as it moves", async (code) => {
  await code.goTo(2, 1, "x * 2".length);
  await code.codeAction(/derivation of the selection/);
  await judgment(code, /⇒\s*90$/).waitFor({ state: "detached" });
  await judgment(code, /⇒\s*80$/).waitFor();
  await code.goTo(1, 1);
  await code.page.keyboard.press("End");
  await code.page.keyboard.insertText("\nval x = 50;");
  await judgment(code, /⇒\s*100$/).waitFor();
  assert.equal(await judgment(code, /⇒\s*110$/).count(), 0);
});

test("a click unfolds a cut", async (code) => {
  await code.open("sum.rfae");
  await code.line("⇒ 5050").waitFor();
  await code.command("COSE212: Show Derivation");
  const deeper = code.panel.locator(".where li", { hasText: "[n ↦ 60]" });
  await code.panel.getByText("Click the dots").waitFor();
  assert.equal(await deeper.count(), 0);
  await code.panel.getByRole("button", { name: "Unfold the premises" }).last().click();
  await deeper.waitFor();
});

test("the tree is saved as it is shown, as HTML and as LaTeX", async (code) => {
  for (const [format, file, content] of [
    ["HTML", "sum-derivation.html", /^<!DOCTYPE html>.*\[n ↦ <[^>]*>60</s],
    ["LaTeX", "sum-derivation.tex", /^\\documentclass.*\\mapsto (\\allowbreak )?60\]/s],
  ] as const) {
    await code.panel.getByRole("button", { name: `Save as ${format}` }).click();
    const input = code.page.locator(".quick-input-box input");
    await eventually(async () => assert.ok((await input.inputValue()).endsWith(file)));
    await code.page.getByRole("button", { name: "OK", exact: true }).click();
    await eventually(() => assert.match(code.read(file), content));
  }
});

test("in Markdown the panel shows the fence at the cursor", async (code) => {
  await code.command("View: Focus First Editor Group");
  await code.open("notes.md");
  await code.goTo(6, 1);
  await code.command("COSE212: Show Derivation");
  await judgment(code, /⇒\s*5$/).waitFor();
});

test("a code lens opens the desugared form, which follows edits too", async (code) => {
  await code.open("double.fae");
  await code.editor.locator(".codelens-decoration a", { hasText: /desugar/i }).click();
  const side = code.page.locator('.monaco-editor[data-uri^="cose212-desugared:"]');
  await code.line("(50)", side).waitFor();
  await code.goTo(2, 9, 1);
  await code.page.keyboard.type("6");
  await code.line("(60)", side).waitFor();
  await code.page.keyboard.insertText(" * *");
  await code.line("Out of date", side).waitFor();
  const kept = code.line("(60)", side).getByText("60");
  await eventually(async () => {
    assert.equal(await kept.evaluate((it) => getComputedStyle(it).opacity), "0.45");
  });
  assert.equal(await code.notifications.count(), 0);
});

test("the panel switches between the run and the typing derivation", async (code) => {
  await code.command("View: Focus First Editor Group");
  await code.open("less.trfae");
  await code.line("true").waitFor();
  await code.command("COSE212: Show Derivation");
  await code.panel.getByRole("button", { name: "Show typing" }).click();
  await judgment(code, /1 < 2 : bool$/).waitFor();
  await code.panel.getByRole("button", { name: "Show evaluation" }).click();
  await judgment(code, /⇒\s*true$/).waitFor();
});
