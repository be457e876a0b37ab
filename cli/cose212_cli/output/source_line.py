"""A line of source as a terminal shows it, and the columns that a span of it takes."""

from typing import NamedTuple

from cose212_cli.terminal.console import Style, harmless
from cose212_parser.widths import display_width

_TAB_STOP = 4
_GUTTER = 10
_WIDTH_OFF_TERMINAL = 160
_CUT = "..."


class ShownLine(NamedTuple):
    text: str
    indent: int
    width: int
    """The span takes `width` columns, at least one, after the first `indent`."""
    is_cut: bool


def show_line(line: str, start: int, end: int, style: Style) -> ShownLine:
    """A long line is cut to the part around the start of the span."""
    room = max((style.width or _WIDTH_OFF_TERMINAL) - _GUTTER - 2 * len(_CUT), 20)
    first = 0 if len(line) <= room else max(0, min(start - room // 2, len(line) - room))
    last = min(first + room, len(line))
    pieces = [_CUT] if first else []
    columns = [len(_CUT) if first else 0]
    for char in line[first:last]:
        shown = " " * (_TAB_STOP - columns[-1] % _TAB_STOP) if char == "\t" else _spell(char, style)
        pieces.append(shown)
        columns.append(columns[-1] + display_width(shown))
    if last < len(line):
        pieces.append(_CUT)
    left, right = (columns[min(offset, last) - first] for offset in (start, end))
    return ShownLine("".join(pieces).rstrip(" "), left, max(right - left, 1), len(line) > room)


def _spell(char: str, style: Style) -> str:
    """As it will be printed, so that an escape is measured and not the character behind it."""
    if " " <= char <= "~":
        return char
    return harmless(char).encode(style.encoding, "backslashreplace").decode(style.encoding)
