"""The Scala expressions that plainly build a string, as small trees. Any other is None."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from cose212_checker.hosts.embedding import Piece
from cose212_checker.hosts.scala.scanner import Token, read_tokens
from cose212_checker.hosts.scala.strings import Splice, read_literal

_MOST_NESTING = 20
_NUMBER = re.compile(r"(?:0|[1-9][0-9_]{0,17})[lL]?")
_PLAIN_TYPES = frozenset({"String", "Int", "Long", "BigInt", "Boolean"})


class Definition:
    """A `val` or a `def`."""

    def __init__(self, name: str, file: str, owner: str | None) -> None:
        self.name = name
        self.file = file
        self.owner = owner
        """The class or object of which it is a member: empty at the top, None for a local."""
        self.parameters: dict[str, Expression | None] = {}
        """Each with its default."""
        self.value: Written | None = None


class Constant(NamedTuple):
    value: Sequence[Piece] | int


class Parameter(NamedTuple):
    name: str


class Member(NamedTuple):
    """A name that is defined further down, or in another file."""

    name: str
    owners: frozenset[str]
    """The classes and objects to look in."""


class Use(NamedTuple):
    target: Definition | Member
    arguments: Sequence[tuple[str | None, "Expression"]]
    """Each with its name, if it is passed by name."""


class Sum(NamedTuple):
    operands: Sequence["Expression"]


class Method(NamedTuple):
    string: "Expression"
    margin: str | None
    """The mark of `.stripMargin`. None for `.trim`."""


Expression = Constant | Parameter | Use | Sum | Method


class Written(NamedTuple):
    expression: Expression
    start: int
    end: int
    """Offsets in its file."""
    following: int
    """The index of the token after it."""


class Setting(NamedTuple):
    """What the expressions of one file are read with."""

    file: str
    newline: str
    look_up: Callable[[str], Definition | Member | None]
    parameters: Mapping[str, object] = {}


class ExpressionReader:
    def __init__(self, tokens: list[Token], setting: Setting) -> None:
        self._tokens = tokens
        self._setting = setting

    def text(self, index: int) -> str:
        return self._tokens[index].text if 0 <= index < len(self._tokens) else ""

    def argument(self, index: int, depth: int = 0) -> Written | None:
        written = self._sum(index, depth)
        return written if written and self.text(written.following) in (",", ")") else None

    def read_definition(self, index: int, definition: Definition) -> bool:
        """Fill in what follows its name. False if it is abstract."""
        after = self._parameters(index + 1, definition) if self.text(index) == "(" else index
        if after is None:
            return True
        if self.text(after) == ":":
            if self.text(after + 1) not in _PLAIN_TYPES:
                return True
            after += 2
        if self.text(after) != "=":
            return False
        setting = self._setting._replace(parameters=definition.parameters)
        definition.value = ExpressionReader(self._tokens, setting)._right_side(after + 1)
        return True

    def _parameters(self, index: int, definition: Definition) -> int | None:
        while self.text(index) != ")":
            name, default = self.text(index), None
            if self.text(index + 1) != ":" or self.text(index + 2) not in _PLAIN_TYPES:
                return None
            index += 3
            if self.text(index) == "=" and (written := self.argument(index + 1)):
                default, index = written.expression, written.following
            definition.parameters[name] = default
            index += self.text(index) == ","
        return index + 1

    def _right_side(self, index: int) -> Written | None:
        is_braced = self.text(index) == "{"
        written = self._sum(index + is_braced, 0)
        if written is None:
            return None
        after = self._tokens[written.following]
        if is_braced:
            is_whole = after.kind == "}" and self.text(written.following + 1) not in (".", "+")
        else:
            starts_statement = after.indent is not None and after.kind != "operator"
            is_whole = starts_statement or after.kind in (";", "}", "end") or after.text == "@"
        return written if is_whole else None

    def _sum(self, index: int, depth: int) -> Written | None:
        operands = []
        start = self._tokens[index].start
        while depth < _MOST_NESTING and (read := self._operand(index, depth + 1)):
            if (read := self._methods(*read)) is None:
                break
            operand, index = read
            operands.append(operand)
            if self.text(index) != "+":
                whole = Sum(operands) if len(operands) > 1 else operand
                return Written(whole, start, self._tokens[index - 1].end, index)
            index += 1
        return None

    def _operand(self, index: int, depth: int) -> tuple[Expression, int] | None:
        token = self._tokens[index]
        is_negative = token.text == "-"
        if _NUMBER.fullmatch(digits := self.text(index + is_negative)):
            number = int(digits.rstrip("lL").replace("_", ""))
            return Constant(-number if is_negative else number), index + is_negative + 1
        if token.kind == "string":
            literal = self._literal(token, depth)
            return literal and (literal, index + 1)
        if token.text in ("true", "false"):
            return Constant([Piece.unwritten(token.text)]), index + 1
        if token.kind == "name":
            return self._use(index, depth)
        inner = self._sum(index + 1, depth) if token.kind == "(" else None
        if inner and self.text(inner.following) == ")":
            return inner.expression, inner.following + 1
        return None

    def _literal(self, token: Token, depth: int) -> Expression | None:
        parts = read_literal(token, self._setting.file, self._setting.newline)
        if parts is None:
            return None
        operands = []
        for part in parts:
            operand = self._splice(part, depth) if isinstance(part, Splice) else Constant(part)
            if operand is None:
                return None
            operands.append(operand)
        return Sum(operands) if len(operands) > 1 else operands[0]

    def _splice(self, splice: Splice, depth: int) -> Expression | None:
        tokens = [
            token._replace(start=splice.start + token.start, end=splice.start + token.end)
            for token in read_tokens(splice.code)[0]
        ]
        written = ExpressionReader(tokens, self._setting)._sum(0, depth)
        return written.expression if written and tokens[written.following].kind == "end" else None

    def _use(self, index: int, depth: int) -> tuple[Expression, int] | None:
        name = self.text(index)
        if name in self._setting.parameters:
            return Parameter(name), index + 1
        target = self._setting.look_up(name)
        while (
            isinstance(target, Member)
            and (target.name[0].isupper() or target.name == "kuplrg")
            and self.text(index + 1) == "."
            and self.text(index + 2) not in ("", "stripMargin", "trim", "strip", "toString")
        ):
            index += 2
            target = Member(self.text(index), frozenset([target.name]))
        if target is None:
            return None
        index += 1
        arguments: list[tuple[str | None, Expression]] = []
        if self.text(index) != "(" or self._tokens[index].indent is not None:
            return Use(target, arguments), index
        index += 1
        while self.text(index) != ")":
            label = self.text(index) if self.text(index + 1) == "=" else None
            argument = self.argument(index + 2 if label else index, depth)
            if argument is None:
                return None
            arguments.append((label, argument.expression))
            index = argument.following + (self.text(argument.following) == ",")
        return Use(target, arguments), index + 1

    def _methods(self, string: Expression, index: int) -> tuple[Expression, int] | None:
        applied = set()
        while self.text(index) == ".":
            method, *rest = [self.text(index + step) for step in range(1, 5)]
            if method in applied:
                return None
            applied.add(method)
            index += 2
            if method == "stripMargin" and re.fullmatch(r"\('.'\)", "".join(rest)):
                string = Method(string, rest[1][1])
                index += 3
            elif method == "stripMargin":
                string = Method(string, "|")
            elif method in ("trim", "strip", "toString"):
                empty = Constant([Piece.unwritten("")])
                string = Sum([empty, string]) if method == "toString" else Method(string, None)
                index += 2 if rest[:2] == ["(", ")"] else 0
            else:
                return None
        return string, index
