"""Core expressions and the specifications' values as text, in parts for `printing.pieces`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from cose212_interpreter.field_order import in_printed_order
from cose212_interpreter.printing import Thing, enclosed, pieces
from cose212_interpreter.semantics.semantic_domains import (
    Address,
    Closure,
    Cons,
    ConstructorValue,
    Delayed,
    Nil,
    OptionValue,
    RecordValue,
    State,
    TupleValue,
    TypeClosure,
    Value,
    VariantValue,
)
from cose212_parser.effect_tree import Assign, GetBox, NewBox, Seq, SetBox, Vcc
from cose212_parser.integers import show_integer
from cose212_parser.languages import PRECEDENCE, Form, Language, Quirk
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
    Type,
    Unary,
)
from cose212_parser.type_tree import (
    Access,
    Constructor,
    Enum,
    Exit,
    Field,
    PVariant,
    Record,
    TArrow,
    TBase,
    TField,
    TForall,
    TGroup,
    TName,
    TRecord,
    TypeAbs,
    TypeApp,
)

# How tightly a form holds together. The binary operators lie between _OPEN and _PREFIX.
# Where `;` makes a sequence, a _CHAIN ends in the body of a binding, and would take the next `;`.
_CHAIN, _SEQUENCE, _OPEN, _PREFIX, _CALL, _ATOM = -2, -1, 0, 8, 9, 10
_UNBROKEN = 12
_BASE_TYPES = {"Number": "num", "Boolean": "bool", "Top": "⊤", "Bot": "⊥"}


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
        case State():
            return ["<continuation>"]
        case TypeClosure():
            return ["<type-abs>"]
        case Address():
            return ["<box>"]
        case ConstructorValue():
            return [f"<constructor: {value.name}>"]
        case VariantValue():
            return enclosed(f"{value.name}(", value.items, ", ", ")")
        case RecordValue():
            return record_parts(value, in_printed_order(list(value.fields)), "=")
        case Delayed():
            return ["<expr>"]
        case OptionValue():
            return ["None"] if value.content is None else ["(Some ", value.content, ")"]
        case TupleValue():
            return enclosed("(", value.items, ", ", ")")
    return enclosed("[", _items(value), "; ", "]")


def record_parts(record: RecordValue, order: Iterable[str], equals: str) -> Iterator[str | Value]:
    yield "{"
    for index, name in enumerate(order):
        yield ", " * (index > 0) + name + equals
        yield record.fields[name]
    yield "}"


def _items(cell: Cons | Nil) -> Iterator[Value]:
    while isinstance(cell, Cons):
        yield cell.head
        cell = cell.tail


class Place(NamedTuple):
    """A node where a form looser than `tightness` needs brackets."""

    node: Node
    tightness: int = _CHAIN


@dataclass(slots=True, eq=False, repr=False)
class Erased(Node):
    """A function as a closure holds it, without the types of its parameters."""

    function: Fun


Parts: TypeAlias = Sequence[str | Place]


class Unparser:
    """Writes core trees with the fewest brackets, as source text or in the course's notation."""

    def __init__(self, language: Language, *, as_source: bool) -> None:
        self._language = language
        self._syntax = syntax = language.syntax
        self._terminator = " " * syntax.terminator.isalpha() + f"{syntax.terminator} "
        # What the syntax puts in brackets needs none of its own.
        self._argument = _ATOM if language.has(Form.JUXTAPOSITION) else _CHAIN
        self._condition = _OPEN if "({})" in syntax.conditional else _OPEN + 1
        self._as_source = as_source
        # One literal is written in many judgments, and a huge one is slow to write.
        self._digits = cache(show_integer)

    def parts(self, place: Place) -> Parts:
        node = unwrapped(place.node)
        tightness, parts = self.form(node)
        if tightness >= place.tightness:
            return parts
        return ["{ ", *parts, " }"] if tightness < _OPEN else ["(", *parts, ")"]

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
            case App(argument=TupleOf(items=items)) if self._language.has(Form.ARGUMENT_LIST):
                return _CALL, [Place(node.callee, _CALL), *_listed("(", items, ")")]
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
                places = [Place(item, _OPEN + 1) for item in node.items]
                return _ATOM, list(enclosed("(", places, ", ", ")"))
            case Option(content=Option(content=None)) if self._as_source:
                return _CALL, ["Some (None)"]  # The course's parser needs these brackets.
            case Option(content=Node() as content) | POption(content=Node() as content):
                return _CALL, ["Some ", Place(content, _ATOM)]
            case Option() | POption():
                return _ATOM, ["None"]
            case Let() if self._language.has(Form.SEQUENCE):
                return _CHAIN, self._open_form(node)
            case Binding():
                return _OPEN, [f"{self._syntax.recursive_binder} ", *self._named_function(node)]
            case Erased():
                return _OPEN, self._function(node.function)
            case Type():
                return self._type(node)
        return _effect(node) or self._typed_form(node) or (_OPEN, self._open_form(node))

    def _function(self, node: Fun) -> Parts:
        return ["λ", Place(node.parameters[0], _ATOM), ".", Place(node.body, _OPEN)]

    def _open_form(self, node: Node) -> Parts:
        """The forms that end in an expression, and reach as far right as they can."""
        syntax = self._syntax
        match node:
            case Fun() if self._language.has(Form.ANNOTATION):
                parameters, body = self._parameters(node), Place(node.body)
                if self._as_source:
                    return [*parameters, " => ", body]
                return ["λ", *(parameters[1:-1] if node.parameter_type else parameters), ".", body]
            case Fun() if self._as_source:
                return _fill(
                    syntax.function, Place(node.parameters[0], _ATOM), Place(node.body, _OPEN)
                )
            case Fun():
                return self._function(node)
            case If():
                then = Place(node.then, _OPEN + 1 if isinstance(node.then, If) else _OPEN)
                condition = Place(node.condition, self._condition)
                return _fill(syntax.conditional, condition, then, Place(node.otherwise))
            case Let():
                name = [Place(node.binding.pattern), *self._annotation(node.binding.type)]
                is_guarded = Quirk.BARE_VAL in self._language.quirks and isinstance(
                    node.binding.value, Let
                )
                value = Place(node.binding.value, _OPEN + is_guarded)
                return [
                    f"{syntax.binder} ",
                    *name,
                    " = ",
                    value,
                    self._terminator,
                    Place(node.body),
                ]
            case Rec():
                parts: list[str | Place] = [f"{syntax.recursive_binder} "]
                between = " and " if self._language.has("and") else f"; {syntax.recursive_binder} "
                for index, binding in enumerate(node.bindings):
                    parts += [between] * (index > 0) + self._named_function(binding)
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
        """`f(x) = e`"""
        assert isinstance(binding.value, Fun)
        name, body = Place(binding.pattern), Place(binding.value.body)
        if self._language.has(Form.ANNOTATION):
            result = self._annotation(binding.value.result_type)
            return [name, *self._parameters(binding.value), *result, " = ", body]
        parameter = Place(binding.value.parameters[0], _ATOM)
        return _fill(self._syntax.call + " = {}", name, parameter, body)

    def _parameters(self, node: Fun) -> Parts:
        """In brackets, with their types."""
        [given] = node.parameters
        if not isinstance(given, PTuple):
            return ["(", Place(given), *self._annotation(node.parameter_type), ")"]
        parts: list[str | Place] = []
        for name, written in zip(given.items, given.types, strict=True):
            parts += [", ", Place(name), *self._annotation(written)]
        return ["(", *parts[1:], ")"]

    def _annotation(self, written: Type | None) -> Parts:
        if written is None:
            return []
        if self._as_source:
            return [": ", Place(written)]
        # In `λx:∀α.τ.e` nothing would say where the type ends.
        return [":", Place(written, _OPEN + isinstance(unwrapped(written), TForall))]

    def _typed_form(self, node: Node) -> tuple[int, Parts] | None:
        match node:
            case Enum():
                name, variants = Place(node.name), [Place(each.value) for each in node.bindings]
                cases = enclosed(" { case ", variants, "; case ", " }; ")
                return _OPEN, ["enum ", name, *cases, Place(node.body)]
            case Constructor():
                return _ATOM, [node.name, *_listed("(", node.fields, ")")]
            case Match() if self._language.has(Form.VARIANT):
                parts: list[str | Place] = []
                for case in node.cases:
                    parts += ["; case ", Place(case.pattern), " => ", Place(case.body)]
                return _OPEN, [Place(node.subject, _OPEN + 1), " match { case ", *parts[1:], " }"]
            case PVariant():
                return _ATOM, [node.label.name, *_listed("(", node.items, ")")]
            case TypeAbs():
                template = "forall[{}] {}" if self._as_source else "∀{}.{}"
                return _OPEN, _fill(template, Place(node.binder), Place(node.body))
            case TypeApp():
                return _CALL, [Place(node.callee, _CALL), "[", Place(node.type), "]"]
            case Record():
                return _ATOM, _listed("{", node.fields, "}")
            case Field():
                return _ATOM, [node.label.name, " = ", Place(node.value)]
            case TField():
                return _ATOM, [node.label.name, ": ", Place(node.type)]
            case Access():
                return _CALL, [Place(node.record, _CALL), ".", node.label.name]
            case Exit():
                return _ATOM, ["exit"]
        return None

    def _type(self, node: Type) -> tuple[int, Parts]:
        match node:
            case TBase():
                return _ATOM, [node.name if self._as_source else _BASE_TYPES[node.name]]
            case TName():
                return _ATOM, [node.name]
            case TArrow():
                given = _listed("(", node.parameters, ")")
                if len(node.parameters) == 1:
                    given = [Place(node.parameters[0], _OPEN + 1)]
                return _OPEN, [*given, " => " if self._as_source else " → ", Place(node.result)]
            case TForall():
                template = "[{}] {}" if self._as_source else "∀{}.{}"
                return _OPEN, _fill(template, Place(node.binder), Place(node.body))
            case TRecord():
                return _ATOM, _listed("{", node.fields, "}")
        raise TypeError(f"{node!r} is not a type")


