"""A watched run of the step machine. It answers what `runtime.watched_run.Observation` does."""

from collections.abc import Iterable, Mapping

from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.outcome import Failure, Limits
from cose212_interpreter.runtime.foreign_forms import foreign_expressions
from cose212_interpreter.runtime.sightings import Probe, Sighting
from cose212_interpreter.runtime.watched_run import FunctionValue, Named, Result
from cose212_interpreter.step_machine.environments import (
    EMPTY,
    Environment,
    extend,
    look_up,
    reaches_far,
)
from cose212_interpreter.step_machine.instructions import Assembler
from cose212_interpreter.step_machine.watching import Lost, Visit, WatchedMachine
from cose212_interpreter.values import UNSET, Value
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Name, Node, PName, walk


class StepObservation:
    def __init__(
        self,
        program: Program,
        limits: Limits,
        nodes: Iterable[Node],
        *,
        in_detail: bool,
        doubtful: frozenset[Node] = frozenset(),
    ) -> None:
        watch = Watch(frozenset(nodes), in_detail, foreign_expressions(program) | doubtful)
        self._machine = machine = WatchedMachine(program, limits, watch)
        self._assembler = machine.assembler
        self.result = machine.run()
        machine.is_noting = False
        self.failures = list(machine.failures)
        self.outcome = None if program.errors else machine.outcome(self.result)
        self.is_complete = not machine.was_stopped
        self.failed_bindings = machine.failed_bindings

    def close(self) -> None:
        self._machine.probes.clear()

    def probe(self, node: Node) -> Probe:
        return self._machine.probes.get(node) or Probe()

    def result_of(self, sighting: Sighting) -> Result:
        assert isinstance(sighting, Visit)
        if sighting.value is not UNSET:
            return Result(sighting.value)
        if sighting.lost:
            return self.result_after(sighting.lost.failure)
        return Result(UNSET, was_left=True)

    def result_after(self, failure: Failure | None) -> Result:
        is_limit = failure is not None and failure.kind == "evaluation limit"
        return Result(UNSET, failure, is_limit and not self.is_complete)

    def names_at(self, sighting: Sighting, wanted: Iterable[Named]) -> dict[Named, Value]:
        assert isinstance(sighting, Visit) and sighting.node
        node = sighting.node
        values = {
            name: self._read(self._assembler, name, node, sighting.scope)
            for name in wanted
            if isinstance(name, PName)
        }
        return {name: value for name, value in values.items() if value is not UNSET}

    def value_of(self, name: PName) -> Value:
        probe = self.probe(name)
        return probe.sightings[0].value if probe.count == 1 else UNSET

    def function_of(self, closure: Value) -> FunctionValue:
        """A resumed continuation binds even the names of the top level again, so all are here."""
        assembler = self._assembler.parts.get(closure.__func__, self._assembler)
        node, binders = assembler.functions[closure.__func__], assembler.binders
        used = [binders[name] for name in walk(node) if isinstance(name, Name) and name in binders]
        outer = [name for name in dict.fromkeys(used) if name.start < node.start]
        captured = {name: self._read(assembler, name, node, closure.__self__) for name in outer}
        return FunctionValue(node, self._assembler.labels.get(node), node.parameters[0], captured)

    def force(self, value: Value, calls: int) -> Result:
        return Result(value)

    def evaluate(self, node: Expr, names: Mapping[PName, Value], calls: int) -> Result:
        """Only without effects: alone, a part has not the continuation that it would have had."""
        machine, environment = self._machine, EMPTY
        for depth, value in enumerate(names.values(), start=1):
            environment = extend(environment, value, reaches_far(depth))
        with deep_recursion():
            code = self._assembler.part(node, names)
        machine.failures.clear()
        machine.was_stopped = False
        machine.budget.start_over(calls)
        value = machine.execute(code, environment)
        return Result(value, next(iter(machine.failures), None), machine.was_stopped)

    @property
    def calls(self) -> int:
        return self._machine.budget.spent

    def _read(self, assembler: Assembler, name: PName, at: Node, environment: Environment) -> Value:
        scope = assembler.scopes.get(name)
        if not scope or not (
            at is name or scope.body.start <= at.start <= at.end <= scope.body.end
        ):
            return self.value_of(name)
        value = look_up(environment, assembler.hops(assembler.depths[at], scope.depth))
        return UNSET if type(value) is Lost else value
