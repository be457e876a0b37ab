/** Keeps the program in the browser. Each tab has its own, and a new tab gets the last one edited. */

import { languageOf, type Program } from "./program";

const KEY = "cose212-playground";
const STORES = ["sessionStorage", "localStorage"] as const;

/** False if the browser refuses: its storage may be blocked, or full. */
export function saveDraft(program: Program): boolean {
  const saved = STORES.filter((store) => {
    try {
      window[store].setItem(KEY, JSON.stringify(program));
      return true;
    } catch {
      return false;
    }
  });
  return saved.length > 0;
}

export function loadDraft(): Program | undefined {
  for (const store of STORES) {
    try {
      const { language, text } = JSON.parse(window[store].getItem(KEY) ?? "{}") as Partial<Program>;
      const known = languageOf(language);
      if (known && typeof text === "string") return { language: known.id, text };
    } catch {
      // It is blocked or damaged, and the next may not be.
    }
  }
  return undefined;
}
