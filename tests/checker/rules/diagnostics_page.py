"""Writes docs/diagnostics.md: `python tests/checker/rules/diagnostics_page.py`."""

from pathlib import Path

from cose212_checker.manual_page import abbreviate
from cose212_checker.rules.registry import RULES

PAGE = Path(__file__).parents[3] / "docs" / "diagnostics.md"

INTRODUCTION = """\
<!-- Generated from the rules by `python tests/checker/rules/diagnostics_page.py`. -->

# Diagnostics

Each finding has a code, which is the same in the editor and in `lsp-check`.
`cose212 explain CODE` prints its section of this page.

A fix is *safe* when the text has one reasonable reading, and `lsp-check --fix` applies those.
The others are guesses: the editor offers them, and `--unsafe-fixes` applies them too.
A safe fix adds no syntax error. A fix keeps the comments in the text that it rewrites, and is not
safe where it cannot.

A guess at why a run fails, or why types conflict, is tried first: it is applied, and the program is
checked and run again. It is offered only if the trouble is gone and no new one has come, and one
that gives the stated result comes first. With `--no-eval`, a guess is checked but not run. Trials
have a fixed budget of work, so the later findings of a long file may get no fix.

One cause gives one finding. Inside a top-level binding with a syntax error, only that error and
unbound names are reported. Unused and shadowed names wait until the program has no syntax error.

| Code | Severity | Meaning |
|---|---|---|
"""


def row(code):
    severity = RULES[code].severity + ("" if RULES[code].is_on_by_default else ", off by default")
    return f"| [`{code}`](#{code}) | {severity} | {RULES[code].summary} |\n"


def section(code):
    summary, details, language, wrong, right = RULES[code][2:7]
    return (
        f"\n## {code}\n\n{summary}\n\n{details}\n\n"
        f"Wrong:\n\n```{language},ignore\n{abbreviate(wrong)}\n```\n\n"
        f"Right:\n\n```{language}\n{right}\n```\n"
    )


def page():
    return INTRODUCTION + "".join([*map(row, RULES), *map(section, RULES)])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
