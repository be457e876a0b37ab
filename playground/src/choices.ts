/** The toolbar's choices: a language, a mode and an example. */

import { CATALOGUE, type Example } from "./catalogue";
import { create, element } from "./dom";
import type { ProgramEditor } from "./editor";
import { languageOf, LANGUAGES, modeOf, modesOf, type Program, recast } from "./program";

const { examples } = CATALOGUE;

function capitalised(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The first in the language's usual mode. */
export function firstExample(language: string): Program {
  const usual = modesOf(languageOf(language))[0];
  const found = examples.find((it) => it.language === language && modeOf(it) === usual);
  return found ?? { language, text: "" };
}

/** In whatever mode it is now. */
function exampleOf({ language, text }: Program): Example | undefined {
  const record = languageOf(language);
  const bare = (source: string) => record && recast(source, record, undefined).text;
  return examples.find((it) => it.language === language && bare(it.text) === bare(text));
}

function exampleGroups(language: string): HTMLOptGroupElement[] {
  const groups = new Map<string, HTMLOptionElement[]>();
  for (const [index, example] of examples.entries()) {
    if (example.language !== language) continue;
    const label = example.isMistake
      ? "Mistakes to find"
      : capitalised(modeOf(example) ?? "programs");
    const option = new Option(capitalised(example.name), String(index));
    groups.set(label, [...(groups.get(label) ?? []), option]);
  }
  return [...groups].map(([label, options]) => create("optgroup", { label }, ...options));
}

/** `open` takes another program. A change of the same one goes straight to the editor. */
export function offerChoices(editor: ProgramEditor, open: (program: Program) => void): void {
  const select = (id: string) => element(id) as HTMLSelectElement;
  const [language, mode, example] = [select("language"), select("mode"), select("example")];
  let listed: string | undefined;

  function update(): void {
    const { program } = editor;
    if (listed !== program.language) {
      listed = language.value = program.language;
      const modes = modesOf(languageOf(listed));
      mode.replaceChildren(...modes.map((it) => new Option(capitalised(it), it)));
      element("mode-choice").hidden = modes.length === 0;
      const prompt = create("option", { value: "", disabled: true }, "Choose one…");
      example.replaceChildren(prompt, ...exampleGroups(listed));
    }
    mode.value = modeOf(program) ?? "";
    const shown = exampleOf(program);
    example.value = shown ? String(examples.indexOf(shown)) : "";
  }

  function change(): void {
    const { program } = editor;
    const chosen = languageOf(language.value);
    if (!chosen) return;
    // What the user wrote is kept, to be tried in the other language.
    const isTheirs = program.text.trim() !== "" && !exampleOf(program);
    if (isTheirs || chosen.id === program.language) {
      editor.replace(recast(program.text, chosen, mode.value));
    } else {
      open(firstExample(chosen.id));
    }
  }

  const byName = LANGUAGES.toSorted((a, b) => a.name.localeCompare(b.name, "en"));
  language.append(...byName.map(({ name, id }) => new Option(name, id)));
  language.onchange = mode.onchange = change;
  example.onchange = () => open(examples[Number(example.value)] ?? editor.program);
  editor.onDidChange(update);
  update();
}
