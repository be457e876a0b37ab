"""Hover to evaluate."""

import textwrap

from cose212_checker.shown_types import shown_type
from cose212_interpreter.printing import show
from cose212_interpreter.runtime.watched_run import Result
from cose212_interpreter.values import UNSET
from cose212_parser.effect_tree import Assign
from cose212_parser.problems import excerpt
from cose212_parser.tree import Binding, Expr, Fun, Name, Node, PName
from cose212_server.features.hover.binding_site import describe_binding, write_type
from cose212_server.features.hover.cell_hover import holder_of, write_cell
from cose212_server.features.hover.continuation_hover import write_continuations
from cose212_server.features.hover.function_hover import (
    describe_forcing,
    only_function,
    write_function,
)
from cose212_server.features.hover.markup import Page
from cose212_server.features.hover.related_names import columns_of
from cose212_server.features.hover.strategies import compare_strategies
from cose212_server.features.hover.tables import MOST_COLUMNS, Tables
from cose212_server.features.hover.type_hover import label_at, write_checked_type
from cose212_server.features.inspection import targets
from cose212_server.features.inspection.counts import caveats, how_often
from cose212_server.features.inspection.inspector import Inspector, Report, Row
from cose212_server.features.inspection.targets import Target
from cose212_server.workers.messages import HoverText

_VALUE_WIDTH = 2000
_LINE_WIDTH = 80


def hover(inspector: Inspector, offset: int | None, as_markdown: bool) -> HoverText | None:
    """Without an offset, on the program's result."""
    if offset is None:
        target: Target | None = targets.result_of(inspector.program)
    else:
        target = targets.target_at(inspector.program, offset)
    page = Page(as_markdown)
    if target is None:
        label = label_at(inspector.snippet, offset or 0)
        is_typed = label and write_checked_type(inspector.snippet, label, page)
        return HoverText(str(page), label.start, label.end) if label and is_typed else None
    _Hover(inspector, target, page).write()
    return HoverText(str(page), target.span.start, target.span.end)


