"""A derivation for a terminal."""

import re
import textwrap
from collections.abc import Callable, Mapping

from cose212_interpreter.drawing.figure import Figure, Remark
from cose212_interpreter.drawing.layout import GAP, MIN_WIDTH, Box, Layout
from cose212_interpreter.drawing.notation import SUBSCRIPTS, Cell

DEFAULT_TEXT_WIDTH = 80

_TO_ASCII = str.maketrans(
    {
        **dict(zip(SUBSCRIPTS, "0123456789", strict=True)),
        **dict(zip("λ⟨⟩⋮─−τ′•𝕏│", "\\<>:--T'_X|", strict=True)),
        **dict.fromkeys("┌┬┐└┴┘", "+"),
        **{"σ": "env", "Λ": "Lambda", "Γ": "Gamma", "ψ": "psi", "α": "alpha", "π": "pattern"},
        **{"⊢": "|-", "⇒": "=>", "⇓": "forces to", "↦": "|->", "→": "->", "∅": "{}", "…": "..."},
        **{"∈": "in", "∉": "not in", "≠": "!=", "≤": "<=", "≡": "===", "≢": "=/=", "ⱼ": "#j"},
        **{"∀": "forall ", "⊤": "Top", "⊥": "Bot", "κ": "k", "□": "[]", "■": "[#]"},
    }
)


def in_ascii(text: str) -> str:
    """For a console without the symbols. `σ₁` becomes `env#1`, which no program can mention."""
    return re.sub(f"[{SUBSCRIPTS}]+", r"#\g<0>", text).translate(_TO_ASCII)


def as_text(figure: Figure, width: int = DEFAULT_TEXT_WIDTH, *, ascii_only: bool = False) -> str:
    width = max(width, MIN_WIDTH)
    transcribe = in_ascii if ascii_only else str
    paragraphs = []
    for name, box in Layout(width, transcribe).parts(figure.root):
        paragraphs.append(([transcribe(f"{name}:")] if name else []) + _draw(box, transcribe))
    closing = closing_text(figure.definitions, figure.memories, figure.remarks, width, transcribe)
    return joined(paragraphs + closing)


def joined(paragraphs: list[list[str]]) -> str:
    return "\n".join("".join(f"{row.rstrip()}\n" for row in rows) for rows in paragraphs if rows)


def closing_text(
    definitions: dict[str, str],
    memories: Mapping[str, list[Cell]],
    remarks: list[Remark],
    width: int,
    transcribe: Callable[[str], str],
) -> list[list[str]]:
    def wrap(text: str, first: str = "", rest: str = "") -> list[str]:
        return textwrap.wrap(
            transcribe(text),
            width,
            initial_indent=first,
            subsequent_indent=rest,
            break_on_hyphens=False,
        )

    where: list[str] = []
    for name, meaning in definitions.items():
        margin = " " * 6 if where else "where "
        if name in memories:
            rows = _cells(name, memories[name], width - len(margin), transcribe)
            where += [f"{margin if index == 0 else '':6}{row}" for index, row in enumerate(rows)]
        else:
            where += wrap(f"{name} = {meaning}", margin, " " * 11)
    return [where, *(wrap(f"{remark.words} {remark.formula}") for remark in remarks)]


def _cells(name: str, cells: list[Cell], width: int, transcribe: Callable[[str], str]) -> list[str]:
    """A memory as a row of cells under their addresses. A long one goes on below."""
    label = transcribe(f"{name} = ")
    rows: list[list[tuple[str, str]]] = [[]]
    for cell in cells:
        address, content = map(transcribe, cell)
        size = max(len(address), len(content)) + 2
        if rows[-1] and len(label) + sum(len(at) + 1 for at, _ in rows[-1]) + size + 2 > width:
            rows.append([])
        rows[-1].append((address.center(size), content.center(size)))
    lines: list[str] = []
    for row in rows:
        addresses, contents = zip(*row, strict=True)
        bars, margin = ["─" * len(address) for address in addresses], " " * len(label)
        lines += [
            f"{margin} {' '.join(addresses)}",
            f"{margin}┌{'┬'.join(bars)}┐",
            f"{margin if lines else label}│{'│'.join(contents)}│",
            f"{margin}└{'┴'.join(bars)}┘",
        ]
    return [transcribe(line) for line in lines]


def _draw(box: Box, transcribe: Callable[[str], str]) -> list[str]:
    rows = []
    if box.inference:
        drawn = [
            [row.ljust(inner.width) for row in _draw(inner, transcribe)] for inner in box.above
        ]
        height = max(map(len, drawn), default=0)
        columns = [[" " * len(column[0])] * (height - len(column)) + column for column in drawn]
        for row in zip(*columns, strict=True):
            rows.append(" " * box.above_column + (" " * GAP).join(row))
        rows.append(
            transcribe(f"{box.inference.rule} ".rjust(box.bar_column) + "─" * box.bar_width)
        )
    return rows + [" " * box.text_column + line for line in box.lines]
