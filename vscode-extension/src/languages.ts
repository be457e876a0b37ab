/** Which documents are ours. Asked before any server starts, so that other files cost nothing. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import table from "./language-table.json";

/** `python -m scripts.generate` writes the table, and the lists in package.json. */
export const LANGUAGES = table;
export type Language = (typeof table)[number];
export const LANGUAGE_NAMES = LANGUAGES.map(({ name }) => name);
export const LANGUAGE_IDS = LANGUAGES.map(({ id }) => id);

/** The languages whose files may hold programs of ours. */
export const HOST_IDS = ["markdown", "scala"];

export const SCHEMES = ["file", "untitled"];

/** The pattern of a fence's label, bare or as a class: `rfae` or `{.rfae}`. */
export function labelPattern(labels: string[]): string {
  return String.raw`(?:\{(?:[^}\n]*[ \t,])?\.)?(?:${labels.join("|")})(?![\w-])`;
}

// Any indentation will do, such as that of a MkDocs admonition.
const FENCE = String.raw`^[ \t>*+\-\d.)]*(?:\`{3,}|~{3,})[ \t]*`;
const LABEL = labelPattern(LANGUAGES.flatMap(({ labels }) => labels));
const COMMENT = LANGUAGES.map(({ header }) => header).join("|");
const HEADER = String.raw`(?:(?:text|pl|\{.*\})[ \t]*)?\r?\n[\s>]*(?:${COMMENT})`;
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
    LANGUAGES.some(
      ({ name, hasAssignment }) =>
        hasAssignment && existsSync(join(project, `src/main/scala/kuplrg/${name}.scala`)),
    )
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
