"""Hover to evaluate."""

import textwrap

from cose212_interpreter.observing import Result
from cose212_interpreter.printing import show
from cose212_interpreter.values import UNSET
from cose212_parser.problems import excerpt
from cose212_parser.tree import Binding, Expr, Fun, Name, Node, PName
from cose212_server.worker import subjects
from cose212_server.worker.comparison import compare_strategies
from cose212_server.worker.function_hover import only_function, write_function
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
        around = (
            subjects.curried_around(self._snippet, subject.function) if subject.function else []
        )
        before = [function for function in around if function.start <= subject.node.start]
        self._columns = subjects.parameters_of(before)[:MOST_COLUMNS]

    def write(self) -> None:
        inspector, page, node = self._inspector, self._page, self._subject.node
        function = subjects.defined_function(self._snippet, node)
        report = self._investigate(function)
        if shown := function or only_function(inspector, report):
            write_function(inspector, page, shown, report, is_closure=function is None)
        else:
            self._write_values(report)
        if line := inspector.line_of_earlier_failure(node):
            page.say(f"The program itself gets no further than line {line}. This goes on past it.")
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
            watched += [curried[-1].body, *subjects.parameters_of(curried)]
        inspector.watch(watched)
        is_in_function = self._subject.function is not None
        report = inspector.report(node, self._columns, is_in_function)
        if report.times or function or not isinstance(expression, Expr):
            return report
        if expression is not node:
            report = inspector.report(expression, self._columns, is_in_function)
        return report if report.times else inspector.guess(expression, needed, self._columns)

    def _write_values(self, report: Report) -> None:
        if not report.times:
            self._page.say(self._describe_unreached(report))
        if len(report.rows) > 1 or any(row.names.keys() & self._columns for row in report.rows):
            name = self._snippet.scopes.definition_of(self._subject.node)
            Tables(self._inspector, self._page).write("Evaluated", report, self._columns, name)
        elif report.rows:
            self._write_one(report.rows[0])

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
        ever = "never" if self._inspector.run.is_complete else "not yet"
        return f"A delayed value, `<expr>`, {ever} forced. When forced:"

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
