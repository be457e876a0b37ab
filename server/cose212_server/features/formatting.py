"""Format a file. The style is fixed, so the client's options are not read."""

from itertools import pairwise, takewhile

from lsprotocol import types

from cose212_parser.formatter import format_program
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit
from cose212_server.view import View


def formatting(view: View, params: types.DocumentFormattingParams) -> list[types.TextEdit] | None:
    if view.document.file_type.host != "program":
        return None
    program = view.document.snippets[0].program
    return view.text_edits(_changed_lines(program.text, format_program(program)))


def _changed_lines(old: str, new: str) -> list[Edit]:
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
