"""A reduction with everything in it written out: what all four output formats start from."""

from typing import NamedTuple

from cose212_interpreter.drawing.figure import Remark
from cose212_interpreter.drawing.judgments import FAIL
from cose212_interpreter.drawing.reduction.state_notation import StateNotation
from cose212_interpreter.limits.budget import Exhausted
from cose212_interpreter.outcome import Failure, Limits, Outcome
from cose212_interpreter.printing import show
from cose212_interpreter.semantics.reduction import DEFAULT_MAX_STEPS, Step, trace
from cose212_interpreter.semantics.small_steps import Reduction
from cose212_parser.integers import show_integer
from cose212_parser.limits import deep_recursion
from cose212_parser.problems import excerpt, shorten
from cose212_parser.program import Program
from cose212_parser.tree import Binary, Expr, Node, ungroup, walk

_RULE_WIDTH = len("App2,κ → ")
# TeX cannot measure a much longer line.
_MAX_WIDTH = 1000
_QUOTED_WIDTH = 60
_TASKS_OF_A_SPLIT = 3


class Line(NamedTuple):
    rule: str
    """The one that led here, if it has a name. `_` starts a subscript."""
    before: str
    in_hand: str
    """The first task, or AE's redex."""
    after: str
    stack: str | None
    """None in AE, whose states are expressions."""
    source: Node | None
    """The expression in hand."""


class Table(NamedTuple):
    program: Program
    lines: list[Line]
    definitions: dict[str, str]
    remarks: list[Remark]
    outcome: Outcome
    is_cut: bool
    start: int = 0
    """The line at which a reader begins."""

    @property
    def title(self) -> str:
        return f"Reduction in {self.program.language.name}"

    @property
    def is_stuck(self) -> bool:
        return not self.is_cut and self.outcome.error not in (None, "evaluation limit")


def table_of(
    program: Program,
    limits: Limits,
    width: int,
    *,
    max_steps: int = DEFAULT_MAX_STEPS,
    abbreviates: bool = True,
    focus: Node | None = None,
) -> Table:
    """With a `focus` it is still of the whole program, whose continuation the steps need."""
    if program.language.has_big_steps:
        table = _of_expressions(program, min(width, _MAX_WIDTH // 4), max_steps)
    else:
        table = _of_states(program, limits, width, max_steps, abbreviates)
    table.remarks.extend(_ending(table))
    return _starting_at(table, ungroup(focus)) if isinstance(focus, Expr) else table


def _of_states(
    program: Program, limits: Limits, width: int, max_steps: int, abbreviates: bool
) -> Table:
    run = trace(program, limits, max_steps)
    notation = StateNotation(
        program.language, min(width, _MAX_WIDTH) - _RULE_WIDTH, abbreviates=abbreviates
    )
    with deep_recursion():
        lines = [_line(step, notation) for step in run.steps]
        definitions, undefined = notation.definitions(max(max_steps, DEFAULT_MAX_STEPS))
    remarks = [Remark(f"The definitions are cut after {len(definitions):,} names.")]
    return Table(program, lines, definitions, remarks if undefined else [], run.outcome, run.is_cut)


def _line(step: Step, notation: StateNotation) -> Line:
    """What the last rule made, and what the next one needs, is never hidden in a name."""
    tasks, stack = step.state.tasks, step.state.stack
    text = notation.continuation(tasks, _TASKS_OF_A_SPLIT if step.rule.endswith("_1") else 1)
    first, cons, rest = text.partition(" :: ")
    values = notation.stack(stack, 2 if tasks and tasks.environment is None else 1)
    return Line(step.rule, "", first, cons + rest, values, tasks.expression if tasks else None)


def _of_expressions(program: Program, width: int, max_steps: int) -> Table:
    # An operation is reduced after all that lies inside it, and after all to its left.
    operations = [node for node in walk(program.root) if isinstance(node, Binary)]
    operations.sort(key=lambda node: (node.end, -node.start))
    lines: list[Line] = []
    try:
        reduction = Reduction(program)
        for operation in operations:
            if len(lines) <= max_steps:
                before, redex, after = reduction.show()
                before = before if len(before) <= width else "…" + before[-width:]
                lines.append(Line("", before, redex, shorten(after, width), None, operation))
            reduction.step()
    except Exhausted as exhausted:
        failure = Failure("evaluation limit", f"stopped after {exhausted}", program.root)
        return Table(program, lines, {}, [], Outcome(None, failure), len(lines) > max_steps)
    assert reduction.result is not None
    if not (is_cut := len(lines) > max_steps):
        lines.append(Line("", "", show(reduction.result, width), "", None, None))
    return Table(program, lines, {}, [], Outcome(show_integer(reduction.result)), is_cut)


def _ending(table: Table) -> list[Remark]:
    remarks, (value, failure) = [], (table.outcome.value, table.outcome.failure)
    if table.is_cut:
        steps = len(table.lines) - 1
        ending = "" if value is None else f" The run ends in {excerpt(value, _QUOTED_WIDTH)}."
        remarks.append(
            Remark(
                f"This reduction is cut after {steps:,} step{'s' * (steps != 1)}. "
                f"`cose212 step --max-steps N` shows more.{ending}"
            )
        )
    if failure:
        line = table.program.line_number(failure.node.start)
        words = f"{FAIL} on line {line}"
        if failure.kind == "evaluation limit":
            words = "No value was reached"
        elif table.is_stuck:
            words = f"No rule applies to the last state. {words}"
        remarks.append(Remark(f"{words}: {failure.kind}: {failure.detail}", is_failure=True))
    return remarks


def _starting_at(table: Table, focus: Expr) -> Table:
    words = "This is the reduction of the whole program. The selected expression is "
    for number, line in enumerate(table.lines):
        if line.source and (line.source.start, line.source.end) == (focus.start, focus.end):
            table.remarks.append(Remark(f"{words}first in hand after step {number:,}."))
            return table._replace(start=number)
    table.remarks.append(Remark(f"{words}in hand in none of these states."))
    return table
