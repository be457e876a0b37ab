"""A derivation for a terminal."""

import re
import textwrap

from cose212_interpreter.drawing.figure import Figure
from cose212_interpreter.drawing.layout import GAP, MIN_WIDTH, Box, Layout
from cose212_interpreter.drawing.notation import SUBSCRIPTS

DEFAULT_TEXT_WIDTH = 80

_SYMBOLS = "σ ⊢ ⇒ ⇓ λ ⟨ ⟩ ↦ ∅ ∈ ∉ ≠ π ⱼ → ⋮ … ─"
_SPELLINGS = r"env,|-,=>,forces to,\,<,>,|->,{},in,not in,!=,pattern,#j,->,:,...,-"
_TO_ASCII = str.maketrans(
    dict(
        zip([*_SYMBOLS.split(), *SUBSCRIPTS], [*_SPELLINGS.split(","), *"0123456789"], strict=True)
    )
)


def in_ascii(text: str) -> str:
    """For a console without the symbols. `σ₁` becomes `env#1`, which no program can mention."""
    return re.sub(f"[{SUBSCRIPTS}]+", r"#\g<0>", text).translate(_TO_ASCII)


def as_text(figure: Figure, width: int = DEFAULT_TEXT_WIDTH, *, ascii_only: bool = False) -> str:
    width = max(width, MIN_WIDTH)
    transcribe = in_ascii if ascii_only else str

    def wrap(text: str, first: str = "", rest: str = "") -> list[str]:
        return textwrap.wrap(
            transcribe(text),
            width,
            initial_indent=first,
            subsequent_indent=rest,
            break_on_hyphens=False,
        )

    paragraphs = []
    for name, box in Layout(width, transcribe).parts(figure.root):
        paragraphs.append((wrap(f"{name}:") if name else []) + _draw(box, transcribe("─")))
    where: list[str] = []
    for name, meaning in figure.definitions.items():
        where += wrap(f"{name} = {meaning}", " " * 6 if where else "where ", " " * 11)
    paragraphs.append(where)
    paragraphs += [wrap(f"{remark.words} {remark.formula}") for remark in figure.remarks]
    return "\n".join("".join(f"{row.rstrip()}\n" for row in rows) for rows in paragraphs if rows)


def _draw(box: Box, bar: str) -> list[str]:
    rows = []
    if box.inference:
        drawn = [[row.ljust(inner.width) for row in _draw(inner, bar)] for inner in box.above]
        height = max(map(len, drawn), default=0)
        columns = [[" " * len(column[0])] * (height - len(column)) + column for column in drawn]
        for row in zip(*columns, strict=True):
            rows.append(" " * box.above_column + (" " * GAP).join(row))
        rows.append(f"{box.inference.rule} ".rjust(box.bar_column) + bar * box.bar_width)
    return rows + [" " * box.text_column + line for line in box.lines]
