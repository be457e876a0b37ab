"""Offsets to lines and columns, and back."""

import re
from bisect import bisect_right

_LINE_END = re.compile(r"\r\n?|\n")


class LineIndex:
    """Lines and columns count from 0, in characters. Only LF, CRLF and CR end a line."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.starts = [0, *[end.end() for end in _LINE_END.finditer(text)]]

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def position(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, offset - self.starts[line]

    def line_end(self, line: int) -> int:
        """The offset of the line's end, before its line break."""
        if line + 1 == len(self.starts):
            return len(self.text)
        following = self.starts[line + 1]
        is_crlf = following >= 2 and self.text.startswith("\r\n", following - 2)
        return following - (2 if is_crlf else 1)

    def line_text(self, line: int) -> str:
        return self.text[self.starts[line] : self.line_end(line)]

    def offset(self, line: int, column: int) -> int:
        """A place past the end of its line, or of the text, means that end."""
        if line >= len(self.starts):
            return len(self.text)
        return min(self.starts[line] + column, self.line_end(line))

    @property
    def newline(self) -> str:
        """The line break that this text uses."""
        return self.text[self.line_end(0) : self.starts[1]] if len(self.starts) > 1 else "\n"
