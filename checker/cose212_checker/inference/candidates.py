"""The expressions that could be the mistake: those whose removal ends a conflict.

Each is found by a trial, which infers the types again with a hole in its place. If removing an
expression does not help, nor does removing a part of it, so the search goes no deeper there.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from cose212_checker.inference import causes
from cose212_checker.inference.causes import Cause, Guess
from cose212_checker.inference.conflicts import Part, Typing
from cose212_checker.inference.constraints import Conflict, Inference
from cose212_checker.inference.shapes import (
    parameters_of,
    results_of,
    split_call,
    split_function,
    subexpressions,
)
from cose212_interpreter.semantics.types import LIST, Type, constructor_of
from cose212_interpreter.semantics.unification import TooMuchWork
from cose212_parser.tree import App, Binary, Expr, Fun, Hole, ListOf, Node, Pattern, ungroup

_MOST_EARLIER_PARTS = 4
_STEPS_TO_START_A_TRIAL = 10


@dataclass(slots=True, eq=False, repr=False)
class Candidate:
    node: Expr
    """Without its brackets."""
    parent: Candidate | None
    conflicts_left: int
    """When it is removed."""
    sides: tuple[Type, Type] | None = None
    """Its type and the type that its place needs, unless it has a conflict inside."""
    cause: Cause | None = None
    """A usual mistake whose undoing helps as much as the removal does."""


class Search:
    """For the conflicts of one part. It raises `TooMuchWork` when its steps are spent."""

    def __init__(self, typing: Typing, part: Part, steps: int) -> None:
        self.typing = typing
        self.conflicts: Sequence[Conflict] = part.conflicts
        self.steps_left = steps
        self._part = part
        self._earlier = part.needs[-_MOST_EARLIER_PARTS:]
        self._removed: dict[Node, Expr] = {}

    def candidates(self) -> list[Candidate]:
        """Each before those inside it."""
        if self.steps_left < 0:
            raise TooMuchWork
        found = []
        pending: list[tuple[Expr, Candidate | None]] = [(node, None) for node in self._starts()]
        for node, parent in pending:
            if node in self._removed:
                continue
            left = len(self._try(node, {node: Hole(node.start, node.end)}).conflicts)
            if left >= len(self.conflicts):
                continue
            candidate = Candidate(node, parent, left)
            self._examine(candidate)
            found.append(candidate)
            if node.start >= self._part.node.start:
                pending += [(each, candidate) for each in subexpressions(node)]
        return found

    def remove(self, node: Expr) -> None:
        """Go on as if this mistake were mended."""
        self._removed[node] = Hole(node.start, node.end)
        self.conflicts = self._try(node, {}).conflicts

    def parameters_of(self, call: App) -> list[Pattern]:
        callee = ungroup(split_call(call)[0])
        return parameters_of(self.typing.setting.definitions.get(callee))

    def _starts(self) -> Iterator[Expr]:
        """A definition that has no conflict of its own may still give a wrong result."""
        for part in self._earlier:
            for value in part.values:
                yield from results_of(split_function(value)[1])
        yield from self._part.values

    def _examine(self, candidate: Candidate) -> None:
        node = candidate.node
        trial = self._try(node, {}, is_detached=True)
        if len(trial.conflicts) <= candidate.conflicts_left:
            candidate.sides = trial.sides
        for cause, changed in self._guesses(candidate):
            if len(self._try(node, {node: changed}).conflicts) <= candidate.conflicts_left:
                candidate.cause = cause
                return

    def _guesses(self, candidate: Candidate) -> Iterator[Guess]:
        node, parent = candidate.node, candidate.parent.node if candidate.parent else None
        by_juxtaposition = not self.typing.setting.has_only_functions
        if isinstance(node, App):
            parameters = self.parameters_of(node)
            yield from causes.guesses_about_call(node, parameters, parent, by_juxtaposition)
        elif isinstance(node, Binary) and by_juxtaposition:
            yield from causes.guesses_about_operator(node, self._has_list_operands(node))
        elif isinstance(node, Fun) and isinstance(parent, App):
            yield from causes.guesses_about_function(node, by_juxtaposition)
        # What is compared is seldom wrapped in the wrong way: its other uses are.
        if candidate.sides and not (isinstance(parent, Binary) and parent.operator in ("=", "<>")):
            found, wanted = map(constructor_of, candidate.sides)
            yield from causes.guesses_about_value(node, found, wanted)

    def _has_list_operands(self, binary: Binary) -> bool:
        lists = {each.node for each in self.conflicts if constructor_of(each.found) == LIST}
        operands = (binary.left, binary.right)
        return lists.issuperset(operands) or any(isinstance(each, ListOf) for each in operands)

    def _try(
        self, node: Expr, changes: Mapping[Node, Expr], is_detached: bool = False
    ) -> Inference:
        """Infer the types again, of this part and of the earlier ones that are changed."""
        inference = Inference(self.typing.setting, self.typing.schemes, self.steps_left)
        inference.replacements = {**self._removed, **changes}
        inference.detached = node if is_detached else None
        changed = [node, *self._removed]
        try:
            for part in self._earlier:
                if any(part.node.start <= each.start < part.end for each in changed):
                    part.infer(inference)
            self._part.infer(inference)
            inference.unifier.spend(_STEPS_TO_START_A_TRIAL)
        finally:
            self.steps_left = inference.unifier.steps_left
        return inference
