"""The hover on a function: its calls, its source, and what it captured."""

import re

from cose212_interpreter.runtime.watched_run import Named, Observation
from cose212_interpreter.values import UNSET, Closure, Snapshot, Value, kind_of
from cose212_parser.program import Program
from cose212_parser.tree import Binding, Fun, Node, Pattern, path_to
from cose212_server.features.hover.markup import Page
from cose212_server.features.hover.tables import Tables
from cose212_server.features.inspection.counts import caveats, how_often
from cose212_server.features.inspection.inspector import Inspector, Report
from cose212_server.features.inspection.targets import (
    curried_around,
    defined_function,
    parameters_of,
)

_MOST_LINES = 15
_MOST_CHARACTERS = 2000


def only_function(inspector: Inspector, report: Report) -> Fun | None:
    """The function of the text that all the values are closures of, if there is one."""
    values = [row.result.value for row in report.rows]
    if not all(value is not UNSET and kind_of(value) == "function" for value in values):
        return None
    functions = {inspector.run.function_of(value).node for value in values}
    return functions.pop() if len(functions) == 1 else None


def write_function(
    inspector: Inspector, page: Page, function: Fun, report: Report, *, is_closure: bool
) -> None:
    """`is_closure`: the hover is on a value that the run made, not on the function's definition."""
    first = report.rows[0] if report.rows else None
    parameter, captured = function.parameters[0], None
    if first and type(closure := first.result.value) is Closure:
        # Now, because watching the calls may take another run.
        parameter = inspector.run.function_of(closure).parameter
        captured = _describe_captured(inspector, page, closure, report)
    said = caveats(inspector, report.probe, is_counted=False) if report.probe else []
    curried = curried_around(inspector.snippet, function)
    said = _write_calls(inspector, page, curried, parameter, is_closure) + said
    page.say(*dict.fromkeys(said))
    page.code(_source_of(inspector.program, function), inspector.program.language.id)
    if captured:
        page.say(captured)
    if first and first.was_forced is not None:
        page.say(f"It is held as `<expr>`, {describe_forcing(inspector, first.was_forced)}.")


def describe_forcing(inspector: Inspector, was_forced: bool) -> str:
    if was_forced:
        return "which the run forced"
    if inspector.program.errors:
        return "which the code that can run never forced"
    return "which the run " + (
        "never forced" if inspector.run.is_complete else "had not yet forced"
    )


def _write_calls(
    inspector: Inspector, page: Page, curried: list[Fun], parameter: Pattern, is_closure: bool
) -> list[str]:
    """A call gives `parameter` its argument, and the table has those that went on to the body.

    The run knows calls by the function's text, so those of all its closures stand together.
    Gives what must be said of the counts.
    """
    snippet = inspector.snippet
    body, parameters = curried[-1].body, parameters_of(curried)
    outer = inspector.outer_names(curried[0]) if snippet.scoping == "static" else []
    varying = [
        each.node for each in outer if each.function and not defined_function(snippet, each.node)
    ]
    # Of two that have one name, the body sees the later.
    columns = list({name.name: name for name in [*varying, *parameters]}.values())
    inspector.watch([body, parameter, *columns])
    calls, completed = inspector.run.probe(parameter), inspector.report(body, columns, True)
    if not calls.count:
        if not inspector.program.errors and inspector.run.is_complete:
            page.say("The run never called it.")
        return []
    has_siblings = is_closure and (varying or parameter is not curried[0].parameters[0])
    verb = "Its code, in this closure or another, was called" if has_siblings else "Called"
    opening = f"{verb} {how_often(inspector, calls)}"
    takes_more = parameter is not curried[-1].parameters[-1]
    if completed.probe is None:
        page.say(opening + (", but never given all of its arguments." if takes_more else "."))
        return caveats(inspector, calls, is_counted=True)
    if how_often(inspector, completed.probe) != how_often(inspector, calls):
        what = "With all of its arguments, its body ran" if takes_more else "Its body ran"
        opening += f". {what} {how_often(inspector, completed.probe)}"
    Tables(inspector, page).write(opening, completed, columns)
    latest = max(completed.probe, calls, key=lambda probe: probe.count_past_failure)
    return caveats(inspector, latest, is_counted=True)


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


def _describe_captured(
    inspector: Inspector, page: Page, closure: Value, report: Report
) -> str | None:
    if inspector.snippet.scoping == "dynamic":
        return "Under dynamic scoping it captures nothing: it sees its caller's names."
    run = inspector.run
    function = run.function_of(closure)
    names = [definition.node for definition in inspector.outer_names(function.node)]
    values = {name: run.value_of(name) for name in names} | function.captured
    if isinstance(run, Observation) and report.probe:
        moment = report.probe.sightings[0].ended
        values = {name: run.as_of(value, moment) for name, value in values.items()}
    known: dict[Named, Value] = {
        name: value
        for name, value in values.items()
        if value is not UNSET and name is not function.label and name.namespace == "variable"
    }
    when = ", the first time" if report.times > 1 and function.captured else ""
    sentence = f"Captured{when}: {Tables(inspector, page).equations(known)}."
    changeable = inspector.snippet.changeable_names
    if any(name.name in changeable or type(known[name]) is Snapshot for name in known):
        sentence += " That is the memory at this moment: a call sees later changes."
    return sentence if known else None
