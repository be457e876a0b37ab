"""The values that the text shows without a run, and the failures that those give away."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_checker.scopes import Definition
from cose212_interpreter.outcome import ErrorKind, ValueKind
from cose212_parser.effect_tree import Assign, GetBox, NewBox, SetBox, Vcc
from cose212_parser.languages import Form
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Expr,
    Fun,
    If,
    ListOf,
    Match,
    Name,
    Node,
    Num,
    Option,
    Pattern,
    PBool,
    PCons,
    PHole,
    PList,
    PName,
    PNum,
    POption,
    PTuple,
    TupleOf,
    Unary,
    ungroup,
    ungroup_pattern,
)

ARITHMETIC = ("+", "-", "*", "/", "%")
WRONG_KINDS = ("invalid operation", "not a function", "not a boolean", "not a list")
"""The failures that no program with a type has, but for a division by zero."""
ORDERINGS = ("<", "<=", ">", ">=")
COMPARISONS = (*ORDERINGS, "==", "!=", "=", "<>")
_ON_NUMBERS = frozenset((*ARITHMETIC, *ORDERINGS, "==", "!="))
_KIND_OF_RESULT: dict[str, ValueKind] = {
    **dict.fromkeys(ARITHMETIC, "number"),
    **dict.fromkeys((*COMPARISONS, "!"), "boolean"),
    "::": "list",
}
KIND_OF_FORM: dict[type[Node], ValueKind] = {
    Num: "number",
    PNum: "number",
    Bool: "boolean",
    PBool: "boolean",
    Fun: "function",
    ListOf: "list",
    PList: "list",
    PCons: "list",
    TupleOf: "tuple",
    PTuple: "tuple",
    Option: "option",
    POption: "option",
    NewBox: "box",
}
_PATIENCE = 200
"""How many parts of one literal are compared with a pattern."""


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


class Fault(NamedTuple):
    """A failure, and the expression whose value brings it about."""

    kind: ErrorKind
    node: Node
    """As in `Failure`."""
    culprit: Expr | None
    """None for the value that a run gave to a pattern."""
    culprit_kind: ValueKind
    value: str = ""
    """The culprit's value, if a run has shown it."""


def _changeable(context: Context) -> set[Definition | None]:
    """The variables that are assigned, or that may be, as a parameter under call by reference."""
    definition_of = context.scopes.definition_of
    found = {definition_of(assignment.target) for assignment in context.every(Assign)}
    if found and context.snippet.scoping == "reference":
        found.update(definition_of(ungroup(call.argument)) for call in context.every(App))
    return found


