/** Which documents are ours. Asked before any server starts, so that other files cost nothing. */

import { existsSync } from "node:fs";
import { join } from "node:path";

/** `configuration` names a file of languages/, and `snippets` files of snippets/. */
function language(name: string, extensions: string[], configuration: string, snippets: string[]) {
  return { id: name.toLowerCase(), name, extensions, configuration, snippets };
}

/** After a change here, `npm run manifest` brings package.json up to date. */
export const LANGUAGES = [
  language("AE", [".ae"], "fae", []),
  language("FAE", [".fae"], "fae", ["fae"]),
  language("LFAE", [".lfae"], "fae", ["fae"]),
  language("RFAE", [".rfae"], "fae", ["fae", "rfae"]),
  language("MiniFSharp", [".mfs", ".minifsharp"], "minifsharp", ["minifsharp"]),
];
export const LANGUAGE_NAMES = LANGUAGES.map(({ name }) => name);
export const LANGUAGE_IDS = LANGUAGES.map(({ id }) => id);

/** The languages whose files may hold programs of ours. */
export const HOST_IDS = ["markdown", "scala"];

export const SCHEMES = ["file", "untitled"];

const ANY_ID = `(?:${LANGUAGE_IDS.join("|")})`;
const FENCE = String.raw`^[ \t>*+\-\d.)]*(?:\`{3,}|~{3,})[ \t]*`;
const LABEL = String.raw`${ANY_ID}(?![\w-])`;
const COMMENT = String.raw`(?:/\*|\(\*|//)[ \t]*${ANY_ID}[ \t]*(?:$|\(|\*[/)])`;
const HEADER = String.raw`(?:(?:text|pl)[ \t]*)?\r?\n[\s>]*${COMMENT}`;
const OUR_FENCE = new RegExp(`${FENCE}(?:${LABEL}|${HEADER})`, "im");

/** A quick look that errs toward yes. The server reads the Markdown properly. */
export function hasOurFence(markdown: string): boolean {
  return OUR_FENCE.test(markdown);
}

/** Whether a Scala file lies in an sbt project with the course's definition of a language. */
export function isInAssignment(path: string): boolean {
  const project = /^(.*[\\/])src[\\/](?:main|test)[\\/]scala[\\/]/.exec(path)?.[1];
  return (
    project !== undefined &&
    LANGUAGE_NAMES.some((name) => existsSync(join(project, `src/main/scala/kuplrg/${name}.scala`)))
  );
}

interface Document {
  languageId: string;
  uri: { scheme: string; fsPath: string };
  getText(): string;
}

export function isOurs(document: Document): boolean {
  if (!SCHEMES.includes(document.uri.scheme)) return false;
  if (document.languageId === "markdown") return hasOurFence(document.getText());
  if (document.languageId === "scala") return isInAssignment(document.uri.fsPath);
  return LANGUAGE_IDS.includes(document.languageId);
}
