"""Patterns and the cases of a `match`, as F#, OCaml and Scala write them."""

from typing import NamedTuple

from cose212_parser.foreign.reading import report, rewritten, space_after, take_as_closer
from cose212_parser.foreign.spellings import TYPE_NAMES
from cose212_parser.grammar.fsharp import FSharpGrammar
from cose212_parser.problems import Edit
from cose212_parser.tokens import OPERAND_STARTS, PATTERN_PARTS, PATTERN_STARTS
from cose212_parser.tree import Case, Expr, Hole, Pattern, PHole


class Head(NamedTuple):
    """A case, up to its arrow."""

    start: int
    pattern: Pattern
    alternatives: list[Pattern]
    guard: Expr | None = None


def head(parser: FSharpGrammar) -> Head:
    has_bar = parser.token.kind == "|"
    start = parser.token.start if has_bar or at_scala_case(parser) else parser.last_end
    parser.open.append((parser.index, "->"))
    parser.accept("|")
    if at_scala_case(parser):
        patterns = [_scala_pattern(parser, has_bar)]
        if parser.token.text == "=>":
            take_as_closer(parser)
            return Head(start, patterns[0], [])
    else:
        patterns = [parser.pattern()]
    while parser.token.kind == "|" and parser.token.text:
        parser.advance()
        patterns.append(parser.pattern())
    whole = PHole(patterns[0].start, patterns[-1].end, patterns) if patterns[1:] else patterns[0]
    pattern, guard = aliased(parser, whole), _guard(parser)
    parser.finish()
    if guard:
        pattern = PHole(pattern.start, pattern.end, [pattern])
    return Head(start, pattern, patterns if patterns[1:] else [], guard)


def with_body(parser: FSharpGrammar, head: Head, body: Expr) -> Case:
    if head.guard:
        body = Hole(head.guard.start, body.end, [head.guard, body])
    if patterns := head.alternatives:
        edits = []
        # A `match` at the end of a copy would take the cases after it.
        is_short = body.end - body.start < 200 and not isinstance(body, Hole)
        if is_short and "match" not in (source := parser.source(body)):
            edits = [Edit(other.end, other.end, f" -> {source}") for other in patterns[:-1]]
        message = "MiniFSharp has no or-patterns; F# has. Give each pattern a case of its own."
        place = patterns[0].start, patterns[-1].end
        report(parser, message, place, "Repeat the body for each pattern", edits, safe=False)
    return Case(head.start, body.end, head.pattern, body)


def _guard(parser: FSharpGrammar) -> Expr | None:
    """F#'s `when condition`, or Scala's `if condition`."""
    word = parser.token.text
    is_guard = word == "when" or (word == "if" and _arrow_comes_before_then(parser))
    if not is_guard or parser.peek().kind not in OPERAND_STARTS | {"!", "-"}:
        return None
    start, guard = parser.advance().start, parser.body()
    message = f"MiniFSharp has no `{word}` guards; {'F#' if word == 'when' else 'Scala'} has."
    report(parser, message + " Test with `if` in the body of the case.", (start, guard.end))
    return guard


def _arrow_comes_before_then(parser: FSharpGrammar) -> bool:
    """Otherwise the `if` starts the body, and the arrow is missing."""
    for ahead in range(1, 50):
        if (kind := parser.peek(ahead).kind) in ("=>", "->", "then", "|"):
            return kind in ("=>", "->")
    return False


def after_pattern(parser: FSharpGrammar) -> str | None:
    """The kind that follows the pattern that starts at the next token. None if none starts."""
    for ahead in range(1, 50):
        if (kind := parser.peek(ahead).kind) not in PATTERN_PARTS:
            return kind if ahead > 1 else None
    return None


def at_scala_case(parser: FSharpGrammar) -> bool:
    """Where a pattern is due. A lone `case` there is a name."""
    return parser.token.text == "case" and parser.peek().kind in PATTERN_STARTS | {"-"}


def at_whole_scala_head(parser: FSharpGrammar) -> bool:
    """In the body of a case, where `case` could also be a name that is applied or passed."""
    return at_scala_case(parser) and after_pattern(parser) in ("=>", "->")


def _scala_pattern(parser: FSharpGrammar, has_bar: bool) -> Pattern:
    keyword = parser.advance()
    edits = [rewritten(keyword, "|" + space_after(parser, keyword.end))]
    if has_bar:
        edits = [Edit(keyword.start, keyword.end + (parser.text[keyword.end] == " "), "")]
    pattern = parser.pattern()
    if parser.token.text == "=>":
        edits.append(rewritten(parser.token, "->"))
    message = "`case` is Scala. MiniFSharp writes a case `| pattern -> …`."
    report(parser, message, keyword, "Write `| … ->`", edits)
    return pattern


def aliased(parser: FSharpGrammar, pattern: Pattern) -> Pattern:
    """F#'s `pattern as name`."""
    if parser.token.text != "as" or parser.peek().kind != "name":
        return pattern
    keyword, name = parser.advance(), parser.binder()
    message = "MiniFSharp has no `as` patterns; F# has. Bind the whole value to a name first,"
    report(parser, message + " then match that name.", (keyword.start, name.end))
    return PHole(pattern.start, name.end, [pattern, name])


def negative_number(parser: FSharpGrammar) -> Pattern:
    number = PHole(parser.advance().start, parser.advance().end)
    message = "A pattern cannot be a negative number. Bind the value to a name, and"
    report(parser, message + " compare it with `if`.", number, code="syntax-error")
    return number


def at_annotation(parser: FSharpGrammar) -> bool:
    """`(n: int)` has a type, but `(x : xs)` lacks a colon."""
    word = parser.peek().text
    is_type = word in TYPE_NAMES or not word.islower() or parser.peek(2).kind != ")"
    return parser.awaited == ")" and is_type
