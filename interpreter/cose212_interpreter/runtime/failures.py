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
from cose212_parser.tree import Binary, Match, Name, Node, PName, PTuple, Unary
from cose212_parser.type_tree import Access, PVariant

_OPERAND_WIDTH = 60


def error_at(kind: ErrorKind, node: Node, values: Sequence[Value]) -> Failure:
    operands = [Operand(kind_of(value), show(value, _OPERAND_WIDTH)) for value in values]
    if isinstance(node, Match) and kind == "no such case":
        return _no_case_fits(node, values[0], operands)
    if kind == "arity mismatch":
        given = len(values[0]) if type(values[0]) is list else 1
        return Failure(kind, f"{_count(given, 'argument')} given, {_arity(node)} expected", node)
    if isinstance(node, Name | PName) and not operands:
        detail = excerpt(node.name, 200)
    elif isinstance(node, Access) and kind == "no such field":
        detail = excerpt(node.label.name, 200)
    elif isinstance(node, Binary) and kind == "invalid operation":
        detail = f"{operands[0].text} {node.operator} {operands[1].text}"
    elif isinstance(node, Unary) and kind == "invalid operation":
        detail = node.operator + operands[0].text
    else:
        detail = operands[-1].text if operands else "the program ends here"
    return Failure(kind, detail, node, operands)


def _no_case_fits(node: Match, variant: Value, operands: list[Operand]) -> Failure:
    name = variant[0].name
    for case in node.cases:
        if isinstance(pattern := case.pattern, PVariant) and pattern.label.name == name:
            fields, names = _count(len(variant) - 1, "field"), _count(len(pattern.items), "name")
            detail = f"{excerpt(name)} has {fields}, and its case has {names}"
            return Failure("arity mismatch", detail, pattern, operands)
    return Failure("no such case", excerpt(name, 200), node, operands)


def _arity(node: Node) -> int:
    return len(node.items) if isinstance(node, PTuple) else 1


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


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
