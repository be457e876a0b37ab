"""The nodes of the forms that have effects: sequences, boxes, assignment and continuations."""

from collections.abc import Sequence
from dataclasses import dataclass

from cose212_parser.tree import Expr, Name, Node, Pattern


@dataclass(slots=True, eq=False, repr=False)
class Seq(Expr):
    """`a; b; c`, which the rules read as `(a; b); c`."""

    items: list[Expr]

    def children(self) -> Sequence[Node]:
        return self.items


@dataclass(slots=True, eq=False, repr=False)
class NewBox(Expr):
    content: Expr

    def children(self) -> Sequence[Node]:
        return (self.content,)


@dataclass(slots=True, eq=False, repr=False)
class GetBox(Expr):
    box: Expr

    def children(self) -> Sequence[Node]:
        return (self.box,)


@dataclass(slots=True, eq=False, repr=False)
class SetBox(Expr):
    box: Expr
    content: Expr

    def children(self) -> Sequence[Node]:
        return (self.box, self.content)


@dataclass(slots=True, eq=False, repr=False)
class Assign(Expr):
    """`x = e`, or the sugar `x += e` and `x *= e`."""

    target: Name
    operator: str
    operator_start: int
    value: Expr

    def children(self) -> Sequence[Node]:
        return (self.target, self.value)


@dataclass(slots=True, eq=False, repr=False)
class Vcc(Expr):
    """`vcc k; body`"""

    binder: Pattern
    body: Expr

    def children(self) -> Sequence[Node]:
        return (self.binder, self.body)
