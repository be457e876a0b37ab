"""Lists, tuples and pattern matching, in a language that has none."""

from cose212_parser.foreign.fae import parameters
from cose212_parser.foreign.reading import report, rewritten, skip_until
from cose212_parser.foreign.spellings import explain_lack
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit
from cose212_parser.tokens import Token
from cose212_parser.tree import Binary, Expr, Hole, Pattern, PHole


def collection(parser: FaeGrammar, bracket: Token, items: list[Expr]) -> Expr:
    """After its opening bracket, and the items that were read."""
    if not items and parser.token.kind != "]":
        items.append(parser.expression())
    while parser.accept(",") or (bracket.kind == "[" and parser.accept(";")):
        items.append(parser.expression())
    parser.close_bracket()
    end, edits = parser.last_end, []
    message = explain_lack(parser.language, Form.LIST if bracket.kind == "[" else Form.TUPLE)
    if parser.language.has(Form.VARIANT):
        message += " Build one from an `enum`."
    elif parser.language.has(Form.RECORD) and bracket.kind != "[":
        message += " Write a record, `{a = 1, b = 2}`."
    if len(items) == 1 and isinstance(items[0], Binary) and parser.text[end - 1] == "]":
        message += " To group, use parentheses."
        edits = [rewritten(bracket, "("), Edit(end - 1, end, ")")]
    report(parser, message, (bracket.start, end), "Use parentheses", edits, safe=False)
    return Hole(bracket.start, end, items)


def tuple_pattern(parser: FaeGrammar) -> Pattern:
    """The `(a, b)` of `val (a, b) = …`."""
    start, language = parser.token.start, parser.language
    names = parameters.names_in(parameters.bracketed(parser))
    message = f"{language.name} has no tuples and no patterns; {who_has(language, Form.TUPLE)}."
    message += f" Bind one name with each `{language.syntax.binder}`."
    report(parser, message, (start, parser.last_end))
    return PHole(start, parser.last_end, names)


def match(parser: FaeGrammar) -> Expr:
    keyword = parser.advance()
    report(parser, explain_lack(parser.language, Form.PATTERN), keyword)
    skip_until(parser, ";")
    return Hole(keyword.start, parser.last_end)
