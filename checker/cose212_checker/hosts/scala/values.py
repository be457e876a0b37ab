"""Works out the strings of a project, keeping track of where each part is written."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cose212_checker.hosts.embedding import Piece
from cose212_checker.hosts.scala.expressions import (
    Constant,
    Definition,
    Expression,
    Method,
    Parameter,
    Sum,
    Use,
    Written,
)
from cose212_checker.hosts.scala.strings import strip_margin, trim
from cose212_parser.limits import MAX_FILE_BYTES

# A few lines that each double a string would otherwise fill the memory.
_MOST_WORK = 8 * MAX_FILE_BYTES
_WORK_OF_A_STEP = 40
_MOST_DEPTH = 200
_INT = range(-(2**31), 2**31)

_Value = Sequence[Piece] | int


class String(NamedTuple):
    pieces: Sequence[Piece]
    named: Sequence[Definition]
    """The named strings that went into it, each before those inside it."""


class _Unknown(Exception):
    """Only a run of the Scala code could tell."""


class Values:
    def __init__(self, definitions: Iterable[Definition]) -> None:
        self._members: dict[str, list[Definition]] = {}
        for definition in definitions:
            if definition.owner is not None:
                self._members.setdefault(definition.name, []).append(definition)
        self._known: dict[Definition, tuple[_Value, list[Definition]]] = {}
        self._named: list[Definition] = []
        self._work = 0

    def string(self, written: Written) -> String | None:
        self._named = []
        try:
            value = self._value(written.expression, {}, 0)
        except _Unknown:
            return None
        return None if isinstance(value, int) else String(value, self._named)

    def origin(self, written: Written, file: str) -> Written:
        """Where the text of a known string stands, past the names of this file that only pass
        it on."""
        expression = written.expression
        while isinstance(expression, Method):
            expression = expression.string
        if isinstance(expression, Use):
            definition = self._definition(expression)
            if definition.value and definition.file == file and not definition.parameters:
                return self.origin(definition.value, file)
        return written

    def _value(self, node: Expression, arguments: Mapping[str, _Value], depth: int) -> _Value:
        self._spend(_WORK_OF_A_STEP)
        if depth > _MOST_DEPTH:
            raise _Unknown
        if isinstance(node, Constant):
            return node.value
        if isinstance(node, Parameter):
            return arguments[node.name]
        if isinstance(node, Use):
            return self._use(node, arguments, depth + 1)
        if isinstance(node, Sum):
            return self._sum([self._value(each, arguments, depth + 1) for each in node.operands])
        pieces = self._pieces(self._value(node.string, arguments, depth + 1))
        return trim(pieces) if node.margin is None else strip_margin(pieces, node.margin)

    def _sum(self, values: list[_Value]) -> _Value:
        """From the left, so numbers add up until the first string."""
        total = 0
        for index, value in enumerate(values):
            if not isinstance(value, int):
                operands = [total, *values[index:]] if index else values
                return [piece for each in operands for piece in self._pieces(each)]
            total += value
            if index and total not in _INT:
                raise _Unknown  # its type decides whether it overflows
        return total

    def _pieces(self, value: _Value) -> Sequence[Piece]:
        pieces = [Piece.unwritten(str(value))] if isinstance(value, int) else value
        self._spend(sum(len(piece.text) + _WORK_OF_A_STEP for piece in pieces))
        return pieces

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise _Unknown

    def _definition(self, use: Use) -> Definition:
        target = use.target
        members = self._members.get(target.name, [])
        self._spend(len(members))
        if isinstance(target, Definition):
            home = (target.file, target.owner)
            found = [each for each in members if (each.file, each.owner) == home] or [target]
        else:
            found = [each for each in members if each.owner in target.owners]
        if len(found) != 1:  # only types tell overloads apart
            raise _Unknown
        return found[0]

    def _use(self, use: Use, outer: Mapping[str, _Value], depth: int) -> _Value:
        definition = self._definition(use)
        names = list(definition.parameters)
        if definition.value is None or len(use.arguments) > len(names):
            raise _Unknown
        if not names:
            return self._named_value(definition, definition.value, depth)
        given = {label or names[index]: each for index, (label, each) in enumerate(use.arguments)}
        arguments = {}
        for name, default in definition.parameters.items():
            if (argument := given.pop(name, default)) is None:
                raise _Unknown
            arguments[name] = self._value(argument, outer, depth)
        if given:
            raise _Unknown
        return self._value(definition.value.expression, arguments, depth)

    def _named_value(self, definition: Definition, written: Written, depth: int) -> _Value:
        """It is put together once, however many tests use it."""
        if definition not in self._known:
            outer, self._named = self._named, []
            value = self._value(written.expression, {}, depth)
            named = [] if isinstance(value, int) else [definition, *dict.fromkeys(self._named)]
            self._known[definition] = value, named
            self._named = outer
        value, named = self._known[definition]
        self._spend(len(named))
        self._named += named
        return value
