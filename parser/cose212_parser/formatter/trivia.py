"""The comments and blank lines between two tokens."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cose212_parser.program import Program
from cose212_parser.tokens import CLOSING_BRACKETS, Comment, Token

_LINE_END = re.compile(r"\r\n?")
_CONNECTIVES = frozenset({"else", "elif", "|", "and", "in", *CLOSING_BRACKETS})


class Trivia(NamedTuple):
    trailing: str = ""
    """Comments that end the line of the token before."""
    lines: Sequence[str] = ()
    """Comments on lines of their own, and an empty string for each run of blank lines."""
    leading: str = ""
    """Comments that the next token follows on the same line."""
    looks_back: bool = False
    """Whether `leading` is about the code before it, as in `a /* why */ else b`."""

    @property
    def ends_line(self) -> bool:
        return bool(self.trailing) or any(self.lines)


_BLANK_LINE = Trivia(lines=("",))


def read_trivia(program: Program) -> dict[int, Trivia]:
    """By the index of the next token. Gaps with nothing to keep are left out."""
    found = {}
    text, comments = program.text, program.comments
    previous_end = next_comment = 0
    for index, token in enumerate(program.tokens):
        if token.start - previous_end > 1:
            first_comment = next_comment
            while next_comment < len(comments) and comments[next_comment].start < token.start:
                next_comment += 1
            if next_comment > first_comment:
                between = comments[first_comment:next_comment]
                found[index] = _sort_comments(program, index, between)
            elif _line_breaks(text[previous_end : token.start]) > 1:
                found[index] = _BLANK_LINE
        previous_end = token.end
    return found


def _sort_comments(program: Program, index: int, comments: list[Comment]) -> Trivia:
    token = program.tokens[index]
    rows: list[list[str]] = [[]]
    offset = program.tokens[index - 1].end if index else 0
    pieces: list[Comment | Token] = [*comments, token]
    for piece in pieces:
        breaks = _line_breaks(program.text[offset : piece.start])
        rows += [[] for _ in range(min(breaks, 2))]
        if piece is not token:
            rows[-1].append(_LINE_END.sub("\n", piece.text))
        offset = piece.end
    lines = [" ".join(row) for row in rows]
    if token.kind == "end" or "\n" in lines[-1]:
        lines.append("")
    leading = lines.pop()
    trailing = lines.pop(0) if lines and index else ""
    looks_back = len(rows) == 1 and index > 0 and token.kind in _CONNECTIVES
    return Trivia(trailing, lines, leading, looks_back)


def _line_breaks(space: str) -> int:
    return space.count("\n") + space.count("\r") - space.count("\r\n")
