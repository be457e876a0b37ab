/** Our injected grammars, on top of the Markdown grammar that VS Code ships. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fences from "../../../tests/external/markdown_fences.json";
import { installCodeServer } from "../code-server";
import { tokenize } from "../tokenize";

const extensions = join(installCodeServer()[1], "../../../lib/vscode/extensions");
const builtIn = [
  "markdown-basics/syntaxes/markdown.tmLanguage.json",
  "perl/syntaxes/perl.tmLanguage.json",
].map((path) => JSON.parse(readFileSync(join(extensions, path), "utf8")) as { scopeName: string });

async function scopesOf(text: string, markdown: string): Promise<string> {
  const tokens = await tokenize("text.html.markdown", markdown, builtIn);
  const token = tokens.findLast((it) => it.text === text);
  assert.ok(token, `no token ${text}`);
  return token.scopes.join(" ");
}

for (const fence of fences.ours) {
  test(`${JSON.stringify(fence)} is coloured, and ends at its fence`, async () => {
    const markdown = `${fence}\n\n# After`;
    assert.match(
      await scopesOf("1", markdown),
      /meta\.embedded\.block\.[\w-]+ constant\.numeric\.integer$/,
    );
    assert.match(await scopesOf("After", markdown), /^text\.html\.markdown markup\.heading/);
  });
}

test("each fence has its own language's keywords", async () => {
  assert.match(await scopesOf("if", "```rfae\nif\n```"), /block\.rfae keyword/);
  assert.match(await scopesOf("if", "```fae\nif\n```"), /block\.fae variable/);
});

test("a comment that is left open ends with its fence", async () => {
  assert.doesNotMatch(await scopesOf("After", "```fae\n/* open\n```\n\n# After"), /comment/);
});

test("other fences, and ours when they are only quoted in one, are left alone", async () => {
  for (const markdown of [
    "```aes\nval\n```",
    "````text\n```fae\nval\n```\n````",
    "```\nval\n```",
  ]) {
    assert.doesNotMatch(await scopesOf("val", markdown), /embedded/);
  }
});