class _Hover:
    def __init__(self, inspector: Inspector, target: Target, page: Page) -> None:
        self._inspector = inspector
        self._snippet = inspector.snippet
        self._program = inspector.program
        self._target = target
        self._page = page
        self._columns = columns_of(inspector, target)

    def write(self) -> None:
        inspector, page, node = self._inspector, self._page, self._target.node
        if isinstance(node, Name) and node in inspector.doubtful and self._program.errors:
            name = page.quote(excerpt(node.name))
            page.say(f"No value: a syntax error leaves it open what {name} stands for here.")
            return
        function = targets.defined_function(self._snippet, node)
        report = self._investigate(function)
        if shown := function or only_function(inspector, report):
            write_type(self._snippet, node, page)
            if function is None and not report.times:
                page.say("The run did not reach this code. It would give a function.")
            write_function(inspector, page, shown, report, is_closure=function is None)
        else:
            self._write_values(report)
        write_continuations(inspector, page, report)
        write_cell(inspector, page, node)
        if isinstance(node, Name | PName):
            page.say(describe_binding(self._snippet, node, page))
        if not self._target.is_result:
            return
        if any(row.result.was_stopped for row in report.rows):
            inspector.is_final = False
        if inspector.comparison is None:
            inspector.comparison = compare_strategies(self._program, inspector.limits)
        summary, ways = inspector.comparison
        if ways:
            page.say(summary)
            page.table([way for way, _ in ways], [[page.quote(result) for _, result in ways]])

    def _investigate(self, function: Fun | None) -> Report:
        inspector, node = self._inspector, self._target.node
        # A name that was never bound can still be worked out from its binding.
        owner = self._target.path[-2] if isinstance(node, PName) else None
        expression = owner.value if isinstance(owner, Binding) else node
        needed = inspector.outer_names(expression)
        watched: list[Node] = [node, expression, *self._columns, *(each.node for each in needed)]
        if function:
            curried = targets.curried_around(self._snippet, function)
            watched += [curried[-1].body, function.parameters[0], *targets.parameters_of(curried)]
        inspector.watch([*watched, holder_of(node)])
        is_in_function = self._target.function is not None
        report = inspector.report(node, self._columns, is_in_function)
        if report.times or function or not isinstance(expression, Expr):
            return report
        if expression is not node:
            report = inspector.report(expression, self._columns, is_in_function)
        return report if report.times else inspector.guess(expression, needed, self._columns)

    def _write_values(self, report: Report) -> None:
        inspector, page, node = self._inspector, self._page, self._target.node
        tables = Tables(inspector, page)
        if not (self._program.language.typing and self._has_one_value(report)):
            write_type(self._snippet, node, page)
        if not report.times:
            page.say(self._describe_unreached(report))
        if not report.rows:
            return
        names = report.rows[0].names
        known = {column: names[column] for column in self._columns if column in names}
        is_table = len(report.rows) > 1 or bool(known and self._target.function)
        if is_table:
            opening = f"Evaluated {how_often(inspector, report.probe)}" if report.probe else None
            heading = page.quote(excerpt(node.name)) if isinstance(node, Name | PName) else "value"
            tables.write(opening, report, self._columns, heading)
        else:
            self._write_one(report.rows[0])
            if known and not isinstance(node, PName):
                when = "As it starts," if inspector.has_memory else "Here"
                page.say(f"{when} {tables.equations(known)}.")
        if report.probe:
            page.say(*caveats(inspector, report.probe, is_counted=is_table))

    def _has_one_value(self, report: Report) -> bool:
        """Its type then stands beside it."""
        is_one = len(report.rows) == 1 and report.rows[0].result.value is not UNSET
        return is_one and self._target.function is None

    def _describe_unreached(self, report: Report) -> str:
        is_binding = isinstance(self._target.node, PName) and not report.rows
        sentence = (
            "The run never bound this name" if is_binding else "The run did not reach this code"
        )
        if not self._inspector.run.is_complete:
            sentence += f" in its first {self._inspector.limits.calls:,} calls"
        if report.rows:
            return f"{sentence}. Evaluated all the same:"
        if report.needs_memory:
            return f"{sentence}. It depends on the memory, so it is not evaluated alone."
        if not report.unknown:
            return f"{sentence}."
        names = [self._page.quote(excerpt(name)) for name in report.unknown[:MOST_COLUMNS]]
        verb = "has" if len(names) == 1 else "have"
        return f"{sentence}, and {', '.join(names)} {verb} no value."

    def _write_one(self, row: Row) -> None:
        node, result = self._target.node, row.result
        if row.was_forced is not None:
            self._page.say(self._describe_forcing(row.was_forced))
        if result.value is UNSET:
            self._write_failure(result)
            return
        text = show(result.value, _VALUE_WIDTH)
        if self._target.function is None and (type_ := shown_type(self._snippet, node)):
            text += f": {type_}"
        if isinstance(node, Name | PName):
            text = f"{excerpt(node.name)} = {text}"
        elif isinstance(node, Assign):
            text = f"{excerpt(node.target.name)} = {text}"
        wrapped = textwrap.fill(text, _LINE_WIDTH, break_long_words=False, subsequent_indent="  ")
        self._page.code(wrapped, self._program.language.id)

    def _describe_forcing(self, was_forced: bool) -> str:
        if was_forced:
            return "A delayed value, `<expr>`. The run forced it:"
        return (
            f"A delayed value, `<expr>`, {describe_forcing(self._inspector, False)}. When forced:"
        )

    def _write_failure(self, result: Result) -> None:
        failure = result.failure
        if result.was_left:
            return  # one of the `caveats` says why
        if failure is None:
            self._page.say("No value: it needs something that has an error.")
            return
        line = self._program.line_number(failure.node.start)
        if failure.kind == "exit":
            self._page.say(f"No value: the `exit` on line {line} ends the program with `ERROR`.")
            return
        if result.was_stopped:
            self._page.say(
                f"No value: it was still running on line {line} when this hover gave up."
            )
        else:
            self._page.say(f"No value: it fails on line {line}.")
        self._page.code(f"{failure.kind}: {failure.detail}")
