"""Core expressions and the specifications' values as text, in parts for `printing.pieces`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from cose212_interpreter.printing import Thing, enclosed, pieces
from cose212_interpreter.semantics.semantic_domains import (
    Closure,
    Cons,
    Delayed,
    Nil,
    OptionValue,
    TupleValue,
    Value,
)
from cose212_parser.integers import show_integer
from cose212_parser.languages import PRECEDENCE, Form, Language
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Fun,
    Group,
    If,
    Let,
    ListOf,
    Match,
    Name,
    Node,
    Num,
    Option,
    PBool,
    PCons,
    PList,
    PName,
    PNum,
    POption,
    PTuple,
    Rec,
    TupleOf,
    Unary,
)

# How tightly a form holds together. The binary operators lie between _OPEN and _PREFIX.
_OPEN, _PREFIX, _CALL, _ATOM = 0, 8, 9, 10
_UNBROKEN = 12


def spell(thing: Thing, parts: Callable[[Thing], Iterable[str | Thing]], width: int) -> str:
    """Past `width` characters the text ends in `…`."""
    kept: list[str] = []
    for piece in pieces(thing, parts):
        if len(piece) > width:
            # Half of a short name would read as another name.
            return "".join(kept) + (piece[:width] if len(piece) > _UNBROKEN else "") + "…"
        width -= len(piece)
        kept.append(piece)
    return "".join(kept)


def value_parts(value: Value) -> Iterable[str | Value]:
    """As the course prints values."""
    match value:
        case bool():
            return ["true" if value else "false"]
        case int():
            return [show_integer(value)]
        case Closure():
            return ["<function>"]
        case Delayed():
            return ["<expr>"]
        case OptionValue():
            return ["None"] if value.content is None else ["(Some ", value.content, ")"]
        case TupleValue():
            return enclosed("(", value.items, ", ", ")")
    return enclosed("[", _items(value), "; ", "]")


def _items(cell: Cons | Nil) -> Iterator[Value]:
    while isinstance(cell, Cons):
        yield cell.head
        cell = cell.tail


class Place(NamedTuple):
    """A node where a form looser than `tightness` needs brackets."""

    node: Node
    tightness: int = _OPEN


Parts: TypeAlias = Sequence[str | Place]


class Unparser:
    """Writes core trees with the fewest brackets, as source text or in the course's notation."""

    def __init__(self, language: Language, *, as_source: bool) -> None:
        self._syntax = syntax = language.syntax
        self._terminator = " " * syntax.terminator.isalpha() + f"{syntax.terminator} "
        # What the syntax puts in brackets needs none of its own.
        self._argument = _ATOM if language.has(Form.JUXTAPOSITION) else _OPEN
        self._condition = _OPEN if "({})" in syntax.conditional else _OPEN + 1
        self._as_source = as_source
        # One literal is written in many judgments, and a huge one is slow to write.
        self._digits = cache(show_integer)

    def parts(self, place: Place) -> Parts:
        node = unwrapped(place.node)
        tightness, parts = self.form(node)
        return ["(", *parts, ")"] if tightness < place.tightness else parts

    def form(self, node: Node) -> tuple[int, Parts]:
        """How tightly a node holds together, and its parts."""
        match node:
            case Name() | PName():
                return _ATOM, [node.name]
            case Num() | PNum():
                return _PREFIX if node.value < 0 else _ATOM, [self._digits(node.value)]
            case Binary():
                return _infix(node.left, node.operator, node.right)
            case Bool() | PBool():
                return _ATOM, ["true" if node.value else "false"]
            case App():
                # `Some f x` would do for `(Some f) x`, but only to a parser.
                callee = Place(node.callee, _ATOM if isinstance(node.callee, Option) else _CALL)
                return _CALL, _fill(self._syntax.call, callee, Place(node.argument, self._argument))
            case Unary():
                return _PREFIX, ["-", Place(node.operand, _ATOM)]
            case PCons():
                return _infix(node.head, "::", node.tail)
            case ListOf() | PList():
                return _ATOM, ["[]"]
            case TupleOf() | PTuple():
                items = [Place(item, _OPEN + 1) for item in node.items]
                return _ATOM, list(enclosed("(", items, ", ", ")"))
            case Option(content=Option(content=None)) if self._as_source:
                return _CALL, ["Some (None)"]  # The course's parser needs these brackets.
            case Option(content=Node() as content) | POption(content=Node() as content):
                return _CALL, ["Some ", Place(content, _ATOM)]
            case Option() | POption():
                return _ATOM, ["None"]
        return _OPEN, self._open_form(node)

    def _open_form(self, node: Node) -> Parts:
        """The forms that end in an expression, and reach as far right as they can."""
        syntax = self._syntax
        match node:
            case Fun():
                template = syntax.function if self._as_source else "λ{}.{}"
                return _fill(template, Place(node.parameters[0], _ATOM), Place(node.body))
            case If():
                then = Place(node.then, _OPEN + 1 if isinstance(node.then, If) else _OPEN)
                condition = Place(node.condition, self._condition)
                return _fill(syntax.conditional, condition, then, Place(node.otherwise))
            case Let():
                name, value = Place(node.binding.pattern), Place(node.binding.value)
                return [f"{syntax.binder} ", name, " = ", value, self._terminator, Place(node.body)]
            case Rec():
                parts: list[str | Place] = [f"{syntax.recursive_binder} "]
                for index, binding in enumerate(node.bindings):
                    parts += [" and "] * (index > 0) + self._named_function(binding)
                return [*parts, self._terminator, Place(node.body)]
            case Match():
                parts = ["match ", Place(node.subject, _OPEN + 1), " with"]
                arrow = " -> " if self._as_source else " → "
                for case in node.cases:
                    takes_later_cases = case is not node.cases[-1] and _ends_in_match(case.body)
                    body = Place(case.body, _OPEN + takes_later_cases)
                    parts += [" | ", Place(case.pattern), arrow, body]
                return parts
        raise TypeError(f"{node!r} is not a core form")

    def _named_function(self, binding: Binding) -> list[str | Place]:
        assert isinstance(binding.value, Fun)
        name, body = Place(binding.pattern), Place(binding.value.body)
        parameter = Place(binding.value.parameters[0], _ATOM)
        return _fill(self._syntax.call + " = {}", name, parameter, body)


def _fill(template: str, *places: Place) -> list[str | Place]:
    texts = template.split("{}")
    return [part for pair in zip_longest(texts, places) for part in pair if part]


def unwrapped(node: Node) -> Node:
    return node.inner if isinstance(node, Group) else node


def _infix(left: Node, operator: str, right: Node) -> tuple[int, Parts]:
    level = PRECEDENCE[operator]
    to_right = operator == "::"
    parts = [Place(left, level + to_right), f" {operator} ", Place(right, level + (not to_right))]
    return level, parts  # type: ignore[return-value]


def _ends_in_match(node: Node) -> bool:
    while isinstance(node, Fun | If | Let | Rec):
        node = node.otherwise if isinstance(node, If) else node.body
    return isinstance(node, Match)
