"""Inline results: one run of a program, and the labels that stand beside its lines."""

from cose212_checker.document import Document
from cose212_checker.shown_types import shown_type
from cose212_checker.snippet import Snippet
from cose212_checker.stated_results import stated_result_holds
from cose212_interpreter.observing import observe
from cose212_interpreter.outcome import Failure, Limits
from cose212_interpreter.printing import show
from cose212_interpreter.runtime.sightings import Sighting
from cose212_interpreter.runtime.watched_run import Result
from cose212_interpreter.values import UNSET, Closure, is_delayed
from cose212_parser.effect_tree import Assign, SetBox
from cose212_parser.problems import excerpt, shorten
from cose212_parser.tree import (
    Binding,
    Bool,
    Expr,
    Fun,
    Group,
    Let,
    ListOf,
    Name,
    Node,
    Num,
    Option,
    PName,
    TupleOf,
    Unary,
    bound_names,
    final_expression,
    ungroup,
    walk,
)
from cose212_server.features.inline_results.typed_labels import (
    checked_outcome,
    inferred_types,
    with_type,
)
from cose212_server.features.inspection.uncertain_names import doubtful_nodes
from cose212_server.workers.messages import Hint

# VS Code cuts a line's hints at 43 characters.
_WIDTH = 40
_MOST_VALUES = 4
# To show values that were never forced, one of which is often an endless loop.
_CALLS_FOR_EACH_UNFORCED = 500
_CALLS_FOR_ALL_UNFORCED = 20_000
_LITERALS = (Num, Bool, Group, ListOf, TupleOf, Option)


