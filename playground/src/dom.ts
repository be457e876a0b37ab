/** Text reaches the page through `textContent` alone, so a program's text stays text. */

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no #${id}`);
  return found;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** The server's messages put code between backticks. */
export function prose(message: string): (Node | string)[] {
  return message.split(/`([^`\n]+)`/).map((it, index) => (index % 2 ? create("code", {}, it) : it));
}

/** Say something under the toolbar, until it is dismissed or the program is edited. */
export function notify(message: string | undefined, kind: "news" | "trouble" = "news"): void {
  element("notice").hidden = message === undefined;
  element("notice").className = kind;
  element("notice-text").replaceChildren(...prose(message ?? ""));
}
