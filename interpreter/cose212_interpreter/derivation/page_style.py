"""The page's style sheet. It is no file of its own because the interpreter does no I/O."""

STYLE = """
:root { color-scheme: light dark; }
/* In a panel of VS Code, the editor's theme wins over the system's. */
body.vscode-light, body.vscode-high-contrast-light { color-scheme: light; }
body.vscode-dark, body.vscode-high-contrast:not(.vscode-high-contrast-light) { color-scheme: dark; }
body {
  --paper: light-dark(#ffffff, #1b1d22);
  --ink: light-dark(#1c2026, #e4e7ec);
  --faint: light-dark(#5c6470, #a0a8b4);
  --wash: light-dark(#eef2f8, #2b303a);
  --rule: light-dark(#0b5cad, #7db8ff);
  --keyword: light-dark(#7a2f9e, #d5a6f5);
  --named: light-dark(#0a6b55, #6fd8ba);
  --failure: light-dark(#c01c28, #ff8f8f);
  --mono: ui-monospace, "Cascadia Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  box-sizing: border-box;
  min-height: 100vh;
  margin: 0;
  padding: 1rem 1.5rem;
  background: var(--paper);
  color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif;
}
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--rule); outline-offset: 1px; }
code { background: none; color: inherit; font-family: var(--mono); }
button { border: 0; background: none; color: var(--rule); font: inherit; cursor: pointer; }
header { display: flex; flex-wrap: wrap; gap: 0.5rem; align-items: baseline; }
h1 { flex: 1; margin: 0; font-size: 1.1rem; }
h2 { margin: 0; font: inherit; }
footer { margin-top: 1.5rem; color: var(--faint); font-size: 0.8rem; }
@media print { header button, footer { display: none; } }

main { --label: 3.6em; }
main.lfae { --label: 5.8em; }
.part, .where ul, .formula, #tooltip { font-family: var(--mono); font-variant-ligatures: none; }
.part { display: flex; align-items: flex-end; padding: 1.1rem 0; overflow-x: auto; }
.part { font-size: calc(var(--zoom, 1) * 1em); }
.part + .part, .where { border-top: 1px solid var(--wash); }
.part h2, .part a { color: var(--named); font-weight: 600; }
.part h2::after { content: ":"; }
.part:target h2 { background: var(--wash); }
.part > :first-child { margin-left: auto; }
.tree { margin-right: auto; padding: 0 0.5em 0 var(--label); white-space: pre; }

/* A rule's name hangs to the left of its bar, in the gap between two premises. */
.inference { display: flex; flex-direction: column-reverse; }
.premises { display: flex; gap: 1.8em; align-items: flex-end; justify-content: center; }
.premises > * + .inference { margin-left: calc(var(--label) - 1.5em); }
.premises > * { padding-bottom: 0.15em; }
.premises:empty { height: 0.6em; }
.conclusion { position: relative; padding-top: 0.15em; border-top: 1px solid; text-align: center; }
.rule {
  position: absolute;
  top: 0;
  right: 100%;
  padding: 0 0.45em;
  transform: translateY(-50%);
  color: var(--rule);
  font: 600 0.8em/1.3 system-ui, sans-serif;
}
.rule sub { line-height: 0; }
.rule, .judgment { border-radius: 4px; }
button.rule:hover, .judgment:hover, .judgment:focus { background: var(--wash); }
.judgment { padding: 0.1em 0.2em; }
.judgment[data-source] { cursor: pointer; }
.folded > .premises > * { display: none; }
.folded > .premises::before { content: "· · ·"; color: var(--rule); font-weight: 600; }
.stuck > .conclusion { border-top: 2px solid var(--failure); }

.keyword { color: var(--keyword); }
.abbreviation { color: var(--named); cursor: help; }
.condition, .cut { color: var(--faint); }
.failure, .failed, .failed .keyword { color: var(--failure); }
.stuck > .conclusion > .rule { color: var(--failure); }
.failure { font-weight: 700; }
.remark { margin: 0.7rem 0 0; padding: 0.2rem 0.7rem; border-left: 3px solid; }
.where { display: flex; gap: 0.8em; padding-top: 1rem; }
.where ul { min-width: 0; margin: 0; padding: 0; list-style: none; }
.where li, #tooltip div { padding-left: 3em; text-indent: -3em; }
.where li, .remark, #tooltip { overflow-wrap: anywhere; }
#tooltip {
  position: fixed;
  max-width: min(44em, 90vw);
  padding: 0.4em 0.7em;
  border: 1px solid var(--faint);
  border-radius: 6px;
  background: var(--paper);
  box-shadow: 0 3px 12px #0004;
  font-size: 0.9em;
  pointer-events: none;
}
"""
