"""Offsets to lines and columns and back, in the encoding that the client chose."""

from bisect import bisect_right
from itertools import accumulate

from cose212_parser.positions import LineIndex


class Columns:
    def __init__(self, text: str, encoding: str) -> None:
        self.lines = LineIndex(text)
        self.encoding = encoding
        self._counts_characters = encoding == "utf-32" or text.isascii()
        self._columns: dict[int, list[int]] = {}

    def place(self, offset: int) -> tuple[int, int]:
        line, column = self.lines.position(offset)
        if not self._counts_characters:
            columns = self._columns_of(line)
            column = columns[min(column, len(columns) - 1)]
        return line, column

    def offset_of(self, line: int, column: int) -> int:
        """A place past the end of its line, or of the text, means that end."""
        if not self._counts_characters and line < len(self.lines.starts):
            column = bisect_right(self._columns_of(line), column) - 1
        return self.lines.offset(line, column)

    def _columns_of(self, line: int) -> list[int]:
        """The column, in code units, of each character of a line and of its end."""
        if line not in self._columns:
            width = _utf8_width if self.encoding == "utf-8" else _utf16_width
            self._columns[line] = [0, *accumulate(map(width, self.lines.line_text(line)))]
        return self._columns[line]


def _utf8_width(char: str) -> int:
    return len(char.encode("utf-8", "surrogatepass"))


def _utf16_width(char: str) -> int:
    return 2 if char > "\uffff" else 1
