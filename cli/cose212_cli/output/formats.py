"""The output formats of `lsp-check`. Each gives its text piece by piece, as reports come."""

import json
import re
from pathlib import PurePath

from cose212_checker.finding import Finding
from cose212_cli.output.code_frame import render_finding, render_place
from cose212_cli.output.sarif import sarif_log, sarif_result
from cose212_cli.terminal.console import Style, harmless
from cose212_parser.positions import LineIndex


class Format:
    is_for_people = False
    """Whether the summary and other remarks may stand among the findings."""
    is_always_utf8 = False

    def __init__(self, style: Style) -> None:
        self.style = style

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        raise NotImplementedError

    def ending(self) -> str:
        return ""


class Full(Format):
    is_for_people = True

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        return render_finding(name, lines, finding, self.style) + "\n"


class Concise(Format):
    is_for_people = True

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        place = self.style.paint("strong", render_place(name, lines, finding.start))
        label = self.style.paint(finding.severity, f"{finding.severity}[{finding.code}]")
        return f"{place}: {label}: {harmless(' '.join(finding.message.splitlines()))}\n"


class Json(Format):
    """One array, with a finding on each line."""

    _is_open = False

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        def place(offset: int) -> dict[str, int]:
            line, column = lines.position(offset)
            return {"line": line + 1, "column": column + 1}

        fixes = [
            {
                "title": fix.title,
                "safe": fix.safe,
                "edits": [
                    {"start": place(edit.start), "end": place(edit.end), "text": edit.text}
                    for edit in fix.edits
                ],
            }
            for fix in finding.fixes
        ]
        entry = {
            "path": name,
            "code": finding.code,
            "severity": finding.severity,
            "message": finding.message,
            "start": place(finding.start),
            "end": place(finding.end),
            "fixes": fixes,
        }
        before, self._is_open = "," if self._is_open else "[", True
        return f"{before}\n  {json.dumps(entry)}"

    def ending(self) -> str:
        return "\n]\n" if self._is_open else "[]\n"


class Github(Format):
    """Workflow commands, which GitHub Actions turns into annotations."""

    is_always_utf8 = True

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        line, column = lines.position(finding.start)
        end_line, end_column = lines.position(finding.end)
        path = _escape(PurePath(name).as_posix()).replace(":", "%3A").replace(",", "%2C")
        place = f"file={path},line={line + 1},endLine={end_line + 1}"
        if line == end_line:  # GitHub takes columns only then
            place += f",col={column + 1},endColumn={end_column + 1}"
        level = "notice" if finding.severity == "hint" else finding.severity
        return f"::{level} {place},title={finding.code}::{harmless(_escape(finding.message))}\n"


def _escape(text: str) -> str:
    """Spells out only what a terminal would obey, so that a path still names its file."""
    text = text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda control: harmless(control[0]), text)


class Sarif(Format):
    """One log, printed at the end."""

    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._results: list[dict[str, object]] = []

    def finding(self, name: str, lines: LineIndex, finding: Finding) -> str:
        self._results.append(sarif_result(name, lines, finding))
        return ""

    def ending(self) -> str:
        return json.dumps(sarif_log(self._results), indent=2) + "\n"


FORMATS = {"full": Full, "concise": Concise, "json": Json, "github": Github, "sarif": Sarif}
