import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import fences from "../../../tests/external/markdown_fences.json";
import manifest from "../../package.json";
import { hasOurFence, isInAssignment, isOurs } from "../../src/languages";

test("Markdown is ours only with a fence of ours", () => {
  for (const text of fences.ours) {
    assert.ok(hasOurFence(text), text);
    assert.ok(hasOurFence(text.replaceAll("\n", "\r\n")), text);
  }
  for (const text of fences.others) assert.ok(!hasOurFence(text), text);
});

test("Scala is ours only in an assignment in one of our languages", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "cose212-"));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const name of ["RFAE", "MiniPython"]) {
    mkdirSync(join(folder, name, "src/main/scala/kuplrg"), { recursive: true });
    writeFileSync(join(folder, name, `src/main/scala/kuplrg/${name}.scala`), "");
  }
  assert.ok(isInAssignment(join(folder, "RFAE/src/test/scala/kuplrg/Spec.scala")));
  assert.ok(isInAssignment(join(folder, "RFAE/src/main/scala/kuplrg/Implementation.scala")));
  assert.ok(!isInAssignment(join(folder, "RFAE/project/Build.scala")));
  assert.ok(!isInAssignment(join(folder, "MiniPython/src/test/scala/kuplrg/Spec.scala")));
});

test("an untitled buffer is ours, and the old side of a diff is not", () => {
  const document = (scheme: string) => ({
    languageId: "rfae",
    uri: { scheme, fsPath: "" },
    getText: () => "1",
  });
  assert.ok(isOurs(document("untitled")));
  assert.ok(!isOurs(document("git")));
});

test("a header on the first line chooses the language", () => {
  const chosen = (line: string) =>
    manifest.contributes.languages
      .filter(({ firstLine }) => firstLine && new RegExp(firstLine).test(line))
      .map(({ id }) => id);
  assert.deepEqual(chosen("/* RFAE */"), ["rfae"]);
  assert.deepEqual(chosen("/* fae (dynamic scoping) */"), ["fae"]);
  assert.deepEqual(chosen("(* MiniFSharp *)"), ["minifsharp"]);
  assert.deepEqual(chosen("/* FAE + conditionals */"), ["rfae"]);
  assert.deepEqual(chosen("// AE is small"), []);
});
