"""Enums and `match`, as Scala and F# write them, in a language that has its own."""

from collections.abc import Callable
from typing import TypeVar

from cose212_parser.foreign.fae import parameters
from cose212_parser.foreign.reading import report, rewritten, skip_until, space_after
from cose212_parser.grammar import types
from cose212_parser.grammar.cursor import Definition
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.problems import Edit, quote
from cose212_parser.tree import Binding, Case, Expr, Hole, Match, Pattern, PHole, Type
from cose212_parser.type_tree import Constructor, PVariant

_Item = TypeVar("_Item")

_PATTERNS = "A pattern is a variant and a name for each field, `case Cons(head, tail)`."


def _in_braces(
    parser: FaeGrammar, item: Callable[[], _Item], is_balanced: bool, what: str
) -> list[_Item]:
    """Scala 3 lets indentation stand for the braces. If a `}` is left over, only `{` is lacking."""
    start, colon = parser.last_end, parser.token
    is_bare = is_balanced and parser.peek(int(colon.kind == ":")).kind == "case"
    if is_bare:
        parser.accept(":")
    else:
        parser.open_bracket("}")
    opened, items = parser.last_end, [item()]
    while parser.token.kind == "case" or _at_case_without_keyword(parser):
        items.append(item())
    if not is_bare:
        parser.close_bracket()
        return items
    message = f"{parser.language.name} needs braces around the cases of {what}, unlike Scala 3."
    edits = [Edit(start, opened, " {"), Edit(parser.last_end, parser.last_end, " }")]
    report(parser, message, colon, "Add braces", edits, safe=False)
    return items


def enum(parser: FaeGrammar, is_balanced: bool) -> Definition:
    keyword, name = parser.begin(";"), parser.binder("type")
    if parser.token.kind == "[":
        start = parser.open_bracket("]").start
        skip_until(parser)
        parser.close_bracket()
        message = f"An enum of {parser.language.name} takes no type parameters; Scala's does."
        report(parser, f"{message} Write one for each type of item.", (start, parser.last_end))
    known = len(parser.errors)
    cases = _in_braces(parser, lambda: _variants(parser), is_balanced, "an `enum`")
    _merge_alike(parser, known)
    parser.finish_definition()
    return Definition([each for case in cases for each in case], True, (keyword, name))


def _merge_alike(parser: FaeGrammar, known: int) -> None:
    """A habit that shows in several cases is one error, with one fix for them all."""
    first_with: dict[str, int] = {}
    found, parser.errors[known:] = parser.errors[known:], []
    edits: dict[int, list[Edit]] = {}
    for error in found:
        index = first_with.setdefault(error.message, len(parser.errors))
        if index in edits and error.fixes:
            edits[index] += error.fixes[0].edits
            continue
        if error.fixes:
            edits[index] = list(error.fixes[0].edits)
            error = error._replace(fixes=[error.fixes[0]._replace(edits=edits[index])])
        parser.errors.append(error)


def _variants(parser: FaeGrammar) -> list[Binding]:
    """`case A(Number)`, `case A(n: Number)`, `case A` or `case A, B`."""
    start = parser.token.start
    parser.expect("case")
    variants = [_variant(parser, start)]
    while parser.token.text == "," and parser.peek().kind in ("name", "case"):
        comma = parser.advance()
        rewrite = ";" if parser.accept("case") else "; case" + space_after(parser, comma.end)
        message = "Each variant has a `case` of its own, and no comma stands between them."
        report(parser, message, comma, "Give each its `case`", [rewritten(comma, rewrite)])
        variants.append(_variant(parser, parser.token.start))
    parser.accept(";")
    return variants


def _variant(parser: FaeGrammar, start: int) -> Binding:
    name, bracket = parser.binder(), parser.token
    fields: list[Type] = []
    if bracket.kind in ("case", ",", ";", "}", "end") and name.start < name.end:
        _report_bare(parser, name.start, name.end)
    elif parser.require("("):
        fields = parser.separated(")", lambda: _field(parser))
    end = parser.last_end
    value = Constructor(min(bracket.start, end), end, parser.source(name), fields)
    if parser.token.text == "extends" and parser.peek().kind == "name":
        place = parser.advance().start, parser.advance().end
        message = "A variant belongs to the `enum` that it stands in, and needs no `extends`."
        report(parser, message, place, "Remove it", [Edit(end, place[1], "")])
    return Binding(min(start, name.start), value.end, name, value)


def _report_bare(parser: FaeGrammar, start: int, end: int) -> None:
    message = f"In {parser.language.name} a variant always has parentheses, even with no fields:"
    report(parser, f"{message} `Nil()`.", (start, end), "Add `()`", [Edit(end, end, "()")])


def _field(parser: FaeGrammar) -> Type:
    if parser.token.kind == "name" and parser.peek().text == ":":
        start, end = parser.advance().start, parser.advance().end
        message = f"The fields of a variant have no names in {parser.language.name}, only types:"
        edits = [Edit(start, max(parser.token.start, end), "")]
        report(parser, f"{message} `case Cons(Number, List)`.", (start, end), "Remove them", edits)
    return types.type_(parser)


def match(parser: FaeGrammar, subject: Expr, is_balanced: bool) -> Expr:
    parser.advance()
    known = len(parser.errors)
    cases = _in_braces(parser, lambda: _case(parser), is_balanced, "a `match`")
    _merge_alike(parser, known)
    whole = Match(subject.start, parser.last_end, subject, cases)
    if parser.token.kind in parser.language.operators - {"-"}:
        message = f"No operator can follow a `match` in {parser.language.name}, unless the whole"
        edits = [Edit(whole.start, whole.start, "("), Edit(whole.end, whole.end, ")")]
        message += " `match` is in parentheses."
        operator, title = parser.advance(), "Add parentheses"
        report(parser, message, operator, title, edits, safe=False, code="syntax-error")
        rest = parser.binary()
        return Hole(whole.start, rest.end, [whole, rest])
    is_readable = all(isinstance(case.pattern, PVariant) for case in cases)
    return whole if is_readable else Hole(whole.start, whole.end, [whole])


