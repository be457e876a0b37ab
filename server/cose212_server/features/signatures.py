"""Names that are bound to a function, and how a call of one is written."""

from typing import NamedTuple

from cose212_checker.scopes import Definition
from cose212_parser.languages import Form
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Binding, Expr, Fun, Group, Hole, PTuple, ungroup_pattern
from cose212_parser.type_tree import Constructor, TypeAbs


class Signature(NamedTuple):
    label: str
    parameters: list[tuple[int, int]]
    """Where each stands in the label."""


def _functions_of(definition: Definition) -> list[Fun | Constructor]:
    """Through all the functions that return one another. Empty for any other value."""
    binding = definition.owner
    if not isinstance(binding, Binding) or ungroup_pattern(binding.pattern) is not definition.node:
        return []
    functions: list[Fun | Constructor] = []
    value = _unwrap(binding.value)
    while isinstance(value, Fun | TypeAbs):
        functions += [value] if isinstance(value, Fun) else []
        value = _unwrap(value.body)
    return [value] if isinstance(value, Constructor) else functions


def is_function(definition: Definition) -> bool:
    return bool(_functions_of(definition))


def _unwrap(value: Expr) -> Expr:
    """Look inside brackets, and inside the hole that stands for a value with a syntax error."""
    while isinstance(value, Group) or (isinstance(value, Hole) and len(value.parts) == 1):
        value = value.inner if isinstance(value, Group) else value.parts[0]
    return value


def signature_of(program: Program, definition: Definition) -> Signature | None:
    """`f(x)(y)`, in MiniFSharp `f x y`, and in ATFAE `f(x: Number, y: Number)`."""
    before, after = (" ", "") if program.language.has(Form.JUXTAPOSITION) else ("(", ")")
    label, places = definition.name, []
    functions = _functions_of(definition)
    for group in (group for function in functions for group in _parameter_lists(program, function)):
        label += before
        for index, (start, end) in enumerate(group):
            label += ", " * bool(index)
            text = excerpt(program.text[start:end]) or "…"
            places.append((len(label), len(label) + len(text)))
            label += text
        label += after
    return Signature(label, places) if functions else None


def _parameter_lists(program: Program, function: Fun | Constructor) -> list[list[tuple[int, int]]]:
    """The span of each parameter with its type, in a list for each call."""
    if isinstance(function, Constructor):
        return [[(field.start, field.end) for field in function.fields]]
    first = function.parameters[0]
    if isinstance(first, PTuple) and program.language.has(Form.ARGUMENT_LIST):
        return [[(it.start, of.end) for it, of in zip(first.items, first.types, strict=True)]]
    return [[(each.start, (function.parameter_type or each).end)] for each in function.parameters]
