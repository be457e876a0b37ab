"""The requests that show values: hover, inline results and completion."""

import asyncio
import contextlib

from lsprotocol import types

from cose212_parser.tree import Name, PName
from cose212_server.features.completion import complete
from cose212_server.revision import Revision
from cose212_server.view import View
from cose212_server.worker.messages import Hover, HoverText
from cose212_server.worker.page import Page
from cose212_server.worker.subjects import subject_at
from cose212_server.worker.whereabouts import describe_binding
from cose212_server.workspace import Workspace

_SECONDS_FOR_A_LONG_HOVER = 5
_SECONDS_FOR_HINTS = 2
_SECONDS_FOR_COMPLETION = 0.3


async def hover(workspace: Workspace, params: types.HoverParams) -> types.Hover | None:
    revision = workspace.revision_of(params.text_document.uri)
    if revision is None:
        return None
    view = await revision.view()
    offset = view.coordinates.offset(params.position)
    found = await _hover_text(workspace, revision, Hover(offset, view.client.reads_markdown))
    if found is None:
        return None
    return types.Hover(_markup(view, found), view.coordinates.range(found.start, found.end))


async def _hover_text(
    workspace: Workspace, revision: Revision, question: Hover
) -> HoverText | None:
    if (await revision.view()).document.snippet_at(question.offset) is None:
        return None
    if not revision.may_run:
        return await revision.look(lambda view: _hover_without_run(view, question.offset))
    workers, source = workspace.workers, revision.source
    answer = await revision.unless_edited(workers.ask_briefly(source, question))
    is_endless = revision.analysis is not None and revision.analysis.is_endless
    if answer and not answer.is_final and not is_endless:
        longer = workers.ask_in_full(source, question)
        answer = await revision.unless_edited(longer, _SECONDS_FOR_A_LONG_HOVER) or answer
    if answer and revision.is_current and isinstance(answer.content, HoverText):
        return answer.content
    return None


def _hover_without_run(view: View, offset: int) -> HoverText | None:
    located = view.document.snippet_at(offset)
    subject = located and subject_at(located[0].program, located[1])
    if not located or not subject or not isinstance(subject.span, Name | PName):
        return None
    snippet, name = located[0], subject.span
    page = Page(view.client.reads_markdown)
    page.say(describe_binding(snippet, name, page))
    page.say("It has not been evaluated, because of the setting `cose212.evaluation`.")
    return HoverText(str(page), *snippet.placement.nearest(name.start, name.end))


def _markup(view: View, found: HoverText) -> types.MarkupContent:
    kind = types.MarkupKind.Markdown if view.client.reads_markdown else types.MarkupKind.PlainText
    return types.MarkupContent(kind, found.text)


async def inlay_hints(workspace: Workspace, params: types.InlayHintParams) -> list[types.InlayHint]:
    """Never None, on which Neovim would keep the old hints."""
    while (revision := workspace.revision_of(params.text_document.uri)) is not None:
        if not workspace.settings.inline_results:
            break
        revision.waiting_for_hints += 1
        try:
            await wait_for_first_run(revision, _SECONDS_FOR_HINTS)
        finally:
            revision.waiting_for_hints -= 1
        if revision.is_current:
            return (
                _hints_within(await revision.view(), revision, params.range)
                if revision.analysis
                else []
            )
    return []


def _hints_within(view: View, revision: Revision, range_: types.Range) -> list[types.InlayHint]:
    start, end = view.coordinates.span(range_)
    return [
        types.InlayHint(
            view.coordinates.position(hint.offset),
            hint.label,
            padding_left=True,
            data=[view.uri, view.version, hint.offset, hint.subject],
        )
        for hint in (revision.analysis.hints if revision.analysis else [])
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
                found = await _hover_text(workspace, revision, question)
                hint.tooltip = found and _markup(view, found)
    return hint


async def completion(
    workspace: Workspace, params: types.CompletionParams
) -> types.CompletionList | None:
    revision = workspace.revision_of(params.text_document.uri)
    if revision is None:
        return None
    await wait_for_first_run(revision, _SECONDS_FOR_COMPLETION)
    analysis = revision.analysis

    def offer(view: View) -> types.CompletionList | None:
        located = view.locate(params.position)
        values = {}
        if analysis and located:
            values = analysis.values[view.document.snippets.index(located[0])]
        return complete(view, params, values, view.client.takes_snippets)

    return await revision.look(offer)


async def wait_for_first_run(revision: Revision, seconds: float) -> None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await revision.first_run.wait()
