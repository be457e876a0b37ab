/** Gather what the page takes from the extension and from examples/. */

import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import manifest from "../../vscode-extension/package.json";
import { withoutStatedResult } from "../../vscode-extension/src/answers";
import { LANGUAGES } from "../../vscode-extension/src/languages";
import { grammarOf } from "../../vscode-extension/syntaxes/programs";
import type { Catalogue, Configuration, Example, Snippet } from "../src/catalogue";

const ROOT = join(__dirname, "../..");
const { contributes } = manifest;

function ofExtension(path: string): unknown {
  return JSON.parse(readFileSync(join(ROOT, "vscode-extension", path), "utf8"));
}

function examplesIn(folder: "programs" | "mistakes"): Example[] {
  const place = join(ROOT, "examples", folder);
  return readdirSync(place)
    .sort()
    .flatMap((file) => {
      const language = LANGUAGES.find(({ extensions }) => extensions.includes(extname(file)));
      if (!language) return [];
      const source = readFileSync(join(place, file), "utf8").replaceAll("\r\n", "\n");
      const name = file.slice(0, -extname(file).length).replaceAll("-", " ");
      const isMistake = folder === "mistakes";
      return { name, isMistake, language: language.id, text: withoutStatedResult(source) };
    });
}

/** The setting `editor.inlayHints.padding` is Monaco's option `{inlayHints: {padding}}`. */
function editorOptions(): object {
  const options: Record<string, unknown> = {};
  const settings = Object.values(contributes.configurationDefaults).flatMap(
    Object.entries<unknown>,
  );
  for (const [key, value] of settings) {
    const [, name = "", part] = key.split(".");
    options[name] = part ? { ...(options[name] as object), [part]: value } : value;
  }
  return options;
}

export function gatherCatalogue(): Catalogue {
  const syntaxes = LANGUAGES.map((language) => {
    const path = contributes.languages.find(({ id }) => id === language.id)?.configuration ?? "";
    const snippets = contributes.snippets
      .filter((it) => it.language === language.id)
      .flatMap((it) => Object.values(ofExtension(it.path) as Record<string, Snippet>));
    const configuration = ofExtension(path) as Configuration;
    return { id: language.id, grammar: grammarOf(language), configuration, snippets };
  });
  const examples = [...examplesIn("programs"), ...examplesIn("mistakes")];
  return { syntaxes, examples, editorOptions: editorOptions() };
}
