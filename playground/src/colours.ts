/** The extension's TextMate grammars in Monaco, with the colours of VS Code's default themes. */

import { editor, languages } from "monaco-editor/editor";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry, type StateStack } from "vscode-textmate";
import type { Syntax } from "./catalogue";

/** For a scope or a kind of name: light, then dark. */
const COLOURS: Record<string, [string, string]> = {
  comment: ["008000", "6a9955"],
  "constant.language": ["0000ff", "569cd6"],
  "constant.numeric": ["098658", "b5cea8"],
  "entity.name.function": ["795e26", "dcdcaa"],
  function: ["795e26", "dcdcaa"],
  keyword: ["0000ff", "569cd6"],
  "keyword.control": ["af00db", "c586c0"],
  "keyword.operator": ["1c2026", "d4d4d4"],
  parameter: ["001080", "9cdcfe"],
  storage: ["0000ff", "569cd6"],
  support: ["267f99", "4ec9b0"],
  "support.function": ["795e26", "dcdcaa"],
  variable: ["001080", "9cdcfe"],
  "variable.parameter": ["001080", "9cdcfe"],
};

/** These go with style.css, and with the derivation's page. */
const SURFACES: Record<string, [string, string]> = {
  "editor.background": ["#ffffff", "#1b1d22"],
  "editorLineNumber.foreground": ["#7b8492", "#737c89"],
  "editorInlayHint.background": ["#e8f0fb", "#26344a"],
  "editorInlayHint.foreground": ["#0b5cad", "#9cc9ff"],
};

export function followSystemTheme(): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => {
    const shade = dark.matches ? 1 : 0;
    editor.defineTheme("cose212", {
      base: dark.matches ? "vs-dark" : "vs",
      inherit: true,
      rules: Object.entries(COLOURS).map(([token, it]) => ({ token, foreground: it[shade] })),
      colors: Object.fromEntries(Object.entries(SURFACES).map(([name, it]) => [name, it[shade]])),
    });
    editor.setTheme("cose212");
  };
  dark.addEventListener("change", apply);
  apply();
}

export function registerGrammars(syntaxes: Syntax[]): void {
  const registry = new Registry({
    onigLib: fetch("onig.wasm")
      .then(async (response) => loadWASM(await response.arrayBuffer()))
      .then(() => ({
        createOnigScanner: (patterns) => new OnigScanner(patterns),
        createOnigString: (text) => new OnigString(text),
      })),
    loadGrammar: () => Promise.resolve(undefined),
  });
  for (const { id, grammar: rules } of syntaxes) {
    languages.registerTokensProviderFactory(id, {
      async create(): Promise<languages.TokensProvider> {
        const grammar = await registry.addGrammar(parseRawGrammar(JSON.stringify(rules), ".json"));
        return {
          getInitialState: () => INITIAL,
          tokenize(line, state) {
            const { tokens, ruleStack } = grammar.tokenizeLine(line, state as StateStack);
            return {
              tokens: tokens.map((it) => ({ ...it, scopes: it.scopes.at(-1) ?? "" })),
              endState: ruleStack,
            };
          },
        };
      },
    });
  }
}
