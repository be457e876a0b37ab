"""A progress bar on standard error, for a batch that takes long enough to need one."""

import sys
import time

from cose212_cli.terminal.console import Style

_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_DRAWINGS = 0.1
_BAR_WIDTH = 30
_ERASE_LINE = "\r\x1b[K"


class Progress:
    def __init__(self, total: int) -> None:
        self._style = Style(sys.stderr)
        self._total = total
        self._done = 0
        self._next_drawing = time.monotonic() + _QUIET_SECONDS
        self._is_drawn = False

    def advance(self) -> None:
        self._done += 1
        now = time.monotonic()
        if self._style.is_terminal and self._done < self._total and now >= self._next_drawing:
            self._next_drawing = now + _SECONDS_BETWEEN_DRAWINGS
            self._draw()

    def erase(self) -> None:
        """Make way for other output."""
        if self._is_drawn:
            self._is_drawn = False
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        count = f"{self._done:,}/{self._total:,} files"
        width = max(0, min(_BAR_WIDTH, (self._style.width or 80) - len(count) - 4))
        filled = width * self._done // self._total
        bar = self._style.paint("good", "#" * filled) + "." * (width - filled)
        self._is_drawn = True
        print(f"{_ERASE_LINE}[{bar}] {count}", end="", file=sys.stderr, flush=True)
