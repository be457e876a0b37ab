"""The hover on a function: its source, what it captured, and its calls."""

import re

from cose212_interpreter.values import UNSET, Closure, Value
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Binding, Fun, Node, path_to
from cose212_server.worker.inspector import Inspector, Report
from cose212_server.worker.page import Page
from cose212_server.worker.subjects import parameters_of
from cose212_server.worker.tables import MOST_COLUMNS, Tables

_MOST_CAPTURED = 10
_MOST_LINES = 15
_MOST_CHARACTERS = 2000


def only_function(inspector: Inspector, report: Report) -> Fun | None:
    """The function of the text that all the values are closures of, if there is one."""
    values = [row.result.value for row in report.rows]
    if not all(type(value) is Closure for value in values):
        return None
    functions = {inspector.run.function_of(value).node for value in values}
    return functions.pop() if len(functions) == 1 else None


def write_function(
    inspector: Inspector, page: Page, function: Fun, curried: list[Fun], report: Report
) -> None:
    """`curried` is the whole of the `x => y => …` that the function is a part of."""
    page.code(_source_of(inspector.program, function), inspector.program.language.id)
    if report.rows and type(closure := report.rows[0].result.value) is Closure:
        _write_captured(inspector, page, closure, report.times)
    if report.rows and (was_forced := report.rows[0].was_forced) is not None:
        page.say(f"It is held as `<expr>`, which the run {'' if was_forced else 'never '}forced.")
    body, columns = curried[-1].body, parameters_of(curried)[:MOST_COLUMNS]
    inspector.watch([body, *columns])
    calls = inspector.report(body, columns, is_in_function=True)
    if calls.times:
        Tables(inspector, page).write("Called", calls, columns)
    elif not inspector.run.failures:
        page.say("The run never called it.")


def _source_of(program: Program, function: Fun) -> str:
    node: Node = function
    if function.named:
        path = path_to(program.root, function.start, function.end)
        node = next((each for each in reversed(path) if isinstance(each, Binding)), function)
    source = program.source(node)
    first, *rest = re.split(r"\r\n?|\n", source[:_MOST_CHARACTERS])
    own_line = program.lines.line_text(program.lines.line_of(node.start))
    margin = min(len(line) - len(line.lstrip()) for line in [own_line, *rest] if line.strip())
    lines = [first, *(line[margin:] for line in rest)]
    is_cut = len(lines) > _MOST_LINES or len(source) > _MOST_CHARACTERS
    return "\n".join(lines[:_MOST_LINES] + ["  …"] * is_cut)


def _write_captured(inspector: Inspector, page: Page, closure: Value, times: int) -> None:
    run = inspector.run
    function = run.function_of(closure)

    def listed(pairs: list[tuple[Node, Value]]) -> str:
        cell = Tables(inspector, page).cell
        shown = [
            f"{page.quote(excerpt(inspector.program.source(node)))} = {cell(value)}"
            for node, value in pairs[:_MOST_CAPTURED]
        ]
        return ", ".join(shown + ["…"] * (len(pairs) > _MOST_CAPTURED))

    when = ", the first time" if times > 1 and (function.given or function.captured) else ""
    if function.given:
        page.say(f"Given so far{when}: {listed(list(function.given))}.")
    if inspector.snippet.scoping == "dynamic":
        page.say("Under dynamic scoping it captures nothing: it sees its caller's names.")
        return
    names = [definition.node for definition in inspector.outer_names(function.node)]
    values = {name: run.value_of(name) for name in names} | function.captured
    captured: list[tuple[Node, Value]] = [
        (name, value)
        for name, value in values.items()
        if value is not UNSET and name is not function.label
    ]
    if captured:
        page.say(f"Captured{when}: {listed(captured)}.")
