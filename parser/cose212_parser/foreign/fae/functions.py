"""The many ways to write a function, of which each language of the FAE family takes one."""

from cose212_parser.foreign.fae import parameters, typed
from cose212_parser.foreign.fae.parameters import Parameter, Stage
from cose212_parser.foreign.fae.typed import Annotation
from cose212_parser.foreign.reading import may_be_several, report, skip_until, space_after
from cose212_parser.foreign.spellings import (
    FUNCTION_WORDS,
    definition_form,
    explain_annotation,
    explain_lack,
    explain_one_parameter,
    function_form,
    origin_of,
)
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, Language, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.tree import Expr, Group, Hole, PHole


def describe_lack(language: Language) -> str:
    if not language.has(Form.DEFINITION):
        return explain_lack(language, Form.FUNCTION)
    message = f"A function is no value in {language.name}: define it at the top of the program,"
    return f"{message} `def f(x) = …;`. {who_has(language, Form.FUNCTION)} functions as values."


def at_function_with_keyword(parser: FaeGrammar) -> bool:
    if parser.token.text not in FUNCTION_WORDS:
        return False
    if parser.peek().kind == "name":
        return parser.peek(2).kind in ("name", ",", ":", ".", "->", "=>")
    return parameters.after_list(parser, 1) in ("=>", "->", "{")  # `fun(x)` alone is a call


def function_with_keyword(parser: FaeGrammar) -> Expr:
    """`λx.e`, `λx:num.e`, `fun x -> e`, `lambda x: e` or `function(x) { e }`."""
    keyword, language = parser.advance(), parser.language
    stages = parameters.bracketed(parser) if parser.token.kind == "(" else []
    is_one_list = True
    while not stages or parser.token.kind == "name" or parser.accept(","):
        is_one_list = not stages
        name = parser.binder()
        written = _type_before_dot(parser) if keyword.kind == "λ" else None
        stages.append(parameters.alone(Parameter(name, written)))
    if parser.token.kind in (".", "->", ":"):
        parser.advance()
    elif parser.token.kind != "{":
        parser.expect("=>")
    message = f"`{keyword.text}` is {origin_of(keyword.text)}."
    message += f" {language.name} writes a function `{function_form(language)}`."
    is_sure = is_one_list or not language.has(Form.ARGUMENT_LIST)
    return _after_head(parser, keyword.start, stages, message, is_sure)


def _type_before_dot(parser: FaeGrammar) -> Annotation | None:
    """In `λx: x + 1` the colon stands for the dot."""
    if parser.token.kind != ":":
        return None
    for ahead in range(1, 60):
        if (kind := parser.peek(ahead).kind) in (".", ";", "+", "*", "number", "λ", "end"):
            break
    if kind != "." and parser.peek(2).kind != "=>":
        return None
    if parser.language.has(Form.ANNOTATION):
        return typed.annotation(parser)
    skip_until(parser, ".", ";")
    return None


def function_with_parameter_list(parser: FaeGrammar) -> Expr:
    start, stages = parser.token.start, parameters.bracketed(parser)
    parser.advance()
    return _after_head(parser, start, stages, _objection(parser, stages))


def function_without_type(parser: FaeGrammar) -> Expr:
    """`x => e`, where a parameter needs a type."""
    stages = [parameters.alone(Parameter(parser.binder()))]
    parser.advance()
    return _after_head(parser, stages[0].start, stages, _objection(parser, stages))


