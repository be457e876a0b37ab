"""Puts into words why a run ended without a value."""

from collections.abc import Sequence

from cose212_interpreter.compiler.writer import Function
from cose212_interpreter.limits.budget import MAX_DEPTH, OUT_OF_MEMORY
from cose212_interpreter.outcome import ErrorKind, Failure, Operand
from cose212_interpreter.printing import show
from cose212_interpreter.values import Value, kind_of
from cose212_parser.limits import MAX_DIGITS
from cose212_parser.problems import excerpt, quote
from cose212_parser.program import Program
from cose212_parser.tree import Binary, Name, Node, Unary

_OPERAND_WIDTH = 60


def error_at(kind: ErrorKind, node: Node, values: Sequence[Value]) -> Failure:
    operands = [Operand(kind_of(value), show(value, _OPERAND_WIDTH)) for value in values]
    if isinstance(node, Name) and kind == "free identifier":
        detail = excerpt(node.name, 200)
    elif isinstance(node, Binary) and kind == "invalid operation":
        detail = f"{operands[0].text} {node.operator} {operands[1].text}"
    elif isinstance(node, Unary) and kind == "invalid operation":
        detail = node.operator + operands[0].text
    else:
        detail = operands[-1].text
    return Failure(kind, detail, node, operands)


def number_too_large(node: Node) -> Failure:
    return Failure("evaluation limit", f"a number has more than {MAX_DIGITS:,} digits", node)


def limit_met(stop: Exception) -> str:
    if isinstance(stop, RecursionError):
        return f"more than {MAX_DEPTH:,} nested calls"
    return OUT_OF_MEMORY if isinstance(stop, MemoryError) else str(stop)


def stopped_in(function: Function, program: Program, stop: Exception) -> Failure:
    name = quote(function.label.name if function.label else program.source(function.node))
    node = function.label or (function.parameters[0] if function.parameters else function.node)
    return Failure("evaluation limit", f"stopped in {name} after {limit_met(stop)}", node)


def stopped_at(node: Node, activity: str, stop: Exception) -> Failure:
    return Failure("evaluation limit", f"stopped {activity} after {limit_met(stop)}", node)
