"""What both grammars stand on: a place in the tokens, and what to do where they are wrong.

A grammar runs in one of two ways. On trial it stops at the first token that fits nowhere, so
that `repair` can look for the best edit. Otherwise it reports the token and carries on.
"""

from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from cose212_parser.foreign.spellings import TYPE_NAMES
from cose212_parser.languages import Language
from cose212_parser.limits import MAX_NESTING
from cose212_parser.problems import Edit, Fix, Problem
from cose212_parser.tokens import BRACKETS, CLOSING_BRACKETS, Cut, Token
from cose212_parser.tree import Binding, Expr, Hole, Let, Node, Pattern, PHole, PName, Rec

_LONGEST_SEARCH = 300
"""In tokens, so that nested forms take no quadratic time."""


class Open(NamedTuple):
    """A construct that began at token `index` and waits for the token `closer`."""

    index_of_opener: int
    closer: str


class Obstacle(NamedTuple):
    """A token that fits nowhere."""

    at: int
    expected: str
    """A kind of token, or `expression` or `pattern`."""
    open: Sequence[Open]
    """Outermost first."""


class Stuck(Exception):
    def __init__(self, obstacle: Obstacle) -> None:
        self.obstacle = obstacle


class FarEnough(Exception):
    """A trial has come far enough past its repair to trust it."""


class TooDeep(Exception):
    def __init__(self, token: Token) -> None:
        self.token = token