def _case(parser: FaeGrammar) -> Case:
    start = parser.token.start
    if _at_case_without_keyword(parser):
        message, edits = "Each case of a `match` starts with `case`.", [Edit(start, start, "case ")]
        report(parser, message, parser.token, "Insert `case`", edits, code="syntax-error")
    else:
        parser.expect("case")
    pattern = _pattern(parser)
    if parser.token.kind == "if" and _arrow_comes_first(parser):
        keyword = parser.advance()
        skip_until(parser, "=>")
        message = f"{parser.language.name} has no `if` guards; Scala has. Test in the case's body."
        report(parser, message, (keyword.start, parser.last_end))
        pattern = PHole(pattern.start, pattern.end, [pattern])
    parser.expect("=>")
    body = parser.body()
    parser.accept(";")
    return Case(min(start, pattern.start), body.end, pattern, body)


def _at_case_without_keyword(parser: FaeGrammar) -> bool:
    is_variant = parser.token.kind == "name" and parser.token.text[:1].isupper()
    return is_variant and parameters.after_list(parser, 1) == "=>"


def _arrow_comes_first(parser: FaeGrammar) -> bool:
    """Otherwise the `if` starts the body, and the arrow is missing."""
    for ahead in range(1, 50):
        if (kind := parser.peek(ahead).kind) in ("=>", "else", "case", "{"):
            return kind == "=>"
    return False


def _pattern(parser: FaeGrammar) -> Pattern:
    token, name = parser.token, parser.language.name
    is_alone = parser.peek().kind in ("=>", "->", "if")
    is_literal = token.kind in ("number", "true", "false")
    if is_alone and (is_literal or (token.kind == "name" and not token.text[:1].isupper())):
        if is_literal:
            message = f"A `match` of {name} takes only variants apart. Compare with `if`."
        else:
            message = f"{name} has no case for all the rest: give each variant its own."
        report(parser, f"{message} {_PATTERNS}", token)
        names = [] if is_literal else [parser.binder()]
        return PHole(token.start, token.end if names else parser.advance().end, names)
    label, names = types.label(parser), []
    if is_alone and label.name:
        _report_bare(parser, label.start, label.end)
    elif parser.require("("):
        names = parser.separated(")", lambda: _field_name(parser))
    return PVariant(label.start, parser.last_end, label, names)


def _field_name(parser: FaeGrammar) -> Pattern:
    token = parser.token
    if token.kind in ("number", "true", "false"):
        parser.advance()
        inner = []
    elif token.kind == "name" and parser.peek().text == "(":
        parser.advance()
        inner = parser.separated(")", lambda: _field_name(parser))
    else:
        return parser.binder()
    nested = PHole(token.start, parser.last_end, inner)
    message = f"{parser.language.name} has no patterns inside patterns: bind the field to a name,"
    report(parser, f"{message} and test or match that in the case's body.", nested)
    return nested


def at_leading_match(parser: FaeGrammar) -> bool:
    """`match e with | …`, or `match e { case …`."""
    for ahead in range(2, 60):
        token = parser.peek(ahead)
        if token.text == "with" or (token.kind, parser.peek(ahead + 1).kind) == ("{", "case"):
            return True
        if token.kind in ("match", ";", "end"):
            break
    return False


def leading_match(parser: FaeGrammar, is_balanced: bool) -> Expr:
    keyword, subject, known = parser.advance(), parser.nested(parser.binary), len(parser.errors)
    edits = [Edit(keyword.start, subject.start, ""), Edit(subject.end, subject.end, " match")]
    if parser.token.text == "with":
        edits.append(rewritten(parser.advance(), "{"))
        cases = [_barred_case(parser, edits)]
        while parser.token.kind in ("|", "case"):
            cases.append(_barred_case(parser, edits))
        edits.append(Edit(parser.last_end, parser.last_end, " }"))
    else:
        cases = _in_braces(parser, lambda: _case(parser), is_balanced, "a `match`")
    _merge_alike(parser, known)
    form = quote("… match { case Nil() => … }")
    message = f"`match … with` is MiniFSharp. {parser.language.name} puts the value first: {form}."
    report(parser, message, keyword, "Write `… match { … }`", edits, safe=False)
    whole = Match(subject.start, parser.last_end, subject, cases)
    return Hole(keyword.start, whole.end, [whole])


def _barred_case(parser: FaeGrammar, edits: list[Edit]) -> Case:
    """`| Cons(h, t) -> e`"""
    first = parser.token
    if first.kind == "|":
        word = space_after(parser, first.start - 1) + "case" + space_after(parser, first.end)
        edits.append(rewritten(parser.advance(), word))
    elif not parser.accept("case"):
        edits.append(Edit(first.start, first.start, "case "))
    known, pattern = len(parser.errors), _pattern(parser)
    edits += [edit for it in parser.errors[known:] for fix in it.fixes for edit in fix.edits]
    parser.errors[known:] = [error for error in parser.errors[known:] if not error.fixes]
    if parser.token.kind == "->":
        edits.append(rewritten(parser.advance(), "=>"))
    else:
        parser.expect("=>")
    body = parser.body()
    return Case(min(first.start, pattern.start), body.end, pattern, body)
