"""Holds a rule-by-rule run to the same limits as a fast one."""

import gc

from cose212_interpreter.limits.budget import Budget
from cose212_interpreter.outcome import Limits

_WORK_BETWEEN_CHECKS = 4000
# A rule takes about this many times as long as the code generated for it.
_SLOWNESS = 30


class Allowance:
    def __init__(self, limits: Limits, program_size: int) -> None:
        self._budget = Budget(limits, program_size * _SLOWNESS, _free_young_cycles)
        self._until_check = _WORK_BETWEEN_CHECKS
        self.count_call = self._budget.ticks().__next__
        """Also counts a step of comparing or printing a value."""

    def note_work(self, amount: int) -> None:
        """For what takes time or memory without being a call."""
        self._until_check -= amount
        if self._until_check < 0:
            self._until_check = _WORK_BETWEEN_CHECKS
            self._budget.charge(0)


def _free_young_cycles() -> None:
    """A recursive function and its environment form a cycle, and the collector is paused."""
    gc.collect(0)
