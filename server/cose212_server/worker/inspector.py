"""Finds out what values a part of a program had, or would have had."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_interpreter.observing import Observation, Result
from cose212_interpreter.outcome import Limits
from cose212_interpreter.values import UNSET, Value, is_delayed
from cose212_parser.tree import App, Expr, Fun, Name, Node, PName, walk

# Up to these sizes one run watches everything and serves every hover. Beyond them, watching
# everything costs more than running again with a few probes for each hover.
_MOST_CALLS_WATCHED_IN_FULL = 20_000
_MOST_TOKENS_WATCHED_IN_FULL = 10_000
_MOST_GUESSES = 3


class Row(NamedTuple):
    """One evaluation."""

    names: dict[PName, Value]
    result: Result
    """Forced, if it was delayed."""
    was_forced: bool | None = None
    """None unless it was delayed."""


class Report(NamedTuple):
    times: int
    """How often the run evaluated it. With 0, the rows are what it would have given."""
    rows: list[Row]
    unknown: Sequence[str] = ()
    """Of code that the run did not reach, the names that have no value."""


class Inspector:
    def __init__(self, snippet: Snippet, limits: Limits, calls_made: int | None) -> None:
        """`calls_made` is what an earlier run of this program took, if there was one."""
        self.snippet = snippet
        self.program = snippet.program
        self.limits = limits
        self.is_final = True
        """Set to False whenever an answer could change with a higher limit."""
        self.comparison: tuple[str, list[tuple[str, str]]] | None = None
        self._watches_all = (
            calls_made is not None
            and calls_made <= _MOST_CALLS_WATCHED_IN_FULL
            and len(self.program.tokens) <= _MOST_TOKENS_WATCHED_IN_FULL
        )
        self._run: Observation | None = None
        self._watched: set[Node] = set()

    @property
    def run(self) -> Observation:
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
                node for node in walk(self.program.root) if isinstance(node, Expr | PName)
            )
        self._run = Observation(
            self.program, self.snippet.scoping, self.limits, watched, in_detail=True
        )
        self._watched = watched

    def outer_names(self, node: Node) -> list[Definition]:
        """What the names in a node refer to, outside it."""
        found = {}
        for name in walk(node):
            definition = (
                self.snippet.scopes.binding_of.get(name) if isinstance(name, Name) else None
            )
            if definition and not node.start <= definition.node.start < node.end:
                found[definition.node] = definition
        return list(found.values())

    def report(self, node: Expr | PName, columns: Sequence[PName], is_in_function: bool) -> Report:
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
        return Report(probe.count, rows)

    def line_of_earlier_failure(self, node: Node) -> int | None:
        """If the run saw this node only by going on past a failure, the line of that binding."""
        run = self.run
        is_late = any(sighting.failures_before for sighting in run.probe(node).sightings)
        if self.program.errors or not is_late or not run.failed_bindings:
            return None
        if not run.is_complete and run.result_after(run.failures[0]).was_stopped:
            return None  # it may only have been slow
        return self.program.line_number(next(iter(run.failed_bindings)).start)

    def guess(self, node: Expr, needed: list[Definition], columns: Sequence[PName]) -> Report:
        """Evaluate code that the run did not, with the values that its watched names had."""
        run = self.run
        wanted = [definition.node for definition in needed]
        if self.snippet.scoping == "dynamic" and self._needs_callers(node):
            return Report(0, [])
        environments: list[dict[PName, Value]] = [{}]
        if needed:
            # Where the innermost name was bound, all the others had their values.
            innermost = max(needed, key=lambda definition: definition.scope_start).node
            sightings = run.probe(innermost).sightings[:_MOST_GUESSES]
            environments = [run.names_at(each, [*wanted, *columns]) for each in sightings]
        complete = [names for names in environments if all(name in names for name in wanted)]
        if not complete:
            unknown = [name.name for name in wanted if not run.probe(name).count]
            return Report(0, [], unknown)
        rows = []
        for names in complete:
            given = {name: names[name] for name in wanted}
            rows.append(Row(names, self._forced(run.evaluate(node, given, self.limits.calls or 0))))
        return Report(0, rows)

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
