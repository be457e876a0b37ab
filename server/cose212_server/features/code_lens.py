"""The links above each program."""

from lsprotocol import types

from cose212_server.features.commands import SHOW_DERIVATION, SHOW_DESUGARED, command_at
from cose212_server.workspace.view import View


def code_lenses(view: View, _: types.CodeLensParams) -> list[types.CodeLens]:
    """A Scala file has a program on nearly every line, so there only the code actions remain.

    A broken program keeps its lenses, or each of its lines would jump as it breaks and mends.
    """
    lenses = []
    for snippet in view.document.snippets if view.document.file_type.host != "scala" else []:
        start, _end = snippet.placement.nearest(0, 0)
        place = view.coordinates.range(start, start)
        for title, command in ("Derivation", SHOW_DERIVATION), ("Desugared", SHOW_DESUGARED):
            lenses.append(types.CodeLens(place, command_at(view, place, title, command)))
    return lenses
