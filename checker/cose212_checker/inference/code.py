"""How a message quotes a program, and what it needs to know of a node's surroundings."""

from collections.abc import Callable, Mapping

from cose212_checker.inference.shapes import bare, parameters_of
from cose212_checker.scopes import Definition
from cose212_parser.problems import quote
from cose212_parser.program import Program
from cose212_parser.tree import (
    Binding,
    Case,
    Fun,
    Group,
    If,
    Let,
    ListOf,
    Node,
    Pattern,
    PGroup,
    PTuple,
    Rec,
    TupleOf,
)

_LONGEST_EXCERPT = 1000
"""Slicing all of a huge node, for each of many findings, would take quadratic time."""
_FURTHEST_OWNER = 100


class Code:
    def __init__(
        self,
        program: Program,
        parents: Mapping[Node, Node],
        definition_of: Callable[[Node], Definition | None],
    ) -> None:
        self._program = program
        self._parents = parents
        self._definition_of = definition_of

    def source(self, first: Node, last: Node | None = None) -> str:
        end = min((last or first).end, first.start + _LONGEST_EXCERPT)
        return self._program.text[first.start : end]

    def quote(self, node: Node) -> str:
        """Without brackets, but for those of a tuple."""
        node = bare(node)
        around = self._parents.get(node)
        if isinstance(node, TupleOf | PTuple) and isinstance(around, Group | PGroup):
            node = around
        return quote(self.source(node))

    def as_argument(self, node: Node) -> str:
        is_atom = isinstance(node, Group | ListOf) or not node.children()
        return self.source(node) if is_atom else f"({self.source(node)})"

    def line(self, node: Node) -> int:
        return self._program.line_number(node.start)

    def parent(self, node: Node) -> Node | None:
        parent = self._parents.get(node)
        while isinstance(parent, Group | PGroup):
            parent = self._parents.get(parent)
        return parent

    def parameters(self, callee: Node) -> list[Pattern]:
        return parameters_of(self._definition_of(bare(callee)))

    def function_giving(self, node: Node) -> str | None:
        """The quoted name of the function of which this is a result."""
        for _ in range(_FURTHEST_OWNER):
            owner = self.parent(node)
            if owner is None or not (self.is_branch(node) or _is_body(node, owner)):
                break
            if isinstance(owner, Fun) and isinstance(binding := self.parent(owner), Binding):
                return self.quote(binding.pattern)
            node = self._parents[owner] if isinstance(owner, Case) else owner
        return None

    def is_branch(self, node: Node) -> bool:
        choice = self.parent(node)
        is_condition = isinstance(choice, If) and bare(choice.condition) is node
        return isinstance(choice, If | Case) and not is_condition


def _is_body(node: Node, owner: Node | None) -> bool:
    return isinstance(owner, Fun | Let | Rec) and bare(owner.body) is node
