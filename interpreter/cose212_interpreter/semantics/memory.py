"""The memory M of BFAE and MFAE."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from cose212_interpreter.semantics.semantic_domains import Address, Value

_BITS = 4
_DIGIT = (1 << _BITS) - 1


@dataclass(slots=True, eq=False, repr=False)
class Memory:
    """A finite map from addresses to values. Changing it leaves the original as it was.

    The cells are the leaves of a shallow tree, and the digits of an address are the way to its
    cell. A change copies that one path.
    """

    size: int = 0
    _table: tuple[Any, ...] = ()
    _shift: int = 0
    """How many bits of an address lie below the root's digit."""

    def new_address(self) -> Address:
        return Address(self.size)

    def read(self, address: Address) -> Value:
        found: Any = self._table
        for shift in range(self._shift, -1, -_BITS):
            found = found[address.number >> shift & _DIGIT]
        return found  # type: ignore[no-any-return]

    def write(self, address: Address, value: Value) -> Memory:
        """M[a ↦ v], where a is in M or is its new address."""
        table, shift = self._table, self._shift
        if address.number >> shift > _DIGIT:
            table, shift = (table,), shift + _BITS
        size = max(self.size, address.number + 1)
        return Memory(size, _with(table, shift, address.number, value), shift)


def _with(table: tuple[Any, ...], shift: int, number: int, value: Value) -> tuple[Any, ...]:
    index = number >> shift & _DIGIT
    branch = table[index] if index < len(table) else ()
    changed = _with(branch, shift - _BITS, number, value) if shift else value
    return (*table[:index], changed, *table[index + 1 :])
