"""What it means for a program's findings that it stands in a Scala test."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.hosts.embedding import Embedding, Piece
from cose212_checker.hosts.scala_tokens import Token
from cose212_checker.results import (
    PARSE_ERROR,
    STOPPED,
    SYNTAX_CODES,
    Result,
    common_prefix,
    mismatch,
    result_of,
)
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter.outcome import Outcome
from cose212_parser.language import Scoping
from cose212_parser.problems import Edit, Fix, quote, replacement
from cose212_parser.program import Program
from cose212_parser.tokens import Comment

_LONGEST_LITERAL = 65_535
"""The JVM takes no longer one."""


class Demand(IntEnum):
    """How much the Scala code around a program relies on it."""

    NOTHING = 0
    """It cannot be known, so nothing is reported."""
    AS_TESTED = 1
    """It does what its test expects, and may be faulty on purpose."""
    PARSES = 2
    RUNS = 3


class Test(NamedTuple):
    expected: Result
    word: Token
    """`test` or `testExc`."""
    start: int
    end: int
    """The argument that states the result. Where there is none, the empty place for it."""
    pieces: Sequence[Piece]


class ScalaSnippet(Snippet):
    def __init__(self, program: Program, scoping: Scoping, placement: Placement) -> None:
        super().__init__(program, scoping, placement)
        self.tests: list[Test] = []
        self.demand = Demand.NOTHING
        """Of the uses other than `tests`."""

    def findings_in_host(self, findings: list[Finding], outcome: Outcome | None) -> list[Finding]:
        findings = findings + [self._comment_warning(comment) for comment in self.program.comments]
        course_may_reject = any(finding.code == "course-parser" for finding in findings)
        real = result_of(self.program, outcome)
        demand = self.demand
        mismatches = []
        for test in self.tests:
            is_unknown = test.expected.is_error and course_may_reject and real != PARSE_ERROR
            if real is None or real == STOPPED or is_unknown or test.expected.is_met_by(real):
                demand = max(demand, Demand.AS_TESTED)
            else:
                demand = Demand.RUNS
                if real != PARSE_ERROR:  # a syntax error speaks for itself
                    mismatches.append(self._mismatch(test, real))
        if demand is Demand.NOTHING:
            return []
        softened = [
            finding if self._stands(finding, demand) else _as_hint(finding) for finding in findings
        ]
        return super().findings_in_host(softened, outcome) + mismatches

    def _stands(self, finding: Finding, demand: Demand) -> bool:
        if finding.code in SYNTAX_CODES:
            return demand >= Demand.PARSES
        if finding.code == "evaluation-limit" and self.tests:
            return True  # it tells that the test was not checked
        always = ("course-parser", "expectation-mismatch", "input-limit")
        return demand is Demand.RUNS or finding.code in always

    def _comment_warning(self, comment: Comment) -> Finding:
        text, start, end = self.program.text, comment.start, comment.end
        while start and text[start - 1] in " \t":
            start -= 1
        parts_tokens = text[end : end + 1].strip() and text[start - 1 : start].strip()
        if start == 0 or text[start - 1] in "\r\n":
            start = comment.start
        fix = replacement("Remove the comment", start, end, " " if parts_tokens else "", safe=False)
        message = (
            "The course's parser takes no comments, so it rejects this program."
            " Move the comment out of the string."
        )
        return Finding("course-parser", "warning", message, comment.start, comment.end, [fix])

    def _mismatch(self, test: Test, real: Result) -> Finding:
        start, end = (test.start, test.end) if test.pieces else (test.word.start, test.word.end)
        title = f"Expect {'the error ' if real.is_error else ''}{quote(real.text)}"
        fixes = [Fix(title, False, _edits(test, real))] if len(real.text) < _LONGEST_LITERAL else []
        return mismatch("The test expects", test.expected, real, self.scoping, start, end, fixes)


def _as_hint(finding: Finding) -> Finding:
    """The fault may be what is tested, so `--fix` must leave it."""
    fixes = [fix._replace(safe=False) for fix in finding.fixes]
    return finding._replace(severity="hint", fixes=fixes)


def _edits(test: Test, real: Result) -> list[Edit]:
    """No value and no kind of error has a character that needs an escape."""
    literal = f'"{real.text}"'
    whole = Edit(test.start, test.end, literal if test.pieces else f", {literal}")
    if test.expected.is_error != real.is_error:
        return [Edit(test.word.start, test.word.end, "testExc" if real.is_error else "test"), whole]
    literals = {piece.style.origin for piece in test.pieces}
    if len(literals) > 1 and min(literals) >= test.start:
        # Keep the layout of a joined string if the difference lies in one part of it.
        old, new = test.expected.text, real.text
        start = common_prefix(old, new)
        kept = common_prefix(old[start:][::-1], new[start:][::-1])
        difference = Edit(start, len(old) - kept, new[start : len(new) - kept])
        return [Embedding(test.pieces).edit_to_host(difference) or whole]
    return [whole]
