"""What the readers of foreign forms share. Each takes the parser, at the form's first token."""

from collections.abc import Container, Sequence

from cose212_parser.foreign.spellings import TYPE_NAMES, explain_annotation, explain_operator
from cose212_parser.grammar.cursor import Cursor
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, Problem
from cose212_parser.tokens import BASE_TYPES, BRACKETS, CLOSING_BRACKETS, Token
from cose212_parser.tree import Binary, Expr, Node, Pattern

LONGEST_SEARCH = 300
"""In tokens, so that nested forms take no quadratic time."""


def report(
    parser: Cursor,
    message: str,
    place: Token | Node | tuple[int, int],
    title: str = "",
    edits: Sequence[Edit] = (),
    *,
    safe: bool = True,
    code: str = "foreign-syntax",
) -> None:
    start, end = place if isinstance(place, tuple) else (place.start, place.end)
    fixes = [Fix(title, safe, edits)] if edits else []
    parser.errors.append(Problem(code, message, start, end, fixes))


def rewritten(place: Token | Node, text: str) -> Edit:
    return Edit(place.start, place.end, text)


def respell(parser: Cursor, token: Token, ours: str, message: str) -> None:
    title = f"Replace `{token.text}` with `{ours}`"
    report(parser, message, token, title, [rewritten(token, ours)])


def respelt_operation(parser: Cursor, left: Expr, operator: Token, right: Expr) -> Expr | None:
    """None if the language has no operator that means the same."""
    message, ours = explain_operator(operator.kind, parser.language)
    if ours is None:
        return None
    respell(parser, operator, ours, message)
    return Binary(left.start, right.end, ours, operator.start, left, right)


def report_braces(parser: Cursor, brace: Token, closer: Token, message: str, safe: bool) -> None:
    edits = [rewritten(brace, "("), rewritten(closer, ")")] if closer.text == "}" else []
    report(parser, message, brace, "Use parentheses", edits, safe=safe)


def space_after(parser: Cursor, offset: int) -> str:
    """What keeps a word that an edit puts before `offset` apart from the text there."""
    return "" if parser.text[offset : offset + 1].isspace() else " "


def mentions(parser: Cursor, first: int, names: Container[str]) -> bool:
    """Whether one of these names is among the tokens that were read since token `first`."""
    read = parser.tokens[first : min(parser.index, first + LONGEST_SEARCH)]
    return any(token.text in names for token in read)


def may_be_several(parser: Cursor, parameter: Pattern, body: int) -> bool:
    """Whether a parameter is unused but its letters are not, as in `λxy.x`."""
    name = parser.source(parameter)
    return mentions(parser, body, set(name)) and not mentions(parser, body, {name})


def skip_until(parser: Cursor, *kinds: str) -> None:
    """Skip to one of `kinds` outside brackets, or to a bracket that closes an earlier one."""
    depth = 0
    while (kind := parser.token.kind) != "end":
        if depth == 0 and (kind in kinds or kind in CLOSING_BRACKETS):
            return
        depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
        parser.advance()


def take_as_closer(parser: Cursor) -> Token:
    """End the innermost construct with another token than it waits for."""
    parser.open.pop()
    return parser.advance()


def skip_annotation(parser: Cursor) -> Edit | None:
    """Skip `: Type` before a `=`, a `,` or a bracket, and give the edit that removes it."""
    if parser.token.kind != ":":
        return None
    depth, wants_type = 0, True
    takes_suffixes = parser.language.has(Form.JUXTAPOSITION)  # as in `int list`
    for ahead in range(1, 100):
        token = parser.peek(ahead)
        kind = token.kind
        if kind in ("(", "[", "<") or (kind == "{" and wants_type):
            depth, wants_type = depth + 1, True
        elif kind in (")", "]", ">", "}") and depth:
            depth, wants_type = depth - 1, False
        elif (kind in ("name", "literal") or kind in BASE_TYPES) and (wants_type or takes_suffixes):
            wants_type = False
        elif kind in ("=>", "->", "*") or token.text == "'" or (kind in (",", ":") and depth):
            wants_type = True
        else:
            break
    if wants_type or kind not in ("=", ",", ")", "{"):
        return None
    start = parser.last_end
    for _ in range(ahead):
        parser.advance()
    return Edit(start, parser.last_end, "")


def reject_annotation(parser: Cursor) -> None:
    colon, word = parser.token, parser.peek().text
    if not (removal := skip_annotation(parser)):
        return
    message = explain_annotation(parser.language)
    is_type = word in TYPE_NAMES - {"list"} or word[:1].isupper() or word.startswith("'")
    may_be_cons = parser.language.has("::") and not is_type
    fixes = [Fix("Remove the type", not may_be_cons, [removal])]
    if may_be_cons:
        message += " To put an item before a list, write `::`."
        cons = Fix("Replace `:` with `::`", False, [rewritten(colon, "::")])
        fixes.insert(parser.token.kind == "=", cons)
    parser.errors.append(Problem("foreign-syntax", message, colon.start, removal.end, fixes))
