/** A TextMate grammar for each record of the table. The build writes them out as JSON. */

import { type Language, LANGUAGES } from "../src/languages";

export interface Rule {
  name?: string;
  contentName?: string;
  include?: string;
  match?: string;
  begin?: string;
  end?: string;
  while?: string;
  captures?: Record<number, Rule>;
  beginCaptures?: Record<number, Rule>;
  endCaptures?: Record<number, Rule>;
  patterns?: Rule[];
}

export interface Grammar {
  scopeName: string;
  injectionSelector?: string;
  patterns: Rule[];
  repository?: Record<string, Rule>;
}

const { raw } = String;
const NAME = raw`[A-Za-z_]\w*`;

/** A reserved word that is not here is `keyword.other.reserved`. */
const WORD_SCOPES = {
  "storage.type": "val var def vcc enum forall let rec and in fun",
  "keyword.control": "if then elif else match with case exit",
  "constant.language.boolean": "true false",
  "support.type.option": "Some None",
  "support.type.primitive": "Number Boolean Top Bot",
  "support.class": "Box",
};

const COMMENTS: Rule[] = [
  { name: "comment.line.double-slash", match: "//.*" },
  { name: "comment.block", begin: raw`/\*`, end: raw`\*/` },
];
const NESTING_COMMENT: Rule = {
  name: "comment.block",
  begin: raw`\(\*(?!\))`,
  end: raw`\*\)`,
  patterns: [{ include: "#nesting-comment" }],
};

const token = (name: string, match: string): Rule => ({ name, match });
const when = (condition: boolean, ...rules: Rule[]) => (condition ? rules : []);

function groups(match: string, ...names: string[]): Rule {
  return { match, captures: Object.fromEntries(names.map((name, i) => [i + 1, { name }])) };
}

/** A feature is the name of a form, a reserved word or a symbol. */
function has({ forms, reserved, symbols }: Language, feature: string): boolean {
  return [...forms, ...reserved, ...symbols].includes(feature);
}

/** The names that a definition gives to a function. These rules come before those of its words. */
function definitions(language: Language): Rule[] {
  const named = ["storage.type", "entity.name.function"];
  const binder = language.reserved.find((word) => word === "val" || word === "var");
  const unreserved = raw`(?!(?:${language.reserved.join("|")})\b)${NAME}`;
  return [
    ...when(
      has(language, "def"),
      groups(raw`\b(def)\s+(${NAME})\s*\(\s*(${NAME})`, ...named, "variable.parameter"),
    ),
    ...(binder && has(language, "FUNCTION")
      ? [groups(raw`\b(${binder})\s+(?!${binder}\b)(${NAME})(?=\s*=\s*${NAME}\s*=>)`, ...named)]
      : []),
    // A name that is followed by a parameter.
    ...when(
      has(language, "let"),
      groups(raw`\b(let\s+rec|let|and)\s+(${unreserved})(?=\s+\w|\s*(?:\[|\((?!\*)))`, ...named),
    ),
  ];
}

function reservedWords({ reserved }: Language): Rule[] {
  return reserved.map((word) => {
    const known = Object.entries(WORD_SCOPES).find(([, words]) => words.split(" ").includes(word));
    return token(known?.[0] ?? "keyword.other.reserved", raw`\b${word}\b`);
  });
}

function names(language: Language): Rule[] {
  const hasCalls = has(language, "FUNCTION") || has(language, "def");
  return [
    ...when(has(language, "Box"), token("support.function", raw`\.\s*(get|set)\b`)),
    ...when(has(language, "=>"), token("variable.parameter", raw`${NAME}(?=\s*=>)`)),
    ...when(has(language, ":"), token("variable.parameter", raw`${NAME}(?=\s*:)`)),
    ...when(
      hasCalls && !has(language, "JUXTAPOSITION"),
      token("entity.name.function", raw`${NAME}(?=\()`),
    ),
    ...when(has(language, "NAME"), token("variable.other", NAME)),
  ];
}

function scopeOfSymbol(symbol: string, language: Language): string {
  if (symbol === language.arrow) return "storage.type.function.arrow";
  if (symbol === language.terminator) return "punctuation.terminator";
  if (symbol === "|") return "keyword.control.case";
  return /^[;,:.]$/.test(symbol) ? "punctuation.separator" : "keyword.operator";
}

/** The longest first. Brackets are left to the editor, which colours them by depth. */
function symbols(language: Language): Rule[] {
  return language.symbols
    .filter((symbol) => !/[()[\]{}]/.test(symbol))
    .sort((a, b) => b.length - a.length)
    .map((symbol) => token(scopeOfSymbol(symbol, language), symbol.replace(/\W/g, raw`\$&`)));
}

export function grammarOf(language: Language): Grammar {
  const nests = has(language, "(*");
  return {
    scopeName: `source.${language.id}`,
    patterns: [
      ...COMMENTS,
      ...when(nests, { include: "#nesting-comment" }),
      ...definitions(language),
      ...reservedWords(language),
      ...names(language),
      // Where there is no minus operator, the sign belongs to the number.
      token("constant.numeric.integer", has(language, "-") ? raw`\d+` : raw`-?\d+`),
      ...symbols(language),
    ],
    repository: nests ? { "nesting-comment": NESTING_COMMENT } : undefined,
  };
}

export const PROGRAM_GRAMMARS = LANGUAGES.map(grammarOf);
