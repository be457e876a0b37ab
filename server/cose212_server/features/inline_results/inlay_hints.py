"""Inline results as the protocol's inlay hints."""

from lsprotocol import types

from cose212_server.features.hover.hover_request import hover_text, markup_of
from cose212_server.workers.messages import Hint, Hover
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

_SECONDS_FOR_HINTS = 2


async def inlay_hints(workspace: Workspace, params: types.InlayHintParams) -> list[types.InlayHint]:
    """Never None, on which Neovim would keep the old hints."""
    while (revision := workspace.revision_of(params.text_document.uri)) is not None:
        if not workspace.settings.inline_results:
            break
        revision.waiting_for_hints += 1
        try:
            await revision.wait_for_first_run(_SECONDS_FOR_HINTS)
        finally:
            revision.waiting_for_hints -= 1
        if revision.is_current:
            hints = revision.analysis.hints if revision.analysis else []
            return _within(await revision.view(), hints, params.range) if hints else []
    return []


def _within(view: View, hints: list[Hint], range_: types.Range) -> list[types.InlayHint]:
    start, end = view.coordinates.span(range_)
    return [
        types.InlayHint(
            view.coordinates.position(hint.offset),
            hint.label,
            padding_left=True,
            data=[view.uri, view.version, hint.offset, hint.subject],
        )
        for hint in hints
        if start <= hint.offset <= end
    ]


async def resolve_inlay_hint(workspace: Workspace, hint: types.InlayHint) -> types.InlayHint:
    """Its tooltip is the hover of what it stands beside."""
    match hint.data:
        case [str(uri), version, int(offset), subject]:
            revision = workspace.revision_of(uri)
            if revision and revision.version == version:
                view = await revision.view()
                on_result = not isinstance(subject, int)
                place = offset if on_result else subject
                question = Hover(place, view.client.reads_markdown, on_result)
                found = await hover_text(workspace, revision, question)
                hint.tooltip = found and markup_of(view, found)
    return hint