def _after_head(
    parser: FaeGrammar, start: int, stages: list[Stage], message: str, is_sure: bool = True
) -> Expr:
    """Report the head that was just read, and read the body."""
    language, end, first = parser.language, parser.last_end, parser.index
    is_block = parser.token.kind == "{" and parser.tokens[first - 1].kind in (")", "name")
    body = parser.nested(parser.single)
    function = parameters.function_of(parser, start, stages, body)
    if not language.has(Form.FUNCTION):
        report(parser, describe_lack(language), (start, end))
        return Hole(start, body.end, [function])
    # `function(x) { x }(1)` calls the function, but `x => { x }(1)` calls its body.
    safe = is_sure and parameters.are_complete(parser, stages)
    safe = safe and (isinstance(body, Group) or not is_block)
    safe = safe and not any(
        may_be_several(parser, it, first) for it in parameters.names_in(stages)[:1]
    )
    # The body of `λx.a; b` may be meant to take in the `b`.
    safe = safe and not (parser.at_sequence() and parser.awaited != ";")
    rewrite = parameters.curried(parser, stages)
    edit = Edit(start, end, rewrite + space_after(parser, end))
    report(parser, message, (start, end), f"Write {quote(rewrite + ' …')}", [edit], safe=safe)
    return function


def named_function(parser: FaeGrammar, keyword: str) -> Expr:
    """The `(x) = e` after the name of a `def`, or of a `val`, which takes none."""
    start, language = parser.token.start, parser.language
    if parser.token.kind != "(":
        parser.stuck("(")
        parser.accept("=")
        body = parser.nested(parser.single)
        return Hole(body.start, body.end, [body])
    stages = parameters.bracketed(parser)
    is_empty = [each.text for each in parser.tokens[parser.index - 2 : parser.index]] == ["(", ")"]
    while parser.token.kind == "(":
        stages += parameters.bracketed(parser)
    result = typed.annotation(parser)
    parser.expect("=")
    written, safe = [*parameters.annotations_in(stages), result], True
    if keyword == "def":
        message = _objection(parser, stages, is_named=True, has_result=result is not None)
        rewrite = parameters.after_def(parser, stages, result)
        safe = result is not None or not language.has(Form.ANNOTATION)
    else:
        message = f"`{keyword}` takes no parameter. Bind the name to a function:"
        message += f" `{keyword} f = {function_form(language)};`."
        message = message if language.has(Form.FUNCTION) else describe_lack(language)
        rewrite = f" = {parameters.curried(parser, stages)}"
    if language.has(Form.ANNOTATION):
        is_foreign = not all(written) or not stages[0].parameters
    else:
        is_foreign = any(written) or is_empty
    if keyword != "def" or len(stages) > 1 or is_foreign:
        edit, title = Edit(start, parser.last_end, rewrite), f"Write {quote(rewrite + ' …')}"
        edits = [edit] if language.has(Form.FUNCTION) or "=>" not in rewrite else []
        safe = safe and parameters.are_complete(parser, stages)
        report(parser, message, edit[:2], title, edits, safe=safe)
    body = parser.nested(parser.single)
    return parameters.function_of(parser, start, stages, body, named=True)


def _objection(
    parser: FaeGrammar, stages: list[Stage], *, is_named: bool = False, has_result: bool = False
) -> str:
    language, name = parser.language, parser.language.name
    written = parameters.annotations_in(stages)
    if len(stages) > 1 and language.has(Form.ARGUMENT_LIST):
        return f"A `def` of {name} has one list of parameters. For a second, return a function."
    if len(stages) > 1:
        return explain_one_parameter(language)
    if any(isinstance(each, PHole) for each in parameters.names_in(stages)):
        return f"A function of {name} takes exactly one parameter. Call an unused one `_`."
    if not language.has(Form.ANNOTATION):
        if any(written) or has_result:
            return explain_annotation(language)
        if language.has(Form.BRACKETED_PARAMETER):
            return f"{name} writes a function `x => …`."
        return f"The parameter of a function takes no brackets in {name}: write `x => …`."
    if all(written) and not is_named:
        return f"{name} writes a function `{function_form(language)}`."
    what = "The result of a `def`" if all(written) else "A parameter"
    form = definition_form(language) if is_named else function_form(language)
    return f"{what} needs its type in {name}: write `{form}`."
