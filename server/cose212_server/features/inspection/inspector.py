"""Finds out what values a part of a program had, or would have had."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_interpreter.observing import WatchedRun, observe
from cose212_interpreter.outcome import Limits
from cose212_interpreter.runtime.sightings import Probe
from cose212_interpreter.runtime.watched_run import Named, Observation, Result
from cose212_interpreter.values import UNSET, Snapshot, Value, is_delayed
from cose212_parser.languages import Form
from cose212_parser.tree import App, Expr, Fun, Name, Node, Pattern, PName, walk
from cose212_server.features.inspection.uncertain_names import doubtful_nodes

# Up to these sizes one run watches everything and serves every hover. Beyond them, watching
# everything costs more than running again with a few probes for each hover.
_MOST_CALLS_WATCHED_IN_FULL = 20_000
_MOST_TOKENS_WATCHED_IN_FULL = 10_000
_MOST_GUESSES = 3


class Row(NamedTuple):
    """One evaluation."""

    names: dict[Named, Value]
    result: Result
    """Forced, if it was delayed."""
    was_forced: bool | None = None
    """None unless it was delayed."""


class Report(NamedTuple):
    rows: list[Row]
    probe: Probe | None = None
    """None if the run did not evaluate it. The rows are then what it would have given."""
    unknown: Sequence[str] = ()
    """Of code that the run did not reach, the names that have no value."""
    needs_memory: bool = False
    """Of such code, whether it was left alone because of its effects."""

    @property
    def times(self) -> int:
        return self.probe.count if self.probe else 0


class Inspector:
    def __init__(self, snippet: Snippet, limits: Limits, calls_made: int | None) -> None:
        """`calls_made` is what an earlier run of this program took, if there was one."""
        self.snippet = snippet
        self.program = snippet.program
        self.limits = limits
        self.doubtful = doubtful_nodes(snippet)
        self.has_memory = self.program.language.has(Form.BOX) or self.program.language.has(
            Form.ASSIGNMENT
        )
        self.is_final = True
        """Set to False whenever an answer could change with a higher limit."""
        self.comparison: tuple[str, list[tuple[str, str]]] | None = None
        self._watches_all = (
            calls_made is not None
            and calls_made <= _MOST_CALLS_WATCHED_IN_FULL
            and len(self.program.tokens) <= _MOST_TOKENS_WATCHED_IN_FULL
        )
        self._run: WatchedRun | None = None
        self._watched: set[Node] = set()

    @property
    def run(self) -> WatchedRun:
        """The run that the last `watch` made."""
        assert self._run
        return self._run

    def prepare(self) -> None:
        if self._watches_all:
            self.watch([])

    def close(self) -> None:
        if self._run:
            self._run.close()
            self._run = None

    def watch(self, nodes: Iterable[Node]) -> None:
        """Have a run at hand that saw these nodes."""
        watched = set(nodes)
        if self._run and watched <= self._watched:
            return
        self.close()
        if self._watches_all:
            watched.update(
                node for node in walk(self.program.root) if isinstance(node, Expr | Pattern)
            )
        elif self.has_memory:  # any name may stand for the cell that a hover is about
            watched.update(self.snippet.scopes.definitions)
        self._run = observe(
            self.program,
            self.snippet.scoping,
            self.limits,
            watched,
            in_detail=True,
            doubtful=self.doubtful,
        )
        self._watched = watched

    def outer_names(self, node: Node) -> list[Definition]:
        """What the names in a node refer to, outside it."""
        found = {}
        for name in walk(node):
            if not isinstance(name, Name) or name in self.doubtful:
                continue
            definition = self.snippet.scopes.binding_of.get(name)
            if definition and not node.start <= definition.node.start < node.end:
                found[definition.node] = definition
        return list(found.values())

    def report(self, node: Expr | PName, columns: Sequence[Named], is_in_function: bool) -> Report:
        """What the run saw of a watched node, with these names' values at the time."""
        run = self.run
        probe = run.probe(node)
        rows = []
        for sighting in probe.sightings:
            was_forced = sighting.was_forced if is_delayed(sighting.value) else None
            result = self._forced(run.result_of(sighting))
            rows.append(Row(run.names_at(sighting, columns), result, was_forced))
        was_cut = not rows or is_in_function or rows[0].result.value is UNSET
        if was_cut and not run.is_complete:
            self.is_final = False
        return Report(rows, probe if probe.count else None)

    def line_of_failure(self) -> int | None:
        """Where the program's own run ends: at the binding that fails, if one of its own does."""
        run = self.run
        failure = run.failures[0] if run.failures and not self.program.errors else None
        if failure is None or run.result_after(failure).was_stopped:
            return None  # it may only have been slow
        binding = next(iter(run.failed_bindings), None)
        return self.program.line_number((binding or failure.node).start)

    def guess(self, node: Expr, needed: list[Definition], columns: Sequence[Named]) -> Report:
        """Evaluate code that the run did not, with the values that its watched names had."""
        run = self.run
        wanted = [definition.node for definition in needed]
        if self.program.language.has_effects:
            if not isinstance(run, Observation):
                return Report([])
            if run.effects.touch(node):
                return Report([], needs_memory=True)
        if self.snippet.scoping == "dynamic" and self._needs_callers(node):
            return Report([])
        environments: list[dict[Named, Value]] = [{}]
        if needed:
            # Where the innermost name was bound, all the others had their values.
            innermost = max(needed, key=lambda definition: definition.scope_start).node
            sightings = run.probe(innermost).sightings[:_MOST_GUESSES]
            environments = [run.names_at(each, [*wanted, *columns]) for each in sightings]
        complete = [names for names in environments if all(name in names for name in wanted)]
        if not complete:
            unknown = [name.name for name in wanted if not run.probe(name).count]
            return Report([], None, unknown)
        if any(type(names[name]) is Snapshot for names in complete for name in wanted):
            return Report([], needs_memory=True)
        rows = []
        for names in complete:
            given = {name: names[name] for name in wanted}
            rows.append(Row(names, self._forced(run.evaluate(node, given, self.limits.calls or 0))))
        return Report(rows)

    def _needs_callers(self, node: Expr) -> bool:
        """Under dynamic scoping only a run can tell what a function's other names hold."""
        from_callers = self.snippet.scopes.function_of
        return any(
            isinstance(part, App) or (isinstance(part, Name) and part in from_callers)
            for part in walk(node)
            if not isinstance(node, Fun)
        )

    def _forced(self, result: Result) -> Result:
        if result.value is UNSET:
            return result
        return self.run.force(result.value, self.limits.calls or 0)
