// The page's script: folding, definitions on hover, the keyboard, zoom, and talk with the editor.
"use strict";
const editor = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : null;
const tooltip = document.getElementById("tooltip");
const parts = [...document.querySelectorAll(".part")];
const MAX_DEFINITIONS_SHOWN = 8;
// In pixels. At the smallest, a rule's name has 11.
const SIZES = { smallest: 13, usual: 15, largest: 40 };
const ZOOM_STEP = 1.15;
const ZOOM_KEYS = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "zoom-fit" };

// The editor loads a new page after each edit, and keeps this for it.
const state = editor?.getState() ?? {};

function remember(changes) {
  Object.assign(state, changes);
  editor?.setState(state);
}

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

let size = SIZES.usual;

function drawAt(pixels) {
  size = Math.min(Math.max(pixels, SIZES.smallest), SIZES.largest);
  document.querySelector("main").style.fontSize = `${size}px`;
  document.getElementById("zoom-out").disabled = size === SIZES.smallest;
  document.getElementById("zoom-in").disabled = size === SIZES.largest;
}

// Unless the reader chose a size, all trees shrink alike to fit. One that is too wide scrolls.
function resize() {
  drawAt(state.size ?? SIZES.usual);
  const shown = parts.filter((part) => part.clientWidth > 0);
  const fit = shown.reduce((least, p) => Math.min(least, p.clientWidth / p.scrollWidth), 1);
  if (!state.size && fit < 1) drawAt(size * (fit - 0.03));
  const overflows = shown.map((part) => part.scrollWidth - part.clientWidth);
  shown.forEach((part, index) => (part.scrollLeft = overflows[index] / 2));
}

function zoomTo(pixels) {
  remember({ size: pixels });
  resize();
}

const ACTIONS = {
  "zoom-out": () => zoomTo(size / ZOOM_STEP),
  "zoom-in": () => zoomTo(size * ZOOM_STEP),
  "zoom-fit": () => zoomTo(undefined),
  "fold-all": () => setFolded(document.querySelectorAll(".inference"), true),
  "unfold-all": () => setFolded(document.querySelectorAll(".inference"), false),
  "show-typing": () => switchTo(true),
  "show-evaluation": () => switchTo(false),
  "save-html": () => editor.postMessage({ type: "save", format: "html" }),
  "save-latex": () => editor.postMessage({ type: "save", format: "latex" }),
};

function switchTo(typing) {
  remember({ top: 0 });
  editor.postMessage({ type: "switch", typing });
}

// The premises are not in this page. The editor answers with one that has them.
function unfoldCut(button) {
  const { path } = button.closest(".inference").dataset;
  button.textContent = "Deriving…";
  remember({ unfolding: path });
  editor.postMessage({ type: "unfold", path });
}

function returnToPlace() {
  scrollTo(0, state.top ?? 0);
  const unfolded = document.querySelector(`[data-path="${state.unfolding}"] .judgment`);
  unfolded?.scrollIntoView({ block: "center", inline: "center" });
  unfolded?.classList.add("unfolded");
  remember({ unfolding: undefined });
}

// With a reason, the tree is that of an earlier text.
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

resize();
addEventListener("resize", resize);

if (editor) {
  for (const element of document.querySelectorAll(".in-editor")) element.hidden = false;
  showBanner(undefined);
  returnToPlace();
  addEventListener("scroll", () => remember({ top: scrollY }));
  addEventListener("message", ({ data }) => data?.type === "banner" && showBanner(data.text));
  // A pinch comes as this too. A browser has a zoom of its own for it.
  const zoomByWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomTo(size * ZOOM_STEP ** (-event.deltaY / 100));
  };
  addEventListener("wheel", zoomByWheel, { passive: false });
  editor.postMessage({ type: "ready" });
}

document.addEventListener("mouseover", (event) => explainWhatIsAt(event.target));
document.addEventListener("focusin", (event) => explainWhatIsAt(event.target));

document.addEventListener("click", ({ target }) => {
  if (target.closest("button.rule")) toggle(target.closest(".inference"));
  else if (target.closest(".judgment")) selectSource(target.closest(".judgment"));
  else if (target.matches(".cut button")) unfoldCut(target);
  else ACTIONS[target.closest("header button")?.id]?.();
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Escape") tooltip.hidden = true;
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  ACTIONS[ZOOM_KEYS[key]]?.();
  const inference = target.closest(".conclusion")?.parentElement;
  if (!inference) return;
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
