/** Programs inside Markdown and Scala. */

import assert from "node:assert/strict";
import { inVSCode } from "../scenario";
import { eventually } from "../workbench";

const SPEC = "fae/src/test/scala/kuplrg/Spec.scala";

const test = inVSCode({
  files: {
    "lecture.md": "# 강의\n\n> ```rfae\n> val base = 6 * 7;\n> base + bsae\n> ```\n\nval x = ;\n",
    "fae/src/main/scala/kuplrg/FAE.scala": "package kuplrg\n",
    [SPEC]: [
      "class Spec extends SpecBase {",
      '  test(eval("val n = 2 + 3; n * n"), "24")',
      "}",
    ].join("\n"),
  },
});

test("a Scala test has values, and a fix for a wrong expectation", async (code) => {
  await code.open(SPEC);
  await code.editor.locator(".squiggly-error").waitFor();
  await code.line("⇒ 25").waitFor();
  await code.goTo(2, 29);
  await code.statusItem("FAE").filter({ hasNotText: "scoping" }).waitFor();
  await code.hover(/n.*5/);
  await code.goTo(2, 40);
  await code.codeAction(/25/);
  await code.line('), "25")').waitFor();
  await code.editor.locator(".squiggly-error").waitFor({ state: "detached" });
});

test("a Markdown fence has colours, a squiggle, values and a fix", async (code) => {
  await code.open("lecture.md");
  await code.line("val base = 6 * 7; = 42").waitFor();
  await code.editor.locator(".squiggly-error").waitFor();
  const colour = (text: string) =>
    code.line("val base").getByText(text, { exact: true }).first().getAttribute("class");
  await eventually(async () => assert.notEqual(await colour("val"), await colour("6")));
  await code.goTo(5, 4);
  await code.statusItem("RFAE · static scoping").waitFor();
  await code.hover(/base.*42/);
  await code.goTo(5, 11);
  await code.codeAction(/base/);
  await code.line("> base + base ⇒ 84").waitFor();
  await code.editor.locator(".squiggly-error").waitFor({ state: "detached" });
});

test("outside the fence we are absent: no status, no outline, no formatter", async (code) => {
  await code.goTo(8, 1);
  await code.statusItem("RFAE ·").waitFor({ state: "hidden" });
  // With a second outline, the breadcrumbs would name the extension that each came from.
  const breadcrumbs = code.page.locator(".monaco-breadcrumbs:visible", { hasText: "# 강의" });
  assert.doesNotMatch(await breadcrumbs.innerText(), /Language Features/);
  await code.page.keyboard.press("Control+Shift+I");
  await code.page.getByText("There is no formatter for 'markdown' files").first().waitFor();
});
