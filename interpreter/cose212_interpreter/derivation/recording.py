"""Builds a derivation by listening to the rules as they run."""

from __future__ import annotations

from collections.abc import Callable

from cose212_interpreter.derivation.allowance import Allowance
from cose212_interpreter.derivation.desugaring import Repeated
from cose212_interpreter.derivation.rules import RULE_FOR, Rules, Statement
from cose212_interpreter.derivation.values import Environment, Value
from cose212_parser.language import Language, Scoping
from cose212_parser.records import record
from cose212_parser.tree import Expr


@record
class Judgment:
    """`environment ⊢ subject ⇒ value`; with no environment, LFAE's `subject ⇓ value`."""

    subject: Expr | Value
    environment: Environment | None
    above: list[Judgment | Statement]
    """Premises and side conditions, in the order of the rule."""
    rule: str = ""
    value: Value | None = None
    """None if the run ended first."""
    is_cut: bool = False
    """Whether its premises were left out."""


class Recorder(Rules):
    """Keeps as many whole levels of the tree, from the root, as `max_judgments` allows.

    Each time the tree outgrows that, its highest level is dropped. What lies higher is still
    derived, by rules that nobody listens to.
    """

    def __init__(
        self, language: Language, scoping: Scoping, allowance: Allowance, max_judgments: int
    ) -> None:
        super().__init__(language, scoping, allowance)
        self._unrecorded = Rules(language, scoping, allowance)
        self._room = max_judgments
        self._max_levels = max_judgments
        self._levels: list[list[Judgment]] = []
        self._unfinished: list[Judgment] = []

    @property
    def root(self) -> Judgment:
        return self._levels[0][0]

    def by(self, rule: str) -> None:
        self._unfinished[-1].rule = rule

    def given(self, condition: Statement) -> None:
        self._unfinished[-1].above.append(condition)

    def enter(self, body_env: Environment) -> None:
        """A recorded environment is written in terms of its parent, so it keeps it."""

    def derive(self, e: Expr, env: Environment) -> Value:
        if self._is_past_the_cut():
            return self._unrecorded.derive(e, env)
        subject = e.inner if isinstance(e, Repeated) else e

        def apply_rule() -> Value:
            result = RULE_FOR[type(subject)](self, subject, env)
            return self.derive(result[0], result[1]) if isinstance(result, tuple) else result

        return self._conclude(Judgment(subject, env, []), apply_rule)

    def force(self, value: Value) -> Value:
        """The specification remembers nothing: each use derives the value again."""
        if self._is_past_the_cut():
            return self._unrecorded.force(value)
        return self._conclude(Judgment(value, None, []), lambda: self.strict(value))

    def _is_past_the_cut(self) -> bool:
        if len(self._unfinished) < self._max_levels:
            return False
        self._unfinished[-1].is_cut = True
        return True

    def _conclude(self, judgment: Judgment, apply_rule: Callable[[], Value]) -> Value:
        self._keep(judgment)
        self._unfinished.append(judgment)
        judgment.value = apply_rule()
        self._unfinished.pop()
        return judgment.value

    def _keep(self, judgment: Judgment) -> None:
        level = len(self._unfinished)
        if level == len(self._levels):
            self._levels.append([])
        self._levels[level].append(judgment)
        if self._unfinished:
            self._unfinished[-1].above.append(judgment)
        self._room -= 1
        if self._room < 0:
            self._room += len(self._levels.pop())
            self._max_levels = len(self._levels)
            for highest in self._levels[-1]:
                conditions = [item for item in highest.above if isinstance(item, tuple)]
                highest.is_cut = len(conditions) < len(highest.above)
                highest.above[:] = conditions
