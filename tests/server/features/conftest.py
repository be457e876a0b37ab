from typing import NamedTuple

import pytest
from lsprotocol import types

from cose212_checker.document import Document, FileType
from cose212_checker.options import Options
from cose212_parser.problems import Edit, apply_edits
from cose212_server.protocol.capabilities import Client
from cose212_server.protocol.coordinates import Coordinates
from cose212_server.workspace.view import View

CURSOR = "‸"
CAPABLE = Client(takes_snippets=True, nests_symbols=True, takes_label_offsets=True)


class Editor(NamedTuple):
    view: View
    position: types.Position

    @property
    def file(self):
        return types.TextDocumentIdentifier(self.view.uri)

    @property
    def cursor(self):
        return {"text_document": self.file, "position": self.position}

    def text_in(self, place):
        return self.view.document.text[slice(*self.view.coordinates.span(place))]

    def edited(self, edits):
        span = self.view.coordinates.span
        return apply_edits(
            self.view.document.text, [Edit(*span(e.range), e.new_text) for e in edits]
        )

    def marked(self, places):
        """The text with each place in «»."""
        return self.edited(types.TextEdit(place, f"«{self.text_in(place)}»") for place in places)


@pytest.fixture
def open_file():
    """Open a text with its cursor at `‸`. The kind is a language, `markdown` or `scala:ID`."""

    def open_(kind, text, encoding="utf-16", client=CAPABLE):
        offset, text = max(text.find(CURSOR), 0), text.replace(CURSOR, "")
        is_host = kind.startswith(("markdown", "scala"))
        file_type = FileType(*kind.split(":")) if is_host else FileType("program", kind)
        view = View(
            uri="untitled:1",
            version=1,
            document=Document(text, file_type, Options()),
            coordinates=Coordinates(text, encoding),
            client=client,
        )
        return Editor(view, view.coordinates.position(offset))

    return open_
