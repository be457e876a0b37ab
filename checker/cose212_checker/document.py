"""A file's text as the programs in it. The editor and the command line both start here."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.options import Options
from cose212_checker.rules import check_snippet
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter.outcome import Limits, Outcome
from cose212_parser.language import LANGUAGES, choose_scoping
from cose212_parser.parsing import parse_program


class FileType(NamedTuple):
    host: Literal["program", "markdown", "scala"]
    language: str | None = None
    """The id of the language of a program, or of the programs in a Scala file."""


class Document:
    def __init__(self, text: str, file_type: FileType, options: Options) -> None:
        self.text = text
        self.file_type = file_type
        self.options = options
        language = LANGUAGES[file_type.language or ""]
        scoping = choose_scoping(text, language, options.scoping, options.default_scoping)
        self.snippets = [Snippet(parse_program(text, language), scoping, Placement())]

    def snippet_at(self, offset: int) -> tuple[Snippet, int] | None:
        """The program at an offset of the file, and that place in the program."""
        for snippet in self.snippets:
            if (inside := snippet.placement.from_host(offset)) is not None:
                return snippet, inside
        return None

    def run(self) -> list[Outcome | None]:
        """Run each program. One with a syntax error does not run."""
        from cose212_interpreter.running import evaluate

        limits = Limits(self.options.call_limit)
        return [
            None if snippet.program.errors else evaluate(snippet.program, snippet.scoping, limits)
            for snippet in self.snippets
        ]

    def findings(self, outcomes: Sequence[Outcome | None] | None = None) -> list[Finding]:
        """In the file's offsets and order. Without `outcomes`, those that need no run."""
        found = []
        for index, snippet in enumerate(self.snippets):
            found += check_snippet(snippet, outcomes[index] if outcomes else None, self.options)
        found = [finding for finding in found if finding.code in self.options.codes]
        return sorted(found, key=lambda finding: (finding.start, finding.end, finding.code))
