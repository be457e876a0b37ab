import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

test("Scala is ours only in an assignment in one of the five languages", (context) => {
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
  assert.deepEqual(chosen("// AE is small"), []);
});

test("a new line is indented after an opener, and not after the end of a body", () => {
  const action = (file: string, line: string) => {
    const { onEnterRules } = JSON.parse(readFileSync(`languages/${file}.json`, "utf8")) as {
      onEnterRules: { beforeText: string; action: { indent: string } }[];
    };
    return onEnterRules.find(({ beforeText }) => new RegExp(beforeText).test(line))?.action.indent;
  };
  assert.equal(action("fae", "def f(n) ="), "indent");
  assert.equal(action("fae", "val f = x =>"), "indent");
  assert.equal(action("fae", "  else n * f(n - 1);"), "outdent");
  assert.equal(action("fae", "  val x = 1;"), undefined);
  assert.equal(action("fae", "1 // =>"), undefined);
  assert.equal(action("minifsharp", "  | x :: rest ->"), "indent");
  assert.equal(action("minifsharp", "  | [] -> 0 in"), "outdent");
  assert.equal(action("minifsharp", "  let x = 1 in"), undefined);
});
