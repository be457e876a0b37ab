"""Fits a tree to a width, as one would on paper: a premise that is too wide is called D₁, D₂
and so on, and drawn apart. Widths are in characters.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple, TypeAlias

from cose212_interpreter.drawing.figure import Inference
from cose212_interpreter.drawing.notation import subscripted
from cose212_parser.limits import deep_recursion

GAP = 3
MIN_WIDTH = 40
_MAX_LEVELS = 10
_REFERENCE_WIDTH = len("D#100")

Kind: TypeAlias = Literal["judgment", "condition", "failed condition", "stack", "cut", "reference"]


@dataclass(slots=True, eq=False, repr=False)
class Box:
    """Some lines of text; for a judgment, with a bar and more boxes above them.

    Columns count from the left edge of the box.
    """

    kind: Kind
    text: str
    lines: list[str]
    inference: Inference | None
    above: list[Box]
    """In a stack, the side conditions that it holds, one under another."""
    stands_for: list[Box]
    """What a reference names."""
    width: int = 0
    levels: int = 0
    above_column: int = 0
    bar_column: int = 0
    bar_width: int = 0
    text_column: int = 0

    @property
    def text_width(self) -> int:
        return max(len(line) for line in self.lines)


class Part(NamedTuple):
    name: str
    """Empty for the first, which holds the root."""
    box: Box


class Layout:
    def __init__(self, width: int, transcribe: Callable[[str], str] = str) -> None:
        self._width = max(width, MIN_WIDTH)
        self._transcribe = transcribe

    def parts(self, root: Inference) -> list[Part]:
        with deep_recursion():
            parts = [Part("", self._judgment(root))]
        for part in parts:  # It grows meanwhile.
            self._name_references(part.box, parts)
        return parts

    def _box(self, kind: Kind, *halves: str, rule: str = "") -> Box:
        """A text that is too wide beside the rule's name breaks between its halves first."""
        text, room = " ".join(halves), self._width - len(f"{rule} ")
        rows = [text] if len(self._transcribe(text)) <= room else halves
        lines = [line for row in rows for line in textwrap.wrap(self._transcribe(row), room)]
        box = Box(kind, text, lines, None, [], [])
        box.width = box.text_width
        return box

    def _reference(self, named: list[Box]) -> Box:
        """Its name comes later, once the order of the parts is known."""
        text = " … ".join(["D" * _REFERENCE_WIDTH] * min(len(named), 2))
        box = self._box("reference", text)
        box.stands_for = named
        return box

    def _judgment(self, inference: Inference) -> Box:
        box = self._box("judgment", *inference.conclusion, rule=inference.rule)
        box.inference = inference
        box.above = [self._box("cut", "⋮")] if inference.is_cut else []
        for item in inference.above:
            if isinstance(item, Inference):
                box.above.append(self._judgment(item))
            else:
                # The condition that fails is the last thing that its rule tried.
                has_failed = inference.is_stuck and item is inference.above[-1]
                box.above.append(self._box("failed condition" if has_failed else "condition", item))
        self._fit(box)
        return box

    def _fit(self, box: Box) -> None:
        whole = box.above if _measure(box) <= self._width else _stacked(box.above)
        box.above = [self._reference([b]) if b.levels >= _MAX_LEVELS else b for b in whole]
        if len(whole) * (GAP + 1) < self._width:
            # Side conditions go last: they belong beside their rule.
            order = sorted(range(len(whole)), key=lambda i: (not whole[i].levels, -whole[i].width))
            for index in order:
                if _measure(box) <= self._width:
                    return
                if whole[index].width > _REFERENCE_WIDTH:
                    box.above[index] = self._reference([whole[index]])
        if _measure(box) > self._width:
            box.above = [self._reference(whole)]
            _measure(box)

    def _name_references(self, box: Box, parts: list[Part]) -> None:
        for inner in box.above:
            self._name_references(inner, parts)
        if box.stands_for:
            names = [subscripted("D", len(parts) + index) for index in range(len(box.stands_for))]
            parts += map(Part, names, box.stands_for)
            box.text = names[0] if len(names) == 1 else f"{names[0]} … {names[-1]}"
            box.lines = [self._transcribe(box.text)]
            box.width = box.text_width
        elif box.inference:
            _measure(box)


def _stacked(row: list[Box]) -> list[Box]:
    """With side conditions that are neighbours one under another, which saves width."""
    stacked = []
    for is_condition, neighbours in groupby(row, lambda box: box.kind.endswith("condition")):
        boxes = list(neighbours)
        if is_condition and len(boxes) > 1:
            width = max(box.width for box in boxes)
            lines = [line.center(width) for box in boxes for line in box.lines]
            boxes = [Box("stack", "", lines, None, boxes, [], width)]
        stacked += boxes
    return stacked


def _measure(box: Box) -> int:
    """Place a judgment's bar under the conclusions above it, and give its width."""
    assert box.inference is not None
    row_width = start = end = 0
    if box.above:
        first, last = box.above[0], box.above[-1]
        row_width = sum(inner.width for inner in box.above) + GAP * (len(box.above) - 1)
        start = first.text_column
        end = row_width - last.width + last.text_column + last.text_width
    box.bar_width = max(end - start, box.text_width)
    bar_start = start - (box.bar_width - (end - start)) // 2
    box.above_column = max(0, len(box.inference.rule) + 1 - bar_start)
    box.bar_column = bar_start + box.above_column
    box.text_column = box.bar_column + (box.bar_width - box.text_width) // 2
    box.width = max(box.above_column + row_width, box.bar_column + box.bar_width)
    box.levels = 1 + max((inner.levels for inner in box.above), default=0)
    return box.width
