"""The placement of a program whose text is put together from pieces of its file."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from cose212_checker.snippet import Placement
from cose212_parser.language import Language
from cose212_parser.parsing import parse_program
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit
from cose212_parser.program import Program

_LINE_BREAK = re.compile(r"\r\n?|\n")


class Style(NamedTuple):
    """How new text is written into one fence or one string literal."""

    origin: int
    """Where the fence or literal starts. No edit may reach from one into another."""
    line_break: str
    """With what each new line must start with."""
    forbidden: tuple[str, ...] = ()
    escaped: str = ""
    """The characters that need a backslash."""

    def write(self, text: str) -> str | None:
        if any(part in text for part in self.forbidden):
            return None
        text = text.translate({ord(char): "\\" + char for char in self.escaped})
        return self.line_break.join(_LINE_BREAK.split(text))


class Piece(NamedTuple):
    """Some of a program's text, and the span of the file that it comes from.

    Either the two are as long as each other, or the piece cannot be divided, like an escape.
    """

    text: str
    host_start: int
    host_end: int
    style: Style

    @property
    def is_verbatim(self) -> bool:
        return len(self.text) == self.host_end - self.host_start


class Embedding(Placement):
    """There is at least one piece, and the pieces are in the order of the file.

    `before` and `after` are parts of the program that the file does not have.
    """

    def __init__(self, pieces: Sequence[Piece], before: str = "", after: str = "") -> None:
        self._pieces = pieces
        self._host_starts = [piece.host_start for piece in pieces]
        self._starts = []
        self._end = len(before)
        for piece in pieces:
            self._starts.append(self._end)
            self._end += len(piece.text)
        self.text = "".join([before, *[piece.text for piece in pieces], after])
        body = self.text[len(before) : self._end]
        self._first_visible = self._end - len(body.lstrip())
        self._last_visible = len(before) + len(body.rstrip())

    def parse(self, language: Language, host_lines: LineIndex) -> Program:
        """Parse the program, so that its messages name the lines of the file."""
        return parse_program(
            self.text,
            language,
            lambda offset: host_lines.line_of(self.nearest(offset, offset)[0]) + 1,
        )

    def to_host(self, start: int, end: int) -> tuple[int, int] | None:
        return self.nearest(start, end) if self._starts[0] <= start and end <= self._end else None

    def nearest(self, start: int, end: int) -> tuple[int, int]:
        start, end = self._in_body(start), self._in_body(end)
        host_start = self._host_offset(self._piece_from(start), start)
        if end <= start:
            return host_start, host_start
        return host_start, self._host_offset(self._piece_up_to(end), end)

    def from_host(self, offset: int) -> int | None:
        index = bisect_right(self._host_starts, offset) - 1
        piece = self._pieces[index]
        if index < 0 or offset > piece.host_end:
            return None
        if offset < piece.host_end:
            return self._starts[index] + (offset - piece.host_start if piece.is_verbatim else 0)
        is_in_margin = piece.text.endswith(("\n", "\r")) and self._continues(index)
        return None if is_in_margin else self._starts[index] + len(piece.text)

    def nearest_from_host(self, offset: int) -> int:
        if (inside := self.from_host(offset)) is not None:
            return inside
        following = bisect_right(self._host_starts, offset)
        return self._starts[following] if following < len(self._starts) else self._end

    def edit_to_host(self, edit: Edit) -> Edit | None:
        if self.to_host(edit.start, edit.end) is None:
            return None
        first = last = self._piece_from(edit.start)
        if edit.end > edit.start:
            last = self._piece_up_to(edit.end)
            # An edit that takes a line's end also takes the margin of the next line.
            while self._continues(last) and self._starts[last + 1] == edit.end:
                last += 1
        style = self._pieces[first].style
        text = style.write(edit.text)
        if text is None or style.origin != self._pieces[last].style.origin:
            return None
        return Edit(self._host_offset(first, edit.start), self._host_offset(last, edit.end), text)

    def _in_body(self, offset: int) -> int:
        if offset < self._starts[0]:
            return self._first_visible
        return self._last_visible if offset > self._end else offset

    def _piece_from(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def _piece_up_to(self, offset: int) -> int:
        return bisect_left(self._starts, offset) - 1

    def _continues(self, index: int) -> bool:
        """Whether the next piece is of the same fence or literal."""
        pieces = self._pieces
        return (
            index + 1 < len(pieces) and pieces[index + 1].style.origin == pieces[index].style.origin
        )

    def _host_offset(self, index: int, offset: int) -> int:
        piece, inside = self._pieces[index], offset - self._starts[index]
        return piece.host_start + inside if piece.is_verbatim or not inside else piece.host_end
