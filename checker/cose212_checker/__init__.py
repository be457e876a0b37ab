"""Finds the mistakes in a program, also where it stands inside Markdown or Scala."""

from cose212_checker.document import Document, FileType
from cose212_checker.finding import Finding
from cose212_checker.options import Options
from cose212_parser.languages import Passing, Scoping, check_choices, language_named
from cose212_parser.limits import deep_recursion

__all__ = ["Finding", "check"]


def check(
    source: str,
    language: str,
    *,
    scoping: Scoping | None = None,
    passing: Passing | None = None,
    evaluate: bool = True,
) -> list[Finding]:
    """The findings of a program in the language with this id, in the order of the text.

    `scoping` and `passing` win over the header. Without `evaluate`, the program is not run.
    """
    named = language_named(language)
    check_choices(named, scoping, passing)

    def findings() -> list[Finding]:
        document = Document(
            source, FileType("program", named.id), Options(scoping=scoping, passing=passing)
        )
        return document.findings(document.run() if evaluate else None)

    # The tree is gone again before the collector resumes, so it is never scanned.
    with deep_recursion(0):
        return findings()
