"""A finding for people: its message, its source with the place underlined, and its fixes."""

import sys
from collections.abc import Iterable, Iterator
from textwrap import TextWrapper

from cose212_checker.finding import Finding, finding_of, first_hundred
from cose212_cli.output.source_line import show_line
from cose212_cli.terminal.console import Style, harmless
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit, Fix, Note, Problem, apply_edits

_MOST_LINES_OF_A_SPAN = 4
_MOST_LINES_OF_A_FIX = 6


def print_problems(name: str, lines: LineIndex, problems: Iterable[Problem | Finding]) -> None:
    """Show on standard error why a command cannot take a program."""
    findings = [each if isinstance(each, Finding) else finding_of(each) for each in problems]
    shown, total = first_hundred(findings)
    style = Style(sys.stderr)
    for finding in shown:
        print(render_finding(name, lines, finding, style), file=sys.stderr)
    if total > len(shown):
        print(describe_omitted(name, len(shown), total), file=sys.stderr)


def describe_omitted(name: str, shown: int, total: int) -> str:
    return f"{harmless(name)}: showing {shown} of {total:,} findings."


def render_place(name: str, lines: LineIndex, offset: int) -> str:
    line, column = lines.position(offset)
    return f"{harmless(name)}:{line + 1}:{column + 1}"


def render_finding(name: str, lines: LineIndex, finding: Finding, style: Style) -> str:
    """Several lines, each with its line break."""
    furthest = max([finding.end, *(note.end for note in finding.notes)])
    frame = _Frame(lines, style, len(str(lines.line_of(furthest) + 1)))
    rows = list(_heading(finding, style))
    place = render_place(name, lines, finding.start)
    rows.append(f"{' ' * frame.digits}{style.paint('frame', '-->')} {place}")
    if lines.text:
        rows.append(frame.row(""))
        rows += frame.underlined(finding.start, finding.end, "^", finding.severity)
    labels = {note: frame.label(note, finding) for note in finding.notes}
    rows += filter(None, labels.values())
    for note in (note for note, label in labels.items() if label is None):
        rows += frame.remark("note", note.message)
        rows += frame.underlined(note.start, note.end, "-", "frame", most_lines=1)
    for rank, fix in enumerate(finding.fixes):
        rows += frame.remark("fix" if fix.safe else "unsafe fix", fix.title)
        if rank == 0:
            rows += frame.preview(fix)
    return "".join(f"{row}\n" for row in rows)


def _heading(finding: Finding, style: Style) -> Iterator[str]:
    label = f"{finding.severity}[{finding.code}]"
    first, *rest = _wrap(finding.message, len(label) + 2, 2, style)
    yield f"{style.paint(finding.severity, label)}: {style.paint('strong', first)}"
    for row in rest:
        yield f"  {style.paint('strong', row)}"


def _wrap(message: str, taken: int, indent: int, style: Style) -> list[str]:
    """The rows of a message. Off a terminal they stay whole, so that they can be searched."""
    paragraphs = [harmless(paragraph) for paragraph in message.split("\n")]
    if style.width < taken + 20:
        return paragraphs
    wrapper = TextWrapper(style.width - indent - 1, break_long_words=False, break_on_hyphens=False)
    lead = " " * (taken - indent)
    paragraphs[0] = lead + paragraphs[0]
    first, *rest = [row for paragraph in paragraphs for row in wrapper.wrap(paragraph) or [""]]
    return [first.removeprefix(lead), *rest]


class _Frame:
    """The rows under a heading, which share a margin of line numbers."""

    def __init__(self, lines: LineIndex, style: Style, digits: int) -> None:
        self.lines = lines
        self.style = style
        self.digits = digits

    def row(self, text: str, line: int | None = None) -> str:
        number = "" if line is None else str(line + 1)
        margin = self.style.paint("frame", f"{number:>{self.digits}} |")
        return f"{margin} {text}" if text else margin

    def remark(self, label: str, message: str) -> list[str]:
        indent = self.digits + 3
        first, *rest = _wrap(message, indent + len(label) + 2, indent, self.style)
        margin = self.style.paint("frame", f"{'':>{self.digits}} =")
        opening = f"{margin} {self.style.paint('strong', label)}: {first}"
        return [opening, *(" " * indent + row for row in rest)]

    def label(self, note: Note, finding: Finding) -> str | None:
        """A row for under the finding's own line, if the note is on that line and fits there."""
        line = self.lines.line_of(finding.start)
        text, start = self.lines.line_text(line), self.lines.starts[line]
        if note.start < start or max(note.end, finding.end) > start + len(text):
            return None
        shown = show_line(text, note.start - start, note.end - start, self.style)
        marks = f"{'-' * shown.width} {harmless(note.message)}"
        is_too_wide = 0 < self.style.width < self.digits + 3 + shown.indent + len(marks)
        if is_too_wide or shown.is_cut:
            return None
        return self.row(" " * shown.indent + self.style.paint("frame", marks))

    def underlined(
        self, start: int, end: int, mark: str, role: str, most_lines: int = _MOST_LINES_OF_A_SPAN
    ) -> Iterator[str]:
        first, last = self.lines.line_of(start), self.lines.line_of(max(start, end - 1))
        for line in range(first, min(last + 1, first + most_lines)):
            text, line_start = self.lines.line_text(line), self.lines.starts[line]
            left = start - line_start if line == first else len(text) - len(text.lstrip())
            shown = show_line(text, left, end - line_start, self.style)
            yield self.row(shown.text, line)
            if line == first or shown.text:
                yield self.row(" " * shown.indent + self.style.paint(role, mark * shown.width))
        if last >= first + most_lines > first + 1:
            yield self.row("...")

    def preview(self, fix: Fix) -> Iterator[str]:
        """The lines as the fix leaves them, if they are few."""
        if not fix.edits:
            return
        first, column = self.lines.position(min(edit.start for edit in fix.edits))
        last = self.lines.line_of(max(edit.end for edit in fix.edits))
        if last - first >= _MOST_LINES_OF_A_FIX:
            return
        start = self.lines.starts[first]
        old = self.lines.text[start : self.lines.line_end(last)]
        edits = [Edit(edit.start - start, edit.end - start, edit.text) for edit in fix.edits]
        new = LineIndex(apply_edits(old, edits))
        untouched = {self.lines.line_text(line) for line in range(first, last + 1)}
        for line in range(min(len(new.starts), _MOST_LINES_OF_A_FIX)):
            if (text := new.line_text(line)) not in untouched:
                focus = column if line == 0 else 0
                shown = show_line(text, focus, focus, self.style)
                yield self.row(self.style.paint("good", shown.text))
        if len(new.starts) > _MOST_LINES_OF_A_FIX:
            yield self.row("...")
