"""Functions as other languages write them, each read as the `fun` that it stands for."""

from cose212_parser.foreign.reading import (
    LONGEST_SEARCH,
    may_be_several,
    mentions,
    report,
    rewritten,
    space_after,
)
from cose212_parser.foreign.spellings import origin_of
from cose212_parser.grammar.fsharp import FSharpGrammar
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import fresh_name
from cose212_parser.tree import Expr, Fun, Hole, Match, Pattern, PHole


def operator_as_function(parser: FSharpGrammar) -> Expr:
    """`(+)`"""
    start, operator = parser.advance().start, parser.advance().kind
    section = Hole(start, parser.advance().end)
    rewrite = f"(fun a b -> a {operator} b)"
    message = f"An operator is not a value in MiniFSharp, as it is in F#. Write `{rewrite}`."
    safe = operator != "-"  # `(-)` may be a negative number that lacks its digits
    report(parser, message, section, f"Write `{rewrite}`", [rewritten(section, rewrite)], safe=safe)
    return section


def at_parameters_and_arrow(parser: FSharpGrammar) -> bool:
    for ahead in range(1, 20):
        if (kind := parser.peek(ahead).kind) not in ("name", ","):
            return ahead > 1 and kind in ("=>", "->", ":")
    return False


def function_with_keyword(parser: FSharpGrammar) -> Expr:
    """`λx.e`, `fn x => e` or `lambda x: e`."""
    keyword = parser.advance()
    return _after_parameters(parser, keyword.start, parser.parameters(), origin_of(keyword.text))


def scala_function(parser: FSharpGrammar) -> Expr:
    """`x => e`"""
    parameter = parser.binder()
    return _after_parameters(parser, parameter.start, [parameter], "FAE and RFAE")


def _after_parameters(
    parser: FSharpGrammar, start: int, parameters: list[Pattern], origin: str
) -> Expr:
    if not (parser.accept(".") or parser.accept("=>") or parser.accept(":")):
        parser.expect("->")
    end, first, name = parser.last_end, parser.index, parser.source(parameters[0])
    body = parser.body()
    safe = not may_be_several(parser, parameters[0], first)
    if start == parameters[0].start and not mentions(parser, first, {name}):
        # Of a name that is bound already, `n => 0` is as likely `n >= 0`.
        earlier = parser.tokens[max(first - LONGEST_SEARCH, 0) : first - 2]
        safe = name == "_" or all(token.text != name for token in earlier)
    rewrite = f"fun {parser.text[parameters[0].start : parameters[-1].end]} ->"
    message = f"{quote(parser.text[start:end] + ' …')} is {origin}."
    message += f" MiniFSharp writes a function {quote(rewrite + ' …')}."
    edit = Edit(start, end, rewrite + space_after(parser, end))
    report(parser, message, (start, end), "Write `fun … ->`", [edit], safe=safe)
    return Fun(start, body.end, parameters, body)


def function_with_cases(parser: FSharpGrammar) -> Expr:
    """`function | p -> e`"""
    before = [token.kind for token in parser.tokens[max(parser.index - 3, 0) : parser.index]]
    is_recursive = before[::2] in (["rec", "="], ["and", "="])
    start = parser.peek(-1).start if is_recursive else parser.token.start
    keyword, first = parser.advance(), parser.index
    cases = parser.cases()
    name = fresh_name("x", {token.text for token in parser.tokens[first : parser.index]})
    head = f"{name} =" if is_recursive else f"fun {name} ->"
    rewrite = f"{head} match {name} with" + ("" if parser.tokens[first].kind == "|" else " |")
    message = "MiniFSharp has no `function`; F# and OCaml have."
    message += f" Name the argument and match it: `fun {name} -> match {name} with | …`."
    report(parser, message, keyword, f"Write `{rewrite}`", [Edit(start, keyword.end, rewrite)])
    match = Match(keyword.end, cases[-1].end, Hole(keyword.end, keyword.end), cases)
    return Fun(keyword.start, match.end, [PHole(keyword.end, keyword.end)], match)
