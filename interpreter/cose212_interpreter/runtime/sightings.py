"""Keeps what the probes of a watched run report."""

from collections import defaultdict

from cose212_interpreter.runtime.machine import Machine
from cose212_interpreter.values import JUMP, UNSET, Value

SIGHTINGS_KEPT = 6

Environment = tuple[int, Value, "Environment"] | None
"""A linked list of the watched names in scope: a probe, its value, and the rest."""


class Sighting:
    """One evaluation of a watched node."""

    __slots__ = ("environment", "failures_before", "value", "was_forced")

    def __init__(self, value: Value, environment: Environment, failures_before: int = 0) -> None:
        self.value = value
        """`UNSET` if the evaluation never finished."""
        self.environment = environment
        self.failures_before = failures_before
        self.was_forced = False


class Probe:
    __slots__ = ("count", "count_past_failure", "sightings")

    def __init__(self) -> None:
        self.count = 0
        """Exact in a detailed run. Otherwise counting ends with the sightings."""
        self.count_past_failure = 0
        """In a detailed run, the part of `count` that the program's own run never gets to."""
        self.sightings: list[Sighting] = []


class Recorder:
    def __init__(self, machine: Machine) -> None:
        self.probes: defaultdict[int, Probe] = defaultdict(Probe)
        self._machine = machine
        self._failures = machine.failures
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
        probe.sightings.append(Sighting(value, None))
        return probe.count < SIGHTINGS_KEPT

    def _bind(self, index: int, value: Value, outer: Environment) -> Environment:
        environment = (index, value, outer)
        probe = self.probes[index]
        probe.count += 1
        if self._failures:
            probe.count_past_failure += 1
        if probe.count <= SIGHTINGS_KEPT:
            probe.sightings.append(Sighting(value, environment, len(self._failures)))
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
            sighting = Sighting(UNSET, environment, len(self._failures))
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
                sighting.value = value
        return value