class Cursor:
    def __init__(
        self, text: str, tokens: list[Token], language: Language, start: int, on_trial: bool
    ) -> None:
        self.text = text
        self.tokens = tokens
        self.language = language
        self.index = start
        self.token = tokens[start]
        self.last_end = self.token.start
        self.on_trial = on_trial
        self.errors: list[Problem] = []
        """Forms of other languages, which a grammar reads and reports by itself."""
        self.obstacles: list[Obstacle] = []
        self.cut_short: list[Obstacle] = []
        """What was still expected at a `Cut`."""
        self.open: list[tuple[int, str]] = []
        self.closed: list[tuple[int, str, int]] = []
        """The opener, the closer's kind and the closer of each finished construct."""
        self.on_top_level: Callable[[int], None] = lambda index: None
        """Told where each outermost binding ends, since a parse can start again from there."""
        self._brackets = 0
        self._bodies = 0

    # The grammar's part

    def expression(self) -> Expr:
        raise NotImplementedError

    def at_binding(self) -> bool:
        raise NotImplementedError

    def bindings(self) -> tuple[list[Binding], bool]:
        """One `val`, `def` or `let` with its terminator, and whether it is recursive."""
        raise NotImplementedError

    # Whole programs and chains

    def program(self) -> Expr:
        parts = [self.chain(outermost=True)]
        while self.token.kind != "end":
            self.stuck("end")
            # Skip to where a binding starts: anything less is likely the same mistake again.
            self.advance()
            while self.token.kind != "end" and not self.at_binding():
                self.advance()
            if self.token.kind != "end":
                parts.append(self.chain())
        return parts[0] if len(parts) == 1 else Hole(parts[0].start, parts[-1].end, parts)

    def chain(self, outermost: bool = False) -> Expr:
        """Bindings, then their body. A loop, since a chain can be as long as the file."""
        links = []
        self._bodies -= outermost  # the program's own bindings are inside nothing
        while self.at_binding():
            links.append(self.bindings())
            if outermost:
                self.on_top_level(self.index)
        self._bodies += outermost
        body = self.expression()
        for bindings, is_recursive in reversed(links):
            if is_recursive:
                body = Rec(bindings[0].start, body.end, bindings, body)
            else:
                body = Let(bindings[0].start, body.end, bindings[0], body)
        return body

    def body(self) -> Expr:
        """An expression inside another construct."""
        self.enter_body()
        inner = self.expression()
        self._bodies -= 1
        return inner

    def enter_body(self) -> None:
        self._bodies += 1
        if self._bodies > MAX_NESTING:
            raise TooDeep(self.token)

    def leave_body(self) -> None:
        self._bodies -= 1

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

    def mentions(self, first: int, names: Container[str]) -> bool:
        """Whether one of these names is among the tokens that were read since token `first`."""
        read = self.tokens[first : min(self.index, first + _LONGEST_SEARCH)]
        return any(token.text in names for token in read)

    def space_after(self, offset: int) -> str:
        """What keeps a word that an edit puts before `offset` apart from the text there."""
        return "" if self.text[offset : offset + 1].isspace() else " "

    def accept(self, kind: str) -> bool:
        if self.token.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str) -> None:
        if self.token.kind == kind:
            self.advance()
            return
        self.stuck(kind)
        if self.peek().kind == kind and not isinstance(self.token, Cut):
            self.advance()
            self.advance()

    def begin(self, closer: str) -> Token:
        """Take the token that opens a construct."""
        self.open.append((self.index, closer))
        return self.advance()

    def finish(self, then_await: str | None = None) -> None:
        """Take the token that the innermost construct waits for."""
        opener, closer = self.open[-1]
        self.closed.append((opener, closer, self.index))
        self.expect(closer)
        if then_await is None:
            self.open.pop()
        else:
            self.open[-1] = (opener, then_await)

    def finish_word(self, word: str) -> None:
        """Like `finish`, for a closing word that this language may take for a name."""
        if self.token.kind == "name" and self.token.text == word:
            self.advance()
            self.open.pop()
        else:
            self.finish()

    def open_bracket(self, closer: str) -> Token:
        self._brackets += 1
        if self._brackets > MAX_NESTING and self.peek().kind != closer:
            raise TooDeep(self.token)
        return self.begin(closer)

    def close_bracket(self) -> None:
        self._brackets -= 1
        self.finish()

    def binder(self) -> Pattern:
        """A place where only a name may stand."""
        token = self.token
        if token.kind == "name":
            self.advance()
            return PName(token.start, token.end, token.text)
        if not self.accept("hole"):
            self.stuck("name")
        return PHole(self.last_end, self.last_end)

    # Mistakes

    def skip_until(self, *kinds: str) -> None:
        """Skip to one of `kinds` outside brackets, or to a bracket that closes an earlier one."""
        depth = 0
        while (kind := self.token.kind) != "end":
            if depth == 0 and (kind in kinds or kind in CLOSING_BRACKETS):
                return
            depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
            self.advance()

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

    def missing_expression(self) -> Expr:
        token = self.token
        if token.kind in ("hole", "literal"):  # a repair or the lexer has reported it
            self.advance()
            return Hole(token.start, token.end)
        self.stuck("expression")
        start = self.last_end
        if self.token.kind == "unknown":
            self.advance()
        return Hole(start, self.last_end)

    def foreign(
        self,
        message: str,
        start: int,
        end: int,
        title: str = "",
        edits: Sequence[Edit] = (),
        *,
        safe: bool = True,
        code: str = "foreign-syntax",
    ) -> None:
        fixes = [Fix(title, safe, edits)] if edits else []
        self.errors.append(Problem(code, message, start, end, fixes))

    def respell(self, token: Token, spelling: str, why: str) -> None:
        """Report a token that this language spells otherwise."""
        title = f"Replace `{token.text}` with `{spelling}`"
        edit = Edit(token.start, token.end, spelling)
        self.foreign(why, token.start, token.end, title, [edit])

    def annotation(self) -> Edit | None:
        """Skip `: Type` before a `=`, a `,` or a bracket, and give the edit that removes it."""
        if self.token.kind != ":":
            return None
        depth, wants_type = 0, True
        for ahead in range(1, 100):
            token = self.peek(ahead)
            kind = token.kind
            if kind in ("(", "[", "<"):
                depth, wants_type = depth + 1, True
            elif kind in (")", "]", ">") and depth:
                depth, wants_type = depth - 1, False
            elif kind in ("name", "literal") and (wants_type or self.language.grammar == "fsharp"):
                wants_type = False
            elif kind in ("=>", "->", "*") or token.text == "'" or (kind == "," and depth):
                wants_type = True
            else:
                break
        if wants_type or kind not in ("=", ",", ")", "{"):
            return None
        start = self.last_end
        for _ in range(ahead):
            self.advance()
        return Edit(start, self.last_end, "")

    def reject_annotation(self) -> None:
        colon, word = self.token, self.peek().text
        if not (removal := self.annotation()):
            return
        message = f"{self.language.name} has no type annotations. None of the five languages"
        message += " has types: a value is checked when it is used."
        is_type = word in TYPE_NAMES - {"list"} or word[:1].isupper() or word.startswith("'")
        may_be_cons = "::" in self.language.operators and not is_type
        fixes = [Fix("Remove the type", not may_be_cons, [removal])]
        if may_be_cons:
            message += " To put an item before a list, write `::`."
            cons = Fix("Replace `:` with `::`", False, [Edit(colon.start, colon.end, "::")])
            fixes.insert(self.token.kind == "=", cons)
        self.errors.append(Problem("foreign-syntax", message, colon.start, removal.end, fixes))

    def may_be_several(self, parameter: Pattern, body_start: int) -> bool:
        """Whether a parameter is unused but its letters are not, as in `λxy.x`."""
        name = self.source(parameter)
        return self.mentions(body_start, set(name)) and not self.mentions(body_start, {name})
