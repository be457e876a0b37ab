/** A program with its language. Its mode is in its header, so it goes wherever the text goes. */

import table from "../../vscode-extension/src/language-table.json";

export const LANGUAGES = table;
export type Language = (typeof table)[number];

export interface Program {
  /** The language's id. */
  language: string;
  text: string;
}

const SCOPINGS = ["static scoping", "dynamic scoping"];

/** No header is longer. The table's patterns are slow on a long run of spaces. */
const LONGEST_HEADER = 200;

export function languageOf(id: unknown): Language | undefined {
  return LANGUAGES.find((language) => language.id === id);
}

/** As a header names them. The first needs no header. */
export function modesOf(language: Language | undefined): string[] {
  if (language?.offersCallByReference) return ["call by value", "call by reference"];
  return language?.offersDynamicScoping ? SCOPINGS : [];
}

interface Header {
  language: Language;
  mode: string;
  /** The offset after it and its line break. */
  end: number;
}

/** The comment at the top, such as `FAE (dynamic scoping)`. For the server it has the last word. */
export function headerOf(text: string): Header | undefined {
  const start = text.length - text.trimStart().length;
  const top = text.slice(start, start + LONGEST_HEADER);
  for (const language of LANGUAGES) {
    const found = new RegExp(`(?:${language.header})[ \\t]*\\n?`, "my").exec(top)?.[0];
    if (found === undefined) continue;
    const mode = /\(([^*()]*)\)/.exec(found)?.[1]?.trim().toLowerCase().replace(/\s+/g, " ") ?? "";
    // Any header may name a scoping, though not every language heeds it.
    const isKnown = ["", ...SCOPINGS, ...modesOf(language)].includes(mode);
    if (isKnown) return { language, mode, end: start + found.length };
  }
  return undefined;
}

export function modeOf({ language, text }: Program): string | undefined {
  const modes = modesOf(languageOf(language));
  const named = headerOf(text)?.mode;
  return modes.find((mode) => mode === named) ?? modes[0];
}

/** The same text in another language or mode. A mode that the language lacks is dropped. */
export function recast(text: string, language: Language, mode: string | undefined): Program {
  const needsHeader = mode !== undefined && modesOf(language).indexOf(mode) > 0;
  const header = needsHeader ? `/* ${language.name} (${mode}) */\n` : "";
  return { language: language.id, text: header + text.slice(headerOf(text)?.end ?? 0) };
}
