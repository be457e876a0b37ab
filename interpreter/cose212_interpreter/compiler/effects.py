"""What the text of a program shows about its effects on the memory."""

from collections.abc import Iterator

from cose212_parser.effect_tree import Assign, GetBox, NewBox, SetBox
from cose212_parser.program import Program
from cose212_parser.tree import App, Fun, Hole, Name, Node, PName, ungroup, walk

ANY_CELL = ""
"""Stands for every box, and every variable that can change."""


class Effects:
    def __init__(self, program: Program, by_reference: bool, damaged: frozenset[Node]) -> None:
        self._program = program
        self._damaged = damaged
        self.by_reference = by_reference
        self.changeable = frozenset(self._changeable() if program.language.has("+=") else ())
        """The names of the variables that may come to hold another value."""

    def written_by(self, node: Node) -> frozenset[str]:
        """The variables that evaluating it may assign, or `ANY_CELL`."""
        written = set()
        for part in _evaluated_parts(node):
            if isinstance(part, Assign) and not self.by_reference:
                written.add(part.target.name)
            if isinstance(part, App | SetBox) or self._is_unreadable(part):
                return frozenset([ANY_CELL])
            if isinstance(part, Assign) and self.by_reference:
                return frozenset([ANY_CELL])
        return frozenset(written)

    def touch(self, node: Node) -> bool:
        """Whether its value may depend on the memory, or evaluating it may change the memory."""
        return any(
            isinstance(part, App | Assign | NewBox | GetBox | SetBox)
            or (isinstance(part, Name) and part.name in self.changeable)
            for part in _evaluated_parts(node)
        )

    def _changeable(self) -> Iterator[str]:
        program = self._program
        for node in walk(program.root):
            if isinstance(node, Assign):
                yield node.target.name
            if self._is_unreadable(node):
                first, last = program.token_after(node.start), program.token_after(node.end)
                yield from (token.text for token in program.tokens[first:last])
            if self.by_reference and isinstance(node, Fun):
                yield from (each.name for each in node.parameters if isinstance(each, PName))
            if self.by_reference and isinstance(node, App):
                argument = ungroup(node.argument)
                yield from [argument.name] if isinstance(argument, Name) else []

    def _is_unreadable(self, node: Node) -> bool:
        """Text with a syntax error may have been meant to assign."""
        if isinstance(node, Hole):
            return node.start < node.end
        return node in self._damaged and not isinstance(node, Name)


def _evaluated_parts(root: Node) -> Iterator[Node]:
    """Making a function runs none of its body."""
    pending = [root]
    while pending:
        yield (node := pending.pop())
        if not isinstance(node, Fun):
            pending += node.children()
