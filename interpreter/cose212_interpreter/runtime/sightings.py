"""Keeps what the probes of a watched run report."""

from collections import defaultdict
from dataclasses import dataclass, field

from cose212_interpreter.runtime.machine import Machine
from cose212_interpreter.values import JUMP, UNSET, Cell, Value

SIGHTINGS_KEPT = 6

Environment = tuple[int, Value, "Environment"] | None
"""A linked list of the watched names in scope: a probe, its value, and the rest."""


@dataclass(slots=True, eq=False, repr=False)
class Sighting:
    """One evaluation of a watched node."""

    value: Value
    """`UNSET` if the evaluation never finished."""
    environment: Environment
    failures_before: int = 0
    was_forced: bool = False
    began: int = 0
    ended: int = 0
    """These two are moments of the run's `Memory`."""


@dataclass(slots=True, eq=False, repr=False)
class Probe:
    count: int = 0
    """Exact in a detailed run. Otherwise counting ends with the sightings."""
    count_past_failure: int = 0
    """In a detailed run, the part of `count` that the program's own run never gets to."""
    sightings: list[Sighting] = field(default_factory=list)


class SightingLog:
    def __init__(self, machine: Machine) -> None:
        self.probes: defaultdict[int, Probe] = defaultdict(Probe)
        self._machine = machine
        self._failures = machine.failures
        self._now = machine.memory.now
        machine.namespace |= {
            "note": self._note,
            "bind": self._bind,
            "enter": self._enter,
            "leave": self._leave,
        }

    def stop(self) -> None:
        """What runs from now on is not the program's own run, and must leave no trace."""
        self._machine.namespace |= {
            "note": lambda index, value: False,
            "bind": lambda index, value, environment: (index, value, environment),
            "enter": lambda index, environment, waiting: None,
        }

    def _note(self, index: int, value: Value) -> bool:
        """Gives whether more values are wanted."""
        probe = self.probes[index]
        probe.count += 1
        probe.sightings.append(Sighting(value, None, ended=self._now()))
        return probe.count < SIGHTINGS_KEPT

    def _bind(self, index: int, value: Value, outer: Environment) -> Environment:
        environment = (index, value, outer)
        probe = self.probes[index]
        probe.count += 1
        if self._failures:
            probe.count_past_failure += 1
        if probe.count <= SIGHTINGS_KEPT:
            now, failures = self._now(), len(self._failures)
            probe.sightings.append(Sighting(value, environment, failures, began=now, ended=now))
        if type(value) is Cell:
            value.record.names.setdefault(index, self._machine.memory.moment)
        return environment

    def _enter(
        self, index: int, environment: Environment, waiting: list[Sighting] | None
    ) -> list[Sighting] | None:
        """Gives the sightings that wait for one value, as nested ones in tail position do."""
        probe = self.probes[index]
        probe.count += 1
        if self._failures:
            probe.count_past_failure += 1
        if probe.count <= SIGHTINGS_KEPT:
            sighting = Sighting(UNSET, environment, len(self._failures), began=self._now())
            probe.sightings.append(sighting)
            waiting = waiting or []
            waiting.append(sighting)
        return waiting

    def _leave(self, waiting: list[Sighting] | None, value: Value) -> Value:
        """A tail call is finished here only for the few sightings, so the stack stays small."""
        if waiting:
            namespace = self._machine.namespace
            while value is JUMP:
                value = namespace["target"](namespace["argument"])
            for sighting in waiting:
                sighting.value, sighting.ended = value, self._now()
        return value
