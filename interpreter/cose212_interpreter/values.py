"""How the fast evaluator holds values. Each kind is a type that Python builds without a call.

number      int
boolean     bool
list        NIL, or the tuple (head, tail)
tuple       a Python list, whose length is never 1
option      None, or the Python list [content]
function    Closure(code, captured values), which is a bound method
delayed     [code, captured values], and once forced [FORCED, value]; LFAE has no tuples
box         Cell, as is a variable that can be assigned
constructor Closure(code, Tag)
variant     the tuple (Tag, field, …)
record      a dict
arguments   a Python list, unless there is just one; ATFAE has no tuples
type abstraction  TypeAbstraction
continuation  Continuation, which only the step machine makes
"""

from collections.abc import Iterator
from dataclasses import dataclass
from types import MethodType
from typing import Any

from cose212_interpreter.outcome import ValueKind
from cose212_parser.effect_tree import Vcc

Value = Any
Closure = MethodType
NIL = ()

JUMP = object()
"""What a function returns for a tail call: its caller then runs `target(argument)`."""
UNSET = object()
"""Stands where there is no value yet."""


@dataclass(slots=True, eq=False, repr=False)
class Continuation:
    origin: Vcc
    tasks: Any
    stack: Any
    resumptions: int = 0


class Cell:
    """It has no `__init__`, which would be a call. Only a watched run gives it a `record`."""

    __slots__ = ("content", "record")
    content: Value
    record: Any


@dataclass(slots=True, eq=False, repr=False)
class Snapshot:
    """A box at one moment of a watched run."""

    address: int | None
    content: Value
    """`UNSET` if it is not known."""


@dataclass(slots=True, eq=False, repr=False)
class Tag:
    """One for each name and number of fields, so that a `case` tests both at once."""

    name: str


@dataclass(slots=True, eq=False, repr=False)
class TypeAbstraction:
    function: Value
    instance: Value = None
    """Stands in for `function`, where what that would give is known."""


def is_delayed(value: Value) -> bool:
    return type(value) is list and len(value) == 2 and isinstance(value[0], _DELAYED_CODE)


class Forced:
    """Takes the place of a delayed value's code, once the value stands beside it."""


FORCED = Forced()
_DELAYED_CODE = (Forced, type(is_delayed))


def kind_of(value: Value) -> ValueKind:
    if type(value) is list:
        return "delayed" if is_delayed(value) else "option" if len(value) == 1 else "tuple"
    if type(value) is tuple and value and type(value[0]) is Tag:
        return "variant"
    if type(value) is Closure and type(value.__self__) is Tag:
        return "constructor"
    return _KINDS[type(value)]


_KINDS: dict[type, ValueKind] = {
    int: "number",
    bool: "boolean",
    tuple: "list",
    type(None): "option",
    Closure: "function",
    Cell: "box",
    Snapshot: "box",
    dict: "record",
    TypeAbstraction: "type abstraction",
    Continuation: "continuation",
}


def equal(left: Value, right: Value, ticks: Iterator[None]) -> bool:
    """MiniFSharp's `=`. Each pair costs a tick, since a value can share its parts many times."""
    pending: list[tuple[Value, Value]] = []
    for _ in ticks:
        kind = type(left)
        if kind is not type(right) or kind is Closure:
            return False
        if kind is tuple or kind is list:
            if len(left) != len(right):
                return False
            if len(left) == 2:  # as each link of a list is, so it has a short way
                pending.append((left[1], right[1]))
                left, right = left[0], right[0]
                continue
            pending += zip(left[::-1], right[::-1], strict=True)
        elif left != right:
            return False
        if not pending:
            break
        left, right = pending.pop()
    return True
