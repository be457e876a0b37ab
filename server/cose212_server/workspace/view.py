"""One version of an open file, which a request can hold on to across an `await`."""

from collections.abc import Iterable
from typing import NamedTuple

from lsprotocol import types

from cose212_checker.document import Document
from cose212_checker.snippet import Snippet
from cose212_parser.problems import Edit
from cose212_server.protocol.capabilities import Client
from cose212_server.protocol.coordinates import Coordinates


class View(NamedTuple):
    uri: str
    version: int
    document: Document
    coordinates: Coordinates
    client: Client = Client()

    def locate(self, position: types.Position) -> tuple[Snippet, int] | None:
        """The program at a position, and the offset in it."""
        return self.document.snippet_at(self.coordinates.offset(position))

    def range_in(self, snippet: Snippet, start: int, end: int) -> types.Range | None:
        """Where a span of a program stands in the file, if it does."""
        span = snippet.placement.to_host(start, end)
        return None if span is None else self.coordinates.range(*span)

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        """The edits are in the file's offsets."""
        return [
            types.TextEdit(self.coordinates.range(edit.start, edit.end), edit.text)
            for edit in edits
        ]
