"""Builds a derivation by listening to the rules as they run."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from cose212_interpreter.limits.budget import Allowance
from cose212_interpreter.semantics.big_steps import Rules, Statement, Store
from cose212_interpreter.semantics.desugaring import Repeated
from cose212_interpreter.semantics.first_order_steps import definitions, repeated_name
from cose212_interpreter.semantics.memory import Memory
from cose212_interpreter.semantics.semantic_domains import (
    Closure,
    ConstructorValue,
    Delayed,
    Environment,
    TypeClosure,
    Value,
)
from cose212_parser.languages import Form, Language, Mode
from cose212_parser.tree import Expr, Rec

Path: TypeAlias = tuple[int, ...]
"""The way from the root to a judgment: which premise to take at each level, from 0."""


@dataclass(slots=True, eq=False, repr=False)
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
    is_unfolded: bool = False
    """Whether it is the root of a tree with a limit of its own."""
    memory: Memory | None = None
    memory_after: Memory | None = None

    def premises(self) -> list[Judgment]:
        return [item for item in self.above if isinstance(item, Judgment)]


class TreeBuilder(Rules):
    """Keeps as many whole levels of the tree, from the root, as `max_judgments` allows.

    Each time the tree outgrows that, its highest level is dropped. What lies higher is still
    derived, by rules that nobody listens to.

    A judgment that a level has twice is derived once and shared, since LFAE's `⇓` and the
    operands of `<=` can make a tree exponentially larger than the run.

    A judgment that the reader has `unfolded` gets a builder of its own, within the same run.
    """

    def __init__(
        self,
        language: Language,
        scoping: Mode,
        allowance: Allowance,
        max_judgments: int,
        unfolded: Collection[Path] = (),
        store: Store | None = None,
    ) -> None:
        super().__init__(language, scoping, allowance, store)
        self._unrecorded = Rules(language, scoping, allowance, self.store)
        self._is_first_order = language.has(Form.DEFINITION)
        self._max_judgments = self._room = self._max_levels = max_judgments
        self._levels: list[dict[Hashable, Judgment]] = []
        """The judgments of each, by subject, environment and memory."""
        self._unfinished: list[Judgment] = []
        self._environments: dict[Hashable, Environment] = {}
        self._another = partial(TreeBuilder, language, scoping, allowance, max_judgments)
        self._unfolded = [unfolded]
        """The paths that go on from the root, and from each unfinished judgment above it."""
        self._fewest_levels = 2 if () in unfolded else 1

    def tree(self) -> Judgment:
        """The root, once the run is over. A shared judgment now counts each time it is drawn."""
        [root] = level = list(self._levels[0].values())
        room = self._max_judgments
        root.is_unfolded = self._fewest_levels > 1
        if root.is_unfolded:
            room, level = room - 1, root.premises()
        while level:
            room -= len(level)
            level = [judgment for judgment in level if not judgment.is_unfolded]
            higher = [premise for judgment in level for premise in judgment.premises()]
            if len(higher) > room:
                _cut_above(level)
                break
            level = higher
        return root

    def by(self, rule: str) -> None:
        self._unfinished[-1].rule = rule

    def given(self, condition: Statement, *, is_first: bool = False) -> None:
        above = self._unfinished[-1].above
        above.insert(0 if is_first else len(above), condition)

    def enter(self, body_env: Environment) -> None:
        """A recorded environment is written in terms of its parent, so it keeps it."""

    def derive(self, e: Expr, env: Environment) -> Value:
        if self._is_first_order and isinstance(e, Rec) and not repeated_name(e):
            e, env = definitions(self, e, env)
        if self._is_past_the_cut():
            return self._unrecorded.derive(e, env)
        if self._unfinished and () in self._paths_from_next():
            return self._graft(lambda builder: builder.derive(e, env))
        subject = e.inner if isinstance(e, Repeated) else e

        def apply_rule() -> Value:
            result = self.rule_for[type(subject)](self, subject, env)
            if not isinstance(result, tuple):
                return result
            last, extended = result
            return self.derive(last, env if extended is env else self._first_equal(extended))

        return self._conclude(Judgment(subject, env, []), apply_rule)

    def force(self, value: Value) -> Value:
        """The specification remembers nothing: each use has the whole derivation above it."""
        if self._is_past_the_cut():
            return self._unrecorded.force(value)
        if self._unfinished and () in self._paths_from_next():
            return self._graft(lambda builder: builder.force(value))
        return self._conclude(Judgment(value, None, []), lambda: self.strict(value))

    def _paths_from_next(self) -> Collection[Path]:
        """What is unfolded at or above the judgment that comes next."""
        paths = self._unfolded[-1]
        if not paths or not self._unfinished:
            return paths
        step = (len(self._unfinished[-1].premises()),)
        return [path[1:] for path in paths if path[:1] == step]

    def _graft(self, derive_by: Callable[[TreeBuilder], Value]) -> Value:
        builder = self._another(self._paths_from_next(), self.store)
        builder._environments = self._environments
        try:
            return derive_by(builder)
        finally:
            self._unfinished[-1].above.append(builder.tree())

    def _first_equal(self, env: Environment) -> Environment:
        """Two calls that bind the same value to the same name then get one σ, as on paper."""
        if env.parent is None:
            return env
        added = [(name, _identity(value)) for name, value in env.own_bindings()]
        return self._environments.setdefault((env.parent, *added), env)

    def _is_past_the_cut(self) -> bool:
        if len(self._unfinished) < self._max_levels:
            return False
        self._unfinished[-1].is_cut = True
        return True

    def _conclude(self, new: Judgment, apply_rule: Callable[[], Value]) -> Value:
        paths = self._paths_from_next()
        # Unfolding is for one place in the tree, so nothing on the way there is shared.
        new.memory = self.store.memory
        judgment = self._keep(new, id(new) if paths else (new.subject, new.environment, new.memory))
        if judgment.value is None:
            self._unfinished.append(judgment)
            self._unfolded.append(paths)
            judgment.value = apply_rule()
            judgment.memory_after = self.store.memory
            self._unfolded.pop()
            self._unfinished.pop()
        return judgment.value

    def _keep(self, new: Judgment, key: Hashable) -> Judgment:
        """Put it in the tree or, if its level has an equal judgment, that one in its place."""
        level = len(self._unfinished)
        if level == len(self._levels):
            self._levels.append({})
        judgment = self._levels[level].setdefault(key, new)
        if self._unfinished:
            self._unfinished[-1].above.append(judgment)
        self._room -= judgment is new
        if self._room < 0 and len(self._levels) > self._fewest_levels:
            self._room += len(self._levels.pop())
            self._max_levels = len(self._levels)
            _cut_above(self._levels[-1].values())
        return judgment


def _cut_above(level: Iterable[Judgment]) -> None:
    for judgment in level:
        if judgment.premises():
            judgment.is_cut = True
            judgment.above[:] = [item for item in judgment.above if isinstance(item, tuple)]


def _identity(value: Value) -> Hashable:
    """Equal only for equal values. Comparing lists and tuples would not be worth its time."""
    if isinstance(value, ConstructorValue):
        return ConstructorValue, value.name
    if isinstance(value, Closure | TypeClosure):
        return Closure, value.function, value.environment
    if isinstance(value, Delayed):
        return Delayed, value.expression, value.environment
    return isinstance(value, bool), value  # To Python, `1 == True`.
