"""Follows a Scala file's blocks, to know which string a name stands for and what surrounds a call.

Where that takes more of Scala than brackets and indentation, the name stands for nothing.
"""

import re
from dataclasses import dataclass
from enum import IntEnum

from cose212_checker.hosts.scala.expressions import Definition, Member
from cose212_checker.hosts.scala.scanner import Token
from cose212_parser.tokens import OPENER_OF

_BEFORE_INDENTED_BLOCK = frozenset(
    {":", "=", "=>", "<-", "catch", "do", "else", "finally", "for", "match", "then", "try", "with"}
    | {"yield"}
)
_CONTINUE_A_STATEMENT = frozenset({".", "{", "catch", "do", "else", "finally", "then", "yield"})
_AFTER_BOUND_NAME = frozenset({":", "=>", "<-", "=", "@"})
_SHOW_OR_COMPARE = frozenset({"", "test", "check", "assert", "print", "println", "afterAllPass"})
_MOST_OWNERS = 200
_CATCHES = re.compile(r"^try|exc|intercept|throw|catch|fail|error|reject", re.IGNORECASE)


class Surroundings(IntEnum):
    PLAIN = 0
    UNKNOWN_CALL = 1
    CATCHING = 2
    """Inside `try`, `testExc` or something named like them, where a failure may be the point."""


@dataclass(slots=True, eq=False, repr=False)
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
    template: str | None
    """The class or object whose body it is. Empty for the file."""


class Blocks:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._open = [_Block("file", "", 0, 0, 0, Surroundings.PLAIN, [], "")]
        self._open_brackets = dict.fromkeys(OPENER_OF.values(), 0)
        self._just_closed = self._open[0]
        self._indent = 0
        self._in_pattern = False
        self._definitions: dict[str, list[tuple[_Block, Definition | None]]] = {}
        self._last_bound: dict[str, int] = {}
        """Where each name last was a parameter or part of a pattern."""
        self._names_in_parentheses: list[int] = []
        self._owners = frozenset([""])
        """The classes and objects whose members may be named without them."""
        self._lists_owners = False
        self._awaiting_body: dict[_Block, str] = {}
        """The class or object whose heading was read last, by the block that it stands in."""

    @property
    def surroundings(self) -> Surroundings:
        return self._open[-1].surroundings

    @property
    def template(self) -> str | None:
        return self._open[-1].template

    def define(self, name: str, definition: Definition | None) -> None:
        self._open[-1].defined.append(name)
        self._definitions.setdefault(name, []).append((self._open[-1], definition))

    def defines(self, name: str) -> bool:
        return bool(self._definitions.get(name))

    def look_up(self, name: str) -> Definition | Member | None:
        if not self.defines(name):
            return None if name in self._last_bound else Member(name, self._owners)
        block, definition = self._definitions[name][-1]
        return None if self._last_bound.get(name, -1) >= block.statement_start else definition

    def advance(self, index: int) -> None:
        """Take in one token. Call this for each but the last, in order."""
        token = self._tokens[index]
        if token.indent is not None:
            self._start_line(index, token.indent)
        if token.kind in self._open_brackets:
            self._open_brackets[token.kind] += 1
            self._push(token.kind, index)
        elif token.kind in OPENER_OF:
            self._close(OPENER_OF[token.kind], index)
        elif token.kind == "name":
            self._see_name(index)
        elif token.text in ("=>", "=", ";"):
            self._in_pattern = False

    def _start_line(self, index: int, indent: int) -> None:
        self._in_pattern = self._lists_owners = False
        while not self._open[-1].bracket and indent <= self._open[-1].indent:
            self._pop()
        previous = self._tokens[index - 1]
        ends_condition = previous.kind in OPENER_OF and self._just_closed.owner in ("for", "if")
        if indent > self._indent and (previous.text in _BEFORE_INDENTED_BLOCK or ends_condition):
            self._push("", index)
        elif self._tokens[index].text not in _CONTINUE_A_STATEMENT and not (
            ends_condition or previous.text in _BEFORE_INDENTED_BLOCK
        ):
            self._open[-1].statement_start = index
            if self._tokens[index].text not in ("extends", "with"):
                self._awaiting_body.pop(self._open[-1], None)
        self._indent = indent

    def _see_name(self, index: int) -> None:
        name, before = self._tokens[index].text, self._tokens[index - 1].text
        if before in ("val", "var", "def"):
            return
        if before in ("class", "object", "trait"):
            self._awaiting_body = {self._open[-1]: name}
            self._add_owner(name)
            return
        if self._lists_owners and name[0].isupper():
            self._add_owner(name)
            return
        self._lists_owners |= name in ("import", "extends")
        if self._in_pattern or self._tokens[index + 1].text in _AFTER_BOUND_NAME:
            self._last_bound[name] = index
        elif self._open[-1].bracket == "(":
            self._names_in_parentheses.append(index)
        self._in_pattern |= name == "case"

    def _add_owner(self, name: str) -> None:
        if len(self._owners) < _MOST_OWNERS:
            self._owners |= {name}

    def _push(self, bracket: str, index: int) -> None:
        before = self._tokens[index - 1]
        owner = before.text if before.kind == "name" else ""
        if before.kind in OPENER_OF:
            owner = self._just_closed.owner  # as in `intercept[Error] {`
        elif before.text == ":":
            owner = self._tokens[index - 2].text
        here = Surroundings.PLAIN
        if _CATCHES.search(owner):
            here = Surroundings.CATCHING
        elif bracket == "(" and owner not in _SHOW_OR_COMPARE:
            here = Surroundings.UNKNOWN_CALL
        surroundings = max(here, self.surroundings)
        template = self._awaiting_body.pop(self._open[-1], None) if bracket in ("", "{") else None
        self._open.append(
            _Block(bracket, owner, index, index, self._indent, surroundings, [], template)
        )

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
