"""Python's `n // 2`, which here is `n` and a comment."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cose212_parser.foreign.characters import ExtendedLexer
from cose212_parser.languages import PRECEDENCE
from cose212_parser.lexer import Lexer
from cose212_parser.program import Program
from cose212_parser.tokens import BRACKETS, CLOSING_BRACKETS, Comment, Token

_LONGEST_COMMENT = 200
_SPACES = re.compile(r"[ \t]*+")
_DIVIDEND_ENDS = frozenset({"name", "number", ")", "}"})
_DIVISOR_STARTS = frozenset({"name", "number", "(", "{", "-"})
_STRUCTURE = frozenset({";", "in", "then", "else", "with"})


class Suspect(NamedTuple):
    """A comment that stands right after an operand, and reads as the rest of an expression."""

    dividend_end: Token
    slashes: list[int]
    """The offset of each `//` on the line that may divide."""
    code: list[Token]

    @property
    def hides_structure(self) -> bool:
        """Whether it holds a token that the program would miss, unlike a result such as `// 55`."""
        kinds = [token.kind for token in self.code]
        depth = sum((kind in BRACKETS) - (kind in CLOSING_BRACKETS) for kind in kinds)
        return depth != 0 or kinds[-1] in PRECEDENCE or not _STRUCTURE.isdisjoint(kinds)


def suspects(program: Program) -> Iterator[Suspect]:
    words: set[str] = set()
    for comment in program.comments:
        if not comment.text.startswith("//") or len(comment.text) > _LONGEST_COMMENT:
            continue
        before = program.tokens[program.token_after(comment.start) - 1]
        if before.kind not in _DIVIDEND_ENDS or before.end > comment.start:
            continue
        if not _SPACES.fullmatch(program.text, before.end, comment.start):
            continue
        words = words or {token.text for token in program.tokens}
        suspect = Suspect(before, [], [])
        while code := _as_code(lexer := ExtendedLexer(comment.text[2:], program.language), words):
            suspect.slashes.append(comment.start)
            suspect.code.extend(code)
            if not lexer.comments or code[-1].kind not in _DIVIDEND_ENDS:
                break
            inner = lexer.comments[-1]
            if not inner.text.startswith("//") or (suspect.hides_structure and _is_whole(code)):
                break
            comment = Comment(inner.text, comment.start + 2 + inner.start, comment.end)
        if suspect.slashes:
            yield suspect


def _is_whole(code: list[Token]) -> bool:
    """After the `)` of `f(n // 2) // 3`, a comment may well state the result."""
    return code[-1].kind in CLOSING_BRACKETS


def _as_code(lexer: Lexer, words: set[str]) -> list[Token]:
    """The tokens of a comment, or none if it is prose: that has words which the program lacks."""
    code = lexer.tokens[:-1]
    if not code or lexer.errors or code[0].kind not in _DIVISOR_STARTS:
        return []
    for token in code:
        if token.kind in ("val", "def", "let", "fun") and token is not code[-1]:
            break  # new names may follow
        if token.kind in ("unknown", ".", ":") or (
            token.kind == "name" and token.text not in words
        ):
            return []
    return code
