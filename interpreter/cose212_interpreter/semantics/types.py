"""Types, for every language that has them or is advised with them.

A type is a variable, or a constructor with parts. Types share their parts and can be very deep, so
they compare by identity, and code that walks them loops or runs inside `deep_recursion`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cose212_parser.tree import Node

# None of these can be the name of a type that a program defines.
NUMBER = "<number>"
BOOLEAN = "<boolean>"
FUNCTION = "<function>"
"""Its parts are the parameters, then the result."""
LIST = "<list>"
OPTION = "<option>"
TUPLE = "<tuple>"
UNKNOWN = "<unknown>"
"""The type of a hole, or of what depends on a type error. It fits every other."""


@dataclass(slots=True, eq=False, repr=False)
class Variable:
    number: int
    """From 1, by age."""
    level: int
    """How many bindings enclose the outermost place that can see it."""
    solution: Type | None = None


@dataclass(slots=True, eq=False, repr=False)
class Constructed:
    constructor: str
    parts: Sequence[Type] = ()
    origin: Node | None = None
    """The code that brought this constructor in, so that a message can name it."""
    is_demand: bool = False
    """Whether that code needs such a value, as `+` does of its operands, or makes one."""


Type = Variable | Constructed


@dataclass(slots=True, eq=False, repr=False)
class Scheme:
    """`∀α1, …, αm.τ`: each use of a name gets new variables for these."""

    variables: Sequence[Variable]
    """Oldest first."""
    body: Type


def resolve(type_: Type) -> Type:
    """What a solved variable stands for. The parts of the answer may still be solved variables."""
    while isinstance(type_, Variable) and type_.solution is not None:
        type_ = type_.solution
    return type_


def constructor_of(type_: Type) -> str | None:
    """None for a variable that is not solved."""
    type_ = resolve(type_)
    return type_.constructor if isinstance(type_, Constructed) else None


def walk_type(root: Type) -> Iterator[Type]:
    """The type and all its parts, resolved, from left to right. A shared part comes once."""
    seen: set[Type] = set()
    pending = [root]
    while pending:
        type_ = resolve(pending.pop())
        if type_ not in seen:
            seen.add(type_)
            yield type_
            if isinstance(type_, Constructed):
                pending += type_.parts[::-1]
