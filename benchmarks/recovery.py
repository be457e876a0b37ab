"""How often one damaged token gives one error, in the right place, and nothing else.

    python benchmarks/recovery.py [--show]

Each keyword or delimiter of each program is deleted, replaced by another, or has another put
before it. An unbound name is planted on the last line. Of the changes that break the syntax, a
good one gives exactly one error within a line of the damage, the planted name, and no other
error or warning.

The first five languages and the later ones are counted apart. The programs named `unseen_*` are
too. The recovery was not tuned on them: keep it so.
"""

import random
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from cose212_checker import check
from cose212_parser import parse
from cose212_parser.languages import CORE, Language, language_of_path
from cose212_parser.positions import LineIndex
from cose212_parser.tokens import BASE_TYPES
from cose212_parser.tree import final_expression

HERE = Path(__file__).parent
PLANTED = "zzzplanted"
CHANGES = ("delete", "insert", "replace")
DELIMITERS = frozenset({"(", ")", "[", "]", "{", "}", ";", ",", "|", "->", "=>", "=", ":", "."})
VALUE_WORDS = frozenset({"true", "false", "None", "Some", "exit"} | BASE_TYPES)


class Damaged(NamedTuple):
    language: Language
    text: str
    offset: int
    change: str


class Figure(NamedTuple):
    how: str
    """`delete`, `insert` or `replace`."""
    unseen: bool
    is_core: bool
    total: int
    """How many changes broke the syntax."""
    missed: list[Damaged]

    def __str__(self) -> str:
        good, which = self.total - len(self.missed), "unseen" if self.unseen else "tuned on"
        which = f"{'first five' if self.is_core else 'later'} languages, {which}"
        return f"Recovery, {self.how} ({which}): {good} of {self.total} ({good / self.total:.1%})"


def programs(unseen: bool, is_core: bool) -> Iterator[tuple[Language, str]]:
    for path in sorted([*HERE.glob("programs/*"), *HERE.glob("recovery_programs/*")]):
        if path.name.startswith("unseen_") != unseen:
            continue
        language = language_of_path(path.name)
        assert language is not None
        if (language in CORE) != is_core:
            continue
        text = path.read_text(encoding="utf-8")
        # The result becomes a binding, so that the planted name is below all damage.
        start = final_expression(parse(text, language.id).root).start
        head, tail = language.syntax.binder, language.syntax.terminator.replace("in", " in")
        yield language, f"{text[:start]}{head} result = {text[start:].rstrip()}{tail}\n"


def damaged_programs(how: str, unseen: bool, is_core: bool) -> Iterator[Damaged]:
    rng = random.Random(212)
    for language, text in programs(unseen, is_core):
        marks = (language.reserved - VALUE_WORDS) | DELIMITERS
        tokens = [token for token in parse(text + "0", language.id).tokens if token.kind in marks]
        used = sorted({token.text for token in tokens})
        text += f"\nresult + {PLANTED}\n"
        for token in tokens:
            other = rng.choice([word for word in used if word != token.text])
            new = {"delete": "", "replace": f" {other} ", "insert": f" {other} {token.text}"}[how]
            changed = text[: token.start] + new + text[token.end :]
            if parse(changed, language.id).errors:
                yield Damaged(language, changed, token.start, f"{token.text!r} -> {new!r}")


def is_recovered(damaged: Damaged) -> bool:
    findings = check(damaged.text, damaged.language.id, evaluate=False)
    serious = [finding for finding in findings if finding.severity != "hint"]
    planted = [found for found in serious if damaged.text[found.start : found.end] == PLANTED]
    others = [found for found in serious if found not in planted]
    if len(planted) != 1 or len(others) != 1 or others[0].severity != "error":
        return False
    lines = LineIndex(damaged.text)
    return abs(lines.line_of(others[0].start) - lines.line_of(damaged.offset)) <= 1


def measure(how: str, unseen: bool, is_core: bool) -> Figure:
    cases = list(damaged_programs(how, unseen, is_core))
    missed = [case for case in cases if not is_recovered(case)]
    return Figure(how, unseen, is_core, len(cases), missed)


def figures() -> Iterator[Figure]:
    for is_core, how, unseen in product((True, False), CHANGES, (False, True)):
        yield measure(how, unseen, is_core)


def _show(case: Damaged) -> None:
    lines = LineIndex(case.text)
    line = lines.line_of(case.offset)
    print(f"  {case.language.name} line {line + 1}, {case.change}: {lines.line_text(line)}")
    for finding in check(case.text, case.language.id, evaluate=False):
        if finding.severity != "hint" and case.text[finding.start : finding.end] != PLANTED:
            print(f"    line {lines.line_of(finding.start) + 1}: {finding.message[:110]}")


def report(show_misses: bool = False) -> None:
    for figure in figures():
        print(f"  {figure}")
        if show_misses:
            for case in figure.missed:
                _show(case)


if __name__ == "__main__":
    report("--show" in sys.argv)
