"""Applying fixes until none is left."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cose212_checker.document import Document
from cose212_checker.finding import URGENCY, Finding
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit, Fix, apply_edits

# Fixes settle in a few rounds. The bound is for two that would undo each other.
_MOST_ROUNDS = 30
_MOST_SINGLE_ATTEMPTS = 10


class Fixed(NamedTuple):
    text: str
    findings: list[Finding]
    """What remains, in the offsets of the new text."""
    fix_count: int


def best_fix(finding: Finding, *, unsafe: bool) -> Fix | None:
    return next((fix for fix in finding.fixes if fix.edits and (fix.safe or unsafe)), None)


def mend(document: Document, *, unsafe: bool, evaluate: bool) -> Fixed:
    """Each round applies the fixes that do not touch each other, then checks the text again."""
    seen = {document.text}
    fix_count = 0
    while True:
        findings = document.findings(document.run() if evaluate else None)
        attempts = _attempts(findings, unsafe, len(document.text))
        for fixes in attempts if len(seen) <= _MOST_ROUNDS else ():
            mended = _with_fixes(document, fixes)
            if mended.text not in seen and _broken_programs(mended) <= _broken_programs(document):
                document = mended
                seen.add(document.text)
                fix_count += len(fixes)
                break
        else:
            return Fixed(document.text, findings, fix_count)


def _attempts(findings: list[Finding], unsafe: bool, text_length: int) -> Iterator[list[Fix]]:
    """Sets of fixes to try: all of one severity, then, should those do harm, a few singly.

    Errors go first, because mending a misspelt name also ends the hint that it is unused.
    """
    for severity in URGENCY:
        offers = (best_fix(each, unsafe=unsafe) for each in findings if each.severity == severity)
        fixes = _independent(filter(None, offers), text_length)
        if len(fixes) > 1:
            yield fixes
        for fix in fixes[:_MOST_SINGLE_ATTEMPTS]:
            yield [fix]


def _independent(fixes: Iterable[Fix], text_length: int) -> list[Fix]:
    """Leave out each fix that overlaps or adjoins an earlier one."""
    taken = bytearray(text_length + 1)
    chosen = []
    for fix in fixes:
        if all(taken.find(1, edit.start, edit.end + 1) < 0 for edit in fix.edits):
            chosen.append(fix)
            for edit in fix.edits:
                taken[edit.start : edit.end + 1] = b"\1" * (edit.end + 1 - edit.start)
    return chosen


def _with_fixes(document: Document, fixes: list[Fix]) -> Document:
    newline = LineIndex(document.text).newline
    edits = [
        Edit(edit.start, edit.end, re.sub(r"\r\n?|\n", newline, edit.text))
        for fix in fixes
        for edit in fix.edits
    ]
    return Document(apply_edits(document.text, edits), document.file_type, document.options)


def _broken_programs(document: Document) -> int:
    return sum(bool(snippet.program.errors) for snippet in document.snippets)
