"""Evaluates the selected text, with the values that its names had in the run."""

from cose212_interpreter.printing import show
from cose212_interpreter.values import UNSET
from cose212_parser.parsing import parse_program
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Fun, Name, Node, Pattern, PName, path_to, walk
from cose212_server.worker.inspector import Inspector, Report, Row
from cose212_server.worker.messages import Answer, Reply
from cose212_server.worker.subjects import Subject, subject_of

_WIDTH = 500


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
    subject = subject_of(path)
    if is_part and (alone := _read_alone(program, span)):
        source, report = program.source(alone), _evaluate_alone(inspector, alone)
    elif subject:
        source, report = program.source(subject.node), _evaluate_in_run(inspector, subject)
    else:
        return Answer(Reply("The selection has a syntax error.", is_error=True))
    was_stopped = any(row.result.was_stopped for row in report.rows)
    return Answer(_reply(excerpt(source, 60), report), inspector.is_final and not was_stopped)


def _read_alone(program: Program, span: tuple[int, int]) -> Expr | None:
    """The `2 + 3` of `1 + 2 + 3` is no part of the tree, but it is an expression."""
    start, end = span
    alone = parse_program(" " * start + program.text[start:end], program.language)
    return None if alone.errors else alone.root


def _evaluate_alone(inspector: Inspector, expression: Expr) -> Report:
    visible = inspector.snippet.scopes.visible_at(expression.start)
    used = {node.name for node in walk(expression) if isinstance(node, Name)}
    needed = [definition for name, definition in visible.items() if name in used]
    inspector.watch(definition.node for definition in needed)
    if inspector.snippet.scoping == "dynamic" and any(
        isinstance(node, Fun)
        for node in selected_path(inspector.program, (expression.start, expression.end))
    ):
        return Report(0, [])
    return inspector.guess(expression, needed, [])


def _evaluate_in_run(inspector: Inspector, subject: Subject) -> Report:
    node = subject.node
    needed = inspector.outer_names(node)
    inspector.watch([node, *(definition.node for definition in needed)])
    report = inspector.report(node, [], subject.function is not None)
    if report.times or isinstance(node, PName):
        return report
    return inspector.guess(node, needed, [])


def _reply(source: str, report: Report) -> Reply:
    if not report.rows:
        names = ", ".join(excerpt(name) for name in report.unknown[:5])
        reason = f", and there is no value for {names}" if names else ""
        return Reply(f"{source} has no value: the run did not reach it{reason}.")
    width = _WIDTH // len(report.rows)
    values = ", ".join(_row_text(row, width) for row in report.rows)
    more = ", …" if report.times > len(report.rows) else ""
    times = f" (evaluated {report.times:,} times)" if report.times > 1 else ""
    return Reply(f"{source} ⇒ {values}{more}{times}")


def _row_text(row: Row, width: int) -> str:
    value, failure, _ = row.result
    if value is not UNSET:
        text = show(value, width)
    else:
        text = f"{failure.kind}: {failure.detail}" if failure else "no value, because of an error"
    return text if row.was_forced is None else f"<expr>, forced: {text}"
