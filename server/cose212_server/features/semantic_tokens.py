"""Semantic tokens, which colour a program in any client."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol import types

from cose212_checker.rules.context import Context
from cose212_checker.rules.names.bindings import check_unused
from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_parser.languages import PRECEDENCE
from cose212_parser.tree import Fun, Num, PName, walk
from cose212_parser.type_tree import Access, Field, PVariant, TField, TName
from cose212_server.features.signatures import is_function
from cose212_server.workspace.view import View

_TYPES = ["keyword", "number", "operator", "comment", "variable", "parameter", "function"]
_TYPES += ["enumMember", "type", "property"]
LEGEND = types.SemanticTokensLegend(_TYPES, ["declaration", "unused"])
_DECLARATION, _UNUSED = 1, 2

_TYPE_OF_KIND = {
    **dict.fromkeys([*PRECEDENCE, "!", "=>", "->", "|", "+=", "*="], "operator"),
    **dict.fromkeys(["None", "Some"], "enumMember"),
    "number": "number",
    "name": "variable",
}


class _Colour(NamedTuple):
    start: int
    end: int
    type: str
    modifiers: int = 0


def semantic_tokens(view: View, params: types.SemanticTokensParams) -> types.SemanticTokens | None:
    if view.document.file_type.host != "program":
        return None
    data: list[int] = []
    previous_line = previous_column = 0
    for colour in sorted(_colours(view.document.snippets[0])):
        place = view.coordinates.range(colour.start, colour.end)
        line, column = place.start.line, place.start.character
        step = column - previous_column if line == previous_line else column
        length = place.end.character - column
        data += (line - previous_line, step, length, _TYPES.index(colour.type), colour.modifiers)
        previous_line, previous_column = line, column
    return types.SemanticTokens(data)


def _colours(snippet: Snippet) -> Iterator[_Colour]:
    program, lines = snippet.program, snippet.program.lines
    names = {colour.start: colour for colour in _bound_names(snippet)}
    names |= {colour.start: colour for colour in _typed_names(snippet)}
    yield from names.values()
    # The sign of a negative number is part of it.
    numbers = {node.start for node in walk(program.root) if isinstance(node, Num)}
    for token in program.tokens:
        if token.start in names:
            continue
        if token.kind == "-" and token.start in numbers:
            yield _Colour(token.start, token.end, "number")
        elif token.kind in _TYPE_OF_KIND:
            yield _Colour(token.start, token.end, _TYPE_OF_KIND[token.kind])
        elif token.kind in program.language.reserved:
            yield _Colour(token.start, token.end, "keyword")
    for comment in program.comments:
        # Few clients take a token that spans lines.
        for line in range(lines.line_of(comment.start), lines.line_of(comment.end) + 1):
            start = max(comment.start, lines.starts[line])
            end = min(comment.end, lines.line_end(line))
            if start < end:
                yield _Colour(start, end, "comment")


def _bound_names(snippet: Snippet) -> Iterator[_Colour]:
    unused = {problem.start for problem in check_unused(Context(snippet))}
    # A syntax error may have hidden a use, so then only a name that is written once is faded.
    program = snippet.program
    spellings = Counter(token.text for token in program.tokens if program.errors)
    for node, definition in snippet.scopes.definitions.items():
        kind = _type_of(definition)
        is_used = node.start not in unused or spellings[node.name] > 1
        yield _Colour(node.start, node.end, kind, _DECLARATION | (0 if is_used else _UNUSED))
        for use in definition.uses:
            yield _Colour(use.start, use.end, kind)


def _typed_names(snippet: Snippet) -> Iterator[_Colour]:
    for node in walk(snippet.program.root) if snippet.program.language.typing else ():
        if isinstance(node, TName) or (isinstance(node, PName) and node.namespace == "type"):
            yield _Colour(node.start, node.end, "type")
        elif isinstance(node, Field | TField | Access | PVariant) and node.label.name:
            kind = "function" if isinstance(node, PVariant) else "property"
            yield _Colour(node.label.start, node.label.end, kind)


def _type_of(definition: Definition) -> str:
    if isinstance(definition.owner, Fun):
        return "parameter"
    return "function" if is_function(definition) else "variable"
