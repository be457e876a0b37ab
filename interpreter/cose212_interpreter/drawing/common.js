// What every page has: definitions on hover, the header's buttons, and talk with the editor.
"use strict";
const editor = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : null;
const tooltip = document.getElementById("tooltip");
const MAX_DEFINITIONS_SHOWN = 8;

// The editor loads a new page after each edit, and keeps this for it.
const state = editor?.getState() ?? {};

function remember(changes) {
  Object.assign(state, changes);
  editor?.setState(state);
}

// Shows what these names stand for, then the names in those definitions.
function explain(anchor, names) {
  const wanted = new Set(names.map((name) => name.textContent));
  tooltip.replaceChildren();
  for (const name of wanted) {
    const definition = document.getElementById(name);
    if (!definition || tooltip.children.length === MAX_DEFINITIONS_SHOWN) continue;
    const line = tooltip.appendChild(document.createElement("div"));
    line.append(...definition.cloneNode(true).childNodes);
    for (const inner of line.querySelectorAll(".abbreviation")) wanted.add(inner.textContent);
  }
  tooltip.hidden = tooltip.children.length === 0;
  tooltip.style.left = "0";
  const at = anchor.getBoundingClientRect();
  const { width, height } = tooltip.getBoundingClientRect();
  const top = at.bottom + height + 6 > innerHeight ? at.top - height - 6 : at.bottom + 6;
  tooltip.style.left = `${Math.max(0, Math.min(at.left, innerWidth - width - 20))}px`;
  tooltip.style.top = `${Math.max(0, top)}px`;
}

function explainWhatIsAt(element) {
  const anchor = element.closest(".abbreviation, .judgment");
  if (!anchor) tooltip.hidden = true;
  else if (anchor.matches(".abbreviation")) explain(anchor, [anchor]);
  else explain(anchor, [...anchor.querySelectorAll(".abbreviation")]);
}

function selectSource(judgment) {
  const source = judgment.dataset.source;
  if (source) editor?.postMessage({ type: "select", source });
}

// With a reason, the page is that of an earlier text.
function showBanner(reason) {
  const banner = document.getElementById("banner");
  banner.textContent = reason ?? "";
  banner.hidden = !reason;
  document.body.toggleAttribute("data-stale", Boolean(reason));
  for (const button of document.querySelectorAll(".cut button, button.in-editor")) {
    button.disabled = Boolean(reason);
    if (button.matches(".cut *")) button.textContent = "⋮";
  }
}

// By the id of its button. Each page adds its own.
const ACTIONS = {
  "save-html": () => editor.postMessage({ type: "save", format: "html" }),
  "save-latex": () => editor.postMessage({ type: "save", format: "latex" }),
};

if (editor) {
  for (const element of document.querySelectorAll(".in-editor")) element.hidden = false;
  showBanner(undefined);
  addEventListener("message", ({ data }) => data?.type === "banner" && showBanner(data.text));
  editor.postMessage({ type: "ready" });
}

document.addEventListener("mouseover", (event) => explainWhatIsAt(event.target));
document.addEventListener("focusin", (event) => explainWhatIsAt(event.target));
document.addEventListener("keydown", ({ key }) => key === "Escape" && (tooltip.hidden = true));
document.addEventListener("click", ({ target }) => {
  ACTIONS[target.closest("header button")?.id]?.();
});
