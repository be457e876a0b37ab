"""Solving equations between types, and let-polymorphism.

A variable is solved in place. Its level tells whether the environment can see it, so that
generalising a type never has to search the environment.
"""

from collections.abc import Callable
from typing import NamedTuple

from cose212_interpreter.semantics.types import UNKNOWN, Constructed, Scheme, Type, Variable


class Mismatch(NamedTuple):
    """The innermost parts of two types that cannot be made equal, each from its own side."""

    left: Type
    right: Type

    @property
    def is_cycle(self) -> bool:
        """Whether one is a variable that occurs in the other."""
        return isinstance(self.left, Variable) or isinstance(self.right, Variable)


class TooMuchWork(Exception):
    """A type can double with each line of a program, so all work on types is counted."""


class Unifier:
    def __init__(
        self, steps: int, excuses_cycle: Callable[[Variable, Type], bool] | None = None
    ) -> None:
        """A cycle that is excused is no mismatch, and leaves its variable unsolved."""
        self.steps_left = steps
        self.level = 0
        """Raise it while inferring a value whose type will be generalised."""
        self.variables: list[Variable] = []
        """Oldest first."""
        self.solved: list[Variable] = []
        """In the order in which they were solved."""
        self._excuses_cycle = excuses_cycle

    def fresh(self) -> Variable:
        self.variables.append(Variable(len(self.variables) + 1, self.level))
        return self.variables[-1]

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise TooMuchWork

    def unify(self, left: Type, right: Type) -> Mismatch | None:
        """Make two types equal, part by part from the left. Of two variables, the left one is
        solved. After a mismatch, all that this call solved is unsolved again."""
        solved_before = len(self.solved)
        pending = [(left, right)]
        while pending:
            left, right = pending.pop()
            if type(left) is Variable and left.solution:
                left = self._resolve(left)
            if type(right) is Variable and right.solution:
                right = self._resolve(right)
            if left is right:
                continue
            if isinstance(left, Variable):
                fits = self._solve(left, right)
            elif isinstance(right, Variable):
                fits = self._solve(right, left)
            else:
                fits = left.constructor == right.constructor and len(left.parts) == len(right.parts)
                if fits and left.parts:
                    self.spend(len(left.parts))
                    pending += zip(left.parts[::-1], right.parts[::-1], strict=True)
                fits = fits or UNKNOWN in (left.constructor, right.constructor)
            if not fits:
                self.undo(solved_before)
                return Mismatch(left, right)
        return None

    def undo(self, kept: int) -> None:
        """Unsolve all but the first so many of the solved variables."""
        while len(self.solved) > kept:
            self.solved.pop().solution = None

    def generalise(self, type_: Type) -> Scheme:
        """Quantify the variables that nothing at the present level can see."""
        own = [variable for variable in self.unsolved_in(type_) if variable.level > self.level]
        return Scheme(sorted(own, key=lambda variable: variable.number), type_)

    def instantiate(self, scheme: Scheme) -> Type:
        """It recurses as deep as the type is."""
        if not scheme.variables:
            return scheme.body
        return self._copy(scheme.body, {variable: self.fresh() for variable in scheme.variables})

    def resolved(self, type_: Type) -> Type:
        """Without solved variables, all the way down."""
        return self._copy(type_, {})

    def unsolved_in(self, type_: Type) -> list[Variable]:
        found = []
        seen: set[Type] = set()
        pending = [type_]
        for part in pending:
            if type(part) is Variable and part.solution:
                part = self._resolve(part)
            if part not in seen:
                seen.add(part)
                if isinstance(part, Variable):
                    found.append(part)
                else:
                    pending += part.parts
        self.spend(len(pending))
        return found

    def _resolve(self, type_: Type) -> Type:
        """`resolve`, with its steps counted."""
        while isinstance(type_, Variable) and type_.solution is not None:
            type_ = type_.solution
            self.steps_left -= 1
        return type_

    def _solve(self, variable: Variable, solution: Type) -> bool:
        if isinstance(solution, Variable):
            solution.level = min(solution.level, variable.level)
        elif solution.parts:
            inside = self.unsolved_in(solution)
            if variable in inside:
                return self._excuses_cycle is not None and self._excuses_cycle(variable, solution)
            for other in inside:
                other.level = min(other.level, variable.level)
        variable.solution = solution
        self.solved.append(variable)
        return True

    def _copy(self, type_: Type, copies: dict[Type, Type]) -> Type:
        type_ = self._resolve(type_)
        if type_ in copies:
            return copies[type_]
        if isinstance(type_, Variable) or not type_.parts:
            return type_
        self.spend(len(type_.parts))
        parts = [self._copy(part, copies) for part in type_.parts]
        copies[type_] = copy = Constructed(type_.constructor, parts, type_.origin, type_.is_demand)
        return copy
