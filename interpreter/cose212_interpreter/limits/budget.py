"""What a run may spend: calls, time and memory.

Generated code takes one item from an iterator at each call, which Python does in C. The items
come in slices, and only between two slices does this module run and look at the limits.
"""

import gc
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain, repeat
from operator import length_hint
from time import monotonic

from cose212_interpreter.limits.memory_cap import is_near_the_cap, runs_going_on
from cose212_interpreter.limits.process_size import resident_bytes
from cose212_interpreter.outcome import Cancelled, Limits

MAX_DEPTH = 1_000_000
OUT_OF_MEMORY = "using up the memory that the system allows"

_MAX_GROWTH = 1_000_000_000
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.01

# A call can be arbitrarily slow, so a call limit alone could still hang. Ordinary calls take
# well under a microsecond and never meet this clock.
_BACKSTOP_SECONDS = 60
_BACKSTOP_SECONDS_A_CALL = 6e-6

_WORK_BETWEEN_CHECKS = 4000
# A rule takes about this many times as long as the code generated for it.
_SLOWNESS = 30


class Exhausted(Exception):
    """Its text is the limit that was met, such as `10,000,000 calls`."""


class Budget:
    def __init__(self, limits: Limits, program_size: int, on_slice: Callable[[], object]) -> None:
        self._limits = limits
        self._on_slice = on_slice
        self._ceiling = limits.calls
        self._handed_out = 0
        self._slice: Iterator[None] = repeat(None, 0)
        # One call runs at most the whole program's text.
        self._slice_size = max(4, min(4096, 20_000_000 // (program_size + 1)))
        self._seconds = limits.seconds
        if limits.seconds is None and limits.calls is not None:
            self._seconds = max(_BACKSTOP_SECONDS, limits.calls * _BACKSTOP_SECONDS_A_CALL)
        self._started = self._memory_checked = monotonic()
        self._least_memory: int | None = None
        self._most_runs = 1

    @property
    def spent(self) -> int:
        return self._handed_out - length_hint(self._slice)

    def ticks(self) -> Iterator[None]:
        """Endless until it raises. After that, ask for another."""
        self._end_slice()
        return chain.from_iterable(iter(self._next_slice, None))

    def charge(self, calls: int) -> None:
        """Pay for work that is no call, such as arithmetic on large numbers."""
        self._end_slice()
        self._handed_out += calls
        self._check(needed=0)

    def charge_for_number(self, number: int, bit_operations: int) -> None:
        """For making or printing a large one. More such slow calls are likely to follow."""
        self._slice_size = min(self._slice_size, 16)
        self.charge((number.bit_length() >> 14) + (bit_operations >> 22))

    def start_over(self, calls: int) -> None:
        """Allow this many calls from now on, whatever was left."""
        self._limits = self._limits._replace(calls=calls)
        self._end_slice()
        self._ceiling = self._handed_out + calls
        self.restart_clock()

    def restart_clock(self) -> None:
        self._started = monotonic()

    def _end_slice(self) -> None:
        self._handed_out = self.spent
        deque(self._slice, maxlen=0)

    def _next_slice(self) -> Iterator[None]:
        self._check(needed=1)
        self._on_slice()
        size = self._slice_size
        if self._ceiling is not None:
            size = min(size, self._ceiling - self._handed_out)
        self._handed_out += size
        self._slice = repeat(None, size)
        return self._slice

    def _check(self, needed: int) -> None:
        if self._limits.is_cancelled and self._limits.is_cancelled():
            raise Cancelled
        if self._ceiling is not None and self._handed_out + needed > self._ceiling:
            calls = self._limits.calls or 0
            raise Exhausted(f"{calls:,} call{'s' * (calls != 1)}")
        now = monotonic()
        if self._seconds is not None and now - self._started > self._seconds:
            raise Exhausted(f"{self._seconds:g} s")
        if now - self._memory_checked > _SECONDS_BETWEEN_MEMORY_CHECKS:
            self._memory_checked = now
            self._check_memory()

    def _check_memory(self) -> None:
        held = resident_bytes()
        self._least_memory = min(held, self._least_memory or held)
        # Only the whole process can be measured, so runs in several threads pool their shares.
        self._most_runs = max(self._most_runs, runs_going_on())
        if held - self._least_memory > _MAX_GROWTH * self._most_runs:
            raise Exhausted("1 GB of memory")
        if is_near_the_cap():
            raise Exhausted(OUT_OF_MEMORY)


class Allowance:
    """Holds a rule-by-rule run to the same limits as a fast one."""

    def __init__(self, limits: Limits, program_size: int) -> None:
        # A recursive function and its environment form a cycle, and the collector is paused.
        self._budget = Budget(limits, program_size * _SLOWNESS, lambda: gc.collect(0))
        self._until_check = _WORK_BETWEEN_CHECKS
        self.count_call = self._budget.ticks().__next__
        """Also counts a step of comparing or printing a value."""

    def note_work(self, amount: int) -> None:
        """For what takes time or memory without being a call."""
        self._until_check -= amount
        if self._until_check < 0:
            self._until_check = _WORK_BETWEEN_CHECKS
            self._budget.charge(0)
