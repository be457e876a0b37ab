"""A program to its typing derivation, by listening to the type checker."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cose212_interpreter.limits.budget import Allowance, Exhausted
from cose212_interpreter.outcome import Failure, Limits
from cose212_interpreter.semantics.derivation import (
    DEFAULT_MAX_JUDGMENTS,
    NOT_AN_EXPRESSION,
    CannotDerive,
    desugar,
)
from cose212_interpreter.semantics.proof_tree import Path
from cose212_interpreter.semantics.types import Constructed, Scheme
from cose212_interpreter.semantics.typing.checking import check_types, printed_type
from cose212_interpreter.semantics.typing.domains import TypeEnvironment, is_known
from cose212_interpreter.semantics.typing.listener import Listener, Solution, Statement, Thing
from cose212_interpreter.semantics.typing.notation import violation_text
from cose212_interpreter.semantics.typing.rules import OPERATORS
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser.languages import LANGUAGES, Language, names_of
from cose212_parser.program import Program
from cose212_parser.tree import App, Binary, Expr, Fun, If, Let, Match, Name, Node, Rec
from cose212_parser.type_tree import Access, Enum, PVariant, Record, TypeAbs, TypeApp

# The whole tree is held before it is cut. Only nested `<=` makes it outgrow its program.
_JUDGMENTS_FOR_ANY_PROGRAM = 100_000
_RULE_NAMES: dict[type[Expr], str] = {
    Name: "τ-Id",
    If: "τ-If",
    Let: "τ-Val",
    Fun: "τ-Fun",
    Rec: "τ-Rec",
    App: "τ-App",
    Enum: "τ-TypeDef",
    Match: "τ-Match",
    TypeAbs: "τ-TypeAbs",
    TypeApp: "τ-TypeApp",
    Record: "τ-Record",
    Access: "τ-Access",
}


@dataclass(slots=True, eq=False, repr=False)
class TypingJudgment:
    statement: Statement
    """The goal, unless it `holds`."""
    above: list[TypingJudgment | Statement] = field(default_factory=list)
    rule: str = ""
    holds: bool = False
    is_cut: bool = False
    is_unfolded: bool = False

    @property
    def subject(self) -> Expr | None:
        """None in a judgment about types alone."""
        return next((thing for thing in self.statement if isinstance(thing, Expr)), None)

    def premises(self) -> list[TypingJudgment]:
        return [item for item in self.above if isinstance(item, TypingJudgment)]


class TypingDerivation(NamedTuple):
    program: Program
    root: TypingJudgment
    max_judgments: int
    failure: Failure | None
    stuck: TypingJudgment | None
    """The judgment whose last condition fails. The tree may be cut below it."""


def derive_type(
    program: Program,
    limits: Limits,
    *,
    focus: Node | None = None,
    max_judgments: int = DEFAULT_MAX_JUDGMENTS,
    unfolded: Collection[Path] = (),
) -> TypingDerivation:
    """Of the program, or of `focus` in its Γ. It ends at the first premise that fails."""
    if program.language.typing is None:
        typed = names_of([each for each in LANGUAGES.values() if each.typing])
        listed = typed.replace(" and", ",", typed.count(" and") - 1)
        raise CannotDerive(f"{program.language.name} has no typing rules. {listed} have.")
    core = desugar(program, focus)
    subject = core.focused or core.root
    recorder = _Recorder(program, subject, Allowance(limits, len(program.text)))
    failure = None
    try:
        typing = check_types(program, root=core.root, listener=recorder)
        if not typing.too_large:
            raise CannotDerive(NOT_AN_EXPRESSION)
        typing.violations.clear()
        limit = printed_type(program, typing)
        failure = limit if isinstance(limit, Failure) else None
    except _Ended as ended:
        failure = ended.failure
    except Exhausted as exhausted:
        failure = Failure("evaluation limit", f"stopped after {exhausted}", subject)
    if recorder.root is None:
        assert failure
        raise CannotDerive(f"The check does not reach this expression: {failure.detail}.")
    for judgment in recorder.unfinished:
        judgment.rule = _rule_for(judgment.subject)
    stuck = recorder.unfinished[-1] if failure and failure.kind == "type error" else None
    _cut(recorder.root, max_judgments, unfolded)
    return TypingDerivation(program, recorder.root, max_judgments, failure, stuck)


@dataclass(eq=False)
class _Ended(Exception):
    failure: Failure | None = None


class _Recorder(Listener):
    """It hears nothing before the judgment on `subject`, and ends the check with that one."""

    def __init__(self, program: Program, subject: Expr, allowance: Allowance) -> None:
        self._program, self._subject, self._allowance = program, subject, allowance
        self._most = self._room = _JUDGMENTS_FOR_ANY_PROGRAM + 2 * len(program.text)
        self._earlier_error: Node | None = None
        self.root: TypingJudgment | None = None
        self.unfinished: list[TypingJudgment] = []

    def begin(self, goal: Statement) -> None:
        self._allowance.note_work(1)
        self._room -= 1
        if self._room < 0:
            raise Exhausted(f"{self._most:,} judgments")
        judgment = TypingJudgment(goal)
        if self.unfinished:
            self.unfinished[-1].above.append(judgment)
        elif judgment.subject is self._subject:
            self.root = judgment
        else:
            return
        self.unfinished.append(judgment)

    def given(self, condition: Statement) -> None:
        if self.unfinished:
            self.unfinished[-1].above.append(condition)

    def conclude(self, rule: str, judgment: Statement) -> None:
        if not self.unfinished:
            return
        self._require_known(judgment[1:])
        finished = self.unfinished.pop()
        finished.rule, finished.statement, finished.holds = rule, judgment, True
        if not self.unfinished:
            raise _Ended

    def fail(self, violation: Violation) -> None:
        if not self.unfinished:
            self._earlier_error = self._earlier_error or violation.node
            return
        language, last = self._program.language, self.unfinished[-1]
        if last.subject is None:
            # Two types that no rule relates are a condition of the judgment below them.
            self.unfinished.pop()
            self.unfinished[-1].above[-1] = negated(last.statement)
        else:
            last.above.append(_failed_condition(violation, last.statement))
        raise _Ended(_failure(violation, language))

    def _require_known(self, things: Sequence[Thing]) -> None:
        if self._earlier_error is None:
            return
        types = [thing.body if isinstance(thing, Scheme) else thing for thing in things]
        if not all(is_known(each) for each in types if isinstance(each, Constructed)):
            line = self._program.line_number(self._earlier_error.start)
            raise CannotDerive(f"Mend the type error on line {line} first. This depends on it.")


def _failure(violation: Violation, language: Language) -> Failure:
    text = violation_text(violation, has_subtypes=language.typing == "subtyped")
    return Failure("type error", text, violation.node)


def negated(relation: Statement) -> Statement:
    return (relation[0].replace("<:", "</:").replace("≡", "≢"), *relation[1:])


def _failed_condition(violation: Violation, goal: Statement) -> Statement:
    environment, solution = list(goal[1:])[:2]
    assert isinstance(environment, TypeEnvironment)
    found, wanted = violation.found or "", violation.wanted or ""
    name = violation.names[0] if violation.names else ""
    match violation.kind:
        case "free identifier" | "invalid type name" | "unknown type":
            return ("{} ∉ Domain({})", name, environment)
        case "already defined type":
            return ("{} ∈ Domain({})", name, environment)
        case "type mismatch":
            return ("{} ≠ {}", found, wanted)
        case "Cannot unify":
            assert isinstance(solution, Solution)
            now = solution._replace(made=len(solution.all_made), solved=len(solution.all_solved))
            return ("unify({}, {}, {}) = FAIL", found, wanted, now)
        case "not a function type":
            return ("{} ≠ τ → τ′", found)
        case "not a polymorphic type":
            return ("{} ≠ ∀α.τ", found)
        case "not a record type":
            return ("{} ≠ {{…}}", found)
        case "not a variant":
            return ("{} ∉ Domain({})", found, environment)
        case "no such field":
            return ("{} ∉ Domain({})", name, found)
        case "arity mismatch":
            return ("{} ≠ {}".format(*violation.counts),)
    assert isinstance(violation.place, Match)
    patterns = [case.pattern for case in violation.place.cases]
    cases = ", ".join(each.label.name for each in patterns if isinstance(each, PVariant))
    return ("{{{}}} ≠ Domain({}({}))", cases, environment, found)


def _rule_for(e: Expr | None) -> str:
    """The checker names a rule only once it holds."""
    if isinstance(e, Binary):
        return OPERATORS[e.operator][0]
    if isinstance(e, Let) and e.binding.type:
        return "τ-Val_τ"
    return _RULE_NAMES.get(type(e), "") if e else ""


def _cut(root: TypingJudgment, limit: int, unfolded: Collection[Path]) -> None:
    """Keep as many whole levels as the limit allows, from the root and from each unfolded cut."""
    for path in unfolded:
        along = [root]
        for step in path:
            along = along[0].premises()[step : step + 1] if along else []
        for judgment in along:
            judgment.is_unfolded = True
    trees = [root]
    for tree in trees:  # It grows meanwhile.
        level, room = (tree.premises(), limit - 1) if tree.is_unfolded else ([tree], limit)
        while level:
            room -= len(level)
            trees += [judgment for judgment in level if judgment.is_unfolded]
            lower = [each for each in level if not each.is_unfolded and each.premises()]
            level = [premise for judgment in lower for premise in judgment.premises()]
            if len(level) > room:
                for judgment in lower:
                    judgment.is_cut = True
                    judgment.above = [item for item in judgment.above if isinstance(item, tuple)]
                break
