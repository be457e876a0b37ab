"""A program that the student writes as the answer, and that the course's tests wrap and run."""

from collections.abc import Sequence

from cose212_checker.finding import Finding
from cose212_checker.hosts.embedding import Piece
from cose212_checker.hosts.scala.assembly import Assembly
from cose212_checker.hosts.scala.outline import Demand
from cose212_checker.hosts.scala.tested_programs import ScalaSnippet, Test
from cose212_checker.rules.expectation_mismatch import PARSE_ERROR, Result, mismatch
from cose212_checker.snippet import Placement
from cose212_interpreter.outcome import Outcome
from cose212_parser.languages import Language, Mode
from cose212_parser.parsing import parse_program
from cose212_parser.problems import replacement

BODY_NAME = "hanoiMovesBody"

_FUNCTION = "hanoiMoves"
_BEFORE = f"let {_FUNCTION} n source temp target = "
_AFTER = f"\nin {_FUNCTION} 3 0 1 2"


def in_usual_wrapper(body: Sequence[Piece]) -> list[Piece]:
    """For a body whose test cannot be found."""
    return [Piece.unwritten(_BEFORE), *body, Piece.unwritten(_AFTER)]


class BodySnippet(ScalaSnippet):
    """In the file of the answer. Here a test that fails is the fault of the program."""

    def __init__(
        self, assembly: Assembly, language: Language, scoping: Mode, span: tuple[int, int]
    ) -> None:
        self._body = assembly.within(*span)
        super().__init__(assembly, language, scoping, self._body)
        self._is_unwritten = False
        start, self._end = map(self._body.nearest_from_host, span)
        if self.program.errors and start < self._end:
            # Alone, at the same offsets, its errors speak of nothing that the student cannot see.
            text = " " * start + assembly.text[start : self._end]
            alone = parse_program(text, language, assembly.line_at)
            self._is_unwritten = len(alone.tokens) == 1  # it holds only comments
            self.program.errors = alone.errors or self.program.errors
            self.program.unsure_names |= alone.unsure_names

    def findings_in_host(self, findings: list[Finding], outcome: Outcome | None) -> list[Finding]:
        if runaway := self._comment_over_wrapper():
            return self._body.findings_to_host([runaway])
        reworded = [] if self._is_unwritten else [self._reworded(each) for each in findings]
        return super().findings_in_host(reworded, outcome)

    def demand_after(self, outcome: Outcome | None) -> Demand:
        is_meant_to_fail = any(test.expected.is_error for test in self.tests)
        return super().demand_after(outcome) if is_meant_to_fail else Demand.RUNS

    def _placement_of(self, finding: Finding) -> Placement:
        is_own = self.assembly.piece_at(finding.start).style.file == self.assembly.file
        return super()._placement_of(finding) if is_own else self._body

    def _comment_over_wrapper(self) -> Finding | None:
        """The syntax errors that follow from it would send the student the wrong way."""
        for comment in self.program.comments if self.program.errors else ():
            if comment.start < self._end and self.program.text[self._end : comment.end].strip():
                message = (
                    "This comment also hides what the test puts after the string. The course's"
                    " parser takes no comments anyway: move it out of the string."
                )
                fix = replacement("Remove the comment", comment.start, self._end, "", safe=False)
                return Finding("syntax-error", "error", message, comment.start, self._end, [fix])
        return None

    def _reworded(self, finding: Finding) -> Finding:
        """The usual advice, to add `rec`, is no use for a `let` that the student cannot edit."""
        name = self.program.text[finding.start : finding.end]
        is_in_let = f"let {_FUNCTION} " in self.program.text
        if (finding.code, name) != ("free-identifier", _FUNCTION) or not is_in_let:
            return finding
        message = (
            f"free identifier: `{_FUNCTION}` is not bound here. This string is the body of a plain"
            f" `let {_FUNCTION}`, which does not see its own name. To recurse, define a function"
            " of your own with `let rec`."
        )
        return finding._replace(message=message)

    def _mismatch(self, test: Test, real: Result) -> Finding | None:
        if real == PARSE_ERROR:
            return None
        start, end = self._body.nearest(0, len(self.program.text))
        claim = f"The test of {test.label} expects"
        return mismatch(claim, test.expected, real, self.scoping, start, end, [], whole=True)


class BodyTestSnippet(ScalaSnippet):
    """In the file of the test, which only points to the answer."""

    answer = ""
    """Its name and its file."""

    def findings_in_host(self, findings: list[Finding], outcome: Outcome | None) -> list[Finding]:
        return self._mismatches(outcome)

    def _mismatch(self, test: Test, real: Result) -> Finding:
        message = f"This test fails with {self.answer}. The findings are there."
        word = test.written.word
        return Finding("expectation-mismatch", "hint", message, word.start, word.end)
