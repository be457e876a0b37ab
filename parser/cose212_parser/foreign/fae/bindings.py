"""Bindings as other languages write them, each read as the `val` or `def` that it stands for."""

from cose212_parser.foreign.fae import functions, parameters, typed
from cose212_parser.foreign.fae.parameters import Parameter, Stage
from cose212_parser.foreign.fae.typed import Annotation
from cose212_parser.foreign.reading import mentions, report, take_as_closer
from cose212_parser.foreign.spellings import (
    BINDING_WORDS,
    DECLARATION_TYPES,
    NAMED_FUNCTION_WORDS,
    binding_form,
    definition_form,
    function_form,
    origin_of,
)
from cose212_parser.grammar.cursor import Definition
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, Language, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import Token
from cose212_parser.tree import Binding, Hole, Pattern, PName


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


def definition(parser: FaeGrammar, is_at_top: bool) -> Definition:
    """`let rec f x = e in`, `var x = e;`, `function f(x) { e }` and the like."""
    keyword, language = parser.begin(";"), parser.language
    has_rec = parser.token.text == "rec" and parser.peek().kind == "name"
    if has_rec:
        parser.advance()
    wants_recursion = has_rec or keyword.text == "def" or keyword.text in NAMED_FUNCTION_WORDS
    name = parser.binder()
    stages, written = _parameters(parser, wants_recursion)
    is_first_order = bool(stages) and language.has(Form.DEFINITION)
    if is_first_order and isinstance(name, PName):
        name = PName(name.start, name.end, name.name, "function")
    is_recursive = is_first_order or (wants_recursion and bool(stages))
    first = parser.index
    is_block = parser.token.kind == "{" and parser.tokens[first - 1].kind not in ("=", "=>")
    head = _head(parser, name, stages, written, is_recursive)
    has_place = not is_first_order or (is_at_top and len(stages) == 1)
    edits = [Edit(keyword.start, parser.last_end, head)] if head and has_place else []
    value = parser.item() if is_block else parser.nested(parser.single)
    safe = True
    if parser.token.text == "in":
        closer = take_as_closer(parser)
        edits += [Edit(value.end, closer.end, ";")] if edits else []
        safe = not takes_outer_semicolon(parser)
    elif is_block and parser.token.text != ";":
        parser.open.pop()
        edits += [Edit(value.end, value.end, ";")] if edits else []
    else:
        parser.finish_definition()
    # A `val` does not see its own name, and a `def` does.
    safe = safe and wants_recursion == (is_recursive and language.has("def"))
    safe = safe and (not stages or _are_parameters(parser, name, stages, first))
    safe = safe and not (is_recursive and language.has(Form.ANNOTATION) and written is None)
    message = _objection(language, keyword, has_rec, bool(stages), is_recursive)
    title = f"Write {quote(head + ' …;')}"
    report(parser, message, (keyword.start, name.end), title, edits, safe=safe)
    keeps_type = written and not stages and language.has(Form.ANNOTATED_BINDING)
    if stages:
        value = parameters.function_of(
            parser, stages[0].start, stages, value, named=is_recursive or not language.typing
        )
    if not edits:
        value = Hole(value.start, value.end, [value])
    annotation = written.type if written and keeps_type else None
    return Definition([Binding(keyword.start, value.end, name, value, annotation)], is_recursive)


def takes_outer_semicolon(parser: FaeGrammar) -> bool:
    """Whether the binding that just ended is the value of another, where `;` is a sequence too."""
    return parser.language.has(Form.SEQUENCE) and parser.awaited == ";"


def misplaced_def(parser: FaeGrammar, definition: Definition) -> None:
    binding, top = definition.bindings[0], parser.tokens[0].start
    message = f"In {parser.language.name} every `def` stands at the top of the program, before"
    message += f" the expression. {who_has(parser.language, Form.RECURSION)} `def` anywhere."
    end, edits = parser.last_end, []
    if top < binding.start and end - binding.start < 2000:
        end += len(parser.text[end : end + 80]) - len(parser.text[end : end + 80].lstrip())
        moved = parser.text[binding.start : parser.last_end]
        edits = [Edit(top, top, moved + "\n"), Edit(binding.start, end, "")]
    place = binding.start, binding.pattern.end
    report(parser, message, place, "Move it to the top", edits, safe=False, code="syntax-error")


