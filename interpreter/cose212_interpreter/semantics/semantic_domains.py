"""The values and environments of the specifications. A number is an `int`, a boolean a `bool`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from cose212_parser.tree import Expr, Fun
from cose212_parser.type_tree import TypeAbs


@dataclass(slots=True, eq=False, repr=False)
class Closure:
    function: Fun
    environment: Environment


@dataclass(slots=True, eq=False, repr=False)
class Delayed:
    expression: Expr
    environment: Environment
    forced: Value | None = None


@dataclass(slots=True, eq=False, repr=False)
class Address:
    """In BFAE it is a box. In MFAE only environments hold one."""

    number: int


@dataclass(slots=True, eq=False, repr=False)
class ConstructorValue:
    name: str


@dataclass(slots=True, eq=False, repr=False)
class VariantValue:
    name: str
    items: list[Value]


@dataclass(slots=True, eq=False, repr=False)
class TypeClosure:
    function: TypeAbs
    environment: Environment


@dataclass(slots=True, eq=False, repr=False)
class RecordValue:
    fields: dict[str, Value]


class Nil:
    __slots__ = ()


@dataclass(slots=True, eq=False, repr=False)
class Cons:
    head: Value
    tail: Cons | Nil


@dataclass(slots=True, eq=False, repr=False)
class TupleValue:
    items: list[Value]


@dataclass(slots=True, eq=False, repr=False)
class OptionValue:
    content: Value | None


@dataclass(slots=True, eq=False, repr=False)
class Tasks:
    """A continuation that is not `□`: the task `(σ ⊢ e)`, or without σ the `(+)`, `(*)` or `(@)`
    that finishes e, and then the rest."""

    expression: Expr
    environment: Environment | None
    rest: Tasks | None


@dataclass(slots=True, eq=False, repr=False)
class Stack:
    """One that is not `■`."""

    top: Value
    rest: Stack | None


@dataclass(slots=True, eq=False, repr=False)
class State:
    """`⟨κ || s⟩`. In KFAE it is also a value."""

    tasks: Tasks | None
    stack: Stack | None


Value: TypeAlias = (
    int
    | State
    | Closure
    | Delayed
    | Nil
    | Cons
    | TupleValue
    | OptionValue
    | Address
    | ConstructorValue
    | VariantValue
    | TypeClosure
    | RecordValue
)

_BRANCHING = 16
_Table: TypeAlias = list[Any]


class Environment:
    """A finite map from names to values. Extending it leaves the original as it was.

    The values are the leaves of a shallow tree, in which each name of the program has a fixed
    path. An extension copies that one path, so 20,000 bindings cost no more each than 20 do.
    """

    __slots__ = ("_empty", "_paths", "_table", "names", "parent", "repeated")

    def __init__(
        self,
        paths: dict[str, tuple[int, ...]],
        table: _Table,
        parent: Environment | None,
        names: tuple[str, ...],
    ) -> None:
        self._paths = paths
        self._table = table
        self._empty: Environment = parent._empty if parent else self
        self.parent = parent
        self.names = _shared(names)
        """The names that it adds to its parent."""
        self.repeated: dict[Expr, Value] | None = None
        """The values, in this environment, of operands that desugaring wrote twice."""

    @staticmethod
    def empty(possible_names: Iterable[str]) -> Environment:
        names = list(dict.fromkeys(possible_names))
        table: _Table = [None] * min(len(names), _BRANCHING)
        strides = [1]
        while strides[0] * _BRANCHING < len(names):
            strides.insert(0, strides[0] * _BRANCHING)
            table = [table] * _BRANCHING
        paths = {
            name: tuple(number // stride % _BRANCHING for stride in strides)
            for number, name in enumerate(names)
        }
        return Environment(paths, table, None, ())

    def emptied(self) -> Environment:
        return self._empty

    def lookup(self, name: str) -> Value | None:
        found: Any = self._table
        for index in self._paths[name]:
            found = found[index]
        return found  # type: ignore[no-any-return]

    def bind(self, name: str, value: Value) -> Environment:
        return Environment(self._paths, _with(self._table, self._paths[name], value), self, (name,))

    def bind_all(self, bindings: dict[str, Value]) -> Environment:
        if not bindings:
            return self
        table = self._table
        for name, value in bindings.items():
            table = _with(table, self._paths[name], value)
        return Environment(self._paths, table, self, tuple(bindings))

    def own_bindings(self) -> list[tuple[str, Value]]:
        """What it adds to its parent; all that it holds if it has none."""
        names = self._paths if self.parent is None else self.names
        return [(name, value) for name in names if (value := self.lookup(name)) is not None]

    @property
    def is_empty(self) -> bool:
        return not self.names


@dataclass(slots=True, eq=False, repr=False)
class Definition:
    """An environment where it is to be written out, as `σ₀[x ↦ 1]`, and not only named."""

    environment: Environment


@lru_cache(maxsize=1000)
def _shared(names: tuple[str, ...]) -> tuple[str, ...]:
    """A million waiting calls then hold one tuple between them."""
    return names


def _with(table: _Table, path: tuple[int, ...], value: Value) -> _Table:
    copy = table.copy()
    copy[path[0]] = value if len(path) == 1 else _with(table[path[0]], path[1:], value)
    return copy
