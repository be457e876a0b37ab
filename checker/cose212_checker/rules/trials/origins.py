"""From the places in a text that a fix has changed, back to those in the original."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate

from cose212_parser.problems import Edit


def origins(edits: Sequence[Edit]) -> Callable[[int], int]:
    """Where an offset was before the edits, which are in order. New text counts as the start of
    its edit."""
    shifts = [0, *accumulate(len(edit.text) - (edit.end - edit.start) for edit in edits)]
    new_starts = [edit.start + shift for edit, shift in zip(edits, shifts, strict=False)]

    def origin(offset: int) -> int:
        index = bisect_right(new_starts, offset)
        if index and offset < new_starts[index - 1] + len(edits[index - 1].text):
            return edits[index - 1].start
        return offset - shifts[index]

    return origin
