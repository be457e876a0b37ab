"""Bindings as other languages write them, each read as the `val` or `def` that it stands for."""

from cose212_parser.foreign.fae.functions import curried, parameter_list
from cose212_parser.foreign.reading import mentions, report, skip_annotation, take_as_closer
from cose212_parser.foreign.spellings import (
    BINDING_WORDS,
    DECLARATION_TYPES,
    NAMED_FUNCTION_WORDS,
    origin_of,
)
from cose212_parser.grammar.cursor import Definition
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, Language, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import Token
from cose212_parser.tree import Binding, Fun, Hole, Pattern


def describe_lack(language: Language, what: str) -> str:
    if language.has(Form.NAME):
        return f"{language.name} has no {what}."
    return f"{language.name} has no {what}, only numbers, `+`, `*` and parentheses."


def at_keyword(parser: FaeGrammar) -> bool:
    word = parser.token.text
    if word in NAMED_FUNCTION_WORDS:
        return parser.peek().kind == "name" and parser.peek(2).kind == "("
    return word in BINDING_WORDS and parser.peek().kind == "name"


def at_foreign_head(parser: FaeGrammar) -> bool:
    """Whether the `val` or `def` here goes on as `f x y =`, `rec f(x) =` or `def f = …`."""
    peek = parser.peek
    if peek().kind != "name":
        return False
    if peek().text == "rec" and peek(2).kind == "name":
        return peek(3).kind in ("name", "(", "=")
    ahead = 2
    while peek(ahead).kind == "name" and ahead < 12:
        ahead += 1
    return peek(ahead).kind == "=" and (ahead > 2 or parser.token.kind == "def")


def definition(parser: FaeGrammar) -> Definition:
    """`let rec f x = e in`, `var x = e;`, `function f(x) { e }` and the like."""
    keyword, language = parser.begin(";"), parser.language
    has_rec = parser.token.text == "rec" and parser.peek().kind == "name"
    if has_rec:
        parser.advance()
    wants_recursion = has_rec or keyword.text == "def" or keyword.text in NAMED_FUNCTION_WORDS
    name = parser.binder()
    parameters = _parameters(parser, wants_recursion)
    is_recursive = wants_recursion and bool(parameters)
    first = parser.index
    is_block = parser.token.kind == "{" and parser.tokens[first - 1].kind not in ("=", "=>")
    edits = _rewrite_head(parser, keyword.start, name, parameters, is_recursive)
    value = parser.item() if is_block else parser.nested(parser.single)
    if parser.token.text == "in":
        closer = take_as_closer(parser)
        edits += [Edit(value.end, closer.end, ";")] if edits else []
    elif is_block and parser.token.text != ";":
        parser.open.pop()
        edits += [Edit(value.end, value.end, ";")] if edits else []
    else:
        parser.finish()
    # A `val` does not see its own name, and a `def` does.
    safe = wants_recursion == (is_recursive and language.has(Form.RECURSION))
    safe = safe and (not parameters or _are_parameters(parser, name, parameters, first))
    message = _objection(language, keyword, has_rec, is_recursive)
    title = f"Write {quote(edits[0].text + ' …;')}" if edits else ""
    report(parser, message, (keyword.start, name.end), title, edits, safe=safe)
    if parameters:
        value = Fun(parameters[0].start, value.end, parameters, value, named=True)
    if not edits:
        value = Hole(value.start, value.end, [value])
    return Definition([Binding(keyword.start, value.end, name, value)], is_recursive)


def _parameters(parser: FaeGrammar, wants_recursion: bool) -> list[Pattern]:
    """All between the bound name and its value."""
    parameters: list[Pattern] = []
    while parser.token.kind in ("name", "("):
        parameters += (
            [parser.binder()] if parser.token.kind == "name" else parameter_list(parser)[0]
        )
    skip_annotation(parser)
    if parser.token.kind != "{" or not parameters:
        parser.expect("=")
    if wants_recursion and not parameters:
        # Only a `def` can call itself, and it needs its first parameter before the `=`.
        ahead = int(parser.token.text == "fun")
        if parser.peek(ahead).kind == "name" and parser.peek(ahead + 1).kind in ("=>", "->"):
            if ahead:
                parser.advance()
            parameters.append(parser.binder())
            parser.advance()
    return parameters


def _are_parameters(parser: FaeGrammar, name: Pattern, words: list[Pattern], body: int) -> bool:
    """In `val int x = 1` and `val my total = 1`, the last word is the name."""
    names = {parser.source(word) for word in words}
    is_head = parser.text[words[0].start - 1] == "(" or mentions(parser, body, names)
    is_modifier = parser.source(name).lower() in DECLARATION_TYPES | {"mutable", "mut"}
    return is_head and not is_modifier and "" not in names


def _rewrite_head(
    parser: FaeGrammar, start: int, name: Pattern, parameters: list[Pattern], is_recursive: bool
) -> list[Edit]:
    language, bound = parser.language, parser.source(name)
    if not bound or not language.has(Form.FUNCTION if parameters else Form.NAME):
        return []
    head = f"{language.syntax.binder} {bound} ="
    if is_recursive and language.has(Form.RECURSION):
        head, parameters = f"def {bound}({parser.source(parameters[0]) or '_'}) =", parameters[1:]
    return [Edit(start, parser.last_end, f"{head} {curried(parser, parameters)}".rstrip())]


def _objection(language: Language, keyword: Token, has_rec: bool, is_recursive: bool) -> str:
    name = language.name
    if not language.has(Form.NAME):
        return f"{describe_lack(language, 'bindings')} {who_has(language, 'val')} `val`."
    if not language.has(Form.FUNCTION) and (is_recursive or keyword.kind != "name"):
        return f"{name} has no functions. {who_has(language, Form.FUNCTION)}."
    if is_recursive and not language.has(Form.RECURSION):
        message = f"{name} has no recursive definitions; {who_has(language, 'def')} `def`."
        return message + " A function that does not call itself can be written `val f = x => …;`."
    form = "def f(x) = …;" if is_recursive else "val x = …;"
    if keyword.kind == "name":
        origin = "from another language" if keyword.text == "fun" else origin_of(keyword.text)
        return f"`{keyword.text}` is {origin}. {name} writes `{form}`."
    if has_rec:
        return f"`rec` is MiniFSharp. {name} writes `{form}`."
    if keyword.kind == "val":
        message = "Parameters after the name are MiniFSharp's way. In"
        return message + f" {name}, bind the name to a function: `val f = x => …;`."
    message = "`def` needs one parameter, in parentheses: `def f(x) = …;`."
    return message if is_recursive else message + " Other values are bound with `val`."
