"""Operators that a language of the FAE family lacks."""

import re

from cose212_parser.foreign.reading import report
from cose212_parser.foreign.spellings import explain_operator
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import PRECEDENCE, Form, who_has
from cose212_parser.problems import Edit, excerpt
from cose212_parser.tokens import Token
from cose212_parser.tree import Binary, Expr, Hole, Num

_OTHER_DASHES = re.compile(r"--(?![0-9])|[A-Za-z_] -[\w(]|[/%^<] ?-")
"""A comment or a decrement, the argument in `f -1`, a divisor that `-1 *` would split, `<-`."""


def lacking_operation(parser: FaeGrammar, left: Expr, operator: Token, right: Expr) -> Expr:
    message, _ = explain_operator(operator.kind, parser.language)
    if operator.kind == "-":
        rewrite = "+ -" if _is_digits(parser, right) else "+ -1 * "
        operand = excerpt(parser.text[right.start : min(right.end, right.start + 200)], 20)
        message += f" Add the negative instead: `… {rewrite}{operand}`."
        edit = Edit(operator.start, right.start, rewrite)
        _report_minus(parser, message, operator, "Add the negative", edit)
    elif operator.kind != "hole":
        report(parser, message, operator)
    return Hole(left.start, right.end, [left, right])


def lacking_prefix(parser: FaeGrammar, operator: Token, operand: Expr) -> Expr:
    language, name = parser.language, parser.language.name
    if operator.kind == "!":
        lack = "no `!`" if language.has(Form.BOOLEAN) else "no booleans, and so no `!`"
        report(parser, f"{name} has {lack}. {who_has(language, '!')}.", operator)
    elif _is_digits(parser, operand):
        message = f"In {name} the `-` is part of a negative number, so no space may follow it."
        edit = Edit(operator.end, operand.start, "")
        _report_minus(parser, message, operator, "Remove the space", edit)
    else:
        message = f"{name} has no negation; {who_has(language, '-')}. Multiply by `-1` instead."
        edit = Edit(operator.start, operand.start, "-1 * ")
        _report_minus(parser, message, operator, "Multiply by `-1`", edit)
    return Hole(operator.start, operand.end, [operand])


def _is_digits(parser: FaeGrammar, operand: Expr) -> bool:
    return isinstance(operand, Num) and parser.text[operand.start].isdigit()


def _report_minus(parser: FaeGrammar, message: str, dash: Token, title: str, edit: Edit) -> None:
    """The fix is safe only if the `-` surely subtracts or negates."""
    others = _OTHER_DASHES.finditer(parser.text, max(dash.start - 2, 0), dash.end + 2)
    safe = not any(other.start() <= dash.start < other.end() for other in others)
    report(parser, message, dash, title, [edit], safe=safe)


def negation(parser: FaeGrammar) -> Expr:
    """Python's `not` takes a whole comparison, where `!` takes one operand."""
    keyword = parser.advance()
    operand = parser.nested(lambda: parser.binary(PRECEDENCE["=="]))
    edits = [Edit(keyword.start, operand.start, "!")]
    if isinstance(operand, Binary):
        edits = [edits[0]._replace(text="!("), Edit(operand.end, operand.end, ")")]
    message = f"{parser.language.name} has no `not`. Negation is `!`."
    report(parser, message, keyword, "Write `!`", edits, safe=False)
    return Hole(keyword.start, operand.end, [operand])
