/** What the build puts into the page: see scripts/catalogue.ts. */

import type { languages } from "monaco-editor/editor";
import type { Grammar } from "../../vscode-extension/syntaxes/programs";
import type { Program } from "./program";

export interface Example extends Program {
  name: string;
  isMistake: boolean;
}

export interface Snippet {
  prefix: string;
  body: string | string[];
  description: string;
}

/** As VS Code reads it from JSON, where a pattern is a string. */
export interface Configuration {
  comments: languages.CommentRule;
  brackets: [string, string][];
  autoClosingPairs: languages.IAutoClosingPair[];
  surroundingPairs: [string, string][];
  autoCloseBefore: string;
  wordPattern: string;
  onEnterRules: { beforeText: string; afterText: string }[];
}

export interface Syntax {
  id: string;
  grammar: Grammar;
  configuration: Configuration;
  snippets: Snippet[];
}

export interface Catalogue {
  syntaxes: Syntax[];
  examples: Example[];
  editorOptions: object;
}

declare const BUILT_CATALOGUE: Catalogue;
export const CATALOGUE = BUILT_CATALOGUE;
