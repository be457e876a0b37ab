"""The page's script: folding, definitions on hover, the keyboard, and clicks for the editor."""

SCRIPT = """
"use strict";
const editor = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : null;
const tooltip = document.getElementById("tooltip");
const parts = [...document.querySelectorAll(".part")];
const MAX_DEFINITIONS_SHOWN = 8;
const SMALLEST_ZOOM = 0.65;

// A premise that is drawn apart is still a child of the inference that refers to it.
const referrer = new Map();
for (const reference of document.querySelectorAll(".reference")) {
  const links = reference.querySelectorAll("a");
  const number = (link) => parts.indexOf(document.getElementById(link.textContent));
  reference.named = parts.slice(number(links[0]), number(links[links.length - 1]) + 1);
  for (const part of reference.named) referrer.set(part, reference);
}

function premisesOf(inference) {
  return [...inference.lastElementChild.children]
    .flatMap((item) => item.named?.map((part) => part.querySelector(".tree > *")) ?? [item])
    .filter((item) => item.matches(".inference"));
}

function parentOf(inference) {
  const outer = inference.parentElement.closest(".inference");
  return outer ?? referrer.get(inference.closest(".part"))?.closest(".inference");
}

function setFolded(inferences, isFolded) {
  for (const inference of inferences) {
    const button = inference.firstElementChild.querySelector("button");
    if (!button) continue;
    inference.classList.toggle("folded", isFolded);
    button.setAttribute("aria-expanded", String(!isFolded));
  }
  // A part comes after the one that refers to it, so one pass is enough.
  for (const [part, reference] of referrer) {
    part.hidden = reference.closest(".folded, .part[hidden]") !== null;
  }
}

function toggle(inference) {
  setFolded([inference], !inference.classList.contains("folded"));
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

function neighbour(inference, key) {
  if (key === "ArrowUp") {
    setFolded([inference], false);
    return premisesOf(inference)[0];
  }
  const parent = parentOf(inference);
  if (key === "ArrowDown" || !parent) return parent;
  const siblings = premisesOf(parent);
  return siblings[siblings.indexOf(inference) + (key === "ArrowRight" ? 1 : -1)];
}

// In a narrow window all trees shrink alike, and one that is still too wide scrolls.
function fitToWindow() {
  const main = document.querySelector("main");
  main.style.setProperty("--zoom", "1");
  const shown = parts.filter((part) => part.clientWidth > 0);
  const fit = shown.reduce((least, p) => Math.min(least, p.clientWidth / p.scrollWidth), 1);
  main.style.setProperty("--zoom", fit < 1 ? Math.max(fit - 0.03, SMALLEST_ZOOM) : 1);
  const overflows = shown.map((part) => part.scrollWidth - part.clientWidth);
  shown.forEach((part, index) => (part.scrollLeft = overflows[index] / 2));
}

fitToWindow();
addEventListener("resize", fitToWindow);
document.getElementById("editor-help").hidden = !editor;

document.addEventListener("mouseover", (event) => explainWhatIsAt(event.target));
document.addEventListener("focusin", (event) => explainWhatIsAt(event.target));

document.addEventListener("click", ({ target }) => {
  if (target.closest("button.rule")) toggle(target.closest(".inference"));
  else if (target.closest(".judgment")) selectSource(target.closest(".judgment"));
  else if (target.matches("#fold-all, #unfold-all")) {
    setFolded(document.querySelectorAll(".inference"), target.id === "fold-all");
  }
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Escape") tooltip.hidden = true;
  const inference = target.closest(".conclusion")?.parentElement;
  if (!inference || event.altKey || event.ctrlKey || event.metaKey) return;
  if (key.startsWith("Arrow")) {
    const next = neighbour(inference, key)?.querySelector(".judgment");
    next?.scrollIntoView({ block: "nearest", inline: "nearest" });
    next?.focus();
  } else if (!target.matches(".judgment")) return;
  else if (key === "Enter" && editor) selectSource(target);
  else if (key === " " || key === "Enter") toggle(inference);
  else return;
  event.preventDefault();
});
"""
