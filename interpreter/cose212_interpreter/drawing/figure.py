"""A derivation with everything in it written out: what all four output formats start from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from cose212_interpreter.drawing.notation import Notation
from cose212_interpreter.semantics.derivation import Derivation
from cose212_interpreter.semantics.proof_tree import Judgment, Path
from cose212_interpreter.semantics.semantic_domains import Delayed
from cose212_parser.languages import Form, Language
from cose212_parser.limits import deep_recursion
from cose212_parser.tree import Expr, Node

FAIL = "FAIL"
UNKNOWN = "?"
"""The value of a judgment that a limit stopped."""


@dataclass(slots=True, eq=False, repr=False)
class Inference:
    rule: str
    environment: str | None
    """None in AE, and for `v ⇓ v`."""
    expression: str
    arrow: Literal["⇒", "⇓"]
    value: str
    above: list[Inference | str]
    """Premises and side conditions."""
    is_cut: bool
    is_stuck: bool
    source: Node | None
    path: Path | None
    """Only of one that is cut, or was until it was unfolded."""

    @property
    def conclusion(self) -> tuple[str, str]:
        """What stands before the arrow, and the rest."""
        context = "" if self.arrow == "⇓" else f"{self.environment or ''} ⊢ ".lstrip()
        return context + self.expression, f"{self.arrow} {self.value}"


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


def figure_of(
    derivation: Derivation, *, abbreviates: bool = True, in_panel: bool = False
) -> Figure:
    """The reader of a panel unfolds a cut by a click, and has no command line."""
    language = derivation.program.language
    title = f"Derivation in {language.name}"
    if language.offers_dynamic_scoping:
        title += f", with {derivation.scoping} scoping"
    writer = _Writer(derivation, Notation(language, abbreviates=abbreviates))
    with deep_recursion():
        root = writer.inference(derivation.root)
        if derivation.root.value is not None:
            root.value = writer.notation.result(derivation.root.value)
        remarks = writer.remarks(in_panel)
        definitions, undefined = writer.notation.definitions(derivation.max_judgments)
    if undefined:
        remarks.append(Remark(f"The definitions are cut after {len(definitions):,} names."))
    return Figure(title, language, root, definitions, remarks)


class _Writer:
    def __init__(self, derivation: Derivation, notation: Notation) -> None:
        self._derivation = derivation
        self.notation = notation
        self._path: list[int] = []
        self._shown = 0
        self._is_cut = False
        self._shows_stuck = False

    def inference(self, judgment: Judgment) -> Inference:
        """Things are named in the order of evaluation, so the value comes last."""
        notation, subject, stuck = self.notation, judgment.subject, self._derivation.stuck
        environment = None
        if judgment.environment and self._derivation.program.language.has(Form.NAME):
            environment = notation.environment(judgment.environment)
        source: Node | None
        if isinstance(subject, Expr):
            expression, source = notation.expression(subject), subject
        else:
            expression = notation.value(subject)
            source = subject.expression if isinstance(subject, Delayed) else None
        above: list[Inference | str] = []
        self._path.append(0)
        for item in judgment.above:
            if isinstance(item, Judgment):
                above.append(self.inference(item))
                self._path[-1] += 1
            else:
                above.append(notation.statement(item))
        self._path.pop()
        path = tuple(self._path) if judgment.is_cut or judgment.is_unfolded else None
        value = FAIL if stuck else UNKNOWN
        if judgment.value is not None:
            value = notation.value(judgment.value)
        is_stuck = bool(
            stuck and stuck.subject is subject and stuck.environment is judgment.environment
        )
        self._shown += 1
        self._is_cut |= judgment.is_cut
        self._shows_stuck |= is_stuck
        arrow: Literal["⇒", "⇓"] = "⇒" if judgment.environment else "⇓"
        rule, is_cut = judgment.rule, judgment.is_cut
        return Inference(
            rule, environment, expression, arrow, value, above, is_cut, is_stuck, source, path
        )

    def remarks(self, in_panel: bool) -> list[Remark]:
        derivation, remarks = self._derivation, []
        if derivation.is_unreached:
            words = "The run does not reach this expression, so it is derived with no names bound."
            remarks.append(Remark(words))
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
            ending = f"{FAIL} on line {line}" if derivation.stuck else "No value was reached"
            remarks.append(Remark(f"{ending}: {failure.kind}: {failure.detail}", is_failure=True))
        if derivation.stuck and not self._shows_stuck:
            conclusion = " ".join(self.inference(derivation.stuck).conclusion)
            remarks.append(Remark("The stuck premise lies in what is cut:", conclusion, True))
        return remarks
