/** What the extension and the playground both make of the server's answers and of the examples. */

export type TextAnswer = { text: string; failed?: boolean } | { error: string };

/** How long the typing must pause before a view asks again. */
export const PAUSE_MS = 200;

/** For a view that keeps its last good content while the program is broken. */
export const OUT_OF_DATE = "Out of date.";

/** With its result stated, the first change that the user tries in an example would be an error. */
export function withoutStatedResult(example: string): string {
  return example.replace(/^\/\/ => .*\r?\n| +\/\/ => .*/m, "");
}
