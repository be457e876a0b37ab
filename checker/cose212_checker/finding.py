"""What a check reports."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cose212_parser.problems import Fix, Note, Problem

Severity = Literal["error", "warning", "hint"]
URGENCY: dict[Severity, int] = {"error": 0, "warning": 1, "hint": 2}
"""The most urgent comes first, in its number and in its place."""

NOT_ENOUGH_MEMORY = "There is not enough memory to check this file."

SEVERITIES: dict[str, Severity] = {
    "syntax-error": "error",
    "keyword-as-name": "error",
    "foreign-syntax": "error",
    "free-identifier": "error",
    "invalid-operation": "error",
    "not-a-function": "error",
    "not-a-boolean": "error",
    "not-a-list": "error",
    "invalid-pattern-match": "error",
    "unmatched-value": "error",
    "expectation-mismatch": "error",
    "input-limit": "error",
    "non-exhaustive-match": "warning",
    "refutable-pattern": "warning",
    "unreachable-case": "warning",
    "misplaced-case": "warning",
    "duplicate-binding": "warning",
    "course-parser": "warning",
    "evaluation-limit": "warning",
    "unused-binding": "hint",
    "comma-in-list": "hint",
    "shadowed-binding": "hint",
}
"""Every code, with the severity that it has unless a rule lowers it."""

OFF_BY_DEFAULT = frozenset({"shadowed-binding"})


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


def finding_of(problem: Problem, severity: Severity | None = None) -> Finding:
    code, message, start, end, fixes, notes = problem
    return Finding(code, severity or SEVERITIES[code], message, start, end, fixes, notes)


def code_of_error(kind: str) -> str:
    """Of a kind of error at run time, such as `not a list`."""
    return kind.replace(" ", "-")
