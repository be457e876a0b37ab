"""Follows a Scala file's blocks, to know which string a name stands for and what surrounds a call.

Where that takes more of Scala than brackets and indentation, the name stands for nothing.
"""

import re
from collections.abc import Sequence
from enum import IntEnum

from cose212_checker.hosts.embedding import Piece
from cose212_checker.hosts.scala_tokens import Token
from cose212_parser.records import record

_OPENERS = {")": "(", "]": "[", "}": "{"}
_BEFORE_INDENTED_BLOCK = frozenset(
    {":", "=", "=>", "<-", "catch", "do", "else", "finally", "for", "match", "then", "try", "with"}
    | {"yield"}
)
_CONTINUE_A_STATEMENT = frozenset({".", "{", "catch", "do", "else", "finally", "then", "yield"})
_AFTER_BOUND_NAME = frozenset({":", "=>", "<-", "=", "@"})
_SHOW_OR_COMPARE = frozenset({"", "test", "check", "assert", "print", "println"})
_CATCHES = re.compile(r"^try|exc|intercept|throw|catch|fail|error|reject", re.IGNORECASE)


class Surroundings(IntEnum):
    PLAIN = 0
    UNKNOWN_CALL = 1
    CATCHING = 2
    """Inside `try`, `testExc` or something named like them, where a failure may be the point."""


@record
class _Block:
    bracket: str
    """Empty for a block made by indentation."""
    owner: str
    """The word before it."""
    start: int
    statement_start: int
    """Indexes of tokens."""
    indent: int
    """Of the line that opened it."""
    surroundings: Surroundings
    defined: list[str]


class Blocks:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._open = [_Block("file", "", 0, 0, 0, Surroundings.PLAIN, [])]
        self._open_brackets = dict.fromkeys(_OPENERS.values(), 0)
        self._just_closed = self._open[0]
        self._indent = 0
        self._in_pattern = False
        self._definitions: dict[str, list[tuple[_Block, Sequence[Piece] | None]]] = {}
        self._last_bound: dict[str, int] = {}
        """Where each name last was a parameter or part of a pattern."""
        self._names_in_parentheses: list[int] = []

    @property
    def surroundings(self) -> Surroundings:
        return self._open[-1].surroundings

    def define(self, name: str, string: Sequence[Piece] | None) -> None:
        self._open[-1].defined.append(name)
        self._definitions.setdefault(name, []).append((self._open[-1], string))

    def defines(self, name: str) -> bool:
        return bool(self._definitions.get(name))

    def look_up(self, name: str) -> Sequence[Piece] | None:
        if not self.defines(name):
            return None
        block, string = self._definitions[name][-1]
        return None if self._last_bound.get(name, -1) >= block.statement_start else string

    def advance(self, index: int) -> None:
        """Take in one token. Call this for each but the last, in order."""
        token = self._tokens[index]
        if token.indent is not None:
            self._start_line(index, token.indent)
        if token.kind in self._open_brackets:
            self._open_brackets[token.kind] += 1
            self._push(token.kind, index)
        elif token.kind in _OPENERS:
            self._close(_OPENERS[token.kind], index)
        elif token.kind == "name":
            self._see_name(index)
        elif token.text in ("=>", "=", ";"):
            self._in_pattern = False

    def _start_line(self, index: int, indent: int) -> None:
        self._in_pattern = False
        while not self._open[-1].bracket and indent <= self._open[-1].indent:
            self._pop()
        previous = self._tokens[index - 1]
        ends_condition = previous.kind in _OPENERS and self._just_closed.owner in ("for", "if")
        if indent > self._indent and (previous.text in _BEFORE_INDENTED_BLOCK or ends_condition):
            self._push("", index)
        elif self._tokens[index].text not in _CONTINUE_A_STATEMENT and not (
            ends_condition or previous.text in _BEFORE_INDENTED_BLOCK
        ):
            self._open[-1].statement_start = index
        self._indent = indent

    def _see_name(self, index: int) -> None:
        name, before = self._tokens[index].text, self._tokens[index - 1].text
        if before in ("val", "var", "def"):
            return
        if self._in_pattern or self._tokens[index + 1].text in _AFTER_BOUND_NAME:
            self._last_bound[name] = index
        elif self._open[-1].bracket == "(":
            self._names_in_parentheses.append(index)
        self._in_pattern |= name == "case"

    def _push(self, bracket: str, index: int) -> None:
        before = self._tokens[index - 1]
        owner = before.text if before.kind == "name" else ""
        if before.kind in _OPENERS:
            owner = self._just_closed.owner  # as in `intercept[Error] {`
        elif before.text == ":":
            owner = self._tokens[index - 2].text
        here = Surroundings.PLAIN
        if _CATCHES.search(owner):
            here = Surroundings.CATCHING
        elif bracket == "(" and owner not in _SHOW_OR_COMPARE:
            here = Surroundings.UNKNOWN_CALL
        surroundings = max(here, self.surroundings)
        self._open.append(_Block(bracket, owner, index, index, self._indent, surroundings, []))

    def _close(self, bracket: str, index: int) -> None:
        if not self._open_brackets[bracket]:
            return
        while (block := self._pop()).bracket != bracket:
            pass
        self._just_closed = block
        # What follows, such as the body of a `def`, is indented from where the bracket opened.
        self._indent = min(self._indent, block.indent)
        after = self._tokens[index + 1].text
        if after in ("=>", "<-") or (after == "=" and block.owner in ("val", "var")):
            self._bind_pattern(block, is_definition=after == "=")

    def _bind_pattern(self, block: _Block, *, is_definition: bool) -> None:
        names = self._names_in_parentheses
        while names and names[-1] > block.start:
            name = self._tokens[names.pop()].text
            if is_definition:
                self.define(name, None)
            else:
                self._last_bound[name] = block.start

    def _pop(self) -> _Block:
        block = self._open.pop()
        if block.bracket:
            self._open_brackets[block.bracket] -= 1
        for name in block.defined:
            self._definitions[name].pop()
        return block