class InlineRun:
    def __init__(self, snippet: Snippet, limits: Limits, is_full_limit: bool) -> None:
        self.snippet = snippet
        self._program = program = snippet.program
        self._calls = limits.calls or 0
        self._is_full_limit = is_full_limit
        nodes = list(walk(program.root))
        writes = [node for node in nodes if isinstance(node, Assign | SetBox)]
        bindings = [node.binding for node in nodes if isinstance(node, Let)]
        bindings = [binding for binding in bindings if not isinstance(ungroup(binding.value), Fun)]
        names = [name for binding in bindings for name in bound_names(binding.pattern)]
        watched = [*names, *map(_watched_for, bindings), *writes]
        self._run = run = observe(
            program,
            snippet.scoping,
            limits,
            watched,
            in_detail=False,
            doubtful=doubtful_nodes(snippet),
        )
        try:
            self.calls = run.calls
            self.is_complete = run.is_complete
            met_limit = run.outcome is not None and run.outcome.error == "evaluation limit"
            may_yet_finish = met_limit and not is_full_limit and not run.is_complete
            self.outcome = checked_outcome(snippet, None if may_yet_finish else run.outcome)
            self.hints: list[Hint] = []
            self._labelled: set[Binding] = set()
            result = self._result_label()
            self._spare_until = run.calls + _CALLS_FOR_ALL_UNFORCED
            self.values = {name.start: text for name in names if (text := self._values_of(name))}
            for binding in bindings:
                self._add_binding(binding)
            for write in writes:
                self._add_write(write)
            self.hints += inferred_types(snippet, self._labelled, _WIDTH)
            self._add_result(result)
        finally:
            run.close()

    def _add_binding(self, binding: Binding) -> None:
        watched = _watched_for(binding)
        if failure := self._run.failed_bindings.get(binding):
            # The type error says more than the failure that it leads to.
            is_ill_typed = self.outcome and self.outcome.error == "type error"
            text = None if is_ill_typed else self._failure_text(failure)
        elif _is_literal(binding.value) or (
            self._holds_only_functions(watched) and not self._program.language.typing
        ):
            return
        else:
            text = self.values.get(watched.start) if watched is binding.pattern else None
            text = text or self._values_of(watched)
            text = text and with_type(self.snippet, watched, text, _WIDTH)
            self._labelled.update([binding] if text else [])
        end = self._end_of(binding)
        placement = self.snippet.placement
        if text and (span := placement.to_host(end - 1, end)):
            # The hover on a binding's name, or on its `=`, has the whole value.
            equals = self._program.tokens[self._program.token_after(binding.value.start) - 1]
            subject = watched.start if watched is binding.pattern else equals.start
            self.hints.append(
                Hint(span[1], f"= {text}", placement.nearest(subject, subject + 1)[0])
            )

    def _add_write(self, write: Assign | SetBox) -> None:
        """It names what changed, since it may stand at the end of a function or a binding."""
        if isinstance(write, Assign):
            changed = f"{excerpt(write.target.name, _WIDTH // 2)} ="
        elif isinstance(write.box, Name):
            changed = f"{excerpt(write.box.name, _WIDTH // 2)}.get ="
        else:
            changed = "stores"  # evaluated again, `f(1)` may give another box
        failure = self._run.failed_bindings.get(write)
        values = self._values_of(write)
        text = self._failure_text(failure) if failure else values and f"{changed} {values}"
        end, placement = self._end_of(write), self.snippet.placement
        if text and (span := placement.to_host(end - 1, end)):
            # A token that has the hover of the whole write.
            subject = write.operator_start if isinstance(write, Assign) else write.end - 1
            place = placement.nearest(subject, subject + 1)[0]
            self.hints.append(Hint(span[1], shorten(text, _WIDTH), place))

    def _add_result(self, label: str | None) -> None:
        last = self._last_written_token()
        if label and (span := self.snippet.placement.to_host(last - 1, last)):
            self.hints.append(Hint(span[1], f"⇒ {label}", None))

    def _last_written_token(self) -> int:
        """The end of the program, or of its part that the file holds."""
        for token in reversed(self._program.tokens[:-1]):
            if self.snippet.placement.to_host(token.start, token.end):
                return token.end
        return self._program.root.end

    def _end_of(self, binding: Node) -> int:
        """After its `;` or `in`, if that is on the line where the value ends."""
        program = self._program
        following = program.tokens[program.token_after(binding.end)]
        line_of = program.lines.line_of
        if following.kind in (";", "in") and line_of(following.start) == line_of(binding.end):
            return following.end
        return binding.end

    def _result_label(self) -> str | None:
        run, program = self._run, self._program
        failure = next(filter(None, run.failures), None)
        is_stated = stated_result_holds(self.snippet, self.outcome)
        if is_stated and (failure or program.errors or not is_delayed(run.result)):
            return None
        if (
            self.outcome
            and self.outcome.failure
            and program.language.typing
            and not self.outcome.type
        ):
            return self._untyped_label(self.outcome.failure)
        if failure and failure.kind == "exit" and not program.errors:
            return with_type(self.snippet, program.root, "ERROR", _WIDTH)
        if run.result is UNSET:
            return self._failure_text(failure) if failure else None
        final = ungroup(final_expression(program.root))
        if failure and not program.errors:
            # The last expression did not need the failed binding, but the program still fails.
            line = program.line_number(next(iter(run.failed_bindings), failure.node).start)
            value = show(run.result, _WIDTH // 4)
            return f"{self._failure_text(failure)}; {value} without line {line}"
        if program.language.typing:
            return with_type(self.snippet, program.root, show(run.result, _WIDTH), _WIDTH)
        if _is_literal(final) or isinstance(final, Fun):
            return None
        if not is_delayed(run.result):
            return show(run.result, _WIDTH)
        forced = run.force(run.result, self._calls)
        self.is_complete = self.is_complete and not forced.was_stopped
        text = self._result_text(forced, _WIDTH - len("<expr>, forced: "))
        return text and ("" if is_stated else "<expr>, ") + f"forced: {text}"

    def _untyped_label(self, failure: Failure) -> str:
        if failure.kind != "type error":
            return "not run: its types are too large"
        if self._run.result is UNSET or not shown_type(self.snippet, self._program.root):
            return "type error"
        value = with_type(
            self.snippet, self._program.root, show(self._run.result, _WIDTH), _WIDTH // 2
        )
        return f"type error; without it, {value}"

    def _values_of(self, node: Node) -> str | None:
        sightings = self._run.probe(node).sightings
        shown = [text for each in sightings[:_MOST_VALUES] if (text := self._sighting_text(each))]
        if not shown:
            return None
        has_more = len(sightings) > _MOST_VALUES
        if not has_more and len(set(shown)) == 1:
            return shown[0]
        while len(shown) > 1 and len(", ".join(shown)) + 3 * has_more > _WIDTH:
            shown.pop()
            has_more = True
        return shorten(", ".join(shown + ["…"] * has_more), _WIDTH)

    def _sighting_text(self, sighting: Sighting) -> str | None:
        if not is_delayed(sighting.value):
            return show(self._run.result_of(sighting).value, _WIDTH)
        calls = max(0, min(_CALLS_FOR_EACH_UNFORCED, self._spare_until - self._run.calls))
        forced = self._run.force(sighting.value, calls)
        if self._program.errors:
            # The code that cannot run may be what forces it.
            return None if forced.value is UNSET else show(forced.value, _WIDTH)
        if sighting.was_forced:
            return self._result_text(forced, _WIDTH) or "<expr>"
        text = "<expr>" if forced.value is UNSET else show(forced.value, _WIDTH // 2)
        return f"{text} (never forced)" if self._run.is_complete else text

    def _holds_only_functions(self, node: Node) -> bool:
        values = [self._run.result_of(each).value for each in self._run.probe(node).sightings]
        forced = [self._run.force(value, 0).value for value in values]
        return all(type(value) is Closure for value in forced)

    def _result_text(self, result: Result, width: int) -> str | None:
        if result.value is not UNSET:
            return show(result.value, width)
        return self._failure_text(result.failure) if result.failure else None

    def _failure_text(self, failure: Failure) -> str | None:
        if failure.kind == "exit":
            return "exits"
        if failure.kind != "evaluation limit":
            # With a syntax error, the failure may come only from how the parser mended it.
            return None if self._program.errors else f"error: {failure.kind}"
        state = "stopped" if self._is_full_limit or self.is_complete else "still running"
        definition = self.snippet.scopes.definition_of(failure.node)
        if definition and definition.node is failure.node and isinstance(definition.owner, Binding):
            return f"{state} in {excerpt(definition.name, 20)}"
        return f"{state} on line {self._program.line_number(failure.node.start)}"


def merge_hints(document: Document, runs: list[InlineRun]) -> list[Hint]:
    """A Scala string whose tests hold gets no hints, and each such test gets a mark."""
    holds_at: dict[int, bool] = {}
    at_place: dict[tuple[int, int], list[InlineRun]] = {}
    settled = set()
    for run in runs:
        verdicts = document.verdicts(run.snippet, run.outcome)
        for end, holds in verdicts:
            holds_at[end] = holds and holds_at.get(end, True)
        if verdicts and all(holds for _, holds in verdicts):
            settled.add(run)
        place = run.snippet.placement.nearest(0, len(run.snippet.program.text))
        at_place.setdefault(place, []).append(run)
    hints = [Hint(end, "✓", None) for end, holds in holds_at.items() if holds]
    for together in at_place.values():
        hints += _hints_of_one_string(together, [run for run in together if run not in settled])
    return sorted(hints, key=lambda hint: hint.offset)


def _hints_of_one_string(runs: list[InlineRun], shown: list[InlineRun]) -> list[Hint]:
    """A Scala string may be run in two ways. A hint that they do not share says whose it is."""
    shared = set.intersection(*(set(run.hints) for run in runs))
    hints = [hint for run in shown[:1] for hint in run.hints if hint in shared]
    for run in shown:
        way = strategy_of(run.snippet)
        own = [hint for hint in run.hints if hint not in shared]
        hints += [hint._replace(label=f"{hint.label} ({way})") for hint in own]
    return hints


def strategy_of(snippet: Snippet) -> str:
    if snippet.program.language.offers_call_by_reference:
        return "by reference" if snippet.scoping == "reference" else "by value"
    return "lazy" if snippet.program.language.lazy else snippet.scoping


def _watched_for(binding: Binding) -> PName | Expr:
    return binding.pattern if isinstance(binding.pattern, PName) else binding.value


def _is_literal(expression: Expr) -> bool:
    """Whether its value would only repeat its text."""
    return all(
        isinstance(node, _LITERALS)
        or (isinstance(node, Unary) and node.operator == "-" and isinstance(node.operand, Num))
        for node in walk(expression)
    )
