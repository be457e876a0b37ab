/** What needs no browser: links, headers and the examples. */

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { gatherCatalogue } from "../scripts/catalogue";
import { fragmentOf, programIn } from "../src/link";
import { headerOf, languageOf, LANGUAGES, modeOf, modesOf, recast } from "../src/program";

const linkTo = (text: string) => `#language=fae&program=${deflateSync(text).toString("base64url")}`;

test("a link gives back its program, up to the limit", async () => {
  const noise = randomBytes(37_500).toString("base64");
  for (const text of ["", "// 한글 😀 #&=%\n1 + 2", noise]) {
    const program = { language: "fae-cps", text };
    const fragment = await fragmentOf(program);
    assert.match(fragment, /^#[\w=&-]+$/);
    assert.deepEqual(await programIn(fragment), program);
  }
  await assert.rejects(fragmentOf({ language: "fae", text: `${noise}1` }), /too large for a link/);
});

test("links that are on slides keep opening", async () => {
  const program = await programIn("#language=ae&program=eJwzVNBWMAIAAm0Azw");
  assert.deepEqual(program, { language: "ae", text: "1 + 2" });
});

test("a link that is cut short or mistyped never opens as another program", async () => {
  const text = "val x = 10; x * 2";
  const link = linkTo(text);
  for (let at = 1; at < link.length; at++) {
    await assert.rejects(programIn(link.slice(0, at)), /damaged/);
    const mistyped = link.slice(0, at) + "x" + link.slice(at + 1);
    const opened = await programIn(mistyped).catch(() => undefined);
    if (opened) assert.deepEqual(opened, { language: "fae", text });
  }
  await assert.rejects(programIn(link.replace("fae", "cobol")), /names a language/);
});

test("an oversized link is refused, whether it is long or only unpacks to much", async () => {
  await assert.rejects(programIn(linkTo(" ".repeat(20_000_000))), /too large/);
  await assert.rejects(programIn(`#language=fae&program=${"A".repeat(100_000)}`), /too large/);
});

test("a header names the language and the mode, as it does for the server", () => {
  const read = (text: string) => [headerOf(text)?.language.id, headerOf(text)?.mode];
  assert.deepEqual(read("\n/* fae ( Dynamic  scoping ) */ 1"), ["fae", "dynamic scoping"]);
  assert.deepEqual(read("// FAE + conditionals\n1"), ["rfae", ""]);
  assert.deepEqual(read("(* MiniFSharp *)\n1"), ["minifsharp", ""]);
  for (const text of ["// AE has no names\n1", "1\n/* FAE */", "/* FAE (exam) */ 1"]) {
    assert.equal(headerOf(text), undefined, text);
  }
});

test("another language keeps the mode only if it has it", () => {
  const into = (id: string) => {
    const language = languageOf(id);
    assert.ok(language);
    return recast("/* FAE (dynamic scoping) */\n1", language, "dynamic scoping").text;
  };
  assert.equal(into("rfae"), "/* RFAE (dynamic scoping) */\n1");
  assert.equal(into("lfae"), "1");
});

test("each language has an example in each of its modes", () => {
  const examples = gatherCatalogue().examples.filter(({ isMistake }) => !isMistake);
  const lacking = LANGUAGES.flatMap((language) =>
    (modesOf(language).length > 0 ? modesOf(language) : [undefined])
      .filter((mode) => !examples.some((it) => it.language === language.id && modeOf(it) === mode))
      .map((mode) => `${language.name} ${mode ?? ""}`),
  );
  assert.deepEqual(lacking, []);
});

test("no example states its result, which the first edit would make an error", () => {
  const stating = gatherCatalogue().examples.filter(({ text }) => text.includes("// =>"));
  assert.deepEqual(stating, []);
});
