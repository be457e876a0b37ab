"""The memory of a watched run, which can tell afterwards what a cell held at a moment.

Time moves only when something is seen. So a cell keeps an old value only if a probe may ask for
it, however often the cell is written.

Code that fails may leave writes undone. A run that goes on past it no longer knows what those
cells hold, until they are written again, nor which address comes next.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from cose212_interpreter.compiler.effects import ANY_CELL
from cose212_interpreter.values import UNSET, Cell, Snapshot, Value
from cose212_parser.tree import Node, PName

_WRITES_KEPT = 8
_BOXES_IN_A_SNAPSHOT = 3


class Write(NamedTuple):
    node: Node
    value: Value
    moment: int


@dataclass(slots=True, eq=False, repr=False)
class CellRecord:
    address: int | None
    origin: Node
    """The `Box`, the variable's name, or an argument that is passed by reference and no name."""
    written_at: int
    first_writes: list[Write]
    """The first is its allocation. Only a detailed run keeps them."""
    writes: int = 1
    past: list[tuple[int, Value]] = field(default_factory=list)
    names: dict[int, int] = field(default_factory=dict)
    """The probe of each name that stood for it, and from which moment."""


class Memory:
    def __init__(
        self, changeable: frozenset[str], keeps_history: bool, skip: Callable[[], NoReturn]
    ) -> None:
        self.moment = 0
        self._changeable = changeable
        self._writes_kept = _WRITES_KEPT * keeps_history
        self._skip = skip
        self._next_address: int | None = 0
        self._losses: defaultdict[str, list[int]] = defaultdict(list)
        self.helpers = {
            "memory": self,
            "losses": self._losses,
            "allocate": self._allocate,
            "read": self._read,
            "write": self._write,
            "lose": self._lose,
        }
        """By the names that generated code uses."""

    def now(self) -> int:
        self.moment += 1
        return self.moment - 1

    def content(self, cell: Cell, moment: int) -> Value:
        """`UNSET` if it is not known."""
        record = cell.record
        since, value = record.written_at, cell.content
        if since > moment:
            index = bisect_right(record.past, moment, key=lambda version: version[0])
            since, value = record.past[index - 1] if index else (moment, UNSET)
        return UNSET if self._was_lost(record, since, moment) else value

    def seen(self, value: Value, moment: int, outer: tuple[Cell, ...] = ()) -> Value:
        """A cell becomes a snapshot, which ends where boxes form a cycle or a long chain."""
        if type(value) is not Cell:
            return value
        is_last = value in outer or len(outer) >= _BOXES_IN_A_SNAPSHOT
        content = UNSET if is_last else self.content(value, moment)
        inner = self.seen(content, moment, (*outer, value))
        return Snapshot(value.record.address, inner)

    def _was_lost(self, record: CellRecord, since: int, until: int) -> bool:
        name = record.origin.name if isinstance(record.origin, PName) else ANY_CELL
        if name != ANY_CELL and name not in self._changeable:
            return False
        losses = (self._losses.get(key, ()) for key in (name, ANY_CELL))
        return any(bisect_left(each, since) < bisect_left(each, until) for each in losses)

    def _allocate(self, origin: Node, value: Value) -> Cell:
        cell, address = Cell(), self._next_address
        history = [Write(origin, value, self.moment)] if self._writes_kept else []
        cell.content, cell.record = value, CellRecord(address, origin, self.moment, history)
        if address is not None:
            self._next_address = address + 1
        return cell

    def _read(self, cell: Cell) -> Value:
        if self._was_lost(cell.record, cell.record.written_at, self.moment):
            self._skip()
        return cell.content

    def _write(self, node: Node, cell: Cell, value: Value) -> None:
        """Called just before the cell is written."""
        record = cell.record
        if record.written_at != self.moment:
            record.past.append((record.written_at, cell.content))
            record.written_at = self.moment
        record.writes += 1
        if record.writes <= self._writes_kept:
            record.first_writes.append(Write(node, value, self.moment))

    def _lose(self, names: frozenset[str]) -> None:
        self._next_address = None
        moment = self.now()
        for name in names:
            self._losses[name].append(moment)
