"""Offsets to the protocol's positions and ranges, and back."""

from lsprotocol import types

from cose212_server.protocol.encodings import Columns


class Coordinates(Columns):
    def position(self, offset: int) -> types.Position:
        return types.Position(*self.place(offset))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def offset(self, position: types.Position) -> int:
        return self.offset_of(position.line, position.character)

    def span(self, range_: types.Range) -> tuple[int, int]:
        start, end = sorted((self.offset(range_.start), self.offset(range_.end)))
        return start, end
