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
    ]
    return types.Diagnostic(
        coordinates.range(finding.start, finding.end),
        finding.message,
        _SEVERITIES[finding.severity],
        code=finding.code,
        source=SOURCE,
        tags=[types.DiagnosticTag.Unnecessary] if finding.code in _FADED else None,
        related_information=related or None,
    )
