"""One tree for all the languages, as the program was written: sugar and brackets stay.

Spans are offsets into the text, `end` exclusive. Nodes compare by identity and print without
their children, because `==` and `repr` on a deep tree would overflow the C stack.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

Namespace = Literal["variable", "function", "type"]


@dataclass(slots=True, eq=False, repr=False)
class Node:
    start: int
    end: int

    def children(self) -> Sequence[Node]:
        """The nodes directly below this one, in the order of the text."""
        return ()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.start}:{self.end}>"


class Expr(Node):
    __slots__ = ()


class Pattern(Node):
    __slots__ = ()


class Type(Node):
    """A type as it is written. `type_tree` has its forms."""

    __slots__ = ()


@dataclass(slots=True, eq=False, repr=False)
class Num(Expr):
    value: int


@dataclass(slots=True, eq=False, repr=False)
class Bool(Expr):
    value: bool


@dataclass(slots=True, eq=False, repr=False)
class Name(Expr):
    name: str
    namespace: Namespace = "variable"
    """The callee of a first-order call is a `function`."""


@dataclass(slots=True, eq=False, repr=False)
class Hole(Expr):
    """Missing or wrong text. It has no value, but what could be read inside it is kept."""

    parts: Sequence[Expr] = ()

    def children(self) -> Sequence[Node]:
        return self.parts


@dataclass(slots=True, eq=False, repr=False)
class Group(Expr):
    """`(e)` or `{e}`."""

    inner: Expr

    def children(self) -> Sequence[Node]:
        return (self.inner,)


@dataclass(slots=True, eq=False, repr=False)
class Unary(Expr):
    operator: str
    operand: Expr

    def children(self) -> Sequence[Node]:
        return (self.operand,)


@dataclass(slots=True, eq=False, repr=False)
class Binary(Expr):
    """`==` and `!=` are RFAE's, on numbers; `=` and `<>` are MiniFSharp's, on anything."""

    operator: str
    operator_start: int
    left: Expr
    right: Expr

    def children(self) -> Sequence[Node]:
        return (self.left, self.right)


@dataclass(slots=True, eq=False, repr=False)
class If(Expr):
    """An `elif` is an `If` that starts at that word, as the `otherwise` of the one before."""

    condition: Expr
    then: Expr
    otherwise: Expr

    def children(self) -> Sequence[Node]:
        return (self.condition, self.then, self.otherwise)


@dataclass(slots=True, eq=False, repr=False)
class Fun(Expr):
    """`x => e` or `fun p q -> e`; with `named`, the `p q = e` of `let f p q = e` or of a `def`."""

    parameters: list[Pattern]
    body: Expr
    named: bool = False
    parameter_type: Type | None = None
    """A function of ATFAE that has not just one parameter has a `PTuple`, and the types in it."""
    result_type: Type | None = None

    def children(self) -> Sequence[Node]:
        types = [each for each in (self.parameter_type, self.result_type) if each]
        return (*self.parameters, *types, self.body)


@dataclass(slots=True, eq=False, repr=False)
class App(Expr):
    """A call of ATFAE that has not just one argument has a `TupleOf`, with the brackets in it."""

    callee: Expr
    argument: Expr

    def children(self) -> Sequence[Node]:
        return (self.callee, self.argument)


@dataclass(slots=True, eq=False, repr=False)
class Binding(Node):
    """From `val`, `def`, `let` or `and` to the end of the value."""

    pattern: Pattern
    value: Expr
    type: Type | None = None

    def children(self) -> Sequence[Node]:
        return (self.pattern, self.type, self.value) if self.type else (self.pattern, self.value)


@dataclass(slots=True, eq=False, repr=False)
class Let(Expr):
    """`val x = e; body` or `let p = e in body`."""

    binding: Binding
    body: Expr

    def children(self) -> Sequence[Node]:
        return (self.binding, self.body)


@dataclass(slots=True, eq=False, repr=False)
class Rec(Expr):
    """`def` or `let rec`. Without syntax errors, each binding gives a `PName` a named `Fun`.

    All the definitions of a first-order program are one `Rec`.
    """

    bindings: list[Binding]
    body: Expr

    def children(self) -> Sequence[Node]:
        return (*self.bindings, self.body)


@dataclass(slots=True, eq=False, repr=False)
class ListOf(Expr):
    items: list[Expr]

    def children(self) -> Sequence[Node]:
        return self.items


@dataclass(slots=True, eq=False, repr=False)
class TupleOf(Expr):
    """`a, b` without its brackets, which are a `Group`; with no items, `()`."""

    items: list[Expr]

    def children(self) -> Sequence[Node]:
        return self.items


@dataclass(slots=True, eq=False, repr=False)
class Option(Expr):
    """`Some e`, or `None` when there is no content."""

    content: Expr | None

    def children(self) -> Sequence[Node]:
        return () if self.content is None else (self.content,)


@dataclass(slots=True, eq=False, repr=False)
class Case(Node):
    """From the `|` to the end of the body."""

    pattern: Pattern
    body: Expr

    def children(self) -> Sequence[Node]:
        return (self.pattern, self.body)


@dataclass(slots=True, eq=False, repr=False)
class Match(Expr):
    subject: Expr
    cases: list[Case]

    def children(self) -> Sequence[Node]:
        return (self.subject, *self.cases)


@dataclass(slots=True, eq=False, repr=False)
class PNum(Pattern):
    value: int


@dataclass(slots=True, eq=False, repr=False)
class PBool(Pattern):
    value: bool


@dataclass(slots=True, eq=False, repr=False)
class PName(Pattern):
    """Every place that binds a name, in every language. `_` is a name like any other."""

    name: str
    namespace: Namespace = "variable"


@dataclass(slots=True, eq=False, repr=False)
class PHole(Pattern):
    """A missing or wrong pattern. The names in its parts still count as bound."""

    parts: Sequence[Pattern] = ()

    def children(self) -> Sequence[Node]:
        return self.parts


@dataclass(slots=True, eq=False, repr=False)
class PGroup(Pattern):
    inner: Pattern

    def children(self) -> Sequence[Node]:
        return (self.inner,)


@dataclass(slots=True, eq=False, repr=False)
class PCons(Pattern):
    head: Pattern
    tail: Pattern

    def children(self) -> Sequence[Node]:
        return (self.head, self.tail)


@dataclass(slots=True, eq=False, repr=False)
class PList(Pattern):
    items: list[Pattern]

    def children(self) -> Sequence[Node]:
        return self.items


@dataclass(slots=True, eq=False, repr=False)
class PTuple(Pattern):
    items: list[Pattern]
    types: Sequence[Type] = ()
    """One for each item, in a list of parameters, whose span takes in its brackets."""

    def children(self) -> Sequence[Node]:
        pairs = zip(self.items, self.types, strict=False)
        return [node for pair in pairs for node in pair] or self.items


@dataclass(slots=True, eq=False, repr=False)
class POption(Pattern):
    content: Pattern | None

    def children(self) -> Sequence[Node]:
        return () if self.content is None else (self.content,)


def walk(root: Node) -> Iterator[Node]:
    """Every node, parents first and in the order of the text. It needs no stack depth."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending += node.children()[::-1]


def path_to(root: Node, start: int, end: int) -> list[Node]:
    """The nodes that cover a span, from the root inward."""
    path: list[Node] = []
    candidates: Sequence[Node] = (root,)
    while True:
        for node in candidates:
            if node.start <= start and end <= node.end:
                path.append(node)
                candidates = node.children()
                break
        else:
            return path


def ungroup(expression: Expr) -> Expr:
    while isinstance(expression, Group):
        expression = expression.inner
    return expression


def ungroup_pattern(pattern: Pattern) -> Pattern:
    while isinstance(pattern, PGroup):
        pattern = pattern.inner
    return pattern


def bound_names(pattern: Pattern) -> list[PName]:
    """The names that a pattern binds, left to right. Of two equal ones the later wins."""
    if isinstance(pattern, PName):
        return [pattern]
    return [node for node in walk(pattern) if isinstance(node, PName) and node.namespace != "type"]


def bindings_of(chain: Let | Rec) -> Sequence[Binding]:
    return (chain.binding,) if isinstance(chain, Let) else chain.bindings


def final_expression(expression: Expr) -> Expr:
    """What is left after a chain of bindings."""
    while isinstance(expression, Let | Rec):
        expression = expression.body
    return expression
