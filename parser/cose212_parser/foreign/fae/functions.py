"""The many ways to write a function, of which the FAE family takes one."""

from cose212_parser.foreign.reading import (
    may_be_several,
    report,
    skip_annotation,
    skip_until,
    space_after,
)
from cose212_parser.foreign.spellings import FUNCTION_WORDS, NO_TYPES, origin_of
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.tree import Expr, Fun, Group, Hole, Pattern, PHole

_IN_PARAMETER_LIST = frozenset({"name", ",", ":", "=>", "(", ")", "[", "]"})


def curried(parser: FaeGrammar, parameters: list[Pattern]) -> str:
    return " ".join([f"{parser.source(name) or '_'} =>" for name in parameters])


def after_parameter_list(parser: FaeGrammar, start: int = 0) -> str | None:
    """If a bracketed list of names stands `start` tokens ahead, the kind that follows it."""
    peek = parser.peek
    if peek(start).text != "(":
        return None
    if peek(start + 1).kind != ")" and peek(start + 2).kind not in (")", ",", ":"):
        return None
    depth = 0
    for ahead in range(start, 200):
        kind = peek(ahead).kind
        if kind not in _IN_PARAMETER_LIST:
            break
        depth += (kind == "(") - (kind == ")")
        if depth == 0:
            return peek(ahead + 1).kind
    return None


def parameter_list(parser: FaeGrammar) -> tuple[list[Pattern], bool]:
    """`(x)`, or `()` or `(x: T, y)`; and whether it had types."""
    bracket = parser.open_bracket(")")
    parameters: list[Pattern] = []
    has_types = False
    if parser.token.kind == ")" and parser.token.text:
        parameters.append(PHole(bracket.end, bracket.end))
    else:
        while not parameters or parser.accept(",") or _at_last_parameter(parser):
            parameters.append(parser.binder())
            has_types |= skip_annotation(parser) is not None
    parser.close_bracket()
    return parameters, has_types


def _at_last_parameter(parser: FaeGrammar) -> bool:
    return [parser.peek(ahead).kind for ahead in range(3)] == ["name", ")", "="]


def at_function_with_keyword(parser: FaeGrammar) -> bool:
    if parser.token.text not in FUNCTION_WORDS:
        return False
    if parser.peek().kind == "name":
        return parser.peek(2).kind in ("name", ",", ":", ".", "->", "=>")
    return after_parameter_list(parser, 1) in ("=>", "->", "{")  # `fun(x)` alone is a call


def function_with_keyword(parser: FaeGrammar) -> Expr:
    """`λx.e`, `fun x -> e`, `lambda x: e` or `function(x) { e }`."""
    keyword = parser.advance()
    parameters = parameter_list(parser)[0] if parser.token.kind == "(" else [parser.binder()]
    while parser.token.kind == "name" or parser.accept(","):
        parameters.append(parser.binder())
    if keyword.kind == "λ" and parser.token.kind == ":" and parser.peek(2).kind in (".", "=>"):
        skip_until(parser, ".", ";")  # the type in `λx:num.x`
    if parser.token.kind in (".", "->", ":"):
        parser.advance()
    elif parser.token.kind != "{":
        parser.expect("=>")
    message = f"`{keyword.text}` is {origin_of(keyword.text)}."
    message += f" {parser.language.name} writes a function `x => …`."
    return _after_head(parser, keyword.start, parameters, message)


def function_with_parameter_list(parser: FaeGrammar) -> Expr:
    start = parser.token.start
    parameters, has_types = parameter_list(parser)
    parser.advance()
    return _after_head(parser, start, parameters, _objection(parser, parameters, has_types))


def _after_head(parser: FaeGrammar, start: int, parameters: list[Pattern], message: str) -> Expr:
    """Report the head that was just read, and read the body."""
    language, end, first = parser.language, parser.last_end, parser.index
    is_block = parser.token.kind == "{" and parser.tokens[first - 1].kind in (")", "name")
    body = parser.nested(parser.single)
    function = Fun(start, body.end, parameters, body)
    if not language.has(Form.FUNCTION):
        lack = f"{language.name} has no functions. {who_has(language, Form.FUNCTION)}."
        report(parser, lack, (start, end))
        return Hole(start, body.end, [function])
    # `function(x) { x }(1)` calls the function, but `x => { x }(1)` calls its body.
    safe = _are_named(parameters) and (isinstance(body, Group) or not is_block)
    safe = safe and not may_be_several(parser, parameters[0], first)
    rewrite = curried(parser, parameters)
    edit = Edit(start, end, rewrite + space_after(parser, end))
    report(parser, message, (start, end), f"Write {quote(rewrite + ' …')}", [edit], safe=safe)
    return function


def named_function(parser: FaeGrammar, keyword: str) -> Expr:
    """The `(x) = e` after the name of a `def`, or of a `val`, which takes none."""
    start = parser.token.start
    if parser.token.kind != "(":
        parser.stuck("(")
        parser.accept("=")
        body = parser.nested(parser.single)
        return Hole(body.start, body.end, [body])
    parameters, has_types = parameter_list(parser)
    is_empty = [each.text for each in parser.tokens[parser.index - 2 : parser.index]] == ["(", ")"]
    while parser.token.kind == "(":
        more, more_types = parameter_list(parser)
        parameters, has_types = parameters + more, has_types or more_types
    has_types |= skip_annotation(parser) is not None
    parser.expect("=")
    if keyword == "val":
        message = "`val` takes no parameter. Bind the name to a function: `val f = x => …;`."
        rewrite = f" = {curried(parser, parameters)}"
    else:
        message, first = _objection(parser, parameters, has_types), parser.source(parameters[0])
        rewrite = f"({first or '_'}) = {curried(parser, parameters[1:])}".rstrip()
    if keyword == "val" or len(parameters) > 1 or has_types or is_empty:
        edit, title = Edit(start, parser.last_end, rewrite), f"Write {quote(rewrite + ' …')}"
        report(parser, message, edit[:2], title, [edit], safe=_are_named(parameters))
    body = parser.nested(parser.single)
    return Fun(start, body.end, parameters, body, named=True)


def _are_named(parameters: list[Pattern]) -> bool:
    """Empty brackets may lack a name that the body uses, so `_` is only a guess for them."""
    return not any(isinstance(parameter, PHole) for parameter in parameters)


def _objection(parser: FaeGrammar, parameters: list[Pattern], has_types: bool) -> str:
    name = parser.language.name
    if len(parameters) > 1:
        message = f"A function of {name} takes one parameter. For more, return a function:"
        return message + " `x => y => …`, called as `f(1)(2)`. MiniFSharp has tuples."
    if has_types:
        return f"{name} has no type annotations. {NO_TYPES}."
    if isinstance(parameters[0], PHole):
        return f"A function of {name} takes exactly one parameter. Call an unused one `_`."
    return f"The parameter of a function takes no brackets in {name}: write `x => …`."
