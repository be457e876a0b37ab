// A reduction's script: stepping, and marking the expression in hand. It follows common.js.
const table = document.querySelector(".states table");
const rows = [...table.rows];
const sourceView = document.getElementById("source");
// Offsets count characters, where a string's indexes would count UTF-16 units.
const characters = Array.from(JSON.parse(sourceView.dataset.text));
const CHARACTERS_AROUND = 3000;
const SMALLEST_TYPE = 11;
const BUTTON_OF_KEY = {
  Home: "first",
  ArrowLeft: "back",
  ArrowUp: "back",
  ArrowRight: "forward",
  ArrowDown: "forward",
  End: "last",
};

let current = 0;

function markSource(row) {
  const start = Number(row.dataset.start ?? 0);
  const end = Number(row.dataset.end ?? 0);
  const from = Math.max(0, start - CHARACTERS_AROUND);
  const to = Math.min(characters.length, Math.min(end, start + CHARACTERS_AROUND) + CHARACTERS_AROUND);
  const text = (first, last) => characters.slice(first, Math.min(last, to)).join("");
  const mark = document.createElement("mark");
  mark.textContent = text(start, end);
  mark.hidden = start === end;
  const before = (from > 0 ? "…" : "") + text(from, start);
  sourceView.replaceChildren(before, mark, text(end, to) + (to < characters.length ? "…" : ""));
  mark.scrollIntoView({ block: "nearest" });
}

function show(number) {
  if (!rows.length) return;
  rows[current].removeAttribute("aria-current");
  rows[current].tabIndex = -1;
  current = Math.min(Math.max(number, 0), rows.length - 1);
  const row = rows[current];
  row.setAttribute("aria-current", "step");
  row.tabIndex = 0;
  document.getElementById("progress").textContent = `Step ${current} of ${rows.length - 1}`;
  for (const id of ["first", "back"]) document.getElementById(id).disabled = current === 0;
  for (const id of ["forward", "last"]) {
    document.getElementById(id).disabled = current === rows.length - 1;
  }
  markSource(row);
  row.cells[0].scrollIntoView({ block: "nearest" });
}

function goTo(number) {
  show(number);
  tooltip.hidden = true;
  remember({ step: current, start: table.dataset.start });
  selectSource(rows[current]);
}

// The states shrink to fit the window. Past the smallest type, they scroll.
function fit() {
  table.style.fontSize = "";
  const size = parseFloat(getComputedStyle(table).fontSize);
  const share = table.parentElement.clientWidth / table.offsetWidth;
  if (share < 1) table.style.fontSize = `${Math.max(SMALLEST_TYPE, size * (share - 0.02))}px`;
}

Object.assign(ACTIONS, {
  first: () => goTo(0),
  back: () => goTo(current - 1),
  forward: () => goTo(current + 1),
  last: () => goTo(rows.length - 1),
});

table.addEventListener("click", ({ target }) => {
  if (target.closest("tr")) goTo(target.closest("tr").rowIndex);
});

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || !(event.key in BUTTON_OF_KEY)) return;
  event.preventDefault();
  ACTIONS[BUTTON_OF_KEY[event.key]]();
  rows[current].focus({ preventScroll: true });
});

fit();
addEventListener("resize", fit);
// After an edit the reader stays at the same step, unless the selection's has moved.
show(state.start === table.dataset.start ? state.step : Number(table.dataset.start));
