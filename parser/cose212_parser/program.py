"""What parsing gives."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass

from cose212_parser.languages import Language
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Problem
from cose212_parser.tokens import Comment, Token
from cose212_parser.tree import Expr, Node


@dataclass(slots=True, eq=False, repr=False)
class Program:
    text: str
    language: Language
    root: Expr
    tokens: list[Token]
    """As they were written, before any repair. The last is of kind `end`."""
    comments: list[Comment]
    errors: list[Problem]
    """In the order of the text."""
    unsure_names: frozenset[str]
    """Names that a syntax error may have kept from being bound: never call these free."""
    lines: LineIndex
    line_number: Callable[[int], int]
    """The line that a message names for an offset: from 1, in the file that holds the program."""

    def source(self, node: Node) -> str:
        return self.text[node.start : node.end]

    def token_after(self, offset: int) -> int:
        """The index of the first token that starts at `offset` or later."""
        found = bisect_left(self.tokens, offset, key=lambda token: token.start)
        return min(found, len(self.tokens) - 1)

    def token_at(self, offset: int) -> Token | None:
        """The token that holds the character at `offset`."""
        index = bisect_right(self.tokens, offset, key=lambda token: token.start) - 1
        return self.tokens[index] if index >= 0 and offset < self.tokens[index].end else None
