"""The order in which the course prints the fields of a record, or of its type."""

from collections.abc import Sequence

_MOST_IN_WRITTEN_ORDER = 4
_WORD = 0xFFFFFFFF
_BITS_A_LEVEL = 5


def in_printed_order(names: Sequence[str]) -> list[str]:
    """A few keep their written order. More come in the order of the course's hash table."""
    if len(names) <= _MOST_IN_WRITTEN_ORDER:
        return list(names)
    return _in_table_order(names, 0)


def _in_table_order(names: Sequence[str], shift: int) -> list[str]:
    """The table is a trie on five bits at a time. A node lists its own names before its nodes."""
    if len(names) == 1 or not _WORD >> shift:
        return list(names)
    groups: dict[int, list[str]] = {}
    for name in names:
        groups.setdefault((_hash(name) >> shift) % (1 << _BITS_A_LEVEL), []).append(name)
    order = sorted(groups, key=lambda bits: (len(groups[bits]) > 1, bits))
    return [name for bits in order for name in _in_table_order(groups[bits], shift + _BITS_A_LEVEL)]


def _hash(name: str) -> int:
    code = 0
    for character in name:
        code = (31 * code + ord(character)) & _WORD
    code = (code + ~(code << 9)) & _WORD
    code ^= code >> 14
    code = (code + (code << 4)) & _WORD
    return code ^ (code >> 10)
