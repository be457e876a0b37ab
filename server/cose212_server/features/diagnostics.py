"""Checks and runs each revision, and publishes its findings as diagnostics."""

import asyncio

from lsprotocol import types

from cose212_checker.finding import NOT_ENOUGH_MEMORY, Finding, first_hundred
from cose212_server.workers.messages import (
    Analyse,
    Analysis,
    Answer,
    Check,
    Findings,
    Prepare,
    Reply,
)
from cose212_server.workspace.revision import Revision
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

SOURCE = "cose212"

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "hint": types.DiagnosticSeverity.Hint,
}
# Editors show a hint as three faint dots, or not at all.
_LOUDER = {"type-advice": types.DiagnosticSeverity.Information}
_FADED = ("unused-binding", "unreachable-case")
# Hovers read from a slower run, which is made ahead once the typing pauses.
_SECONDS_BEFORE_PREPARING = 0.15


async def analyse(workspace: Workspace, revision: Revision) -> None:
    try:
        is_program = revision.source.file_type.host == "program"
        if revision.may_run and (is_program or (await revision.view()).document.snippets):
            await _check_and_run(workspace, revision)
        else:
            await _check(workspace, revision)
    except MemoryError:
        _refuse(workspace, revision)
    finally:
        revision.first_run.set()


def _refuse(workspace: Workspace, revision: Revision) -> None:
    revision.is_too_large = True
    revision.analysis = None
    start, code = types.Position(0, 0), "input-limit"
    refusal = types.Diagnostic(
        types.Range(start, start), NOT_ENOUGH_MEMORY, _SEVERITIES["error"], code, source=SOURCE
    )
    is_reported = code in revision.source.options.codes
    workspace.protocol.publish(revision.uri, revision.version, [refusal] if is_reported else [])


async def _check(workspace: Workspace, revision: Revision, *, in_a_hurry: bool = False) -> None:
    findings = await revision.look(lambda view: view.document.findings(in_a_hurry=in_a_hurry))
    revision.findings_without_run = first_hundred(findings)
    await _publish(workspace, revision, *revision.findings_without_run)


async def _check_and_run(workspace: Workspace, revision: Revision) -> None:
    workers, source = workspace.workers, revision.source
    first = revision.start(workers.ask_briefly(source, Analyse()))
    # Two turns of the loop get the job on its way, so that both processes work at once.
    await asyncio.sleep(0)
    await asyncio.sleep(0)
    try:
        await _check(workspace, revision, in_a_hurry=True)
        answer = await first
    finally:
        first.cancel()
    await _take(workspace, revision, answer)
    await _finish_check(workspace, revision)
    if not answer.is_final:
        await _take(workspace, revision, await workers.ask_in_full(source, Analyse()))
    elif revision.analysis:
        await asyncio.sleep(_SECONDS_BEFORE_PREPARING)
        await workers.ask_briefly(source, Prepare())


async def _finish_check(workspace: Workspace, revision: Revision) -> None:
    """What the check had no time for follows from the worker, unless the run has brought it."""
    analysis = revision.analysis
    if (analysis and analysis.findings) or not (await revision.view()).document.has_work_put_off:
        return
    findings = (await workspace.workers.ask_briefly(revision.source, Check())).content
    if isinstance(findings, Findings):
        revision.findings_without_run = findings
        await _publish(workspace, revision, *findings)


async def _take(workspace: Workspace, revision: Revision, answer: Answer) -> None:
    analysis = answer.content
    if isinstance(analysis, Reply):
        workspace.protocol.complain(analysis.text)
    elif isinstance(analysis, Analysis):
        revision.analysis = analysis
        await _publish(workspace, revision, *(analysis.findings or revision.findings_without_run))
        if not revision.waiting_for_hints:
            workspace.protocol.refresh_hints()
        revision.first_run.set()


async def _publish(
    workspace: Workspace, revision: Revision, shown: list[Finding], total: int
) -> None:
    if shown != revision.findings:
        diagnostics = _diagnostics_of(await revision.view(), shown, total)
        revision.findings = shown
        workspace.protocol.publish(revision.uri, revision.version, diagnostics)


def _diagnostics_of(view: View, findings: list[Finding], total: int) -> list[types.Diagnostic]:
    if _is_yet_to_be_written(view):
        return []
    diagnostics = [diagnostic_of(view, finding) for finding in findings]
    if total > len(findings):
        diagnostics.append(
            types.Diagnostic(
                view.coordinates.range(findings[-1].end, findings[-1].end),
                f"This file has {total:,} findings. Only {len(findings)} are shown.",
                types.DiagnosticSeverity.Information,
                source=SOURCE,
            )
        )
    return diagnostics


def _is_yet_to_be_written(view: View) -> bool:
    """A new file, perhaps with a header. Its one error would be that it is empty."""
    if view.document.file_type.host != "program":
        return False
    return any(
        len(snippet.program.tokens) == 1
        and [(error.code, error.end) for error in snippet.program.errors] == [("syntax-error", 0)]
        for snippet in view.document.snippets
    )


def diagnostic_of(view: View, finding: Finding) -> types.Diagnostic:
    coordinates = view.coordinates
    related = [
        types.DiagnosticRelatedInformation(
            types.Location(view.uri, coordinates.range(note.start, note.end)), note.message
        )
        for note in finding.notes
        if view.client.takes_related_places
    ]
    is_faded = finding.code in _FADED and view.client.fades_unused
    return types.Diagnostic(
        coordinates.range(finding.start, finding.end),
        finding.message,
        _LOUDER.get(finding.code) or _SEVERITIES[finding.severity],
        code=finding.code,
        source=SOURCE,
        tags=[types.DiagnosticTag.Unnecessary] if is_faded else None,
        related_information=related or None,
    )