def _parameters(parser: FaeGrammar, wants_recursion: bool) -> tuple[list[Stage], Annotation | None]:
    """All between the bound name and its value."""
    stages: list[Stage] = []
    while parser.token.kind in ("name", "("):
        if parser.token.kind == "(":
            stages += parameters.bracketed(parser)
        else:
            stages.append(parameters.alone(Parameter(parser.binder())))
    written = typed.annotation(parser)
    if parser.token.kind != "{" or not stages:
        parser.expect("=")
    if wants_recursion and not stages:
        # Only a `def` can call itself, and it needs its first parameter before the `=`.
        ahead = int(parser.token.text == "fun")
        if parser.peek(ahead).kind == "name" and parser.peek(ahead + 1).kind in ("=>", "->"):
            if ahead:
                parser.advance()
            stages, written = [parameters.alone(Parameter(parser.binder()))], None
            parser.advance()
        elif parameters.after_list(parser) == "=>":
            stages, written = parameters.bracketed(parser), None
            parser.advance()
    return stages, written


def _are_parameters(parser: FaeGrammar, name: Pattern, stages: list[Stage], body: int) -> bool:
    """In `val int x = 1` and `val my total = 1`, the last word is the name."""
    names = {parser.source(word) for word in parameters.names_in(stages)}
    start = stages[0].start
    is_head = "(" in parser.text[start - 1 : start + 1] or mentions(parser, body, names)
    is_modifier = parser.source(name).lower() in DECLARATION_TYPES | {"mutable", "mut"}
    return is_head and not is_modifier and parameters.are_complete(parser, stages)


def _head(
    parser: FaeGrammar,
    name: Pattern,
    stages: list[Stage],
    written: Annotation | None,
    is_recursive: bool,
) -> str:
    """As this language writes it. Empty if it cannot."""
    language, bound = parser.language, parser.source(name)
    if bound and is_recursive and language.has("def"):
        return f"def {bound}{parameters.after_def(parser, stages, written)}"
    if not bound or not language.has(Form.FUNCTION if stages else Form.NAME):
        return ""
    if written and not stages and language.has(Form.ANNOTATED_BINDING):
        bound += f": {written.text}"
    return f"{language.syntax.binder} {bound} = {parameters.curried(parser, stages)}".rstrip()


def _objection(
    language: Language, keyword: Token, has_rec: bool, is_function: bool, is_recursive: bool
) -> str:
    name, binder = language.name, language.syntax.binder
    if not language.has(Form.NAME):
        return f"{describe_lack(language, 'bindings')} {who_has(language, 'val')} `val`."
    if is_function and not language.has(Form.FUNCTION) and not language.has("def"):
        if keyword.text == "def":
            return f"{name} has no functions. {who_has(language, 'def')} `def`."
        return functions.describe_lack(language)
    if is_recursive and not language.has("def"):
        message = f"{name} has no recursive definitions; {who_has(language, Form.RECURSION, 'def')}"
        message += " `def`. A function that does not call itself can be written"
        return f"{message} `{definition_form(language)}`."
    form = definition_form(language) if is_recursive else binding_form(language)
    if keyword.text == "var" != binder:
        return f"`var` is MFAE, where a variable can change. {name} writes `{form}`."
    if keyword.kind == "name":
        origin = "from another language" if keyword.text == "fun" else origin_of(keyword.text)
        return f"`{keyword.text}` is {origin}. {name} writes `{form}`."
    if has_rec:
        return f"`rec` is MiniFSharp. {name} writes `{form}`."
    if keyword.kind == binder and not language.has(Form.FUNCTION):
        return functions.describe_lack(language)
    if keyword.kind == binder:
        message = f"Parameters after the name are MiniFSharp's way. In {name}, bind the name"
        return f"{message} to a function: `{binder} f = {function_form(language)};`."
    count = "its parameters" if language.has(Form.ARGUMENT_LIST) else "one parameter,"
    message = f"`def` needs {count} in parentheses: `{definition_form(language)}`."
    return message if is_recursive else f"{message} Other values are bound with `{binder}`."
