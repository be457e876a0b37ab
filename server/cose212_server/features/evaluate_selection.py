"""Evaluates the selected text, with the values that its names had in the run."""

from cose212_interpreter.printing import show
from cose212_interpreter.values import UNSET
from cose212_parser.effect_tree import Seq
from cose212_parser.problems import excerpt, quote
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Fun, Node, Pattern, PName, path_to
from cose212_server.features.inspection.counts import caveats, how_often
from cose212_server.features.inspection.inspector import Inspector, Report, Row
from cose212_server.features.inspection.targets import Target, target_in
from cose212_server.workers.messages import Answer, Reply

_WIDTH = 500
# A value that shares its parts can have a text far larger than memory.
_WHOLE_WIDTH = 1_000_000


def selected_span(program: Program, start: int, end: int) -> tuple[int, int] | None:
    """From the first token that the selection touches to the last, without a closing `;`."""
    first = program.token_at(start) or program.tokens[program.token_after(start)]
    index = program.token_after(end) - 1
    if index > 0 and program.tokens[index].kind in (";", "in"):
        index -= 1
    last = program.tokens[index]
    return (first.start, last.end) if index >= 0 and first.start < last.end else None


def selected_path(program: Program, span: tuple[int, int]) -> list[Node]:
    """To the smallest node that holds the span."""
    return path_to(program.root, *span) or [program.root]


def evaluate_selection(inspector: Inspector, start: int, end: int) -> Answer:
    program = inspector.program
    span = selected_span(program, start, end)
    if span is None:
        return Answer(Reply("The selection holds no expression.", is_error=True))
    inspector.is_final = True
    path = selected_path(program, span)
    around = path[-1]
    is_head = isinstance(around, Fun) and span[0] < around.body.start
    is_part = isinstance(around, Expr) and not is_head and (around.start, around.end) != span
    while isinstance(path[-1], Pattern) and not isinstance(path[-1], PName):
        path.pop()
    target = target_in(program, path)
    if target is None:
        return Answer(Reply("The selection has a syntax error.", is_error=True))
    report = _evaluate_in_run(inspector, target)
    source, preface = excerpt(program.source(target.node), 60), ""
    if is_part:
        # Alone, the `2 - 3` of `10 - 2 - 3` has a value that the program never computes.
        selected = quote(program.text[span[0] : span[1]], 60)
        preface = f"{selected} is not a subexpression. The smallest one that holds it: "
        if isinstance(around, Seq):
            preface = f"{selected} is only a part of a sequence. All of it: "
    reply = Reply(
        preface + _describe(inspector, source, report, _WIDTH),
        whole=preface + _describe(inspector, source, report, _WHOLE_WIDTH),
        has_failed=any(row.result.value is UNSET for row in report.rows),
    )
    was_stopped = any(row.result.was_stopped for row in report.rows)
    return Answer(reply, inspector.is_final and not was_stopped)


def _evaluate_in_run(inspector: Inspector, target: Target) -> Report:
    node = target.node
    needed = inspector.outer_names(node)
    inspector.watch([node, *(definition.node for definition in needed)])
    report = inspector.report(node, [], target.function is not None)
    if report.times or isinstance(node, PName):
        return report
    return inspector.guess(node, needed, [])


def _describe(inspector: Inspector, source: str, report: Report, room: int) -> str:
    if not report.rows:
        names = ", ".join(excerpt(name) for name in report.unknown[:5])
        reason = f", and there is no value for {names}" if names else ""
        if report.needs_memory:
            reason = ", and it depends on the memory"
        return f"{source} has no value: the run did not reach it{reason}."
    width = room // len(report.rows)
    values = ", ".join(_row_text(row, width) for row in report.rows)
    text = f"{source} ⇒ {values}" + ", …" * (report.times > len(report.rows))
    if report.probe is None:
        return text
    if is_counted := report.times > 1:
        text += f" (evaluated {how_often(inspector, report.probe)})"
    return "\n".join([text, *caveats(inspector, report.probe, is_counted=is_counted)])


def _row_text(row: Row, width: int) -> str:
    value, failure, _, was_left = row.result
    if value is not UNSET:
        text = show(value, width)
    elif failure and failure.kind == "exit":
        text = "no value, because it exits"
    elif was_left:
        text = "no value, because it never returned"
    else:
        text = f"{failure.kind}: {failure.detail}" if failure else "no value, because of an error"
    return text if row.was_forced is None else f"<expr>, forced: {text}"
