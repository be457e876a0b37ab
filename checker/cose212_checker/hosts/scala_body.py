"""The one program that an assignment asks for: the body of a function that the course supplies."""

from collections.abc import Sequence

from cose212_checker.finding import Finding
from cose212_checker.hosts.embedding import Embedding, Piece
from cose212_checker.hosts.scala_tests import Demand, ScalaSnippet
from cose212_interpreter.outcome import Outcome
from cose212_parser.language import MINIFSHARP
from cose212_parser.positions import LineIndex

BODY_NAME = "hanoiMovesBody"

_FUNCTION = "hanoiMoves"
_BEFORE = f"let {_FUNCTION} n source temp target = "
_AFTER = f"\nin {_FUNCTION} 3 0 1 2"


class BodySnippet(ScalaSnippet):
    def __init__(self, pieces: Sequence[Piece], host_lines: LineIndex) -> None:
        wrapped = Embedding(pieces, _BEFORE, _AFTER)
        program = wrapped.parse(MINIFSHARP, host_lines)
        self._is_unwritten = False
        if program.errors:
            # Alone, at the same offsets, its errors speak of nothing that the student cannot see.
            alone = Embedding(pieces, " " * len(_BEFORE)).parse(MINIFSHARP, host_lines)
            self._is_unwritten = len(alone.tokens) == 1  # it holds only comments
            program.errors = alone.errors or program.errors
            program.unsure_names |= alone.unsure_names
        super().__init__(program, "static", wrapped)
        self.demand = Demand.RUNS

    def findings_in_host(self, findings: list[Finding], outcome: Outcome | None) -> list[Finding]:
        reworded = [] if self._is_unwritten else [self._reworded(each) for each in findings]
        return super().findings_in_host(reworded, outcome)

    def _reworded(self, finding: Finding) -> Finding:
        """The usual advice, to add `rec`, is no use for a `let` that the student cannot edit."""
        name = self.program.text[finding.start : finding.end]
        if (finding.code, name) != ("free-identifier", _FUNCTION):
            return finding
        message = (
            f"free identifier: `{_FUNCTION}` is not bound here. This string is the body of a plain"
            f" `let {_FUNCTION}`, which does not see its own name. To recurse, define a function"
            " of your own with `let rec`."
        )
        return finding._replace(message=message)
