"""The grammar of MiniFSharp's patterns.

pattern = cons { "," cons }
cons    = atom [ "::" cons ]
atom    = number | "true" | "false" | name | "None" | "Some" atom
        | "(" [pattern] ")" | "[" [pattern { ";" pattern }] "]"
"""

from cose212_parser.foreign.spellings import TYPE_NAMES
from cose212_parser.grammar.cursor import Cursor
from cose212_parser.integers import read_integer
from cose212_parser.tokens import PATTERN_STARTS
from cose212_parser.tree import (
    Pattern,
    PBool,
    PCons,
    PGroup,
    PHole,
    PList,
    PName,
    PNum,
    POption,
    PTuple,
)


class PatternGrammar(Cursor):
    def parameters(self) -> list[Pattern]:
        parameters = [self.pattern()]
        while self.token.kind in PATTERN_STARTS:
            parameters.append(self.pattern())
        return parameters

    def pattern(self) -> Pattern:
        first = self._cons()
        if self.token.kind != ",":
            return first
        items = [first]
        while self.accept(","):
            items.append(self._cons())
        return PTuple(first.start, items[-1].end, items)

    def _cons(self) -> Pattern:
        head = self._atom()
        if self.token.kind == ":" and self._at_annotation():
            self.reject_annotation()
        if not self.accept("::"):
            return head
        tail = self._cons()
        return PCons(head.start, tail.end, head, tail)

    def _at_annotation(self) -> bool:
        """`(n: int)` has a type, but `(x : xs)` lacks a colon."""
        if not self.open or self.open[-1][1] != ")":
            return False
        word = self.peek().text
        return word in TYPE_NAMES or not word.islower() or self.peek(2).kind != ")"

    def _atom(self) -> Pattern:
        token = self.token
        kind = token.kind
        if kind == "name":
            self.advance()
            return PName(token.start, token.end, token.text)
        if kind == "number":
            self.advance()
            return PNum(token.start, token.end, read_integer(token.text))
        if kind == "true" or kind == "false":
            self.advance()
            return PBool(token.start, token.end, kind == "true")
        if kind == "None" or kind == "Some":
            return self._option_pattern()
        if kind == "(":
            return self._group_pattern()
        if kind == "[":
            return self._list_pattern()
        return self._wrong_pattern()

    def _option_pattern(self) -> Pattern:
        keyword = self.advance()
        if keyword.kind == "None":
            return POption(keyword.start, keyword.end, None)
        self.enter_body()
        content = self._atom()
        self.leave_body()
        return POption(keyword.start, content.end, content)

    def _group_pattern(self) -> Pattern:
        start = self.open_bracket(")").start
        inner = None if self.token.kind == ")" else self.aliased(self.pattern())
        self.close_bracket()
        if inner is None:
            return PTuple(start, self.last_end, [])
        return PGroup(start, self.last_end, inner)

    def _list_pattern(self) -> Pattern:
        start = self.open_bracket("]").start
        items = [] if self.token.kind == "]" else [self.pattern()]
        while items and self.accept(";"):
            items.append(self.pattern())
        self.close_bracket()
        return PList(start, self.last_end, items)

    def aliased(self, pattern: Pattern) -> Pattern:
        """F#'s `pattern as name`."""
        if self.token.text != "as" or self.peek().kind != "name":
            return pattern
        keyword = self.advance()
        name = self.binder()
        message = "MiniFSharp has no `as` patterns; F# has. Bind the whole value to a name first,"
        self.foreign(message + " then match that name.", keyword.start, name.end)
        return PHole(pattern.start, name.end, [pattern, name])

    def _wrong_pattern(self) -> Pattern:
        token = self.token
        if token.kind == "-" and self.peek().kind == "number":
            self.advance()
            self.advance()
            message = "A pattern cannot be a negative number. Bind the value to a name, and"
            message += " compare it with `if`."
            self.foreign(message, token.start, self.last_end, code="syntax-error")
        elif token.kind in ("hole", "literal"):
            self.advance()
        else:
            self.stuck("pattern")
            return PHole(self.last_end, self.last_end)
        return PHole(token.start, self.last_end)
