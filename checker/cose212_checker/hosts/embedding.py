"""The placement of a program whose text is put together from pieces of its file."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from cose212_checker.snippet import Placement
from cose212_parser.problems import Edit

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
    file: str | None = ""
    """Its name in a Scala project. None for text that is worked out, such as a number."""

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
    follows_bar: bool = False
    """Whether `.stripMargin` took a `|` from just before it."""

    @classmethod
    def unwritten(cls, text: str) -> "Piece":
        return cls(text, 0, len(text), Style(0, "", file=None))

    @property
    def is_verbatim(self) -> bool:
        return len(self.text) == self.host_end - self.host_start


class Embedding(Placement):
    """There is at least one piece, and the pieces are in the order of the file.

    A plain string among the parts is text of the program that has no place here.
    """

    def __init__(self, parts: Sequence[Piece | str]) -> None:
        self._pieces = [part for part in parts if isinstance(part, Piece)]
        self._host_starts = [piece.host_start for piece in self._pieces]
        self._starts = []
        self._unplaced = []
        """For each piece, how much text before it has no place."""
        offset = unplaced = 0
        for part in parts:
            if isinstance(part, Piece):
                self._starts.append(offset)
                self._unplaced.append(unplaced)
                offset = self._end = offset + len(part.text)
            else:
                offset += len(part)
                unplaced += len(part)
        self.text = "".join([part if isinstance(part, str) else part.text for part in parts])
        body = self.text[self._starts[0] : self._end]
        self._first_visible = self._end - len(body.lstrip())
        self._last_visible = self._starts[0] + len(body.rstrip())

    def to_host(self, start: int, end: int) -> tuple[int, int] | None:
        first, last = (start, min(start + 1, end)), (max(end - 1, start), end)
        is_placed = self._is_placed(*first) and self._is_placed(*last)
        return self.nearest(start, end) if is_placed else None

    def nearest(self, start: int, end: int) -> tuple[int, int]:
        start, end = self._in_body(start), self._in_body(end)
        host_start = self._host_offset(self._piece_from(start), start)
        if end <= start:
            return host_start, host_start
        last = self._piece_up_to(end)
        if not self._is_placed(end - 1, end):
            return host_start, self._host_starts[last + 1]
        return host_start, self._host_offset(last, end)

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
        if self._unplaced[first] != self._unplaced[last]:
            return None
        return Edit(self._host_offset(first, edit.start), self._host_offset(last, edit.end), text)

    def _is_placed(self, start: int, end: int) -> bool:
        """Of one character, or of the place between two."""
        index = self._piece_from(start)
        return index >= 0 and end <= self._starts[index] + len(self._pieces[index].text)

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
            index + 1 < len(pieces)
            and pieces[index + 1].style.origin == pieces[index].style.origin
            and self._unplaced[index + 1] == self._unplaced[index]
        )

    def _host_offset(self, index: int, offset: int) -> int:
        piece, inside = self._pieces[index], offset - self._starts[index]
        if inside and not piece.is_verbatim:
            return piece.host_end
        return min(piece.host_start + inside, piece.host_end)
