/** The parts of package.json that list the languages. `npm run manifest` writes them. */

import { writeFileSync } from "node:fs";
import manifest from "../package.json";
import { LANGUAGE_IDS, LANGUAGES } from "../src/languages";
import { FENCE_GRAMMARS } from "../syntaxes/fences";

const EDITOR_DEFAULTS = {
  // With "smart", Enter still takes a longer name after a word that is not in the list.
  "editor.acceptSuggestionOnEnter": "off",
  // By default, VS Code forgets that it wrote a closing bracket once a line ends inside the pair.
  "editor.autoClosingOvertype": "always",
  "editor.formatOnType": true,
  "editor.inlayHints.maximumLength": 0,
  "editor.inlayHints.padding": true,
  "editor.tabSize": 2,
  "editor.wordBasedSuggestions": "off",
};

/** VS Code takes no flags with this pattern. */
function header(id: string): string {
  const anyCase = id.replace(/[a-z]/g, (letter) => `[${letter.toUpperCase()}${letter}]`);
  return String.raw`^\s*(/\*|\(\*|//)\s*${anyCase}\s*(\(.*\))?\s*(\*[/)]|$)`;
}

function grammar(scopeName: string) {
  return { scopeName, path: `./dist/syntaxes/${scopeName}.json` };
}

export const BY_LANGUAGE = {
  languages: [
    ...LANGUAGES.map(({ id, name, extensions, configuration }) => ({
      id,
      aliases: [name],
      extensions,
      firstLine: header(id),
      configuration: `./languages/${configuration}.json`,
      icon: { light: "./media/file.svg", dark: "./media/file.svg" },
    })),
    { id: "scala", aliases: ["Scala"], extensions: [".scala"] },
  ],
  grammars: [
    ...LANGUAGE_IDS.map((language) => ({ language, ...grammar(`source.${language}`) })),
    ...FENCE_GRAMMARS.map(({ scopeName }) => ({
      ...grammar(scopeName),
      injectTo: ["text.html.markdown"],
      embeddedLanguages: Object.fromEntries(
        LANGUAGE_IDS.map((id) => [`meta.embedded.block.${id}`, id]),
      ),
    })),
  ],
  snippets: LANGUAGES.flatMap(({ id, snippets }) =>
    ["common", ...snippets].map((name) => ({ language: id, path: `./snippets/${name}.json` })),
  ),
  configurationDefaults: { [LANGUAGE_IDS.map((id) => `[${id}]`).join("")]: EDITOR_DEFAULTS },
};

if (require.main === module) {
  const contributes = { ...manifest.contributes, ...BY_LANGUAGE };
  writeFileSync("package.json", `${JSON.stringify({ ...manifest, contributes }, null, 2)}\n`);
}
