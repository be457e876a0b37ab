"""A file's text as the programs in it. The editor and the command line both start here."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cose212_checker.finding import URGENCY, Finding
from cose212_checker.options import Options
from cose212_checker.results import result_of
from cose212_checker.rules import check_snippet
from cose212_checker.snippet import Placement, Snippet
from cose212_checker.stated_results import check_stated_result, has_stated_result, state_result
from cose212_checker.suppression import silencing_fix, unsilenced
from cose212_interpreter.outcome import Limits, Outcome
from cose212_parser.language import LANGUAGES, choose_scoping
from cose212_parser.limits import MAX_FILE_BYTES, deep_recursion
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Fix
from cose212_parser.program import Program

_TOKENS_OF_LATER_ARGUMENTS = 30


class FileType(NamedTuple):
    host: Literal["program", "markdown", "scala"]
    language: str | None = None
    """The id of the language of a program, or of the programs in a Scala file."""


class Document:
    """It reads nothing but its arguments, so another process can build the same one."""

    def __init__(self, text: str, file_type: FileType, options: Options) -> None:
        self.text = text
        self.file_type = file_type
        self.options = options
        self.snippets: list[Snippet] = []
        """In the order of the file. A Scala string that is run in two ways is here twice."""
        self._scala_code: Program | None = None
        self._is_too_long = False
        # The readers are imported where they are needed, since start-up time counts.
        if file_type.host == "program":
            language = LANGUAGES[file_type.language or ""]
            scoping = choose_scoping(text, language, options.scoping, options.default_scoping)
            self.snippets = [Snippet(parse_program(text, language), scoping, Placement())]
        elif file_type.host == "markdown":
            from cose212_checker.hosts.markdown import may_hold_programs, read_markdown

            if may_hold_programs(text) and self._fits():
                with deep_recursion():  # for its pause of the collector, as thousands of trees grow
                    self.snippets = read_markdown(text, options)
        elif self._fits():
            from cose212_checker.hosts.scala import read_scala

            with deep_recursion():
                language = LANGUAGES[file_type.language or ""]
                self.snippets, self._scala_code = read_scala(text, language)

    def _fits(self) -> bool:
        self._is_too_long = len(self.text) > MAX_FILE_BYTES
        return not self._is_too_long

    def snippet_at(self, offset: int) -> tuple[Snippet, int] | None:
        """The program at an offset of the file, and that place in the program."""
        for snippet in self.snippets:
            if (inside := snippet.placement.from_host(offset)) is not None:
                return snippet, inside
        return None

    def snippet_in(self, start: int, end: int) -> Snippet | None:
        """The first program that a selection touches. Its ends may lie in a quote's margin."""
        for snippet in self.snippets:
            first, last = snippet.placement.nearest(0, len(snippet.program.text))
            if first <= end and start <= last:
                return snippet
        return None

    def run(self) -> list[Outcome | None]:
        """Run each program. One with a syntax error does not run."""
        if all(snippet.program.errors for snippet in self.snippets):
            return [None] * len(self.snippets)
        from cose212_interpreter.running import evaluate

        limits = Limits(self.options.call_limit)
        return [
            None if snippet.program.errors else evaluate(snippet.program, snippet.scoping, limits)
            for snippet in self.snippets
        ]

    def findings(self, outcomes: Sequence[Outcome | None] | None = None) -> list[Finding]:
        """In the file's offsets and order. A program without an outcome gets those that need no
        run, but none that a run could show to be intended."""
        found = []
        if self._is_too_long:
            message = f"This file is longer than the limit of {MAX_FILE_BYTES >> 20} MB."
            found.append(Finding("input-limit", "error", message, 0, 0))
        with deep_recursion():  # for its pause of the collector, as thousands of findings grow
            for index, snippet in enumerate(self.snippets):
                outcome = outcomes[index] if outcomes else None
                own = check_snippet(snippet, outcome, self.options)
                own = unsilenced(snippet.program, check_stated_result(snippet, outcome, own))
                found += snippet.findings_in_host(own, outcome)
        if self._scala_code:
            found = unsilenced(self._scala_code, _one_for_each_cause(found))
        found = [finding for finding in found if finding.code in self.options.codes]
        return sorted(found, key=lambda finding: (finding.start, finding.end, finding.code))

    def could_change_findings(self, outcomes: Sequence[Outcome | None]) -> bool:
        """False where the findings with these outcomes are just those without a run."""
        return self.file_type.host == "scala" or any(
            outcome is not None and (outcome.failure is not None or has_stated_result(snippet))
            for snippet, outcome in zip(self.snippets, outcomes, strict=True)
        )

    def result_statement(self, snippet: Snippet, outcome: Outcome | None) -> Fix | None:
        """The fix that adds `// => 55`, in the file's offsets. None where a result is stated or
        not known, and in Scala, whose programs take no comments."""
        fix = None if self._scala_code else state_result(snippet, outcome)
        return fix and snippet.placement.fix_to_host(fix)

    def verdicts(self, snippet: Snippet, outcome: Outcome | None) -> list[tuple[int, bool]]:
        """For each Scala test of a program, where it ends and whether its expectation holds."""
        if not (code := self._scala_code):
            return []
        from cose212_checker.hosts.scala_tests import ScalaSnippet

        real = result_of(snippet.program, outcome)
        return [
            (_end_of_call(code, test.end), real is not None and test.expected.is_met_by(real))
            for test in (snippet.tests if isinstance(snippet, ScalaSnippet) else [])
        ]

    def silencing_fix(self, finding: Finding) -> Fix | None:
        """The fix that silences one of `findings`. In Scala the comment goes outside the string."""
        if code := self._scala_code:
            string = code.tokens[code.token_after(finding.start)]
            return silencing_fix(code, finding._replace(start=string.start))
        if located := self.snippet_at(finding.start):
            snippet, start = located
            fix = silencing_fix(snippet.program, finding._replace(start=start))
            return fix and snippet.placement.fix_to_host(fix)
        return None


def _end_of_call(code: Program, argument_end: int) -> int:
    depth = 1
    first = code.token_after(argument_end)
    for token in code.tokens[first : first + _TOKENS_OF_LATER_ARGUMENTS]:
        depth += (token.kind == "(") - (token.kind == ")")
        if depth == 0:
            return token.end
    return argument_end


def _one_for_each_cause(findings: list[Finding]) -> list[Finding]:
    """A string that is run in two ways has most of its findings twice."""
    kept: dict[tuple[str, int, int], Finding] = {}
    for finding in sorted(findings, key=lambda found: URGENCY[found.severity]):
        kept.setdefault((finding.code, finding.start, finding.end), finding)
    return list(kept.values())
