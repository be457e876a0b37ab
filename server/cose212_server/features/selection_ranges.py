"""Selection ranges: from the token at the cursor outward, one form at a time."""

from lsprotocol import types

from cose212_parser.program import Program
from cose212_parser.tree import Fun, Let, Node, Rec, path_to
from cose212_server.features.expected_tokens import comment_at
from cose212_server.features.occurrences import name_at
from cose212_server.workspace.view import View

_MOST_STEPS = 60
"""Each step nests the answer once more, and JSON readers limit nesting."""


def selection_ranges(
    view: View, params: types.SelectionRangeParams
) -> list[types.SelectionRange] | None:
    found = [_selection(view, position) for position in params.positions]
    if found and not any(found):
        return None
    return [
        selection or types.SelectionRange(types.Range(position, position))
        for selection, position in zip(found, params.positions, strict=True)
    ]


def _selection(view: View, position: types.Position) -> types.SelectionRange | None:
    if (found := view.locate(position)) is None:
        return None
    snippet, offset = found
    spans = _spans_around(snippet.program, offset)
    if len(spans) > _MOST_STEPS:
        spans = spans[: _MOST_STEPS // 3] + spans[-2 * _MOST_STEPS // 3 :]
    selection = None
    for start, end in spans:
        if place := view.range_in(snippet, start, end):
            selection = types.SelectionRange(place, selection)
    return selection


def _spans_around(program: Program, offset: int) -> list[tuple[int, int]]:
    """Outermost first."""
    word = name_at(program, offset) or program.token_at(offset) or program.token_at(offset - 1)
    innermost = word or comment_at(program, offset)
    start, end = (innermost.start, innermost.end) if innermost else (offset, offset)
    path = path_to(program.root, start, end)
    spans = [(node.start, node.end) for index, node in enumerate(path) if _is_step(path, index)]
    if innermost:
        spans.append((start, end))
    return list(dict.fromkeys([(0, len(program.text)), *spans]))


def _is_step(path: list[Node], index: int) -> bool:
    node = path[index]
    if isinstance(node, Fun):
        return not node.named
    # A chain of bindings is one step, not a step for each binding above the cursor.
    parent = path[index - 1] if index else None
    return not (isinstance(node, Let | Rec) and isinstance(parent, Let | Rec))
