"""Names that are bound to a function, and how a call of one is written."""

from typing import NamedTuple

from cose212_checker.scopes import Definition
from cose212_parser.languages import Form
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Binding, Expr, Fun, Group, Hole, Pattern, ungroup_pattern


class Signature(NamedTuple):
    label: str
    parameters: list[tuple[int, int]]
    """Where each stands in the label."""


def parameters_of(definition: Definition) -> list[Pattern]:
    """Through all the functions that return one another. Empty for any other value."""
    binding = definition.owner
    if not isinstance(binding, Binding) or ungroup_pattern(binding.pattern) is not definition.node:
        return []
    parameters: list[Pattern] = []
    value = binding.value
    while isinstance(function := _unwrap(value), Fun):
        parameters += function.parameters
        value = function.body
    return parameters


def _unwrap(value: Expr) -> Expr:
    """Look inside brackets, and inside the hole that stands for a value with a syntax error."""
    while isinstance(value, Group) or (isinstance(value, Hole) and len(value.parts) == 1):
        value = value.inner if isinstance(value, Group) else value.parts[0]
    return value


def signature_of(program: Program, definition: Definition) -> Signature | None:
    """`f(x)(y)`, or in MiniFSharp `f x y`."""
    before, after = (" ", "") if program.language.has(Form.JUXTAPOSITION) else ("(", ")")
    pieces, length, places = [definition.name], len(definition.name), []
    for parameter in parameters_of(definition):
        text = excerpt(program.source(parameter)) or "…"
        places.append((length + len(before), length + len(before) + len(text)))
        pieces.append(before + text + after)
        length += len(pieces[-1])
    return Signature("".join(pieces), places) if places else None
