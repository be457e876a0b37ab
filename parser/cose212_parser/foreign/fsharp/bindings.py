"""Bindings as other languages write them, each read as the `let` that it stands for."""

from cose212_parser.foreign.reading import report, rewritten, space_after
from cose212_parser.foreign.spellings import BINDING_WORDS, DECLARATION_TYPES, origin_of
from cose212_parser.grammar.cursor import Definition
from cose212_parser.grammar.fsharp import FSharpGrammar
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import BRACKETS, CLOSING_BRACKETS, Token
from cose212_parser.tree import Fun, Hole, PHole

_KEYWORDS = (BINDING_WORDS | DECLARATION_TYPES) - {"let"}


def at_keyword(parser: FSharpGrammar) -> bool:
    """`val x = …;` or `def f(x) = …;`, where the `;` could not be a list's."""
    if parser.token.text not in _KEYWORDS or parser.peek().kind != "name":
        return False
    if parser.peek(2).kind not in ("=", "(") or any(closer == "]" for _, closer in parser.open):
        return False
    depth = 0
    for ahead in range(2, 500):
        kind = parser.peek(ahead).kind
        depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
        if depth < 0 or kind == "end" or (depth == 0 and kind == ";"):
            return kind == ";"
    return False


def definition_with_semicolon(parser: FSharpGrammar) -> Definition:
    keyword = parser.begin(";")
    binding, terminator = parser.binding(keyword), parser.token
    parser.finish()
    is_recursive = keyword.text == "def" and isinstance(binding.value, Fun)
    rewrite = "let rec" if is_recursive else "let"
    edits = [rewritten(keyword, rewrite)]
    if terminator.text == ";":
        edits.append(Edit(binding.end, terminator.end, " in" + space_after(parser, terminator.end)))
    message = (
        f"`{keyword.text} … ;` is {origin_of(keyword.text)}. MiniFSharp writes `{rewrite} … in`."
    )
    safe = keyword.text not in DECLARATION_TYPES
    report(parser, message, keyword, f"Write `{rewrite} … in`", edits, safe=safe)
    return Definition([binding], is_recursive)


def of_functions(parser: FSharpGrammar, rec: Token, definition: Definition) -> Definition:
    """Report each binding of a `let rec` that has no parameter, which F# would allow."""
    bindings = definition.bindings
    for binding in bindings:
        name, value = binding.pattern, binding.value
        if (isinstance(value, Fun) and value.named) or isinstance(name, PHole):
            continue
        message = "`let rec` defines functions only: expected a parameter after"
        message += f" {quote(parser.source(name))}, found `=`."
        title, edits = "", []
        if isinstance(value, Fun) and parser.text.startswith(("fun ", "fun("), value.start):
            head = parser.text[value.parameters[0].start : value.parameters[-1].end]
            gap = "" if isinstance(value.body, Hole) else " "
            title = "Move the parameters before the `=`"
            edits = [Edit(name.end, value.body.start, f" {head} ={gap}")]
        elif isinstance(value, Fun):
            continue  # a foreign form of function, which has its own error
        elif len(bindings) == 1:
            title, edits = "Remove `rec`", [Edit(rec.start, name.start, "")]
        start = rec.start if binding is bindings[0] else name.start
        report(parser, message, (start, name.end), title, edits, safe=False, code="syntax-error")
    return Definition(bindings, len(bindings) > 1 or isinstance(bindings[0].value, Fun))
