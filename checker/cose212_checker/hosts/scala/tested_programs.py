"""What it means for a program's findings that it stands in a Scala test."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.hosts.embedding import Embedding, Piece
from cose212_checker.hosts.scala.assembly import Assembly
from cose212_checker.hosts.scala.margins import eaten_bars
from cose212_checker.hosts.scala.name_sets import NAME_SETS, as_scala
from cose212_checker.hosts.scala.outline import Demand, Expectation
from cose212_checker.rules.context import Context
from cose212_checker.rules.course_parser import check_course_parser
from cose212_checker.rules.expectation_mismatch import (
    PARSE_ERROR,
    STOPPED,
    SYNTAX_CODES,
    Result,
    Verdict,
    common_prefix,
    is_meant,
    mismatch,
    result_of,
)
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter.outcome import Outcome
from cose212_parser.languages import Language, Mode
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, Fix, excerpt, quote, replacement
from cose212_parser.tokens import Comment

_LONGEST_LITERAL = 65_535
"""The JVM takes no longer one."""


class Test(NamedTuple):
    expected: Result
    written: Expectation
    pieces: Sequence[Piece]
    file: str
    label: str
    """What it runs and where it stands, for a message in another place."""


class ScalaSnippet(Snippet):
    def __init__(
        self, assembly: Assembly, language: Language, scoping: Mode, placement: Placement
    ) -> None:
        program = parse_program(assembly.text, language, assembly.line_at)
        super().__init__(program, scoping, placement)
        self.assembly = assembly
        self.literals = {piece.style.origin for piece in assembly.own}
        self.tests: list[Test] = []
        self.demand = Demand.NOTHING
        """Of the uses other than `tests`."""
        self.has_unseen_tests = False
        """Whether code that we cannot follow may rely on the program as it is."""

    def add_use(self, demand: Demand) -> None:
        self.demand = max(self.demand, demand)
        fails_its_use = demand is Demand.PARSES and bool(self.program.errors)
        self.has_unseen_tests |= demand is not Demand.RUNS and not fails_its_use

    def _result_for(self, test: Test, outcome: Outcome | None) -> Result | None:
        if test.written.names and not self.program.errors:
            return Result(False, as_scala(NAME_SETS[test.written.names[0]](self.scopes)))
        return result_of(self.program, outcome)

    def verdict(self, test: Test, outcome: Outcome | None) -> Verdict:
        real = self._result_for(test, outcome)
        if real is None or real == STOPPED:
            return "unknown"
        if test.expected.is_met_by(real):
            return "holds"
        may_expect_rejection = test.expected.is_error and real != PARSE_ERROR
        return "unknown" if may_expect_rejection and self._course_may_reject else "fails"

    def demand_after(self, outcome: Outcome | None) -> Demand:
        runs = [test for test in self.tests if not test.written.names]
        if any(self.verdict(test, outcome) == "fails" for test in runs):
            return Demand.RUNS
        return max(self.demand, Demand.AS_TESTED) if self.tests else self.demand

    def is_meant_as_written(self, outcome: Outcome | None) -> bool:
        real = result_of(self.program, outcome)
        return self.has_unseen_tests or any(is_meant(test.expected, real) for test in self.tests)

    def is_only_a_test(self, outcome: Outcome | None) -> bool:
        has_run = result_of(self.program, outcome) is not None
        return has_run and self.demand_after(outcome) is not Demand.RUNS

    def spans_in_host(self) -> list[tuple[int, int]]:
        return [(piece.host_start, piece.host_end) for piece in self.assembly.own]

    def findings_in_host(self, findings: list[Finding], outcome: Outcome | None) -> list[Finding]:
        demand = self.demand_after(outcome)
        if demand is Demand.NOTHING:
            return []
        if eaten := eaten_bars(self.program, self.assembly):
            findings = [eaten]
        findings = findings + [self._comment_warning(comment) for comment in self.program.comments]
        placed = []
        for finding in findings:
            shown = finding if self._stands(finding, demand) else _as_hint(finding)
            placement = self._placement_of(finding)
            if placement.to_host(finding.start, finding.end) is None:
                shown = self._with_its_file(shown)
            placed += placement.findings_to_host([shown])
        return placed + self._mismatches(outcome)

    @cached_property
    def _course_may_reject(self) -> bool:
        return bool(self.program.comments) or any(check_course_parser(Context(self)))

    def _placement_of(self, finding: Finding) -> Placement:
        """A mistake in a shared string is shown there, and not at each of its uses."""
        if self.placement.to_host(finding.start, finding.end):
            return self.placement
        return self.assembly.literal_at(finding.start) or self.placement

    def _with_its_file(self, finding: Finding) -> Finding:
        file = self.assembly.piece_at(finding.start).style.file
        if file is None or file == self.assembly.file:
            return finding
        place = f"line {self.assembly.line_at(finding.start)} of {name_of_file(file)}"
        return finding._replace(message=f"{finding.message} This is on {place}.")

    def _mismatches(self, outcome: Outcome | None) -> list[Finding]:
        failing = [test for test in self.tests if self.verdict(test, outcome) == "fails"]
        results = [(test, self._result_for(test, outcome)) for test in failing]
        return [found for test, real in results if real and (found := self._mismatch(test, real))]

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

    def _mismatch(self, test: Test, real: Result) -> Finding | None:
        if real == PARSE_ERROR:  # a syntax error speaks for itself
            return None
        word, start, end, _, names = test.written
        if names:
            message = f"The test expects {quote(names[1], 200)}, but the program's `{names[0]}` are"
            message += f" {quote(real.text, 200)}."
            fix = replacement(f"Expect {quote(real.text)}", start, end, real.text, safe=False)
            return Finding("expectation-mismatch", "error", message, start, end, [fix])
        start, end = (start, end) if test.pieces else (word.start, word.end)
        title = f"Expect {'the error ' if real.is_error else ''}{quote(real.text)}"
        fixes = [Fix(title, False, _edits(test, real))] if len(real.text) < _LONGEST_LITERAL else []
        return mismatch("The test expects", test.expected, real, self.scoping, start, end, fixes)


def name_of_file(path: str) -> str:
    return excerpt(path.rpartition("/")[2], 60)


def _as_hint(finding: Finding) -> Finding:
    """The fault may be what is tested, so `--fix` must leave it."""
    fixes = [fix._replace(safe=False) for fix in finding.fixes]
    return finding._replace(severity="hint", fixes=fixes)


def _edits(test: Test, real: Result) -> list[Edit]:
    """No value and no kind of error has a character that needs an escape."""
    word, first, last, *_ = test.written
    literal = f'"{real.text}"'
    whole = Edit(first, last, literal if test.pieces else f", {literal}")
    if test.expected.is_error != real.is_error:
        return [Edit(word.start, word.end, "testExc" if real.is_error else "test"), whole]
    literals = [piece.style.origin for piece in test.pieces if piece.style.file == test.file]
    bounded = [first, *literals, last]
    if len(set(literals)) > 1 and len(literals) == len(test.pieces) and bounded == sorted(bounded):
        # Keep the layout of a joined string if the difference lies in one part of it.
        old, new = test.expected.text, real.text
        start = common_prefix(old, new)
        kept = common_prefix(old[start:][::-1], new[start:][::-1])
        difference = Edit(start, len(old) - kept, new[start : len(new) - kept])
        return [Embedding(test.pieces).edit_to_host(difference) or whole]
    return [whole]
