"""What both grammars stand on: a place in the tokens, and the constructs that are open there.

A grammar runs in one of two ways. On trial it stops at the first token that fits nowhere, so
that `recovery` can look for the best edit. Otherwise it notes the token and carries on.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from cose212_parser.languages import Form
from cose212_parser.limits import MAX_NESTING
from cose212_parser.problems import Problem
from cose212_parser.program import Program
from cose212_parser.tokens import OPENER_OF, Cut, Token
from cose212_parser.tree import (
    Binary,
    Binding,
    Expr,
    Hole,
    Let,
    Namespace,
    Node,
    Pattern,
    PHole,
    PName,
    Rec,
    Type,
)
from cose212_parser.type_tree import Enum, THole

_Part = TypeVar("_Part")


class Definition(NamedTuple):
    """One `val`, `def`, `let` or `enum`, up to its terminator."""

    bindings: list[Binding]
    is_recursive: bool
    enum: tuple[Token, Pattern] | None = None
    """Its keyword and its name."""


class Open(NamedTuple):
    """A construct that has begun, and waits for the token `closer`."""

    index_of_opener: int
    closer: str


class Obstacle(NamedTuple):
    """A token that fits nowhere."""

    at: int
    expected: str
    """A kind of token, or `expression`, `pattern` or `type`."""
    open: Sequence[Open]
    """Outermost first."""


class Stuck(Exception):
    def __init__(self, obstacle: Obstacle) -> None:
        self.obstacle = obstacle


class TooDeep(Exception):
    def __init__(self, token: Token) -> None:
        self.token = token


class Cursor:
    def __init__(self, program: Program, tokens: list[Token], start: int = 0) -> None:
        self.text = program.text
        self.language = language = program.language
        self.features = language.features
        self.levels = language.levels
        self.prefixes = language.prefixes
        self.tokens = tokens
        self.index = start
        self.token = tokens[start]
        self.last_end = self.token.start
        self.on_trial = True
        self.errors: list[Problem] = []
        """Of the forms that were read although the language lacks them."""
        self.obstacles: list[Obstacle] = []
        self.cut_short: list[Obstacle] = []
        """What was still expected at a `Cut`."""
        self.open: list[tuple[int, str]] = []
        self.closed: list[tuple[int, str, int]] = []
        """The opener, the closer's kind and the closer of each finished construct."""
        self.on_top_level: Callable[[int], None] = lambda index: None
        """Told where each outermost definition ends, since a parse can start again from there."""
        self._brackets = 0
        self._bodies = 0

    # The productions that differ

    def expression(self) -> Expr:
        raise NotImplementedError

    def at_definition(self) -> bool:
        raise NotImplementedError

    def definition(self) -> Definition:
        raise NotImplementedError

    # The productions that both have

    def program(self) -> Expr:
        parts = [self.chain(outermost=True)]
        while self.token.kind != "end":
            self.stuck("end")
            # Skip to where a definition starts: anything less is likely the same mistake again.
            self.advance()
            while self.token.kind != "end" and not self.at_definition():
                self.advance()
            if self.token.kind != "end":
                parts.append(self.chain())
        return parts[0] if len(parts) == 1 else Hole(parts[0].start, parts[-1].end, parts)

    def chain(self, outermost: bool = False) -> Expr:
        """chain = { definition } expr. A loop, since a chain can be as long as the file."""
        definitions = []
        self._bodies -= outermost  # the program's own definitions are inside nothing
        while self.at_definition():
            definitions.append(self.definition())
            if outermost:
                self.on_top_level(self.index)
        self._bodies += outermost
        body = self.expression()
        for bindings, is_recursive, enum in reversed(definitions):
            if enum:
                body = Enum(enum[0].start, body.end, bindings, body, enum[1])
            elif is_recursive:
                body = Rec(bindings[0].start, body.end, bindings, body)
            else:
                body = Let(bindings[0].start, body.end, bindings[0], body)
        return body

    def body(self) -> Expr:
        """An expression inside another construct."""
        return self.nested(self.expression)

    def nested(self, production: Callable[[], _Part]) -> _Part:
        self._bodies += 1
        if self._bodies > MAX_NESTING:
            raise TooDeep(self.token)
        part = production()
        self._bodies -= 1
        return part

    def operation(self, left: Expr, operator: Token, right: Expr) -> Expr:
        return Binary(left.start, right.end, operator.kind, operator.start, left, right)

    def binder(self, namespace: Namespace = "variable") -> Pattern:
        """A place where only a name may stand."""
        token = self.token
        if token.kind == "name":
            return PName(self.advance().start, token.end, token.text, namespace)
        if not self.accept("hole"):
            self.stuck("name")
        return PHole(self.last_end, self.last_end)

    def separated(self, closer: str, item: Callable[[], _Part], comma: str = ",") -> list[_Part]:
        """list = opener [item { comma item }] closer"""
        self.open_bracket(closer)
        items = [] if self.token.kind == closer else [item()]
        while items and self.accept(comma):
            items.append(item())
        self.close_bracket()
        return items

    # Tokens

    def advance(self) -> Token:
        token = self.token
        if token.kind != "end":
            self.index += 1
            self.token = self.tokens[self.index]
            self.last_end = token.end
        return token

    def peek(self, ahead: int = 1) -> Token:
        try:
            return self.tokens[self.index + ahead]
        except IndexError:
            return self.tokens[-1]

    def source(self, node: Node) -> str:
        return self.text[node.start : node.end]

    def accept(self, kind: str) -> bool:
        if self.token.kind != kind:
            return False
        self.advance()
        return True

    def require(self, kind: str) -> bool:
        """Like `expect`, but it leaves the token, and says whether it is there."""
        if self.token.kind != kind:
            self.stuck(kind)
        return self.token.kind == kind

    def expect(self, kind: str) -> None:
        if self.token.kind == kind:
            self.advance()
            return
        self.stuck(kind)
        if self.peek().kind == kind and not isinstance(self.token, Cut):
            self.advance()
            self.advance()

    # Open constructs

    def begin(self, closer: str) -> Token:
        """Take the token that opens a construct."""
        self.open.append((self.index, closer))
        return self.advance()

    @property
    def awaited(self) -> str | None:
        """The token that the innermost construct waits for."""
        return self.open[-1][1] if self.open else None

    def finish(self, then_await: str | None = None) -> None:
        """Take the token that the innermost construct waits for."""
        opener, closer = self.open[-1]
        self.closed.append((opener, closer, self.index))
        self.expect(closer)
        if then_await is None:
            self.open.pop()
        else:
            self.open[-1] = (opener, then_await)

    def finish_without_closer(self) -> None:
        self.closed.append((*self.open.pop(), self.index))

    def finish_definition(self) -> None:
        if Form.OPTIONAL_SEMICOLON in self.features and self.token.kind != ";":
            self.finish_without_closer()
        else:
            self.finish()

    def open_bracket(self, closer: str) -> Token:
        """Take the bracket that this one closes."""
        self._brackets += 1
        if self._brackets > MAX_NESTING and self.peek().kind != closer:
            raise TooDeep(self.token)
        is_there = self.require(OPENER_OF[closer])
        self.open.append((self.index, closer))
        return self.advance() if is_there else self.token

    def close_bracket(self) -> None:
        self._brackets -= 1
        self.finish()

    # Obstacles

    def stuck(self, expected: str, at: int | None = None) -> None:
        at = self.index if at is None else at
        # All of the open constructs on trial; later, with thousands of obstacles, the innermost.
        kept = self.open if self.on_trial else self.open[-1:]
        obstacle = Obstacle(at, expected, [Open(*entry) for entry in kept])
        if isinstance(self.tokens[at], Cut) and expected != "end":
            self.cut_short.append(obstacle)
        elif self.on_trial:
            raise Stuck(obstacle)
        else:
            self.obstacles.append(obstacle)

    def repeated(self, label: Node) -> None:
        """A field stands twice in a record."""
        self.stuck("name", self.index - 1)

    def missing_expression(self) -> Expr:
        token = self.token
        if token.kind in ("hole", "literal"):  # a repair or the lexer has reported it
            return Hole(self.advance().start, token.end)
        self.stuck("expression")
        start = self.last_end
        self.accept("unknown")
        return Hole(start, self.last_end)

    def missing_type(self) -> Type:
        if not self.accept("hole"):
            self.stuck("type")
        return THole(self.last_end, self.last_end)

    def missing_pattern(self) -> Pattern:
        token = self.token
        if token.kind in ("hole", "literal"):
            return PHole(self.advance().start, token.end)
        self.stuck("pattern")
        return PHole(self.last_end, self.last_end)
