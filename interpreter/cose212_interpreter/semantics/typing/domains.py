"""The forms of types that only typed languages have, and the type environment Γ.

An enum or a type variable of PTFAE is a `Constructed` whose constructor is its name.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    NUMBER,
    UNKNOWN,
    Constructed,
    Scheme,
    Type,
    constructor_of,
    walk_type,
)
from cose212_parser.tree import Node, PName
from cose212_parser.type_tree import Label

TOP = "<top>"
BOTTOM = "<bottom>"
RECORD = "<record>"
FORALL = "<forall>"
"""Its parts are the variable, then the body."""

BASE_TYPES = {"Number": NUMBER, "Boolean": BOOLEAN, "Top": TOP, "Bot": BOTTOM}


@dataclass(slots=True, eq=False, repr=False)
class RecordType(Constructed):
    labels: Sequence[Label] = ()
    """One for each part, as it stands in the record or in the written type."""
    fields: dict[str, int] = field(default_factory=dict)
    """The index of each name."""


class Variant(NamedTuple):
    binder: PName
    fields: Sequence[Type]


@dataclass(slots=True, eq=False, repr=False)
class EnumType(Constructed):
    variants: Mapping[str, Variant] = field(default_factory=dict)


class Entry(NamedTuple):
    """`x : τ`, or with a binder of the namespace `type`, `t = x1(…) + …` or `α`."""

    binder: PName
    type: Type | Scheme


@dataclass(slots=True, eq=False, repr=False)
class TypeEnvironment:
    """`outer[entries]`. The empty one has no outer."""

    outer: TypeEnvironment | None = None
    entries: Sequence[Entry] = ()


def unknown(origin: Node | None = None) -> Constructed:
    return Constructed(UNKNOWN, (), origin)


def arrow(parameters: Sequence[Type], result: Type, origin: Node | None = None) -> Constructed:
    return Constructed(FUNCTION, (*parameters, result), origin)


def record_type(labels: Sequence[Label], parts: Sequence[Type], origin: Node | None) -> RecordType:
    fields = {label.name: index for index, label in enumerate(labels)}
    return RecordType(RECORD, parts, origin, labels=labels, fields=fields)


def is_unknown(type_: Type) -> bool:
    return constructor_of(type_) == UNKNOWN


def is_known(type_: Type) -> bool:
    """Whether no part of it depends on an error or a hole."""
    return not any(map(is_unknown, walk_type(type_)))
