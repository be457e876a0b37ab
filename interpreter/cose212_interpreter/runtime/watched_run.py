"""A run that reports the values of chosen nodes, and can then be asked for more.

It goes on past a binding that fails, and runs programs with syntax errors too. The first failure
is the program's outcome all the same.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.outcome import Failure, Limits
from cose212_interpreter.runtime.foreign_forms import foreign_expressions
from cose212_interpreter.runtime.machine import Machine, handed_over
from cose212_interpreter.runtime.sightings import Probe, Sighting, SightingLog
from cose212_interpreter.values import FORCED, UNSET, Cell, Value, is_delayed
from cose212_parser.languages import Form, Mode
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Fun, Name, Node, Pattern, PName, final_expression

Named = PName | Name
"""A name's binder; or, where a caller supplies the name under dynamic scoping, its use."""


class Result(NamedTuple):
    value: Value
    """`UNSET` if there is none."""
    failure: Failure | None = None
    """None also when there is no value because something that it needs has none."""
    was_stopped: bool = False
    """Whether it ran out of calls, time or memory, so that more might give a value."""
    was_left: bool = False
    """Whether it never returned, because the run went on with another continuation."""


class FunctionValue(NamedTuple):
    node: Fun
    label: PName | None
    parameter: Pattern
    """The one that it takes next."""
    captured: dict[PName, Value]
    """Without the names of the top level, which `value_of` finds."""


class Observation:
    def __init__(
        self,
        program: Program,
        scoping: Mode,
        limits: Limits,
        nodes: Iterable[Node],
        *,
        in_detail: bool,
        doubtful: frozenset[Node] = frozenset(),
    ) -> None:
        """The `doubtful` expressions get no value, and nor does what needs them."""
        watch = Watch(frozenset(nodes), in_detail, foreign_expressions(program) | doubtful)
        self._machine = machine = Machine(program, scoping, limits, watch)
        self.memory, self.effects = machine.memory, machine.compiler.effects
        log = SightingLog(machine)
        try:
            self.result = machine.run(program.root)
            """It can have a value though a binding failed, if it does not need that binding."""
            self.failures = list(machine.failures)
            self.outcome = None if program.errors else machine.outcome(self.result)
        except BaseException:
            self.close()
            raise
        log.stop()
        self.is_complete = not machine.was_stopped
        self.failed_bindings = dict(machine.failed_bindings)
        self._nodes = list(machine.compiler.probed)
        self._probes = {self._nodes[index]: probe for index, probe in log.probes.items()}
        machine.compiler.watched = frozenset()
        if program.language.lazy:
            self._note_what_was_forced()

    def close(self) -> None:
        self._machine.close()

    def probe(self, node: Node) -> Probe:
        return self._probes.get(node) or Probe()

    def result_of(self, sighting: Sighting) -> Result:
        if sighting.value is not UNSET:
            return Result(self.as_of(sighting.value, sighting.ended))
        later = self.failures[sighting.failures_before : sighting.failures_before + 1]
        return self.result_after(later[0] if later else None)

    def result_after(self, failure: Failure | None) -> Result:
        is_limit = failure is not None and failure.kind == "evaluation limit"
        return Result(UNSET, failure, is_limit and not self.is_complete)

    def names_at(self, sighting: Sighting, wanted: Iterable[Named]) -> dict[Named, Value]:
        """The values that these watched names had then, as far as they are known."""
        bound = self.bound_at(sighting, wanted)
        values = {name: self.as_of(each, sighting.began) for name, each in bound.items()}
        return {name: value for name, value in values.items() if value is not UNSET}

    def as_of(self, value: Value, moment: int) -> Value:
        """A variable's cell gives what it held then, and a box a snapshot."""
        if type(value) is Cell and self._machine.program.language.has(Form.ASSIGNMENT):
            return self.memory.content(value, moment)
        return self.memory.seen(value, moment)

    def names_of(self, cell: Cell) -> dict[PName, int]:
        """The watched names that ever stood for it, each with the moment from which it did."""
        names = ((self._nodes[index], since) for index, since in cell.record.names.items())
        return {name: since for name, since in names if isinstance(name, PName)}

    def bound_at(self, sighting: Sighting, wanted: Iterable[Named]) -> dict[Named, Value]:
        """What these names stood for, which may be cells."""
        missing = set(wanted)
        found: dict[Named, Value] = {}
        environment = sighting.environment
        while environment and missing:
            index, value, environment = environment
            name = self._nodes[index]
            if name in missing and isinstance(name, Named):
                missing.remove(name)
                if value is not UNSET:
                    found[name] = value
        for name in missing:
            if isinstance(name, PName) and (value := self.value_of(name)) is not UNSET:
                found[name] = value
        return found

    def value_of(self, name: PName) -> Value:
        """Of a name that only ever had one value."""
        variable = self._machine.compiler.variables.get(name)
        probe = self.probe(name)
        if probe.count == 1:
            return probe.sightings[0].value
        if probe.count == 0 and variable and variable.unit is self._machine.compiler.top:
            return self._machine.namespace.get(variable.name, UNSET)
        return UNSET

    def function_of(self, closure: Value) -> FunctionValue:
        """In a detailed run, where each closure takes one argument."""
        function = self._machine.compiler.functions[closure.__func__.__name__]
        names = [variable.definition for variable in function.captures]
        return FunctionValue(
            function.node,
            function.label,
            function.parameters[0],
            {name: value for name, value in zip(names, closure.__self__, strict=False) if name},
        )

    def force(self, value: Value, calls: int) -> Result:
        """A delayed value's own value, within a number of calls."""
        if not is_delayed(value):
            return Result(value)
        if value[0] is FORCED:
            return Result(value[1])
        machine = self._machine
        node = final_expression(machine.program.root)
        return self._attempt(lambda: machine.attempt(lambda: machine.force(value), node), calls)

    def evaluate(self, node: Expr, names: Mapping[PName, Value], calls: int) -> Result:
        """Evaluate a part of the program where its free names have these values."""
        compiler = self._machine.compiler
        variables = dict(compiler.variables)
        scope = compiler.open_scope([])
        for name, value in names.items():
            variable = compiler.variable()
            compiler.constants[variable.name] = value
            compiler.declare(name, variable)
        try:
            return self._attempt(lambda: self._machine.run(node), calls)
        finally:
            compiler.close_scope(scope)
            compiler.variables = variables

    @property
    def calls(self) -> int:
        """The run's, and those of all that was asked since."""
        return self._machine.budget.spent

    def _attempt(self, action: Callable[[], Value], calls: int) -> Result:
        machine = self._machine
        machine.failures.clear()
        machine.was_stopped = False
        machine.budget.start_over(calls)
        value = action()
        if machine.failures:
            return Result(UNSET, machine.failures[0], machine.was_stopped)
        return Result(value)

    def _note_what_was_forced(self) -> None:
        """Now, because showing a value forces it."""
        tried = {id(delayed) for delayed in self._machine.failed_forcings}
        for probe in self._probes.values():
            for sighting in probe.sightings:
                if is_delayed(value := sighting.value):
                    sighting.was_forced = value[0] in (FORCED, handed_over) or id(value) in tried