class KnownValues:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._values: dict[Expr, Expr] = {}
        self._patience = 0
        if context.program.errors:
            return
        scopes, changeable = context.scopes, _changeable(context)
        # In this order, the names in a value are known before the name that it is bound to.
        for node, definition in scopes.definitions.items():
            owner = definition.owner
            if (
                isinstance(owner, Binding)
                and owner.pattern is node
                and definition not in changeable
            ):
                value = self.origin(owner.value)
                uses = definition.uses
                for use in uses if isinstance(value, Fun) else self._until_tested(uses):
                    if not (context.is_dynamic and use in scopes.function_of):
                        self._values[use] = value

    def _until_tested(self, uses: list[Name]) -> list[Name]:
        """After `if (d == 0)`, a `10 / d` is guarded, and no mistake although `d` is zero."""
        for count, use in enumerate(uses[:-1], start=1):
            if use in self._tests:
                return uses[:count]
        return uses

    @cached_property
    def _tests(self) -> Region:
        every = self._context.every
        return Region(map(test_of, [*every(If), *every(Match), *every(Binary)]))

    def origin(self, expression: Expr) -> Expr:
        """What an expression stands for, through brackets and through names that are bound."""
        expression = ungroup(expression)
        return self._values.get(expression, expression)

    def kind_of(self, expression: Expr) -> ValueKind | None:
        """The kind of its value, if it has one and its outermost form tells."""
        origin = self.origin(expression)
        if isinstance(origin, (Binary, Unary)):
            return _KIND_OF_RESULT.get(origin.operator)
        return KIND_OF_FORM.get(type(origin))

    def faults(self) -> list[Fault]:
        if self._context.language.typing:  # The others are type errors there.
            return list(self._zero_divisors())
        return [*self._wrong_kinds(), *self._zero_divisors(), *self._misfits()]

    def _wrong_kinds(self) -> Iterator[Fault]:
        for error, node, operand, wanted in self._demands():
            kind = self.kind_of(operand)
            if kind is not None and kind != wanted and node not in self._left_early:
                yield Fault(error, node, operand, kind)

    @cached_property
    def _left_early(self) -> set[Node]:
        """What may never get its operands, because one of them may call a continuation."""
        context, found = self._context, set[Node]()
        for call in context.every(App) if context.every(Vcc) else ():
            node: Node = call
            while (parent := context.parents.get(node)) and parent not in found:
                if isinstance(node := parent, Fun):
                    break
                found.add(node)
        return found

    def _demands(self) -> Iterator[tuple[ErrorKind, Node, Expr, ValueKind]]:
        """Each operand that must be of one kind, after the error and its place if it is not."""
        every = self._context.every
        for binary in every(Binary):
            if binary.operator in _ON_NUMBERS:
                yield "invalid operation", binary, binary.left, "number"
                yield "invalid operation", binary, binary.right, "number"
            elif binary.operator == "::":
                yield "not a list", binary, binary.right, "list"
            elif binary.operator in ("&&", "||"):
                yield "not a boolean", binary.left, binary.left, "boolean"
        for unary in every(Unary):
            if unary.operator == "-":
                yield "invalid operation", unary, unary.operand, "number"
            else:
                yield "not a boolean", unary.operand, unary.operand, "boolean"
        for conditional in every(If):
            yield "not a boolean", conditional.condition, conditional.condition, "boolean"
        for call in every(App):
            yield "not a function", call, call.callee, "function"
        accesses: list[GetBox | SetBox] = [*every(GetBox), *every(SetBox)]
        for access in accesses:
            yield "not a box", access, access.box, "box"
        for assignment in every(Assign):
            if assignment.operator != "=":
                yield "invalid operation", assignment, assignment.value, "number"

    def _zero_divisors(self) -> Iterator[Fault]:
        for binary in self._context.every(Binary):
            if binary.operator in ("/", "%"):
                divisor = self.origin(binary.right)
                if isinstance(divisor, Num) and divisor.value == 0:
                    yield Fault("invalid operation", binary, binary.right, "number")

    def _misfits(self) -> Iterator[Fault]:
        if not self._context.language.has(Form.PATTERN):
            return
        for pattern, value in self._given_to_patterns():
            if (kind := self.kind_of(value)) and self.fits(pattern, value) is False:
                yield Fault("invalid pattern match", pattern, value, kind)
        for match in self._context.every(Match):
            kind = self.kind_of(match.subject)
            if kind and all(self.fits(c.pattern, match.subject) is False for c in match.cases):
                yield Fault("unmatched value", match, match.subject, kind)

    def _given_to_patterns(self) -> Iterator[tuple[Pattern, Expr]]:
        for binding in self._context.every(Binding):
            if not isinstance(binding.pattern, PName):
                yield binding.pattern, binding.value
        # From the inside out, so that `f a` is known to wait for its second parameter in `f a b`.
        waiting: dict[Expr, tuple[Fun, int]] = {}
        for call in reversed(self._context.every(App)):
            function, index = waiting.get(call.callee) or (self.origin(call.callee), 0)
            if isinstance(function, Fun) and index < len(function.parameters):
                waiting[call] = function, index + 1
                if not isinstance(function.parameters[index], PName):
                    yield function.parameters[index], call.argument

    def fits(self, pattern: Pattern, expression: Expr) -> bool | None:
        """Whether the pattern takes the expression's value, or None if only a run can tell."""
        self._patience = _PATIENCE
        return self._fits(pattern, expression)

    def _fits(self, pattern: Pattern, expression: Expr) -> bool | None:
        pattern = ungroup_pattern(pattern)
        if isinstance(pattern, PName):
            return True
        self._patience -= 1
        kind, value = self.kind_of(expression), self.origin(expression)
        if kind is None or isinstance(pattern, PHole) or self._patience < 0:
            return None
        if kind != KIND_OF_FORM[type(pattern)]:
            return False
        if isinstance(pattern, PNum | PBool) and isinstance(value, Num | Bool):
            return pattern.value == value.value
        if isinstance(pattern, POption) and isinstance(value, Option):
            if pattern.content is None or value.content is None:
                return pattern.content is None and value.content is None
            return self._fits(pattern.content, value.content)
        if isinstance(pattern, PTuple | PList) and isinstance(value, TupleOf | ListOf):
            if len(pattern.items) != len(value.items):
                return False
            return self._all_fit(pattern.items, value.items)
        if isinstance(pattern, PCons) and isinstance(value, ListOf):
            return self._fits_items(pattern, value.items)
        if isinstance(pattern, PCons) and isinstance(value, Binary):
            return self._all_fit([pattern.head, pattern.tail], [value.left, value.right])
        if isinstance(pattern, PList) and not pattern.items:
            return False  # the value is built with `::`
        return None

    def _fits_items(self, pattern: Pattern, items: list[Expr]) -> bool | None:
        heads: list[Pattern] = []
        while isinstance(pattern, PCons) and len(heads) < _PATIENCE:
            heads.append(pattern.head)
            pattern = ungroup_pattern(pattern.tail)
        if len(heads) > len(items):
            return False
        if isinstance(pattern, PList):
            is_as_long = len(heads) + len(pattern.items) == len(items)
            return is_as_long and self._all_fit(heads + pattern.items[:_PATIENCE], items)
        verdict = self._all_fit(heads, items)
        return verdict if verdict is False or isinstance(pattern, PName) else None

    def _all_fit(self, patterns: list[Pattern], values: list[Expr]) -> bool | None:
        verdict: bool | None = True
        for pattern, value in zip(patterns, values, strict=False):
            self._patience -= 1
            if self._patience < 0:
                return None
            part = self._fits(pattern, value)
            if part is False:
                return False
            verdict = verdict and part
        return verdict
