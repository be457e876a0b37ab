"""Applying fixes until none is left, without doing harm.

A batch leaves a program alone unless it is known to miss what is expected of it. It rewrites an
expectation only to the result that the program had before the batch.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from cose212_checker.document import Document
from cose212_checker.finding import URGENCY, Finding
from cose212_checker.stated_results import is_meant_as_stated
from cose212_interpreter.outcome import Outcome
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit, Fix, apply_edits

# Fixes settle in a few rounds. The bound is for two that would undo each other.
_MOST_ROUNDS = 30
_MOST_SINGLE_ATTEMPTS = 10
_MISMATCH = "expectation-mismatch"


def best_fix(finding: Finding, *, unsafe: bool) -> Fix | None:
    return next((fix for fix in finding.fixes if fix.edits and (fix.safe or unsafe)), None)


def mend(document: Document, *, unsafe: bool, evaluate: bool) -> Document:
    review = Review(document, evaluate=evaluate)
    review.mend(unsafe=unsafe)
    return review.document


class Review:
    """A document with its runs and its findings, which stay up to date as it is mended."""

    def __init__(self, document: Document, *, evaluate: bool) -> None:
        self._evaluate = evaluate
        self._check(document)
        self._first_results = {
            finding.start: _rewriting(finding)
            for finding in self.findings
            if finding.code == _MISMATCH
        }
        """How each expectation that was wrong from the start would be rewritten, by its place."""

    def _check(self, document: Document) -> None:
        self.document = document
        self.outcomes: list[Outcome | None] = (
            document.run() if self._evaluate else [None] * len(document.snippets)
        )
        self.findings = document.findings(self.outcomes)

    def fixable(self) -> list[Finding]:
        """The findings, with only those fixes that a batch may apply."""
        if not any(finding.fixes for finding in self.findings):
            return []
        kept = bytearray(len(self.document.text) + 1)
        for snippet, outcome in zip(self.document.snippets, self.outcomes, strict=True):
            if snippet.is_meant_as_written(outcome) or is_meant_as_stated(snippet, outcome):
                for start, end in snippet.spans_in_host():
                    _mark(kept, start, end)
        fixable = []
        for finding in self.findings:
            if finding.code != _MISMATCH:
                fixes = [fix for fix in finding.fixes if not _touches(fix, kept)]
                fixable.append(finding._replace(fixes=fixes))
            elif self._first_results.get(finding.start) == _rewriting(finding):
                fixable.append(finding)
        return fixable

    def mend(self, *, unsafe: bool) -> int:
        """Each round applies the fixes that do not touch each other, then checks the text again.
        Gives the number of fixes."""
        seen = {self.document.text}
        fix_count = 0
        while len(seen) <= _MOST_ROUNDS:
            document = self.document
            for fixes in _attempts(self.fixable(), unsafe, len(document.text)):
                edits = _edits_of(fixes, document.text)
                mended = document.with_text(apply_edits(document.text, edits))
                is_harmless = _broken_programs(mended) <= _broken_programs(document)
                if is_harmless and mended.text not in seen:
                    break
            else:
                break
            seen.add(mended.text)
            fix_count += len(fixes)
            self._move_first_results(edits)
            self._check(mended)
        return fix_count

    def _move_first_results(self, edits: list[Edit]) -> None:
        edits = sorted(edits, key=lambda edit: edit.end)
        ends = [edit.end for edit in edits]
        shifts = [0, *accumulate(len(text) - (end - start) for start, end, text in edits)]
        self._first_results = {
            place + shifts[bisect_right(ends, place)]: result
            for place, result in self._first_results.items()
        }


def _rewriting(mismatch: Finding) -> list[str]:
    return [edit.text for fix in mismatch.fixes for edit in fix.edits]


def _attempts(findings: list[Finding], unsafe: bool, text_length: int) -> Iterator[list[Fix]]:
    """Sets of fixes to try: all of one severity, then, should those do harm, a few singly.

    Errors go first, because mending a misspelt name also ends the hint that it is unused.
    Expectations go last, because mending the program may make them true.
    """
    mistakes = [each for each in findings if each.code != _MISMATCH]
    groups = [[each for each in mistakes if each.severity == severity] for severity in URGENCY]
    for group in (*groups, [each for each in findings if each.code == _MISMATCH]):
        offers = (best_fix(each, unsafe=unsafe) for each in group)
        fixes = list(_independent(filter(None, offers), text_length))
        if len(fixes) > 1:
            yield fixes
        for fix in fixes[:_MOST_SINGLE_ATTEMPTS]:
            yield [fix]


def _independent(fixes: Iterable[Fix], text_length: int) -> Iterator[Fix]:
    """Leave out each fix that overlaps or adjoins an earlier one."""
    taken = bytearray(text_length + 1)
    for fix in fixes:
        if not _touches(fix, taken):
            yield fix
            for edit in fix.edits:
                _mark(taken, edit.start, edit.end)


def _mark(places: bytearray, start: int, end: int) -> None:
    places[start : end + 1] = b"\1" * (end + 1 - start)


def _touches(fix: Fix, places: bytearray) -> bool:
    return any(places.find(1, edit.start, edit.end + 1) >= 0 for edit in fix.edits)


def _edits_of(fixes: list[Fix], text: str) -> list[Edit]:
    newline = LineIndex(text).newline
    return [
        Edit(edit.start, edit.end, re.sub(r"\r\n?|\n", newline, edit.text))
        for fix in fixes
        for edit in fix.edits
    ]


def _broken_programs(document: Document) -> int:
    return sum(bool(snippet.program.errors) for snippet in document.snippets)
