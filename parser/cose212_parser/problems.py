"""A mistake in a text, and the edits that mend it. Places are offsets, `end` exclusive."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Fix(NamedTuple):
    title: str
    safe: bool
    """Whether it surely keeps what the author meant, so that `--fix` may apply it unasked."""
    edits: Sequence[Edit]


class Note(NamedTuple):
    """Another place that helps to understand a problem."""

    start: int
    end: int
    message: str


class Problem(NamedTuple):
    code: str
    message: str
    """A first sentence that says what is wrong, then why and what to do. Code is in backticks."""
    start: int
    end: int
    fixes: Sequence[Fix] = ()
    """Best first."""
    notes: Sequence[Note] = ()


def replacement(title: str, start: int, end: int, text: str, *, safe: bool) -> Fix:
    return Fix(title, safe, (Edit(start, end, text),))


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that do not overlap. Insertions at one place keep their order."""
    pieces = []
    done = 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        pieces += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join(pieces) + text[done:]


def shorten(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def excerpt(source: str, width: int = 40) -> str:
    """Some of the user's text as one short line, with nothing that a terminal would obey."""
    line = " ".join(source[: width * 20].split())
    if len(source) > width * 20:
        line += "…"
    line = shorten(line, width)
    if line.isprintable():
        return line
    return "".join(char if char.isprintable() else f"U+{ord(char):04X}" for char in line)


def quote(source: str, width: int = 40) -> str:
    """An excerpt as it stands in a message."""
    return f"`{excerpt(source, width)}`"


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    """As in "a, b and c"."""
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
