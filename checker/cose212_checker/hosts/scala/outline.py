"""What one Scala file says by itself: its named strings, and its calls that take a program."""

import re
from enum import IntEnum
from typing import NamedTuple

from cose212_checker.hosts.scala.blocks import Blocks, Surroundings
from cose212_checker.hosts.scala.expressions import Definition, ExpressionReader, Setting, Written
from cose212_checker.hosts.scala.name_sets import NAME_SETS, as_scala
from cose212_checker.hosts.scala.scanner import Token, read_tokens
from cose212_parser.languages import FAE, LFAE, Language, Mode
from cose212_parser.positions import LineIndex

ENTRY_POINTS: dict[str, tuple[Language | None, Mode]] = {
    "Expr": (None, "static"),
    "eval": (None, "static"),
    "evalDS": (None, "dynamic"),
    "evalN": (LFAE, "static"),
    "evalCBR": (None, "reference"),
    "evalCPS": (FAE, "static"),  # it checks a callee first, as FAE does
    "evalK": (None, "static"),
}
"""The functions that take a program, and how each reads it. None is the assignment's language."""
_QUOTED_NAME = re.compile(r'"(\w+)"')
_TESTS = ("test", "testExc")
_POSTPONES = "afterAllPass"
"""The course runs its argument once the other tests pass, and gives that value."""


class Demand(IntEnum):
    """How much the Scala code around a program relies on it."""

    NOTHING = 0
    """It cannot be known, so nothing is reported."""
    AS_TESTED = 1
    """It does what its test expects, and may be faulty on purpose."""
    PARSES = 2
    RUNS = 3


class Expectation(NamedTuple):
    word: Token
    """`test` or `testExc`."""
    start: int
    end: int
    """The argument that states the result. Where there is none, the empty place for it."""
    value: Written | None
    names: tuple[str, str] | None = None
    """Of a test such as `freeIds`: that word, and the expected set as `as_scala` writes it."""


class Call(NamedTuple):
    entry: str
    program: Written
    expectation: Expectation | None
    demand: Demand
    """What it must do if the expectation is missing, or cannot be worked out."""


class Outline:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.lines = LineIndex(text)
        self.tokens, self.comments = read_tokens(text)
        self.definitions: list[Definition] = []
        self.calls: list[Call] = []
        self.test_count = 0
        """With those that cannot be read."""
        self._blocks = Blocks(self.tokens)
        setting = Setting(name, self.lines.newline, self._blocks.look_up)
        self._reader = ExpressionReader(self.tokens, setting)
        self._text = self._reader.text
        for index, token in enumerate(self.tokens[:-1]):
            self._blocks.advance(index)
            if token.kind != "name":
                continue
            if self._text(index - 1) in ("val", "var", "def"):
                self._read_definition(index)
            elif token.text in ENTRY_POINTS and not self._blocks.defines(token.text):
                self._read_call(index)
            elif token.text in _TESTS and self._text(index + 1) == "(":
                self.test_count += self._text(index - 1) != "."

    def _read_definition(self, index: int) -> None:
        definition = Definition(self._text(index), self.name, self._blocks.template)
        if self._text(index - 1) == "var" or self._reader.read_definition(index + 1, definition):
            self.definitions.append(definition)
        self._blocks.define(definition.name, definition)

    def _read_call(self, index: int) -> None:
        start = index
        if self._text(index - 1) == ".":
            start -= 2
            if self._text(start) not in ("Implementation", "kuplrg"):
                return
        program = self._reader.argument(index + 2) if self._text(index + 1) == "(" else None
        if program is None:
            return
        closer = self._after_comma(program.following)
        if self._text(closer) != ")":
            return
        if self._text(start - 2) == _POSTPONES:
            outer = self._after_comma(closer + 1)
            if self._text(start - 1) + self._text(outer) in ("()", "{}"):
                start, closer = start - 2, outer
        entry = self._text(index)
        is_run = entry != "Expr"
        expectation = self._test_around(start, closer) if is_run else self._name_test(start, closer)
        self.calls.append(Call(entry, program, expectation, self._demand_at(start, entry)))

    def _after_comma(self, index: int) -> int:
        return index + (self._text(index) == ",")

    def _test_around(self, start: int, closer: int) -> Expectation | None:
        """The test whose first argument runs from the token `start` to the token `closer`."""
        name = self._text(start - 2)
        if name not in _TESTS or self._text(start - 1) != "(":
            return None
        word, call_end = self.tokens[start - 2], self.tokens[closer].end
        following = [self._text(closer + step) for step in (1, 2)]
        if following[0] == ")" or following in ([",", ")"], [",", "weight"]):
            return Expectation(word, call_end, call_end, None) if name == "testExc" else None
        if following[0] != ",":
            return None
        is_named = self._text(closer + 3) == "="
        value = self._reader.argument(closer + (4 if is_named else 2))
        return value and Expectation(word, self.tokens[closer + 2].start, value.end, value)

    def _name_test(self, start: int, closer: int) -> Expectation | None:
        """`test(freeIds(Expr(…)), Set("a", "b"))`, whose `Expr` runs from `start` to `closer`."""
        word, asked = self._text(start - 4), self._text(start - 2)
        first = self._after_comma(closer + 1) + 2
        opening = [self._text(first + step) for step in (-2, -1, 0, 1)]
        if word != "test" or asked not in NAME_SETS or opening != [")", ",", "Set", "("]:
            return None
        index, names = first + 2, list[str]()
        while name := _QUOTED_NAME.match(self.lines.text, self.tokens[index].start):
            index = self._after_comma(index + 1)
            names.append(name[1])
        if self._text(index) != ")" or self._text(index + 1) not in (",", ")"):
            return None
        span = self.tokens[first].start, self.tokens[index].end
        return Expectation(self.tokens[start - 4], *span, None, (asked, as_scala(names)))

    def _demand_at(self, start: int, entry: str) -> Demand:
        surroundings, before = self._blocks.surroundings, self._text(start - 1)
        if surroundings is Surroundings.CATCHING or before == "try":
            return Demand.NOTHING
        if entry == "Expr":
            return Demand.PARSES  # its names may get their values elsewhere
        if surroundings is Surroundings.UNKNOWN_CALL:
            return Demand.NOTHING
        is_put_aside = before in ("=", "=>") or self._text(start - 2) == "test"
        return Demand.PARSES if is_put_aside else Demand.RUNS
