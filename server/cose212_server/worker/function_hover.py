"""The hover on a function: its source, what it captured, and its calls."""

import re

from cose212_interpreter.values import UNSET, Closure, Value
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Binding, Fun, Node, path_to
from cose212_server.worker.inspector import Inspector, Report
from cose212_server.worker.page import Page
from cose212_server.worker.subjects import curried_around, defined_function, parameters_of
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
    inspector: Inspector, page: Page, function: Fun, report: Report, *, is_closure: bool
) -> None:
    """`is_closure`: the hover is on a value that the run made, not on the function's definition."""
    page.code(_source_of(inspector.program, function), inspector.program.language.id)
    if report.rows and type(closure := report.rows[0].result.value) is Closure:
        _write_captured(inspector, page, closure, report.times)
    if report.rows and (was_forced := report.rows[0].was_forced) is not None:
        page.say(f"It is held as `<expr>`, which the run {'' if was_forced else 'never '}forced.")
    _write_calls(inspector, page, curried_around(inspector.snippet, function), is_closure)


def _write_calls(inspector: Inspector, page: Page, curried: list[Fun], is_closure: bool) -> None:
    """The run knows calls by the function's text, so those of all its closures stand together."""
    snippet = inspector.snippet
    body, parameters = curried[-1].body, parameters_of(curried)
    outer = inspector.outer_names(curried[0]) if snippet.scoping == "static" else []
    varying = [
        each.node for each in outer if each.function and not defined_function(snippet, each.node)
    ]
    columns = [*varying, *parameters][-MOST_COLUMNS:]
    inspector.watch([body, *columns])
    calls = inspector.report(body, columns, is_in_function=True)
    if calls.times:
        has_siblings = is_closure and (varying or len(parameters) > 1)
        verb = "Its code, in this closure or another, was called" if has_siblings else "Called"
        Tables(inspector, page).write(verb, calls, columns)
    elif not inspector.run.failures:
        in_full = " with all of its arguments" if len(parameters) > 1 else ""
        page.say(f"The run never called it{in_full}.")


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
    if inspector.snippet.scoping == "dynamic":
        page.say("Under dynamic scoping it captures nothing: it sees its caller's names.")
        return
    run = inspector.run
    function = run.function_of(closure)
    names = [definition.node for definition in inspector.outer_names(function.node)]
    values = {name: run.value_of(name) for name in names} | function.captured
    known = [name for name in values if values[name] is not UNSET and name is not function.label]
    cell = Tables(inspector, page).cell
    shown = [
        f"{page.quote(excerpt(name.name))} = {cell(values[name])}"
        for name in known[:_MOST_CAPTURED]
    ]
    if shown:
        when = ", the first time" if times > 1 and function.captured else ""
        more = ", …" if len(known) > len(shown) else ""
        page.say(f"Captured{when}: {', '.join(shown)}{more}.")