def _effect(node: Node) -> tuple[int, Parts] | None:
    match node:
        case Seq(items=[first, Let() as last]):
            return _CHAIN, [Place(first, _SEQUENCE), "; ", Place(last)]
        case Seq(items=[first, last]):
            return _SEQUENCE, [Place(first, _SEQUENCE), "; ", Place(last, _OPEN)]
        case NewBox():
            return _ATOM, ["Box(", Place(node.content), ")"]
        case GetBox():
            return _CALL, [Place(node.box, _CALL), ".get"]
        case SetBox():
            return _CALL, [Place(node.box, _CALL), ".set(", Place(node.content), ")"]
        case Assign():
            return _OPEN, [node.target.name, " = ", Place(node.value, _OPEN)]
        case Vcc():
            return _OPEN, ["vcc ", Place(node.binder), "; ", Place(node.body)]
    return None


def _listed(before: str, nodes: Iterable[Node], after: str) -> Parts:
    return list(enclosed(before, map(Place, nodes), ", ", after))


def _fill(template: str, *places: Place) -> list[str | Place]:
    texts = template.split("{}")
    return [part for pair in zip_longest(texts, places) for part in pair if part]


def unwrapped(node: Node) -> Node:
    while isinstance(node, Group | TGroup):
        node = node.inner
    return node


def _infix(left: Node, operator: str, right: Node) -> tuple[int, Parts]:
    level = PRECEDENCE[operator]
    to_right = operator == "::"
    parts = [Place(left, level + to_right), f" {operator} ", Place(right, level + (not to_right))]
    return level, parts  # type: ignore[return-value]


def _ends_in_match(node: Node) -> bool:
    while isinstance(node, Fun | If | Let | Rec):
        node = node.otherwise if isinstance(node, If) else node.body
    return isinstance(node, Match)
