"""Code actions: quick fixes, and what can be done with a program or a selection."""

from collections.abc import Iterator, Sequence

from lsprotocol import types

from cose212_checker.finding import Finding
from cose212_checker.fixing import mend
from cose212_checker.snippet import Snippet
from cose212_parser.problems import Fix
from cose212_server.features import commands
from cose212_server.features.diagnostics import diagnostic_of
from cose212_server.features.formatting import changed_lines
from cose212_server.workspace.revision import Revision
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

_Action = types.CodeAction | types.Command
_Kind = types.CodeActionKind

OPTIONS = types.CodeActionOptions(
    code_action_kinds=[_Kind.QuickFix, _Kind.Refactor, _Kind.Source, _Kind.SourceFixAll]
)

_SECONDS_FOR_FINDINGS = 0.5


async def code_actions(
    workspace: Workspace, params: types.CodeActionParams
) -> list[_Action] | None:
    revision = workspace.revision_of(params.text_document.uri)
    if revision is None:
        return None
    await revision.wait_for_first_run(_SECONDS_FOR_FINDINGS)
    only = params.context.only or []

    def offer(view: View) -> list[_Action]:
        actions = list(_actions(view, revision, params.range))
        # It takes several checks of the whole file, too many for each move of the cursor.
        is_automatic = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
        if _is_wanted(_Kind.SourceFixAll, only) and (only or not is_automatic):
            actions += _fix_all(view)
        wanted = [action for action in actions if _is_wanted(getattr(action, "kind", None), only)]
        return wanted if view.client.takes_action_literals else _as_commands(view, wanted)

    return await revision.look(offer)


def _is_wanted(kind: object, only: Sequence[object]) -> bool:
    name, *parents = (f"{getattr(each, 'value', each)}." for each in (kind, *only))
    return not parents or name.startswith(tuple(parents))


def _as_commands(view: View, actions: list[_Action]) -> list[_Action]:
    plain: list[_Action] = []
    for action in actions:
        if isinstance(action, types.Command):
            plain.append(action)
        elif action.command:
            plain.append(action.command)
        elif action.edit and action.edit.changes and view.client.applies_edits:
            edits = action.edit.changes[view.uri]
            argument = {"uri": view.uri, "version": view.version, "edits": edits}
            plain.append(types.Command(action.title, commands.APPLY_EDIT, arguments=[argument]))
    return plain


def _fix_all(view: View) -> list[_Action]:
    """What `lsp-check --fix --no-eval` does."""
    old, new = view.document.text, mend(view.document, unsafe=False, evaluate=False).text
    fix = Fix("Apply all safe fixes", True, changed_lines(old, new))
    action = types.CodeAction(fix.title, _Kind.SourceFixAll, edit=_edit_of(view, fix))
    return [action] if fix.edits else []


def _actions(view: View, revision: Revision, range_: types.Range) -> Iterator[_Action]:
    start, end = view.coordinates.span(range_)
    touched = [each for each in revision.findings or [] if each.start <= end and start <= each.end]
    for finding in touched:
        for fix in finding.fixes:
            yield _quick_fix(view, finding, fix, is_preferred=fix.safe and fix is finding.fixes[0])
    if snippet := view.document.snippet_in(start, end):
        yield from _program_actions(view, revision, snippet, range_)
    for finding in touched:
        if finding.severity != "error" and (silence := view.document.silencing_fix(finding)):
            yield _quick_fix(view, finding, silence, is_preferred=False)
    for code in dict.fromkeys(finding.code for finding in touched):
        title = f"Explain {code}"
        command = types.Command(
            title, commands.EXPLAIN, arguments=[{"uri": view.uri, "code": code}]
        )
        yield types.CodeAction(title, _Kind.QuickFix, command=command)


def _quick_fix(view: View, finding: Finding, fix: Fix, *, is_preferred: bool) -> types.CodeAction:
    return types.CodeAction(
        fix.title,
        _Kind.QuickFix,
        diagnostics=[diagnostic_of(view, finding)],
        is_preferred=is_preferred if view.client.takes_preferred_actions else None,
        edit=_edit_of(view, fix),
    )


def _edit_of(view: View, fix: Fix) -> types.WorkspaceEdit:
    return types.WorkspaceEdit(changes={view.uri: view.text_edits(fix.edits)})


def _program_actions(
    view: View, revision: Revision, snippet: Snippet, range_: types.Range
) -> Iterator[_Action]:
    """Editors keep `source` actions in a menu, so no light bulb follows the cursor around."""
    has_selection = range_.start != range_.end
    offers = [("Evaluate the selection", commands.EVALUATE_SELECTION)] * has_selection
    if not snippet.program.errors:
        subject = "selection" if has_selection else "program"
        offers.append((f"Show the derivation of the {subject}", commands.SHOW_DERIVATION))
        offers.append((f"Show the {subject} desugared", commands.SHOW_DESUGARED))
    for title, command in offers:
        action = commands.command_at(view, range_, title, command)
        yield action if has_selection else types.CodeAction(title, _Kind.Source, command=action)
    index = view.document.snippets.index(snippet)
    if statement := revision.analysis and revision.analysis.statements[index]:
        _, last = snippet.placement.nearest(snippet.program.root.end, snippet.program.root.end)
        is_at_end = range_.end.line >= view.coordinates.position(last).line
        kind = _Kind.RefactorRewrite if is_at_end else _Kind.Source
        yield types.CodeAction(statement.title, kind, edit=_edit_of(view, statement))
