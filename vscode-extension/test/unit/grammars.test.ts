import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { test } from "node:test";
import manifest from "../../package.json";
import { LANGUAGES } from "../../src/languages";
import { FENCE_GRAMMARS } from "../../syntaxes/fences";
import { grammarOf, PROGRAM_GRAMMARS } from "../../syntaxes/programs";
import { tokenize } from "../tokenize";

/** A language, a program, and the scope that the first token with each text must have. */
const CASES: [string, string, Record<string, string>][] = [
  [
    "ae",
    "1 + -2 * 3 // c",
    { "-2": "constant.numeric", "*": "keyword.operator", "// c": "comment" },
  ],
  ["ae", "val + 1", { val: "source.ae" }],
  ["fae", "val if = 1; if", { val: "storage.type", if: "variable.other" }],
  [
    "fae",
    "val f = x => g(y2);",
    {
      f: "entity.name.function",
      x: "variable.parameter",
      g: "entity.name.function",
      y2: "variable.other",
      "=>": "storage.type.function",
    },
  ],
  ["lfae", "/* a\nval */ value", { val: "comment.block", value: "variable.other" }],
  ["lfae", "true + def", { true: "variable.other", def: "variable.other" }],
  [
    "rfae",
    "def f(n) = if(n <= 1) true else 3 -2;",
    {
      def: "storage.type",
      f: "entity.name.function",
      n: "variable.parameter",
      if: "keyword.control",
      "<=": "keyword.operator",
      true: "constant.language",
      "-": "keyword.operator",
      "2": "constant.numeric",
    },
  ],
  [
    "rfae",
    "trueCount / iffy // let",
    {
      trueCount: "variable.other",
      "/": "keyword.operator",
      iffy: "variable.other",
      "// let": "comment.line",
    },
  ],
  [
    "minifsharp",
    "let rec f x = 1 and g (a, b) = 2 in let y = 3 in val",
    {
      "let rec": "storage.type",
      f: "entity.name.function",
      g: "entity.name.function",
      y: "variable.other",
      val: "variable.other",
    },
  ],
  [
    "minifsharp",
    "let record x = Someone in let Some y = None",
    {
      record: "entity.name.function",
      Someone: "variable.other",
      Some: "support.type",
      None: "support.type",
    },
  ],
  [
    "minifsharp",
    "match x with | h :: t -> h <> 1 || false",
    {
      match: "keyword.control",
      "|": "keyword.control",
      "::": "keyword.operator",
      "->": "storage.type.function",
      "<>": "keyword.operator",
      "||": "keyword.operator",
    },
  ],
  ["minifsharp", "(* (* a *)\nlet\n*) yield", { let: "comment.block", yield: "keyword.other" }],
];

for (const [id, program, expected] of CASES) {
  test(`${id} colours ${JSON.stringify(program)}`, async () => {
    const tokens = await tokenize(`source.${id}`, program);
    for (const [text, scope] of Object.entries(expected)) {
      const found = tokens.find((token) => token.text === text)?.scopes.at(-1);
      assert.ok(found?.startsWith(scope), `${text} is ${String(found)}, not ${scope}`);
    }
  });
}

test("a record's words and symbols are enough to colour a new language", async () => {
  const fae = LANGUAGES.find(({ id }) => id === "fae");
  assert.ok(fae);
  const expected = {
    "storage.type": "var vcc enum forall",
    "keyword.control": "case match exit",
    "support.type.primitive": "Number Boolean Top Bot",
    "support.class": "Box",
    "keyword.other.reserved": "unheard",
    "support.function": ".get .set",
    "keyword.operator": "+= *=",
    "variable.other": "val get",
  };
  const reserved = Object.values(expected).slice(0, 5).join(" ").split(" ");
  const grammar = grammarOf({ ...fae, id: "x1-y", reserved, symbols: ["+", "=", "+=", "*="] });
  for (const [scope, text] of Object.entries(expected)) {
    const tokens = await tokenize("source.x1-y", text, [grammar]);
    assert.deepEqual(
      tokens.map((it) => [it.text, it.scopes.at(-1)]),
      text.split(" ").map((word) => [word, scope]),
    );
  }
});

test("in real programs, only brackets are left without a scope", async () => {
  const folder = "../benchmarks/programs";
  const programs = readdirSync(folder).flatMap((name) =>
    manifest.contributes.languages
      .filter(({ extensions }) => extensions.includes(extname(name)))
      .map(({ id }) => ({ id, text: readFileSync(`${folder}/${name}`, "utf8") })),
  );
  assert.ok(programs.length > 0);
  for (const { id, text } of programs) {
    const bare = (await tokenize(`source.${id}`, text)).filter(({ scopes }) => scopes.length === 1);
    assert.match(bare.map((token) => token.text).join(""), /^[\s()[\]{}]*$/);
  }
});

test("the manifest lists the grammars that the build writes", () => {
  assert.deepEqual(
    manifest.contributes.grammars.map(({ path }) => path),
    [...PROGRAM_GRAMMARS, ...FENCE_GRAMMARS].map((it) => `./dist/syntaxes/${it.scopeName}.json`),
  );
});
