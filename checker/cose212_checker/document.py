"""A file's text as the programs in it. The editor and the command line both start here."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.hosts.markdown import may_hold_programs, read_markdown
from cose212_checker.hosts.scala import Project
from cose212_checker.options import Options
from cose212_checker.rules.expectation_mismatch import Verdict
from cose212_checker.rules.registry import check_snippet
from cose212_checker.rules.type_advice import TYPE_ADVICE
from cose212_checker.snippet import Placement, Snippet
from cose212_checker.stated_results import (
    check_stated_result,
    has_stated_result,
    may_give_stated_result,
    state_result,
)
from cose212_checker.suppression import silencing_fix, unsilenced
from cose212_interpreter.outcome import Limits, Outcome
from cose212_interpreter.running import evaluate
from cose212_parser.headers import describe_uncovered, uncovered_language
from cose212_parser.languages import LANGUAGES
from cose212_parser.limits import MAX_FILE_BYTES, deep_recursion
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Fix

if TYPE_CHECKING:
    from cose212_checker.hosts.scala.scala_file import ScalaFile


class FileType(NamedTuple):
    host: Literal["program", "markdown", "scala", "uncovered"]
    """The last is a program whose header names a language of the course that is not ours."""
    language: str | None = None
    """The id of the language of a program, or of the programs in a Scala file."""


class Document:
    """It reads nothing but its arguments, so another process can build the same one."""

    def __init__(
        self, text: str, file_type: FileType, options: Options, project: Project | None = None
    ) -> None:
        self.text = text
        self.file_type = file_type
        self.options = options
        self.project = project
        self.snippets: list[Snippet] = []
        """In the order of the file. A Scala string that is run in two ways is here twice."""
        self._scala: ScalaFile | None = None
        self._is_too_long = False
        if (host := file_type.host) == "program":
            language = LANGUAGES[file_type.language or ""]
            scoping = options.mode_of(text, language)
            self.snippets = [Snippet(parse_program(text, language), scoping, Placement())]
        elif host == "scala" or (host == "markdown" and may_hold_programs(text)):
            self._is_too_long = len(text) > MAX_FILE_BYTES
            if not self._is_too_long:
                with deep_recursion():  # for its pause of the collector, as thousands of trees grow
                    self.snippets = self._read_host()

    def _read_host(self) -> list[Snippet]:
        if self.file_type.host == "markdown":
            return read_markdown(self.text, self.options)
        from cose212_checker.hosts.scala.scala_file import ScalaFile

        language = LANGUAGES[self.file_type.language or ""]
        self._scala = ScalaFile(self.text, language, self.project or Project())
        return list(self._scala.snippets)

    def with_text(self, text: str) -> "Document":
        return Document(text, self.file_type, self.options, self.project)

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
        limits = Limits(self.options.call_limit)
        return [
            None if snippet.program.errors else evaluate(snippet.program, snippet.scoping, limits)
            for snippet in self.snippets
        ]

    def findings(
        self, outcomes: Sequence[Outcome | None] | None = None, *, in_a_hurry: bool = False
    ) -> list[Finding]:
        """In the file's offsets and order. A program without an outcome gets those that need no
        run, but none that a run could show to be intended. In a hurry, those that take long are
        left out, and `has_work_put_off` says so."""
        each = []
        with deep_recursion():  # for its pause of the collector, as thousands of findings grow
            for index, snippet in enumerate(self.snippets):
                outcome = outcomes[index] if outcomes else None
                codes = self.options.codes
                if snippet.is_meant_as_written(outcome) or may_give_stated_result(snippet, outcome):
                    codes -= {TYPE_ADVICE.code}
                is_stated = has_stated_result(snippet)
                is_expected = partial(may_give_stated_result, snippet) if is_stated else None
                own = check_snippet(
                    snippet, outcome, codes, in_a_hurry=in_a_hurry, is_expected=is_expected
                )
                own = unsilenced(snippet.program, check_stated_result(snippet, outcome, own))
                each.append(snippet.findings_in_host(own, outcome))
        found = self._scala.merge(each) if self._scala else [one for own in each for one in own]
        found += self._why_unchecked()
        found = [finding for finding in found if finding.code in self.options.codes]
        return sorted(found, key=lambda finding: (finding.start, finding.end, finding.code))

    @property
    def has_work_put_off(self) -> bool:
        return any(snippet.has_work_put_off for snippet in self.snippets)

    def _why_unchecked(self) -> list[Finding]:
        if self._is_too_long:
            message = f"This file is longer than the limit of {MAX_FILE_BYTES >> 20} MB."
            return [Finding("input-limit", "error", message, 0, 0)]
        if self.file_type.host == "uncovered":
            name = uncovered_language(self.text) or ""
            message = f"This program is not checked: {describe_uncovered(name)}"
            return [Finding("input-limit", "hint", message, 0, 0)]
        return []

    def tally(self, outcomes: Sequence[Outcome | None]) -> Counter[Verdict]:
        """How the tests of a Scala file fare."""
        with deep_recursion():
            return self._scala.tally(outcomes) if self._scala else Counter()

    def could_change_findings(self, outcomes: Sequence[Outcome | None]) -> bool:
        """False where the findings with these outcomes are just those without a run."""
        return self.file_type.host == "scala" or any(
            outcome is not None
            and (
                outcome.failure is not None
                or has_stated_result(snippet)
                or (snippet.program.language.lazy and bool(snippet.scopes.free))
            )
            for snippet, outcome in zip(self.snippets, outcomes, strict=True)
        )

    def result_statement(self, snippet: Snippet, outcome: Outcome | None) -> Fix | None:
        """The fix that adds `// => 55`, in the file's offsets. None where a result is stated or
        not known, and in Scala, whose programs take no comments."""
        fix = None if self._scala else state_result(snippet, outcome)
        return fix and snippet.placement.fix_to_host(fix)

    def verdicts(self, snippet: Snippet, outcome: Outcome | None) -> list[tuple[int, bool]]:
        """For each Scala test of a program, where it ends and whether its expectation holds."""
        return self._scala.marks(snippet, outcome) if self._scala else []

    def silencing_fix(self, finding: Finding) -> Fix | None:
        """The fix that silences one of `findings`. In Scala the comment goes outside the string."""
        if self._scala:
            code = self._scala.code
            string = code.tokens[code.token_after(finding.start)]
            return silencing_fix(code, finding._replace(start=string.start))
        if located := self.snippet_at(finding.start):
            snippet, start = located
            fix = silencing_fix(snippet.program, finding._replace(start=start))
            return fix and snippet.placement.fix_to_host(fix)
        return None
