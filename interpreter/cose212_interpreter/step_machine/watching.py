"""The steps that only a watched run takes: it notes values, and goes on past a failed binding."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.outcome import Failure, Limits
from cose212_interpreter.runtime.machine import Failed
from cose212_interpreter.runtime.sightings import SIGHTINGS_KEPT, Probe, Sighting
from cose212_interpreter.step_machine.environments import EMPTY, PARENT, VALUE, Environment, look_up
from cose212_interpreter.step_machine.instructions import (
    BIND,
    COMBINING,
    DONE,
    GUARD,
    NOTE,
    RETURN,
    Stack,
    Tasks,
)
from cose212_interpreter.step_machine.machine import MOST_STEPS_A_CALL, StepMachine
from cose212_interpreter.values import UNSET, Closure, Continuation, Value
from cose212_parser.program import Program
from cose212_parser.tree import Node

# To see an evaluation return takes a task, where a tail call would leave none.
_MOST_VISITS_FOLLOWED = 100_000
_FAILURE_COST = 100


class Lost(NamedTuple):
    """Stands in an environment for the value of a binding that failed."""

    failure: Failure | None


@dataclass(slots=True, eq=False, repr=False)
class Visit(Sighting):
    """Its `value` is the first that it returned."""

    node: Node | None = None
    scope: Environment = EMPTY
    returns: int = 0
    values: list[Value] = field(default_factory=list)
    """The first few."""
    lost: Lost | None = None
    """Set if the run failed, or was stopped, while it waited."""


@dataclass(slots=True, eq=False, repr=False)
class VisitCounts(Probe):
    followed: int = 0
    """How many evaluations the next two counts are out of."""
    left: int = 0
    """Those that neither returned nor failed, so a continuation was resumed in their place."""
    repeated: int = 0
    """Those that returned more than once."""


class WatchedMachine(StepMachine):
    def __init__(self, program: Program, limits: Limits, watch: Watch) -> None:
        super().__init__(program, limits, watch)
        self.probes: defaultdict[Node, VisitCounts] = defaultdict(VisitCounts)
        self.failed_bindings: dict[Node, Failure | None] = {}
        self.is_noting = True
        """False once the program's own run is over."""
        self._calls_after_stop = limits.calls or 0
        self._harmless: dict[int, Environment] = {}
        """The environments, by their `id`, from which no continuation can be reached."""

    def step_aside(self, task: Tasks, stack: Stack) -> Tasks:
        code, environment, rest = task
        operation, node = code[:2]
        if operation == RETURN:
            self._note_return(code[2], self.probes[node], stack[0])
            return rest  # type: ignore[no-any-return]
        if operation == GUARD:
            for way in code[3]:
                if type(value := look_up(environment, way)) is Lost:
                    raise Failed(value.failure if code[4] else None)
        elif self.is_noting and operation == NOTE:
            if type(value := environment[VALUE]) is not Lost:
                self._begin(node, environment, value)
        elif self.is_noting and (visit := self._begin(node, environment, UNSET)):
            self.probes[node].followed += 1
            self.probes[node].left += 1
            rest = (RETURN, node, visit), environment, rest
        return code[2], environment, rest

    def recover(self, *, is_stopped: bool) -> bool:
        """Drop tasks down to a binding, and give it no value. A stop drops all of its calls."""
        lost, tasks, stack, dropped = Lost(self.failures[-1]), self.tasks, self.stack, 0
        while (operation := (code := tasks[0])[0]) != DONE and self.is_noting:
            if operation == BIND:
                is_top_level = code[4] in self.assembler.top_level
                if is_top_level:
                    self.failed_bindings.setdefault(code[4], lost.failure)
                if (is_top_level or not is_stopped) and not self._may_jump(tasks[1]):
                    self.tasks, self.stack = tasks, (lost, stack[1])
                    self._pay_for_recovery(dropped, is_stopped)
                    return True
            elif operation == RETURN:
                visit = code[2]
                self.probes[code[1]].left -= not (visit.returns or visit.lost)
                visit.lost = visit.lost or lost
            else:
                stack = stack[1] if operation in COMBINING else (UNSET, stack)
            tasks, dropped = tasks[2], dropped + 1
        return False

    def _pay_for_recovery(self, dropped: int, is_stopped: bool) -> None:
        if is_stopped:
            # Less each time, so that many endless bindings take little longer than two.
            self.budget.start_over(self._calls_after_stop)
            self._calls_after_stop //= 4
        elif len(self.failures) > 1:
            self.debt = _FAILURE_COST + dropped // MOST_STEPS_A_CALL

    def _may_jump(self, start: Environment) -> bool:
        """Whether code here could resume a continuation, and so change all that follows it."""
        seen: dict[int, Environment] = {}
        pending: list[Value] = [start] if self.program.language.has_effects else []
        while pending:
            environment = pending.pop()
            if (
                environment
                and id(environment) not in seen
                and id(environment) not in self._harmless
            ):
                seen[id(environment)], value = environment, environment[VALUE]
                if type(value) is Continuation:
                    return True
                pending += [
                    environment[PARENT],
                    value.__self__ if type(value) is Closure else EMPTY,
                ]
        self._harmless |= seen
        return False

    def _begin(self, node: Node, environment: Environment, value: Value) -> Visit | None:
        probe = self.probes[node]
        probe.count += 1
        probe.count_past_failure += bool(self.failures)
        if probe.count > (_MOST_VISITS_FOLLOWED if value is UNSET else SIGHTINGS_KEPT):
            return None
        visit = Visit(value, None, len(self.failures), node=node, scope=environment)
        if probe.count <= SIGHTINGS_KEPT:
            probe.sightings.append(visit)
        return visit

    def _note_return(self, visit: Visit, probe: VisitCounts, value: Value) -> None:
        visit.returns += 1
        if visit.returns == 1:
            visit.value = value
            probe.left -= not visit.lost
        probe.repeated += visit.returns == 2
        if visit.returns <= SIGHTINGS_KEPT:
            visit.values.append(value)
