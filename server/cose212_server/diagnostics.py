"""Findings as the protocol's diagnostics."""

from lsprotocol import types

from cose212_checker.finding import NOT_ENOUGH_MEMORY, Finding
from cose212_server.view import View

SOURCE = "cose212"

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "hint": types.DiagnosticSeverity.Hint,
}
_FADED = ("unused-binding", "unreachable-case")


def diagnostics_of(view: View, findings: list[Finding], total: int) -> list[types.Diagnostic]:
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


def lack_of_memory() -> types.Diagnostic:
    start = types.Position(0, 0)
    return types.Diagnostic(
        types.Range(start, start),
        NOT_ENOUGH_MEMORY,
        types.DiagnosticSeverity.Error,
        code="input-limit",
        source=SOURCE,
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
        _SEVERITIES[finding.severity],
        code=finding.code,
        source=SOURCE,
        tags=[types.DiagnosticTag.Unnecessary] if is_faded else None,
        related_information=related or None,
    )
