"""Go to definition, references and highlights."""

from collections.abc import Sequence

from lsprotocol import types

from cose212_checker.snippet import Snippet
from cose212_parser.effect_tree import Assign
from cose212_parser.tree import Node, walk
from cose212_server.features.occurrences import binders_of, family_of, locate_name
from cose212_server.workspace.view import View


def definition(view: View, params: types.DefinitionParams) -> list[types.Location] | None:
    if (found := locate_name(view, params.position)) is None:
        return None
    snippet, name = found
    return _locations(view, snippet, binders_of(snippet, name))


def references(view: View, params: types.ReferenceParams) -> list[types.Location] | None:
    if (found := locate_name(view, params.position)) is None:
        return None
    snippet, name = found
    family = family_of(snippet, name)
    wanted = family.occurrences() if params.context.include_declaration else family.uses
    return _locations(view, snippet, wanted)


def highlights(
    view: View, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    if (found := locate_name(view, params.position)) is None:
        return None
    snippet, name = found
    kinds, family = types.DocumentHighlightKind, family_of(snippet, name)
    assigned = [node.target for node in walk(snippet.program.root) if isinstance(node, Assign)]
    written = {*family.binders, *assigned}
    return [
        types.DocumentHighlight(place, kinds.Write if node in written else kinds.Read)
        for node in family.occurrences()
        if (place := view.range_in(snippet, node.start, node.end))
    ]


def _locations(view: View, snippet: Snippet, nodes: Sequence[Node]) -> list[types.Location]:
    places = [view.range_in(snippet, node.start, node.end) for node in nodes]
    return [types.Location(view.uri, place) for place in places if place]
