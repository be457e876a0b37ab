"""What a rule is: a code with its severity, its manual and its check."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from cose212_checker.finding import Finding, Severity
from cose212_checker.rules.context import Context
from cose212_parser.problems import Fix, Note
from cose212_parser.tree import Node


class Rule(NamedTuple):
    code: str
    severity: Severity
    """That of its findings, unless the check lowers it."""
    summary: str
    details: str
    """Paragraphs of Markdown, each on one line."""
    language: str
    """The id of the language of both examples."""
    wrong: str
    right: str
    check: Callable[[Context], Iterable[Finding]] | None = None
    """None where the check of another code of its family reports it, or the reader of a file."""
    feature: str | None = None
    """What a language must have for the check to run."""
    looks_at: Literal["everything", "undamaged_bindings", "valid_programs"] = "undamaged_bindings"
    is_on_by_default: bool = True

    def at(
        self, node: Node, message: str, fixes: Sequence[Fix] = (), notes: Sequence[Note] = ()
    ) -> Finding:
        return Finding(self.code, self.severity, message, node.start, node.end, fixes, notes)


class Advice(NamedTuple):
    """What a check adds to a finding when it can guess the cause."""

    text: str
    fixes: Sequence[Fix] = ()
    notes: Sequence[Note] = ()
