"""Where a program stands that is joined from strings in several places."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, chain

from cose212_checker.hosts.embedding import Embedding, Piece
from cose212_checker.hosts.scala.strings import text_of
from cose212_checker.snippet import Placement
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit


class Mention(Placement):
    """Of a program that is only named here, as by `square(3)`."""

    def __init__(self, start: int, end: int) -> None:
        self._span = start, end

    def to_host(self, start: int, end: int) -> None:
        return None

    def nearest(self, start: int, end: int) -> tuple[int, int]:
        return self._span

    def from_host(self, offset: int) -> None:
        return None

    def nearest_from_host(self, offset: int) -> int:
        return 0

    def edit_to_host(self, edit: Edit) -> None:
        return None


class Assembly:
    """The pieces of a program, as seen from one file."""

    def __init__(self, pieces: Sequence[Piece], file: str, lines: Mapping[str, LineIndex]) -> None:
        self.pieces = pieces
        self.file = file
        self.text = text_of(pieces)
        self.starts = list(accumulate([len(piece.text) for piece in pieces[:-1]], initial=0))
        self.own = [piece for piece in pieces if piece.style.file == file]
        self._lines = lines
        self._literals: dict[int, Placement] = {}

    def line_at(self, offset: int) -> int:
        """Its line in the file that it comes from, for messages."""
        index = max(bisect_right(self.starts, offset) - 1, 0)
        for near in chain(range(index, -1, -1), range(index, len(self.pieces))):
            piece = self.pieces[near]
            if piece.style.file is not None:
                place = min(piece.host_start + max(offset - self.starts[near], 0), piece.host_end)
                return self._lines[piece.style.file].line_of(place) + 1
        return 1

    def piece_at(self, offset: int) -> Piece:
        return self.pieces[bisect_right(self.starts, offset) - 1]

    def within(self, start: int, end: int) -> Placement:
        """The placement of what is written in this span of the file. The rest has no place."""
        return self._showing(lambda piece: start <= piece.host_start <= end) or Mention(start, end)

    def literal_at(self, offset: int) -> Placement | None:
        """The placement of the literal that gave this offset, if it is in the file."""
        style = self.piece_at(offset).style
        if style.file != self.file:
            return None
        if style.origin not in self._literals:
            placement = self._showing(lambda piece: piece.style.origin == style.origin)
            self._literals[style.origin] = placement or Mention(style.origin, style.origin)
        return self._literals[style.origin]

    def _showing(self, is_wanted: Callable[[Piece], bool]) -> Embedding | None:
        """Text that the program has twice is placed the first time."""
        parts: list[Piece | str] = []
        done = -1
        for piece in self.pieces:
            if piece.style.file == self.file and piece.host_start >= done and is_wanted(piece):
                parts.append(piece)
                done = piece.host_end
            else:
                parts.append(piece.text)
        return Embedding(parts) if done >= 0 else None
