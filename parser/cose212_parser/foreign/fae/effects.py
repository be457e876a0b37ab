"""Assignment in the wrong place, and continuations in a language that has none."""

from cose212_parser.foreign.reading import report
from cose212_parser.foreign.spellings import explain_lack
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form
from cose212_parser.problems import Edit
from cose212_parser.tree import Expr, Fun, Hole


def at_assignment(parser: FaeGrammar) -> bool:
    return parser.language.has(Form.ASSIGNMENT) and parser.peek().kind in ("=", "+=", "*=")


def assignment_as_operand(parser: FaeGrammar) -> Expr:
    """The `a = 3` of `2 * a = 3`."""
    operator, assignment = parser.peek(), parser.single()
    start, end = assignment.start, assignment.end
    message = f"Only a name can stand before `{operator.kind}`, and an assignment is no operand."
    message += " To use its value, put it in parentheses: `2 * (a = 3)`."
    edits, title = [Edit(start, start, "("), Edit(end, end, ")")], "Add parentheses"
    report(parser, message, (start, operator.end), title, edits, safe=False, code="syntax-error")
    return Hole(start, end, [assignment])


def at_vcc(parser: FaeGrammar) -> bool:
    return parser.token.text == "vcc" and (parser.peek().kind, parser.peek(2).kind) == ("name", ";")


def vcc(parser: FaeGrammar) -> Expr:
    start, name = parser.advance().start, parser.binder()
    report(parser, explain_lack(parser.language, Form.CONTINUATION), (start, name.end))
    parser.advance()
    body = parser.body()
    return Hole(start, body.end, [Fun(name.start, body.end, [name], body)])  # it binds the name
