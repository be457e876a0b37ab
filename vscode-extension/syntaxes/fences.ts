/** Grammars that VS Code injects into its Markdown, to colour the fences that hold our programs. */

import { LANGUAGE_IDS } from "../src/languages";
import type { Grammar, Rule } from "./programs";

const { raw } = String;

/** To the closing fence. `while` ends it there even inside a comment that was left open. */
function program(id: string, begin: string): Rule {
  return {
    begin,
    while: raw`(^|\G)(?!\s*(\x60{3,}|~{3,})\s*$)`,
    contentName: `meta.embedded.block.${id}`,
    patterns: [{ include: `source.${id}` }],
  };
}

function labelledFence(id: string): Rule {
  const punctuation = { name: "punctuation.definition.markdown" };
  return {
    name: "markup.fenced_code.block.markdown",
    begin: raw`(?:^|\G)\s*(\x60{3,}|~{3,})\s*((?i:${id}))(?![\w-])[^\x60]*$`,
    beginCaptures: { 1: punctuation, 2: { name: "fenced_code.block.language.markdown" } },
    end: raw`(?:^|\G)\s*(\1[\x60~]*)\s*$`,
    endCaptures: { 1: punctuation },
    patterns: [program(id, raw`(^|\G)(?=.)`)],
  };
}

/** A grammar sees one line at a time, so a header takes over the fence from where it stands. */
function afterHeader(id: string): Rule {
  const header = raw`(/\*|\(\*|//)\s*(?i:${id}(\s*\(\s*\w+\s+scoping\s*\))?)\s*(\*[/)]|$)`;
  return program(id, raw`(^|\G)(?=\s*${header})`);
}

const OURS = LANGUAGE_IDS.map((id) => `-meta.embedded.block.${id}`).join(" ");

export const FENCE_GRAMMARS: Grammar[] = [
  {
    scopeName: "markdown.cose212.labelled",
    injectionSelector: "L:text.html.markdown -markup.fenced_code -markup.raw -comment",
    patterns: LANGUAGE_IDS.map(labelledFence),
  },
  {
    scopeName: "markdown.cose212.headed",
    // VS Code takes a `pl` fence for Perl.
    injectionSelector: `L:markup.fenced_code -meta.embedded, L:meta.embedded.block.perl ${OURS}`,
    patterns: LANGUAGE_IDS.map(afterHeader),
  },
];
