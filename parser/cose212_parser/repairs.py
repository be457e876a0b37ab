"""Where a parse stuck, and a small change to the tokens that may get it further."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from cose212_parser.grammar.cursor import Obstacle
from cose212_parser.languages import Language
from cose212_parser.layout import Layout
from cose212_parser.problems import Edit
from cose212_parser.tokens import BINDERS, CLOSING_BRACKETS, OPERAND_ENDS

Role = Literal["closer", "cut", "opener", "operand", "link", "delete", "replace", "name"]
Confidence = Literal["sure", "likely", "guess"]


class Habit(NamedTuple):
    """A known way to go wrong, which has its own words."""

    message: str
    length: int = 1
    """How many tokens it takes."""
    rewrite: str | None = None
    """The text that should stand in their place, if any can."""
    code: str = "foreign-syntax"
    more_edits: Sequence[Edit] = ()
    is_certain: bool = False
    """Whether the rewrite is the only reasonable reading."""
    title: str = ""
    """Of a fix that is made of `more_edits` alone."""


class Repair(NamedTuple):
    role: Role
    """`closer` and `cut` end what comes before, `opener` starts what comes after, `operand` is a
    hole with all that must follow it, and `link` joins two operands. The others change what is
    there."""
    at: int
    kinds: tuple[str, ...] = ()
    """The tokens that it adds."""
    opener: int | None = None
    """The construct that a closer belongs to."""
    habit: Habit | None = None
    confidence: Confidence = "likely"
    """Nothing speaks for a guess but that the text parses with it. Once a sure repair gets past
    the obstacle, no guess is tried."""

    @property
    def removes(self) -> int:
        return self.habit.length if self.habit else int(self.role in ("delete", "replace", "name"))


class Site:
    """Where a parse stuck, as every source of repairs sees it."""

    def __init__(
        self,
        layout: Layout,
        language: Language,
        obstacle: Obstacle,
        closed: Sequence[tuple[int, str, int]],
        keywords_used_as_names: set[str],
    ) -> None:
        self.layout = layout
        self.tokens = layout.tokens
        self.language = language
        self.at, self.expected, self.open = obstacle
        self.closed = closed
        self.keywords_used_as_names = keywords_used_as_names
        self.found = layout.kind(self.at)
        self.before = layout.kind(self.at - 1)
        self.terminator = language.syntax.terminator
        self.opener = self.open[-1].index_of_opener if self.open else None
        """The token that began the innermost construct."""

    def is_keyword(self, index: int) -> bool:
        return self.layout.kind(index) in self.language.reserved

    def ends_around_binding(self) -> bool:
        """Whether the obstacle closes the bracket in which a binding has begun."""
        closers = [closer for _, closer in self.open[-2:]]
        return self.found in CLOSING_BRACKETS and closers == [self.found, self.terminator]

    def is_in_condition(self) -> bool:
        """Whether the obstacle stands in the condition of an `if` of the FAE family."""
        kind = self.layout.kind
        for opener, _ in reversed(self.open):
            if kind(opener) == "if":
                return self.expected == "("
            if kind(opener) != "(" or kind(opener - 1) in OPERAND_ENDS:
                return False
            if kind(opener - 1) == "if":
                return True
        return False

    def is_known_name(self, index: int) -> bool:
        """False for a name of the FAE family that nothing before it seems to bind."""
        if self.layout.kind(index) != "name":
            return True
        word, in_same_binding, depth = self.tokens[index].text, True, 0
        for earlier in self.layout.search(index - 1, max(index - 3000, -1), -1):
            kind = self.tokens[earlier].kind
            depth += (kind == "}") - (kind == "{")
            if depth < 0:  # the head of a block that the name is in
                in_same_binding, depth = True, 0
            in_same_binding &= kind != ";"
            if self.tokens[earlier].text == word and (in_same_binding or self._binds(earlier)):
                return True
        return False

    def is_bound(self, index: int) -> bool:
        """Whether a binding or a function before it has this name."""
        layout, word = self.layout, self.layout.text(index)
        earlier = layout.search(index - 1, max(index - 3000, -1), -1)
        return any(layout.text(at) == word and layout.is_bound_at(at) for at in earlier)

    def _binds(self, index: int) -> bool:
        kind = self.layout.kind
        return kind(index - 1) in (*BINDERS, "vcc") or kind(index - 3) == "def"
