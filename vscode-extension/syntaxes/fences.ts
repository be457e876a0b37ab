/** Grammars that VS Code injects into its Markdown, to colour the fences that hold our programs. */

import { labelPattern, type Language, LANGUAGE_IDS, LANGUAGES } from "../src/languages";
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

function labelledFence({ id, labels }: Language): Rule {
  const punctuation = { name: "punctuation.definition.markdown" };
  return {
    name: "markup.fenced_code.block.markdown",
    begin: raw`(?:^|\G)\s*(\x60{3,}|~{3,})\s*((?i:${labelPattern(labels)}))[^\x60]*$`,
    beginCaptures: { 1: punctuation, 2: { name: "fenced_code.block.language.markdown" } },
    end: raw`(?:^|\G)\s*(\1[\x60~]*)\s*$`,
    endCaptures: { 1: punctuation },
    patterns: [program(id, raw`(^|\G)(?=.)`)],
  };
}

/** A grammar sees one line at a time, so a header takes over the fence from where it stands. */
function afterHeader({ id, header }: Language): Rule {
  return program(id, raw`(^|\G)(?=\s*${header})`);
}

/** A note or a tab of MkDocs. VS Code would take its indented content for plain code. */
const ADMONITION: Rule = {
  begin: raw`(?:^|\G) {0,3}(?:(?:!!!|\?\?\?\+?)[ \t]*[\w"]|===[!+]*[ \t]+").*$`,
  while: raw`(?:^|\G)(?: {4}|\t|(?=\s*$))`,
  patterns: [{ include: "text.html.markdown#block" }],
};

const OURS = LANGUAGE_IDS.map((id) => `-meta.embedded.block.${id}`).join(" ");

export const FENCE_GRAMMARS: Grammar[] = [
  {
    scopeName: "markdown.cose212.labelled",
    injectionSelector: "L:text.html.markdown -markup.fenced_code -markup.raw -comment",
    patterns: [...LANGUAGES.map(labelledFence), ADMONITION],
  },
  {
    scopeName: "markdown.cose212.headed",
    // VS Code takes a `pl` fence for Perl.
    injectionSelector: `L:markup.fenced_code -meta.embedded, L:meta.embedded.block.perl ${OURS}`,
    patterns: LANGUAGES.map(afterHeader),
  },
];
