"""What F# has and MiniFSharp lacks: pipes, records, modules, arrays and loops."""

from cose212_parser.foreign.reading import report, report_braces, rewritten, skip_until
from cose212_parser.foreign.spellings import explain_operator
from cose212_parser.grammar.fsharp import FSharpGrammar
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import Token
from cose212_parser.tree import App, Expr, Group, Hole, ListOf, Name, Num, TupleOf


def lacking_operation(parser: FSharpGrammar, left: Expr, operator: Token, right: Expr) -> Expr:
    edits = []
    is_short_callee = isinstance(right, Name | App | Group) and right.end < right.start + 200
    if operator.kind == "|>" and is_short_callee:
        opener, closer = ("", "") if isinstance(left, Name | Num | Group | ListOf) else ("(", ")")
        call = Edit(left.start, left.start, f"{parser.source(right)} {opener}")
        edits = [call, Edit(left.end, right.end, closer)]
    message, _ = explain_operator(operator.kind, parser.language)
    report(parser, message, operator, "Write it as a call", edits, safe=False)
    return Hole(left.start, right.end, [left, right])


def braces(parser: FSharpGrammar) -> Expr:
    brace = parser.open_bracket("}")
    if parser.token.kind == "name" and parser.peek().kind == "=":
        skip_until(parser)
        parser.close_bracket()
        record = Hole(brace.start, parser.last_end)
        report(parser, "MiniFSharp has no records; F# has. Keep the fields in a tuple.", record)
        return record
    inner, closer = parser.expression(), parser.token
    parser.close_bracket()
    message = "MiniFSharp groups with parentheses only. Braces are FAE and RFAE."
    # `{1, 2}` is as likely meant as a list.
    report_braces(parser, brace, closer, message, safe=not isinstance(inner, TupleOf))
    return Group(brace.start, parser.last_end, inner)


def at_qualified_name(parser: FSharpGrammar) -> bool:
    return parser.peek().start == parser.token.end and parser.peek(2).kind == "name"


def qualified_name(parser: FSharpGrammar) -> Expr:
    start = parser.advance().start
    while parser.token.kind == "." and parser.peek().kind == "name":
        parser.advance()
        parser.advance()
    name = Hole(start, parser.last_end)
    message = f"MiniFSharp has no modules and no members, so {quote(parser.source(name))} does not"
    report(
        parser, message + " exist. Define the function yourself, with `let rec` and `match`.", name
    )
    return name


def array(parser: FSharpGrammar) -> Expr:
    bracket, bar = parser.open_bracket("]"), parser.advance()
    items = [] if parser.token.kind == "|" else [parser.expression()]
    while parser.accept(";"):
        items.append(parser.expression())
    last_bar = parser.token
    parser.expect("|")
    parser.close_bracket()
    edits = [rewritten(mark, "") for mark in (bar, last_bar) if mark.text == "|"]
    message = "MiniFSharp has no arrays; F# has. Write a list, `[1; 2]`."
    report(parser, message, (bracket.start, bar.end), "Write a list", edits)
    return ListOf(bracket.start, parser.last_end, items)


def comprehension(parser: FSharpGrammar) -> Expr:
    start = parser.open_bracket("]").start
    loop(parser)
    parser.close_bracket()
    return Hole(start, parser.last_end)


def loop(parser: FSharpGrammar) -> Expr:
    keyword = parser.advance()
    message = "MiniFSharp reserves `for` and `yield`, but has no loops and no list"
    report(parser, message + " comprehensions; F# has. Write a recursive function.", keyword)
    skip_until(parser)
    return Hole(keyword.start, parser.last_end)
