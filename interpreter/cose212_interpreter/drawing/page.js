// A derivation's script: folding, the keyboard and zoom. It follows common.js.
const parts = [...document.querySelectorAll(".part")];
// In pixels. At the smallest, a rule's name has 11.
const SIZES = { smallest: 13, usual: 15, largest: 40 };
const ZOOM_STEP = 1.15;
const ZOOM_KEYS = { "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "zoom-fit" };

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

Object.assign(ACTIONS, {
  "zoom-out": () => zoomTo(size / ZOOM_STEP),
  "zoom-in": () => zoomTo(size * ZOOM_STEP),
  "zoom-fit": () => zoomTo(undefined),
  "fold-all": () => setFolded(document.querySelectorAll(".inference"), true),
  "unfold-all": () => setFolded(document.querySelectorAll(".inference"), false),
  "show-typing": () => switchTo(true),
  "show-evaluation": () => switchTo(false),
});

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

resize();
addEventListener("resize", resize);

if (editor) {
  returnToPlace();
  addEventListener("scroll", () => remember({ top: scrollY }));
  // A pinch comes as this too. A browser has a zoom of its own for it.
  const zoomByWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomTo(size * ZOOM_STEP ** (-event.deltaY / 100));
  };
  addEventListener("wheel", zoomByWheel, { passive: false });
}

document.addEventListener("click", ({ target }) => {
  if (target.closest("button.rule")) toggle(target.closest(".inference"));
  else if (target.closest(".judgment")) selectSource(target.closest(".judgment"));
  else if (target.matches(".cut button")) unfoldCut(target);
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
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
