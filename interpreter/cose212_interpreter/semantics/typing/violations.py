"""A type error as data: a premise that does not hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cose212_interpreter.semantics.types import Type
from cose212_parser.tree import Expr, Node

Kind = Literal[
    "free identifier",
    "type mismatch",
    "Cannot unify",
    "not a function type",
    "not a polymorphic type",
    "not a record type",
    "not a variant",
    "invalid type name",
    "unknown type",
    "already defined type",
    "arity mismatch",
    "duplicate case",
    "unknown case",
    "missing case",
    "no such field",
]
"""The course's names."""


class Step(NamedTuple):
    """From a type into one of its parts."""

    into: Literal["parameter", "result", "field", "body"]
    name: str = ""
    """Of the field. Of a parameter, its number from 1 if there are several."""


class Difference(NamedTuple):
    """The innermost parts in which two types disagree, each from its own side."""

    found: Type
    wanted: Type
    path: Sequence[Step] = ()
    """Outermost first."""
    missing_field: str | None = None
    """Which the record that should be the subtype lacks."""

    @property
    def is_reversed(self) -> bool:
        """Whether `<:` asks for `wanted <: found` here, as it does in a parameter."""
        return sum(step.into == "parameter" for step in self.path) % 2 == 1


@dataclass(slots=True, eq=False, repr=False)
class Violation:
    kind: Kind
    node: Node
    """An expression, a written type, a label, a binder or the pattern of a case."""
    place: Node | None = None
    """The form whose rule has the premise."""
    found: Type | None = None
    wanted: Type | None = None
    difference: Difference | None = None
    other: Node | None = None
    """The branch that has the wanted type, the earlier case, or the definition concerned."""
    names: Sequence[str] = ()
    """The name at fault, or the missing cases."""
    choices: Sequence[str] = ()
    """The names that could stand there."""
    counts: tuple[int, int] = (0, 0)
    """In an arity mismatch: how many there are, and how many are wanted."""
    is_due_to_capture: bool = False
    """Whether the types differ only in the names of their bound variables."""


class Capture(NamedTuple):
    """The course's substitution put a type variable under a binder of the same name."""

    node: Expr
    """A type application, or an argument that fits its parameter only so."""
    variable: str
    binder: Node | None
    found: Type
    """The type that was applied, or that of the argument."""
    result: Type
    """The type after substitution, or that of the parameter."""
    is_of_an_argument: bool = False
