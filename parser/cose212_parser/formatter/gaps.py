"""What the rules tell the printer. Tokens go by their index, and gap `i` is before token `i`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(slots=True, eq=False)
class Span:
    """Tokens that stay on one line if they fit. If not, each gap that depends on them breaks."""

    first: int
    last: int
    breaks_with: Span | None = None
    breaks_unless: Span | None = None
    """Earlier spans whose choice can break this one, although it would fit."""


class Margin(NamedTuple):
    """Where a new line starts: `indent` columns to the right of an earlier token."""

    token: int
    indent: int = 0
    from_line_start: bool = False
    """Count from the indentation of that token's line instead."""

    def deeper(self) -> Margin:
        return Margin(self.token, self.indent + 2, self.from_line_start)


class Gap(NamedTuple):
    space: str
    """What stands here when the line goes on."""
    margin: Margin | None = None
    span: Span | None = None
    """The gap breaks if this does. Without one, only `always` or a comment can break it."""
    always: bool = False
    keeps_blank_line: bool = False
    splits_spans: bool = False
    """No span around this gap stays on one line, whether or not the gap itself breaks."""


SPACE = Gap(" ")
TIGHT = Gap("")
