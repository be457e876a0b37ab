"""Core expressions and values as text.

Each thing is given as its `parts`: texts, and smaller things. `spell` joins them without
recursion and can stop early, which matters because a small value or core tree, sharing its
parts, can have an enormous text.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias, TypeVar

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
from cose212_parser.languages import PRECEDENCE, Language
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

_Thing = TypeVar("_Thing")

# How tightly a form holds together. The binary operators lie between _OPEN and _PREFIX.
_OPEN, _PREFIX, _CALL, _ATOM = 0, 8, 9, 10
_UNBROKEN = 12


def pieces(thing: _Thing, parts: Callable[[_Thing], Iterable[str | _Thing]]) -> Iterator[str]:
    pending = [iter(parts(thing))]
    while pending:
        for part in pending[-1]:
            if not isinstance(part, str):
                pending.append(iter(parts(part)))
                break
            yield part
        else:
            pending.pop()


def spell(thing: _Thing, parts: Callable[[_Thing], Iterable[str | _Thing]], width: int) -> str:
    """Past `width` characters the text ends in `…`."""
    kept: list[str] = []
    for piece in pieces(thing, parts):
        if len(piece) > width:
            # Half of a short name would read as another name.
            return "".join(kept) + (piece[:width] if len(piece) > _UNBROKEN else "") + "…"
        width -= len(piece)
        kept.append(piece)
    return "".join(kept)


def separated(separator: str, things: Iterable[_Thing]) -> Iterator[str | _Thing]:
    for index, thing in enumerate(things):
        if index:
            yield separator
        yield thing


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
            return _enclosed("(", separated(", ", value.items), ")")
    return _enclosed("[", separated("; ", _items(value)), "]")


def _enclosed(before: str, inner: Iterable[str | Value], after: str) -> Iterator[str | Value]:
    yield before
    yield from inner
    yield after


def _items(cell: Cons | Nil) -> Iterator[Value]:
    while isinstance(cell, Cons):
        yield cell.head
        cell = cell.tail


class Place(NamedTuple):
    """A node where a form looser than `tightness` needs brackets."""

    node: Node
    tightness: int = _OPEN


Parts: TypeAlias = Sequence[str | Place]


class Syntax:
    """Writes core trees with the fewest brackets, as source text or in the course's notation."""

    def __init__(self, language: Language, *, as_source: bool) -> None:
        self._is_fsharp = language.grammar == "fsharp"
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
            case App() if self._is_fsharp:
                # `Some f x` would do for `(Some f) x`, but only to a parser.
                callee = _ATOM if isinstance(node.callee, Option) else _CALL
                return _CALL, [Place(node.callee, callee), " ", Place(node.argument, _ATOM)]
            case App():
                return _CALL, [Place(node.callee, _CALL), "(", Place(node.argument), ")"]
            case Unary():
                return _PREFIX, ["-", Place(node.operand, _ATOM)]
            case PCons():
                return _infix(node.head, "::", node.tail)
            case ListOf() | PList():
                return _ATOM, ["[]"]
            case TupleOf() | PTuple():
                items = [Place(item, _OPEN + 1) for item in node.items]
                return _ATOM, ["(", *separated(", ", items), ")"]
            case Option(content=Option(content=None)) if self._as_source:
                return _CALL, ["Some (None)"]  # The course's parser needs these brackets.
            case Option(content=Node() as content) | POption(content=Node() as content):
                return _CALL, ["Some ", Place(content, _ATOM)]
            case Option() | POption():
                return _ATOM, ["None"]
        return _OPEN, self._open_form(node)

    def _open_form(self, node: Node) -> Parts:
        """The forms that end in an expression, and reach as far right as they can."""
        match node:
            case Fun():
                parameter, body = Place(node.parameters[0], _ATOM), Place(node.body)
                if not self._as_source:
                    return ["λ", parameter, ".", body]
                if self._is_fsharp:
                    return ["fun ", parameter, " -> ", body]
                return [parameter, " => ", body]
            case If():
                opening, middle = ("if ", " then ") if self._is_fsharp else ("if (", ") ")
                then = Place(node.then, _OPEN + 1 if isinstance(node.then, If) else _OPEN)
                condition = Place(node.condition, _OPEN + 1 if self._is_fsharp else _OPEN)
                return [opening, condition, middle, then, " else ", Place(node.otherwise)]
            case Let():
                keyword, closing = ("let ", " in ") if self._is_fsharp else ("val ", "; ")
                pattern, value = Place(node.binding.pattern), Place(node.binding.value)
                return [keyword, pattern, " = ", value, closing, Place(node.body)]
            case Rec():
                parts: list[str | Place] = ["let rec " if self._is_fsharp else "def "]
                for index, binding in enumerate(node.bindings):
                    parts += [" and "] * (index > 0) + self._named_function(binding)
                return [*parts, " in " if self._is_fsharp else "; ", Place(node.body)]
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
        if self._is_fsharp:
            return [name, " ", parameter, " = ", body]
        return [name, "(", parameter, ") = ", body]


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
