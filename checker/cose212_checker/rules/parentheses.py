"""Edits that put an expression in parentheses, and the expressions that need none."""

from cose212_checker.rules.context import Context
from cose212_parser.problems import Edit, Fix, quote
from cose212_parser.tree import Bool, Expr, Group, ListOf, Name, Num

ATOMS = (Num, Bool, Name, Group, ListOf)
"""Expressions that stay in one piece wherever they stand."""
LONGEST_REWRITE = 200
"""A fix that repeats an operand is offered only for a short one."""


def surround(start: int, end: int, before: str = "(", after: str = ")") -> list[Edit]:
    return [Edit(start, start, before), Edit(end, end, after)]


def parenthesise(start: int, end: int, *, safe: bool) -> Fix:
    return Fix("Add parentheses", safe, surround(start, end))


def write_bracketed(context: Context, start: int, end: int, lead: str = "") -> tuple[str, Fix]:
    """How some text reads in parentheses, for a message, and the fix that writes them."""
    meant = quote(f"{lead}({context.text[start : min(end, start + LONGEST_REWRITE)]})")
    return meant, Fix(f"Write {meant}", False, surround(start, end))


def as_operand(context: Context, expression: Expr) -> str:
    source = context.program.source(expression)
    return source if isinstance(expression, ATOMS) else f"({source})"
