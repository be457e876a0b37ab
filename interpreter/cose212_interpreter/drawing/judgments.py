"""How the judgments of each kind of derivation are written."""

from typing import TypeAlias

from cose212_interpreter.drawing.notation import Notation
from cose212_interpreter.drawing.typing_notation import TypingNotation
from cose212_interpreter.semantics import big_steps
from cose212_interpreter.semantics.derivation import Derivation, mode_in_words
from cose212_interpreter.semantics.proof_tree import Judgment
from cose212_interpreter.semantics.semantic_domains import Delayed
from cose212_interpreter.semantics.types import Type
from cose212_interpreter.semantics.typing import listener
from cose212_interpreter.semantics.typing.notation import show_scheme
from cose212_interpreter.semantics.typing_derivation import (
    TypingDerivation,
    TypingJudgment,
    negated,
)
from cose212_parser.languages import Form
from cose212_parser.tree import Expr, Node

FAIL = "FAIL"
UNKNOWN = "?"
"""The result of a judgment that a limit stopped."""
EXITED = "ERROR"

Fields: TypeAlias = dict[str, str | None]
Written: TypeAlias = tuple[tuple[str, ...], Fields]
"""The halves of a conclusion, and its parts by name."""
Note: TypeAlias = tuple[str, str, bool]
"""Words, a formula, and whether they tell of a failure."""


class Evaluations:
    """`σ ⊢ e ⇒ v`, with Λ or the memory where the language has one, and LFAE's `v ⇓ v′`."""

    RESULT = "value"

    def __init__(self, derivation: Derivation, notation: Notation) -> None:
        self.derivation, self.notation = derivation, notation
        self._language = derivation.program.language

    def title(self) -> str:
        language, scoping = self._language, self.derivation.scoping
        title = f"Derivation in {language.name}"
        has_modes = language.offers_call_by_reference or language.offers_dynamic_scoping
        return f"{title}, with {mode_in_words(language, scoping)}" if has_modes else title

    def goal(self, judgment: Judgment) -> Fields:
        """What stands before the arrow."""
        notation, subject, has = self.notation, judgment.subject, self._language.has
        fields: Fields = {"environment": None}
        if judgment.environment and has(Form.NAME):
            fields["environment"] = notation.environment(judgment.environment)
        if has(Form.DEFINITION):
            fields["functions"] = notation.functions(self.derivation.functions)
        if has(Form.SEQUENCE):
            fields["memory"] = notation.memory(judgment.memory) if judgment.memory else "…"
        text = (
            notation.expression(subject) if isinstance(subject, Expr) else notation.value(subject)
        )
        return {"expression": text, **fields}

    def conclusion(self, judgment: Judgment) -> Written:
        notation, derivation, fields = self.notation, self.derivation, self.goal(judgment)
        expression, *context = fields.values()
        if judgment.value is None:
            value = (FAIL if derivation.failure else EXITED) if derivation.stuck else UNKNOWN
        else:
            write = notation.result if judgment is derivation.root else notation.value
            value = write(judgment.value)
        result = fields["value"] = value
        if "memory" in fields:
            after = notation.memory(judgment.memory_after) if judgment.memory_after else None
            fields["memory_after"] = after
            result += f", {after}" if after else ""
        if judgment.environment is None:
            return (f"{expression}", f"⇓ {result}"), fields
        return (
            f"{', '.join(filter(None, context))} ⊢ {expression}".lstrip(),
            f"⇒ {result}",
        ), fields

    def condition(self, statement: big_steps.Statement) -> str:
        return self.notation.statement(statement)

    def is_stuck(self, judgment: Judgment) -> bool:
        stuck = self.derivation.stuck
        if stuck is None or judgment.value is not None:
            return False
        is_alike = stuck.subject is judgment.subject and stuck.environment is judgment.environment
        # With a memory, the same expression can come again in the same environment.
        return is_alike and all(each.value is not None for each in judgment.premises())

    def source(self, judgment: Judgment) -> Node | None:
        subject = judgment.subject
        if isinstance(subject, Delayed):
            return subject.expression
        return subject if isinstance(subject, Expr) else None

    def notes(self) -> list[Note]:
        derivation, notes = self.derivation, []
        line_of = derivation.program.line_number
        if error := derivation.type_error:
            words = (
                "This run ignores types. The type checker rejects the program, on line "
                f"{line_of(error.node.start)}: {error.detail}"
            )
            notes.append((words, "", True))
        if derivation.is_unreached:
            words = "The run does not reach this expression, so it is derived with no names bound."
            notes.append((words, "", False))
        if derivation.stuck and not derivation.failure and (exit_ := self.source(derivation.stuck)):
            words = (
                f"No rule evaluates the `exit` on line {line_of(exit_.start)}: the run ends there."
            )
            notes.append((words, "", False))
        return notes


class Typings:
    """`Γ ⊢ e : τ` and TIFAE's `Γ, ψ ⊢ e : τ, ψ′`, and `Γ ⊢ τ`, `τ ≡ τ′` and `τ <: τ′`."""

    RESULT = "type"

    def __init__(self, derivation: TypingDerivation, notation: TypingNotation) -> None:
        self.derivation, self.notation = derivation, notation
        self._is_inferred = derivation.program.language.typing == "inferred"

    def title(self) -> str:
        return f"Typing derivation in {self.derivation.program.language.name}"

    def goal(self, judgment: TypingJudgment) -> Fields:
        if judgment.subject is None:
            return {}
        names = ["environment", *["solution"] * self._is_inferred, "expression"]
        texts = map(self.notation.thing, judgment.statement[1:])
        return dict(zip(names, texts, strict=False))

    def conclusion(self, judgment: TypingJudgment) -> Written:
        statement, has_failed = judgment.statement, self.derivation.stuck and not judgment.holds
        if judgment.subject is None:
            text = self.condition(negated(statement) if has_failed else statement)
            return (text,), {"judgment": text}
        fields = self.goal(judgment)
        *context, expression = fields.values()
        results = [self.notation.thing(each) for each in statement[1:][len(fields) :]]
        results = results or [FAIL if has_failed else UNKNOWN]
        fields["type"] = results[0]
        if self._is_inferred:
            fields["solution_after"] = results[1] if judgment.holds else None
        halves = f"{', '.join(filter(None, context))} ⊢ {expression}", f": {', '.join(results)}"
        return halves, {"judgment": " ".join(halves), **fields}

    def condition(self, statement: listener.Statement) -> str:
        return statement[0].format(*map(self.notation.thing, statement[1:]))

    def is_stuck(self, judgment: TypingJudgment) -> bool:
        return judgment is self.derivation.stuck

    def source(self, judgment: TypingJudgment) -> Node | None:
        return judgment.subject

    def notes(self) -> list[Note]:
        root = self.derivation.root
        if not (self._is_inferred and root.holds):
            return []
        found = list(root.statement)[-2]
        assert isinstance(found, Type)
        return [(f"Resolved by the last solution, the type is `{show_scheme(found)}`.", "", False)]
