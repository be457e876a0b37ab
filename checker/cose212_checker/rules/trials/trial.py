"""Applying a candidate, and then checking and running the program again.

The budget counts tokens and calls, never time, so that every machine offers the same fixes.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import KnownValues
from cose212_checker.rules.trials.origins import origins
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Failure, Limits, Outcome
from cose212_interpreter.running import evaluate
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, apply_edits

CONFLICT = "conflict"
STOPPED = "evaluation limit"

_BUDGET = 40_000
"""For a whole program. Checking a token costs 1, and so does compiling it."""
_COST_OF_A_CHECK = 100
_COST_OF_A_RUN = 1500
_COST_OF_A_STOPPED_RUN = 8000
_LIMITS = Limits(calls=200_000)


class Trouble(NamedTuple):
    kind: str
    """A kind of error, or `CONFLICT`."""
    start: int


class Result(NamedTuple):
    """Of a trial that brought no new trouble. Places are those of the original text."""

    troubles: Counter[Trouble]
    context: Context
    """Of the changed program, with its outcome if a run has told anything."""


def trouble_of(failure: Failure) -> Trouble:
    """Where a run is stopped is chance, so all stops are one trouble."""
    return Trouble(failure.kind, 0 if failure.kind == STOPPED else failure.node.start)


class Trials:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._size = len(context.program.tokens)
        self._work_left = _BUDGET
        self._results: dict[tuple[Edit, ...], Result | None] = {}

    @property
    def is_spent(self) -> bool:
        return self._work_left < self._size + _COST_OF_A_CHECK

    @cached_property
    def troubles(self) -> Counter[Trouble]:
        """Those of the program as it is."""
        found = _troubles_without_a_run(self._context, lambda offset: offset)
        if failure := self._context.failure:
            found |= Counter([trouble_of(failure)])
        return found

    def attempt(self, edits: Sequence[Edit]) -> Result | None:
        """None if the edits bring new trouble, or if the budget does not allow finding out."""
        key = tuple(edits)
        if key not in self._results and not self.is_spent:
            self._results[key] = self._attempt(sorted(edits, key=lambda edit: edit[:2]))
        return self._results.get(key)

    def _attempt(self, edits: list[Edit]) -> Result | None:
        old = self._context
        self._work_left -= self._size + _COST_OF_A_CHECK
        program = parse_program(apply_edits(old.text, edits), old.language)
        if len(program.errors) > len(old.program.errors):
            return None
        snippet, origin = old.snippet.with_program(program), origins(edits)
        new = Context(snippet)
        troubles = _troubles_without_a_run(new, origin)
        if not troubles <= self.troubles or _has_conflict_at(new, edits, origin):
            return None
        if old.outcome is None:
            return Result(troubles, new)
        outcome = self._run(snippet)
        if outcome.error == STOPPED and old.outcome.error != STOPPED:
            return Result(troubles, new) if self._is_slow else None
        if failure := outcome.failure:
            kind, start = trouble_of(failure)
            ending = Trouble(kind, 0 if kind == STOPPED else origin(start))
            was_hidden = old.failure is not None and _comes_of_a_conflict(new, failure)
            if ending not in self.troubles and not was_hidden:
                return None
            troubles |= Counter([ending])
        return Result(troubles, Context(snippet, outcome))

    @cached_property
    def _is_slow(self) -> bool:
        """If the program outlasts a trial anyway, that a changed one does tells nothing."""
        return self._run(self._context.snippet).error == STOPPED

    def _run(self, snippet: Snippet) -> Outcome:
        outcome = evaluate(snippet.program, snippet.scoping, _LIMITS)
        is_stopped = outcome.error == STOPPED
        self._work_left -= self._size + (_COST_OF_A_STOPPED_RUN if is_stopped else _COST_OF_A_RUN)
        return outcome


def _troubles_without_a_run(context: Context, origin: Callable[[int], int]) -> Counter[Trouble]:
    found: list[tuple[str, int]] = [("free identifier", use.start) for use in context.scopes.free]
    found += [(fault.kind, fault.node.start) for fault in KnownValues(context).faults()]
    if context.typing:
        found += [(CONFLICT, conflict.node.start) for conflict in context.typing.conflicts]
    return Counter(Trouble(kind, origin(start)) for kind, start in found)


def _comes_of_a_conflict(context: Context, failure: Failure) -> bool:
    """A run that gets past one mistake may meet the next, which the types had seen all along."""
    places = [failure.node, *[call.site for call in failure.calls]]
    parts = context.typing.parts if context.typing and failure.kind != STOPPED else ()
    return any(
        part.node.start <= place.start < part.end
        for part in parts
        if part.conflicts
        for place in places
    )


def _has_conflict_at(context: Context, edits: list[Edit], origin: Callable[[int], int]) -> bool:
    """A conflict in the very code that was changed is new, even if one stood there before."""
    return any(
        origin(conflict.node.start) <= edit.end and edit.start <= origin(conflict.node.end)
        for conflict in (context.typing.conflicts if context.typing else ())
        for edit in edits
    )
