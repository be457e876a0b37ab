"""Hover to evaluate."""

import textwrap

from cose212_interpreter.printing import show
from cose212_interpreter.runtime.watched_run import Result
from cose212_interpreter.values import UNSET
from cose212_parser.problems import excerpt
from cose212_parser.tree import Binding, Expr, Fun, Name, Node, PName
from cose212_server.worker import subjects
from cose212_server.worker.columns import columns_of
from cose212_server.worker.comparison import compare_strategies
from cose212_server.worker.counts import caveats, how_often
from cose212_server.worker.function_hover import describe_forcing, only_function, write_function
from cose212_server.worker.inspector import Inspector, Report, Row
from cose212_server.worker.messages import HoverText
from cose212_server.worker.page import Page
from cose212_server.worker.subjects import Subject
from cose212_server.worker.tables import MOST_COLUMNS, Tables
from cose212_server.worker.whereabouts import describe_binding

_VALUE_WIDTH = 2000
_LINE_WIDTH = 80


def hover(inspector: Inspector, offset: int | None, as_markdown: bool) -> HoverText | None:
    """Without an offset, on the program's result."""
    if offset is None:
        subject: Subject | None = subjects.result_of(inspector.program)
    else:
        subject = subjects.subject_at(inspector.program, offset)
    if subject is None:
        return None
    page = Page(as_markdown)
    _Hover(inspector, subject, page).write()
    return HoverText(str(page), subject.span.start, subject.span.end)


class _Hover:
    def __init__(self, inspector: Inspector, subject: Subject, page: Page) -> None:
        self._inspector = inspector
        self._snippet = inspector.snippet
        self._program = inspector.program
        self._subject = subject
        self._page = page
        self._columns = columns_of(inspector, subject)

    def write(self) -> None:
        inspector, page, node = self._inspector, self._page, self._subject.node
        if isinstance(node, Name) and node in inspector.doubtful:
            name = page.quote(excerpt(node.name))
            page.say(f"No value: a syntax error leaves it open where {name} is bound.")
            return
        function = subjects.defined_function(self._snippet, node)
        report = self._investigate(function)
        if shown := function or only_function(inspector, report):
            write_function(inspector, page, shown, report, is_closure=function is None)
        else:
            self._write_values(report)
        if isinstance(node, Name | PName):
            page.say(describe_binding(self._snippet, node, page))
        if not self._subject.is_result:
            return
        if any(row.result.was_stopped for row in report.rows):
            inspector.is_final = False
        summary, ways = compare_strategies(inspector)
        if ways:
            page.say(summary)
            page.table([way for way, _ in ways], [[page.quote(result) for _, result in ways]])

    def _investigate(self, function: Fun | None) -> Report:
        inspector, node = self._inspector, self._subject.node
        # A name that was never bound can still be worked out from its binding.
        owner = self._subject.path[-2] if isinstance(node, PName) else None
        expression = owner.value if isinstance(owner, Binding) else node
        needed = inspector.outer_names(expression)
        watched: list[Node] = [node, expression, *self._columns, *(each.node for each in needed)]
        if function:
            curried = subjects.curried_around(self._snippet, function)
            watched += [curried[-1].body, function.parameters[0], *subjects.parameters_of(curried)]
        inspector.watch(watched)
        is_in_function = self._subject.function is not None
        report = inspector.report(node, self._columns, is_in_function)
        if report.times or function or not isinstance(expression, Expr):
            return report
        if expression is not node:
            report = inspector.report(expression, self._columns, is_in_function)
        return report if report.times else inspector.guess(expression, needed, self._columns)

    def _write_values(self, report: Report) -> None:
        inspector, page, node = self._inspector, self._page, self._subject.node
        tables = Tables(inspector, page)
        if not report.times:
            page.say(self._describe_unreached(report))
        if not report.rows:
            return
        names = report.rows[0].names
        known = {column: names[column] for column in self._columns if column in names}
        is_table = len(report.rows) > 1 or bool(known and self._subject.function)
        if is_table:
            opening = f"Evaluated {how_often(inspector, report.probe)}" if report.probe else None
            heading = page.quote(excerpt(node.name)) if isinstance(node, Name | PName) else "value"
            tables.write(opening, report, self._columns, heading)
        else:
            self._write_one(report.rows[0])
            if known and not isinstance(node, PName):
                page.say(f"Here {tables.equations(known)}.")
        for sentence in (
            caveats(inspector, report.probe, is_counted=is_table) if report.probe else []
        ):
            page.say(sentence)

    def _describe_unreached(self, report: Report) -> str:
        is_binding = isinstance(self._subject.node, PName) and not report.rows
        sentence = (
            "The run never bound this name" if is_binding else "The run did not reach this code"
        )
        if not self._inspector.run.is_complete:
            sentence += f" in its first {self._inspector.limits.calls:,} calls"
        if report.rows:
            return f"{sentence}. Evaluated all the same:"
        if not report.unknown:
            return f"{sentence}."
        names = [self._page.quote(excerpt(name)) for name in report.unknown[:MOST_COLUMNS]]
        verb = "has" if len(names) == 1 else "have"
        return f"{sentence}, and {', '.join(names)} {verb} no value."

    def _write_one(self, row: Row) -> None:
        node, result = self._subject.node, row.result
        if row.was_forced is not None:
            self._page.say(self._describe_forcing(row.was_forced))
        if result.value is UNSET:
            self._write_failure(result)
            return
        text = show(result.value, _VALUE_WIDTH)
        if isinstance(node, Name | PName):
            text = f"{excerpt(node.name)} = {text}"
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
        if failure is None:
            self._page.say("No value: it needs something that has an error.")
            return
        line = self._program.line_number(failure.node.start)
        if result.was_stopped:
            self._page.say(
                f"No value: it was still running on line {line} when this hover gave up."
            )
        else:
            self._page.say(f"No value: it fails on line {line}.")
        self._page.code(f"{failure.kind}: {failure.detail}")
