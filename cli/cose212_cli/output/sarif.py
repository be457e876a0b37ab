"""SARIF 2.1.0, the format that code-scanning services read."""

import json
import os
from pathlib import Path
from urllib.parse import quote

from cose212_checker.finding import Finding
from cose212_checker.rules.registry import RULES
from cose212_cli.command_line.argument_parser import version
from cose212_cli.output.formats import Format
from cose212_cli.terminal.console import Style
from cose212_parser.positions import LineIndex

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "hint": "note"}


class Sarif(Format):
    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._results: list[object] = []
        self._codes: set[str] = set()

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        self._results.append(_result({"uri": _uri(name)}, lines, finding))
        self._codes.add(finding.code)
        return ""

    def ending(self) -> str:
        rules = [_rule(code) for code in sorted(self._codes)]
        run = {
            "tool": {"driver": {"name": "lsp-check", "version": version(), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": self._results,
        }
        return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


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


def _result(artifact: object, lines: LineIndex, finding: Finding) -> object:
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

    def replacement(start: int, end: int, text: str) -> object:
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
                    {
                        "artifactLocation": artifact,
                        "replacements": [replacement(*edit) for edit in fix.edits],
                    }
                ],
                "properties": {"safe": fix.safe},
            }
            for fix in finding.fixes
        ],
    }
