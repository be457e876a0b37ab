"""A hover's text, as Markdown or plain. Users' text goes only into code, where it stays text."""

import re
from collections.abc import Sequence

_BACKTICKS = re.compile(r"`+")


class Page:
    def __init__(self, as_markdown: bool) -> None:
        self._as_markdown = as_markdown
        self._blocks: list[str] = []

    def __str__(self) -> str:
        return "\n\n".join(self._blocks)

    def say(self, *paragraphs: str) -> None:
        """Our own words. Anything of the user's in them comes from `quote`."""
        self._blocks += paragraphs

    def quote(self, text: str) -> str:
        fence = _fence_for(text, 1) if self._as_markdown else "`"
        padding = " " * (len(fence) > 1)
        return f"{fence}{padding}{text}{padding}{fence}"

    def code(self, text: str, language: str = "text") -> None:
        fence = _fence_for(text, 3)
        self._blocks.append(f"{fence}{language}\n{text}\n{fence}" if self._as_markdown else text)

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        """The cells are ready for `say`."""
        bar = "\\|" if self._as_markdown else "|"
        lines = [[cell.replace("|", bar) for cell in row] for row in (header, *rows)]
        widths = [max(3, *map(self._width_of, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        padded = (
            [
                cell + " " * (width - self._width_of(cell))
                for cell, width in zip(line, widths, strict=True)
            ]
            for line in lines
        )
        self._blocks.append("\n".join(f"| {' | '.join(line)} |" for line in padded))

    def _width_of(self, cell: str) -> int:
        """Neovim shows a table's source, without the backticks."""
        return len(cell) - (cell.count("`") if self._as_markdown else 0)


def _fence_for(text: str, shortest: int) -> str:
    return "`" * max([shortest, *(len(run) + 1 for run in _BACKTICKS.findall(text))])
