"""What a check reports."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cose212_parser.problems import Fix, Note, Problem

Severity = Literal["error", "warning", "hint"]
URGENCY: dict[Severity, int] = {"error": 0, "warning": 1, "hint": 2}
"""The most urgent comes first, in its number and in its place."""

NOT_ENOUGH_MEMORY = "There is not enough memory to check this file."

MOST_FINDINGS = 100


class Finding(NamedTuple):
    code: str
    severity: Severity
    message: str
    start: int
    end: int
    """Offsets into the text, in characters, `end` exclusive."""
    fixes: Sequence[Fix] = ()
    """Best first."""
    notes: Sequence[Note] = ()


def finding_of(problem: Problem, severity: Severity = "error") -> Finding:
    """Of a problem that the parser found."""
    return Finding(problem.code, severity, *problem[1:])


def code_of_error(kind: str) -> str:
    """Of a kind of error at run time, such as `not a list`."""
    return kind.replace(" ", "-")


def first_hundred(findings: Sequence[Finding]) -> tuple[list[Finding], int]:
    """Those to show, in their order, and how many there are in all.

    Errors get their places first and hints last, so that no hint hides an error.
    """
    by_urgency = sorted(range(len(findings)), key=lambda index: URGENCY[findings[index].severity])
    return [findings[index] for index in sorted(by_urgency[:MOST_FINDINGS])], len(findings)
