"""The request for a hover. A worker writes its text."""

from lsprotocol import types

from cose212_parser.tree import Name, PName
from cose212_server.features.hover.binding_site import describe_binding, write_type
from cose212_server.features.hover.markup import Page
from cose212_server.features.inspection.targets import target_at
from cose212_server.workers.messages import Hover, HoverText
from cose212_server.workspace.revision import Revision
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

_SECONDS_FOR_A_LONG_HOVER = 5


async def hover(workspace: Workspace, params: types.HoverParams) -> types.Hover | None:
    revision = workspace.revision_of(params.text_document.uri)
    if revision is None:
        return None
    view = await revision.view()
    offset = view.coordinates.offset(params.position)
    found = await hover_text(workspace, revision, Hover(offset, view.client.reads_markdown))
    if found is None:
        return None
    return types.Hover(markup_of(view, found), view.coordinates.range(found.start, found.end))


async def hover_text(workspace: Workspace, revision: Revision, question: Hover) -> HoverText | None:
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
    target = located and target_at(located[0].program, located[1])
    if not located or not target:
        return None
    snippet, name = located[0], target.span
    page = Page(view.client.reads_markdown)
    write_type(snippet, name, page)
    if isinstance(name, Name | PName):
        page.say(describe_binding(snippet, name, page))
    elif not str(page):
        return None
    page.say("It has not been evaluated, because of the setting `cose212.evaluation`.")
    return HoverText(str(page), *snippet.placement.nearest(name.start, name.end))


def markup_of(view: View, found: HoverText) -> types.MarkupContent:
    kind = types.MarkupKind.Markdown if view.client.reads_markdown else types.MarkupKind.PlainText
    return types.MarkupContent(kind, found.text)
