"""SARIF 2.1.0, the format that code-scanning services read."""

import os
from pathlib import Path
from urllib.parse import quote

from cose212_checker.finding import Finding
from cose212_checker.rules.registry import RULES
from cose212_parser import __version__
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}


def sarif_log(results: list[dict[str, object]]) -> object:
    rules = [_rule(code) for code in sorted({str(result["ruleId"]) for result in results})]
    run = {
        "tool": {"driver": {"name": "lsp-check", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _uri(name: str) -> str:
    path = Path(name)
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))


def _message(text: str) -> dict[str, str]:
    """In SARIF's plain text, `{0}` is a placeholder and `[a](0)` is a link."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "] (")}


def _rule(code: str) -> object:
    explanation = RULES[code]
    details = _message(explanation.details)
    return {
        "id": code,
        "shortDescription": _message(explanation.summary),
        "help": {**details, "markdown": details["text"]},
        "defaultConfiguration": {"level": _LEVELS[RULES[code].severity]},
    }


def sarif_result(name: str, lines: LineIndex, finding: Finding) -> dict[str, object]:
    artifact = {"uri": _uri(name)}

    def region(start: int, end: int) -> object:
        (start_line, start_column), (end_line, end_column) = map(lines.position, (start, end))
        return {
            "startLine": start_line + 1,
            "startColumn": start_column + 1,
            "endLine": end_line + 1,
            "endColumn": end_column + 1,
        }

    def location(start: int, end: int) -> dict[str, object]:
        return {"physicalLocation": {"artifactLocation": artifact, "region": region(start, end)}}

    def change(edit: Edit) -> object:
        start, end, text = edit
        return {"deletedRegion": region(start, end), "insertedContent": {"text": text}}

    return {
        "ruleId": finding.code,
        "level": _LEVELS[finding.severity],
        "message": _message(finding.message),
        "locations": [location(finding.start, finding.end)],
        "relatedLocations": [
            {"id": index, **location(note.start, note.end), "message": _message(note.message)}
            for index, note in enumerate(finding.notes)
        ],
        "fixes": [
            {
                "description": _message(fix.title),
                "artifactChanges": [
                    {"artifactLocation": artifact, "replacements": list(map(change, fix.edits))}
                ],
                "properties": {"safe": fix.safe},
            }
            for fix in finding.fixes
        ],
    }
