"""What the checker tells whoever draws a typing derivation.

Subclass `Listener`, and pass it to `check_types` with the core form of the program as `root`. The
core must keep the written types. Each judgment is told as

    begin(goal)   its premises, in the course's order   conclude(rule, judgment)

where a premise is another such judgment, or `given(condition)`. The judgments are `Γ ⊢ e : τ`
(`Γ, ψ ⊢ e : τ, ψ′` in TIFAE), `Γ ⊢ τ`, `τ ≡ τ′` and `τ <: τ′`. The rules of the last three have
the name "". In a name, `_` starts a subscript. Brackets make no judgment.

`fail` comes when a premise does not hold, and should raise: the judgments that are still open
then are the path to it. `notation.in_symbols` writes types, and `violation_text` the error.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from cose212_interpreter.semantics.types import Scheme, Type, Variable
from cose212_interpreter.semantics.typing.domains import TypeEnvironment
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser.tree import Node


class Solution(NamedTuple):
    """TIFAE's ψ at one moment. Equal counts mean the same ψ."""

    made: int
    solved: int
    all_made: Sequence[Variable]
    all_solved: Sequence[Variable]

    def entries(self) -> list[tuple[Variable, Type | None]]:
        """Oldest first, with None for `•`."""
        solved = set(self.all_solved[: self.solved])
        return [(it, it.solution if it in solved else None) for it in self.all_made[: self.made]]


Thing: TypeAlias = TypeEnvironment | Solution | Type | Scheme | Node | str
Statement: TypeAlias = tuple[str, *tuple[Thing, ...]]
"""A text with `{}` for each thing that it mentions, and then those things. A `str` is a name."""


class Listener:
    def begin(self, goal: Statement) -> None:
        """The goal has `?` for what is not known yet."""

    def given(self, condition: Statement) -> None:
        """The rule in hand has this side premise, and it holds."""

    def conclude(self, rule: str, judgment: Statement) -> None:
        """The judgment that began last follows by this rule."""

    def fail(self, violation: Violation) -> None:
        """The judgment that began last has no derivation."""
