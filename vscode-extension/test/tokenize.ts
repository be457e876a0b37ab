/** Colour text with the engine that VS Code uses. */

import { readFileSync } from "node:fs";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import { FENCE_GRAMMARS } from "../syntaxes/fences";
import { PROGRAM_GRAMMARS } from "../syntaxes/programs";

const onigLib = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
  () => ({
    createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
    createOnigString: (text: string) => new OnigString(text),
  }),
);

export interface Token {
  text: string;
  scopes: string[];
}

export async function tokenize(
  scopeName: string,
  text: string,
  otherGrammars: { scopeName: string }[] = [],
): Promise<Token[]> {
  const grammars = [...PROGRAM_GRAMMARS, ...FENCE_GRAMMARS, ...otherGrammars];
  const registry = new Registry({
    onigLib,
    loadGrammar: (name) => {
      const found = grammars.find((grammar) => grammar.scopeName === name);
      return Promise.resolve(found && parseRawGrammar(JSON.stringify(found), "grammar.json"));
    },
    getInjections: (name) =>
      name === "text.html.markdown" ? FENCE_GRAMMARS.map((it) => it.scopeName) : [],
  });
  const grammar = await registry.loadGrammar(scopeName);
  if (!grammar) throw new Error(`no grammar for ${scopeName}`);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }) => ({
        text: line.slice(startIndex, endIndex).trim(),
        scopes,
      }))
      .filter((token) => token.text !== "");
  });
}
