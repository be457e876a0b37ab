"""The parts of a program that decide which way it goes."""

from bisect import bisect_left
from collections.abc import Iterable

from cose212_parser.tree import Binary, Expr, If, Match, Node


def test_of(node: Node) -> Expr | None:
    """What a choice depends on."""
    if isinstance(node, If):
        return node.condition
    if isinstance(node, Match):
        return node.subject
    return node.left if isinstance(node, Binary) and node.operator in ("&&", "||") else None


class Region:
    """The text of some nodes, which tells quickly whether another node lies in it."""

    def __init__(self, nodes: Iterable[Node | None]) -> None:
        self._outermost: list[Node] = []
        for node in sorted(filter(None, nodes), key=lambda node: (node.start, -node.end)):
            if not self._outermost or self._outermost[-1].end <= node.start:
                self._outermost.append(node)

    def __contains__(self, node: Node) -> bool:
        index = bisect_left(self._outermost, node.end, key=lambda part: part.end)
        return index < len(self._outermost) and self._outermost[index].start <= node.start
