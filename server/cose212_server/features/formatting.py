"""Format a file, some lines of it, or the line that is being typed.

The style is fixed, so the client's options are not read.
"""

from collections.abc import Iterator
from itertools import pairwise, takewhile

from lsprotocol import types

from cose212_parser.formatter import format_program
from cose212_parser.formatter.indentation import CLOSING_WORDS, reindent
from cose212_parser.lexer import Lexer
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit
from cose212_parser.program import Program
from cose212_parser.tokens import CLOSING_BRACKETS
from cose212_server.workspace.view import View

_PLACED_AT_ONCE = ("|", "||", *CLOSING_BRACKETS, *CLOSING_WORDS)

ON_TYPE = types.DocumentOnTypeFormattingOptions(
    "\n", sorted({" ", *[word[-1] for word in _PLACED_AT_ONCE]})
)

_Edits = list[types.TextEdit] | None


def formatting(view: View, params: types.DocumentFormattingParams) -> _Edits:
    if (program := _program_of(view)) is None:
        return None
    return view.text_edits(changed_lines(program.text, format_program(program)))


def range_formatting(view: View, params: types.DocumentRangeFormattingParams) -> _Edits:
    """Whole lines. In a broken program they are only indented."""
    if (program := _program_of(view)) is None:
        return None
    lines = program.lines
    start, end = view.coordinates.span(params.range)
    first, last = lines.line_of(start), lines.line_of(max(end - 1, start))
    if program.errors:
        filled = [line for line in range(first, last + 1) if lines.line_text(line).strip()]
        return view.text_edits(reindent(program, filled))
    return view.text_edits(_changed_gaps(program, lines.starts[first], lines.offset(last + 1, 0)))


def on_type_formatting(view: View, params: types.DocumentOnTypeFormattingParams) -> _Edits:
    if (program := _program_of(view)) is None:
        return None
    lines, offset = program.lines, view.coordinates.offset(params.position)
    line = lines.line_of(offset)
    if params.ch in ("\n", "\r\n", "\r"):
        return view.text_edits(reindent(program, _lines_around_break(program, line)))
    typed = program.text[lines.starts[line] : offset].lstrip()
    token = program.token_at(offset - len(typed))
    is_placed = typed in _PLACED_AT_ONCE or params.ch == " "
    if is_placed and token and typed.removesuffix(" ") == token.text:
        return view.text_edits(reindent(program, [line]))
    return []


def _lines_around_break(program: Program, line: int) -> Iterator[int]:
    """The finished line, the new one, and a bracket that the editor has pushed down."""
    lines = program.lines
    if line > 0 and lines.line_text(line - 1).strip():
        yield line - 1
    yield line
    if line + 1 < len(lines.starts) and lines.line_text(line + 1).lstrip()[:1] in CLOSING_BRACKETS:
        yield line + 1


def _program_of(view: View) -> Program | None:
    is_program = view.document.file_type.host == "program"
    return view.document.snippets[0].program if is_program else None


def _changed_gaps(program: Program, start: int, end: int) -> Iterator[Edit]:
    """An edit for each gap between two tokens that the formatter changes.

    `start` and `end` are the starts of lines, and the text outside them does not change.
    """
    old, new = program.text, format_program(program)
    if old == new:
        return
    old_from = new_from = 0
    for before, after in zip(program.tokens, Lexer(new, program.language).tokens, strict=True):
        gap = new[new_from : after.start]
        if old_from < start <= before.start < end and gap.rstrip(" ").endswith(("\n", "\r")):
            # Of the gap that leads into the range, only the indentation is inside it.
            line_start = program.lines.starts[program.lines.line_of(before.start)]
            if not old[line_start : before.start].strip():
                old_from, gap = line_start, gap[len(gap.rstrip(" ")) :]
        is_inside = start <= old_from and (before.start < end or end == len(old))
        if is_inside and old[old_from : before.start] != gap:
            yield Edit(old_from, before.start, gap)
        old_from, new_from = before.end, after.end


def changed_lines(old: str, new: str) -> list[Edit]:
    """One edit that spares the equal lines at both ends, and so the marks and the cursor there."""
    if old == new:
        return []
    old_lines, new_lines = _lines(old), _lines(new)
    above = _equal_start(old_lines, new_lines)
    below = _equal_start(old_lines[len(above) :][::-1], new_lines[len(above) :][::-1])
    start, kept = sum(map(len, above)), sum(map(len, below))
    return [Edit(start, len(old) - kept, new[start : len(new) - kept])]


def _lines(text: str) -> list[str]:
    return [text[start:end] for start, end in pairwise([*LineIndex(text).starts, len(text)])]


def _equal_start(old: list[str], new: list[str]) -> list[str]:
    pairs = zip(old, new, strict=False)
    return [line for line, _ in takewhile(lambda pair: pair[0] == pair[1], pairs)]
