/** The TextMate grammars of the five languages. The build writes them out as JSON. */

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

const token = (name: string, match: string): Rule => ({ name, match });
const words = (name: string, list: string) => token(name, raw`\b(${list.replaceAll(" ", "|")})\b`);

function groups(match: string, ...names: string[]): Rule {
  return { match, captures: Object.fromEntries(names.map((name, i) => [i + 1, { name }])) };
}

const COMMENTS: Rule[] = [
  token("comment.line.double-slash", "//.*"),
  { name: "comment.block", begin: raw`/\*`, end: raw`\*/` },
];
const NESTING_COMMENT: Rule = {
  name: "comment.block",
  begin: raw`\(\*(?!\))`,
  end: raw`\*\)`,
  patterns: [{ include: "#nesting-comment" }],
};

const NUMBER = token("constant.numeric.integer", raw`\d+`);
/** Where there is no minus operator, the sign belongs to the number. */
const SIGNED_NUMBER = token("constant.numeric.integer", raw`-?\d+`);
const BOOLEAN = words("constant.language.boolean", "true false");
const VARIABLE = token("variable.other", NAME);
const SUM_OR_PRODUCT = token("keyword.operator", "[+*]");

const FUNCTIONS: Rule[] = [
  groups(
    raw`\b(val)\s+(?!val\b)(${NAME})(?=\s*=\s*${NAME}\s*=>)`,
    "storage.type",
    "entity.name.function",
  ),
  words("storage.type", "val"),
  token("variable.parameter", raw`${NAME}(?=\s*=>)`),
  token("entity.name.function", raw`${NAME}(?=\()`),
  VARIABLE,
  token("storage.type.function.arrow", "=>"),
  token("punctuation.terminator", ";"),
];

const FAE = [...FUNCTIONS, SIGNED_NUMBER, SUM_OR_PRODUCT, token("keyword.operator", "=")];

const RFAE = [
  groups(
    raw`\b(def)\s+(${NAME})\s*\(\s*(${NAME})`,
    "storage.type",
    "entity.name.function",
    "variable.parameter",
  ),
  words("storage.type", "def"),
  words("keyword.control.conditional", "if else"),
  BOOLEAN,
  ...FUNCTIONS,
  NUMBER,
  token("keyword.operator", raw`\|\||&&|[=!<>]=?|[-+*/%]`),
];

const MINIFSHARP_WORDS = "and elif else false for fun if in let match rec then true with yield";
const UNRESERVED = raw`(?!(?:${MINIFSHARP_WORDS.replaceAll(" ", "|")}|None|Some)\b)${NAME}`;

const MINIFSHARP = [
  { include: "#nesting-comment" },
  // A name that is followed by a parameter.
  groups(
    raw`\b(let\s+rec|let|and)\s+(${UNRESERVED})(?=\s+\w|\s*(?:\[|\((?!\*)))`,
    "storage.type",
    "entity.name.function",
  ),
  words("storage.type", "let rec and in fun"),
  words("keyword.control", "if then elif else match with"),
  words("keyword.other.reserved", "for yield"),
  words("support.type.option", "Some None"),
  BOOLEAN,
  VARIABLE,
  NUMBER,
  token("storage.type.function.arrow", "->"),
  token("keyword.operator", raw`\|\||&&|<>|::|[<>]=?|[-+*/%!=]`),
  token("keyword.control.case", raw`\|`),
  token("punctuation.separator", "[;,]"),
];

function grammar(id: string, rules: Rule[], repository?: Record<string, Rule>): Grammar {
  return { scopeName: `source.${id}`, patterns: [...COMMENTS, ...rules], repository };
}

export const PROGRAM_GRAMMARS = [
  grammar("ae", [SIGNED_NUMBER, SUM_OR_PRODUCT]),
  grammar("fae", FAE),
  grammar("lfae", FAE),
  grammar("rfae", RFAE),
  grammar("minifsharp", MINIFSHARP, { "nesting-comment": NESTING_COMMENT }),
];
