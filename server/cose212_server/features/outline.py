"""The outline: each binding, with the bindings inside its value."""

from collections.abc import Iterator, Sequence

from lsprotocol import types

from cose212_checker.snippet import Snippet
from cose212_parser.tree import Binding, Node, PName, bound_names
from cose212_parser.type_tree import Enum
from cose212_server.features.signatures import signature_of
from cose212_server.workspace.view import View

_DEEPEST_LEVEL = 30
"""Deeper bindings are listed at this level, since JSON readers limit nesting."""


def document_symbols(
    view: View, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation] | None:
    # A Scala test may use one string as several programs.
    by_place = {
        view.coordinates.span(symbol.selection_range): symbol
        for snippet in view.document.snippets
        for symbol in _outline(view, snippet)
    }
    outline = [by_place[place] for place in sorted(by_place)]
    if not outline and view.document.file_type.host != "program":
        return None
    if view.client.nests_symbols:
        return outline
    return list(_flatten(view.uri, outline, None))


def _outline(view: View, snippet: Snippet) -> list[types.DocumentSymbol]:
    outline: list[types.DocumentSymbol] = []
    pending: list[tuple[Node, list[types.DocumentSymbol], int]] = [
        (snippet.program.root, outline, 1)
    ]
    while pending:
        node, siblings, level = pending.pop()
        if isinstance(node, Binding):
            found = [_symbol(view, snippet, node, name) for name in bound_names(node.pattern)]
            symbols = [symbol for symbol in found if symbol]
            siblings += symbols
            if symbols and level < _DEEPEST_LEVEL:
                siblings, level = [], level + 1
                symbols[-1].children = siblings
        children = [(child, siblings, level) for child in node.children()]
        if isinstance(node, Enum) and (enum := _enum_symbol(view, snippet, node)):
            siblings.append(enum)
            variants: list[types.DocumentSymbol] = []
            enum.children = variants
            children = [(each, variants, level + 1) for each in node.bindings] + children[-1:]
        pending += children[::-1]
    return outline


def _enum_symbol(view: View, snippet: Snippet, enum: Enum) -> types.DocumentSymbol | None:
    whole = view.range_in(snippet, enum.start, max(enum.bindings[-1].end, enum.name.end))
    selection = view.range_in(snippet, enum.name.start, enum.name.end)
    if not (whole and selection and isinstance(enum.name, PName)):
        return None
    return types.DocumentSymbol(enum.name.name, types.SymbolKind.Enum, whole, selection)


def _symbol(
    view: View, snippet: Snippet, binding: Binding, name: PName
) -> types.DocumentSymbol | None:
    whole = view.range_in(snippet, binding.start, max(binding.end, name.end))
    selection = view.range_in(snippet, name.start, name.end)
    if whole is None or selection is None or name.name == "_":
        return None
    signature = signature_of(snippet.program, snippet.scopes.definitions[name])
    return types.DocumentSymbol(
        name=name.name,
        kind=types.SymbolKind.Function if signature else types.SymbolKind.Variable,
        range=whole,
        selection_range=selection,
        detail=signature.label.removeprefix(name.name).lstrip() if signature else None,
    )


def _flatten(
    uri: str, symbols: Sequence[types.DocumentSymbol], container: str | None
) -> Iterator[types.SymbolInformation]:
    for symbol in symbols:
        yield types.SymbolInformation(
            location=types.Location(uri, symbol.range),
            name=symbol.name,
            kind=symbol.kind,
            container_name=container,
        )
        yield from _flatten(uri, symbol.children or (), symbol.name)
