"""A derivation with everything in it written out: what all four output formats start from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from cose212_interpreter.drawing.judgments import FAIL, Evaluations, Typings
from cose212_interpreter.drawing.notation import Cell, Notation
from cose212_interpreter.drawing.typing_notation import TypingNotation
from cose212_interpreter.semantics.derivation import Derivation
from cose212_interpreter.semantics.proof_tree import Path
from cose212_interpreter.semantics.typing_derivation import TypingDerivation
from cose212_parser.languages import Language
from cose212_parser.limits import deep_recursion
from cose212_parser.tree import Node


@dataclass(slots=True, eq=False, repr=False)
class Inference:
    rule: str
    """Empty if it has no name."""
    conclusion: tuple[str, ...]
    """In the pieces between which a long one may break."""
    fields: dict[str, str | None]
    """Its parts by name, for JSON."""
    above: list[Inference | str]
    """Premises and side conditions."""
    is_cut: bool
    is_stuck: bool
    source: Node | None
    path: Path | None
    """Only of one that is cut, or was until it was unfolded."""


class Remark(NamedTuple):
    words: str
    formula: str = ""
    is_failure: bool = False
    is_about_cut: bool = False


class Figure(NamedTuple):
    title: str
    language: Language
    root: Inference
    definitions: dict[str, str]
    remarks: list[Remark]
    memories: Mapping[str, list[Cell]]
    """The definitions that are drawn as a row of cells."""
    is_typing: bool


def figure_of(
    derivation: Derivation | TypingDerivation, *, abbreviates: bool = True, in_panel: bool = False
) -> Figure:
    """The reader of a panel unfolds a cut by a click, and has no command line."""
    language = derivation.program.language
    judgments: Evaluations | Typings
    if isinstance(derivation, Derivation):
        judgments = Evaluations(derivation, Notation(language, abbreviates=abbreviates))
    else:
        judgments = Typings(derivation, TypingNotation(language, abbreviates=abbreviates))
    writer, notation = _Writer(judgments), judgments.notation
    with deep_recursion():
        root = writer.inference(derivation.root)
        remarks = [Remark(*note) for note in judgments.notes()] + writer.remarks(in_panel)
        definitions, undefined = notation.definitions(derivation.max_judgments)
    if undefined:
        remarks.append(Remark(f"The definitions are cut after {len(definitions):,} names."))
    title, is_typing = judgments.title(), type(judgments) is Typings
    return Figure(title, language, root, definitions, remarks, notation.memories, is_typing)


class _Writer:
    """Goes through either kind of tree."""

    def __init__(self, judgments: Evaluations | Typings) -> None:
        self._judgments = judgments
        self._path: list[int] = []
        self._shown = 0
        self._is_cut = False
        self._shows_stuck = False

    def inference(self, judgment: Any) -> Inference:
        """Things are named in the order of evaluation, so the result comes last."""
        judgments = self._judgments
        judgments.goal(judgment)
        above: list[Inference | str] = []
        self._path.append(0)
        for item in judgment.above:
            if isinstance(item, tuple):
                above.append(judgments.condition(item))
            else:
                above.append(self.inference(item))
                self._path[-1] += 1
        self._path.pop()
        path = tuple(self._path) if judgment.is_cut or judgment.is_unfolded else None
        conclusion, fields = judgments.conclusion(judgment)
        is_stuck, source = judgments.is_stuck(judgment), judgments.source(judgment)
        self._shown += 1
        self._is_cut |= judgment.is_cut
        self._shows_stuck |= is_stuck
        rule, is_cut = judgment.rule, judgment.is_cut
        return Inference(rule, conclusion, fields, above, is_cut, is_stuck, source, path)

    def remarks(self, in_panel: bool) -> list[Remark]:
        derivation, remarks = self._judgments.derivation, []
        if self._is_cut and in_panel:
            words = f"This shows {self._shown:,} of the judgments, and dots stand for the rest."
            remarks.append(Remark(words, is_about_cut=True))
        elif self._is_cut:
            limit = derivation.max_judgments
            remarks.append(
                Remark(
                    f"This derivation is cut at {limit:,} judgment{'s' * (limit > 1)}: it shows "
                    f"the {self._shown:,} nearest the root, and dots stand for the rest. "
                    "`cose212 derive --max-judgments N` shows more."
                )
            )
        if failure := derivation.failure:
            line = derivation.program.line_number(failure.node.start)
            ending = (
                f"{FAIL} on line {line}"
                if derivation.stuck
                else f"No {self._judgments.RESULT} was reached"
            )
            remarks.append(Remark(f"{ending}: {failure.kind}: {failure.detail}", is_failure=True))
        stuck: Any = derivation.stuck
        if stuck and not self._shows_stuck:
            conclusion = " ".join(self._judgments.conclusion(stuck)[0])
            remarks.append(Remark("The stuck premise lies in what is cut:", conclusion, True))
        return remarks
