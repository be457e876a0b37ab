"""Types as the slides and other languages write them, and the forms of other typed languages."""

from typing import NamedTuple

from cose212_parser.foreign.reading import (
    report,
    respell,
    skip_annotation,
    skip_until,
    space_after,
)
from cose212_parser.foreign.spellings import TYPE_WORDS, explain_lack
from cose212_parser.grammar import types
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit, apply_edits, quote
from cose212_parser.tokens import BASE_TYPES, BRACKETS, CLOSING_BRACKETS, Token
from cose212_parser.tree import Expr, Hole, Pattern, Type
from cose212_parser.type_tree import TBase, TForall, THole, TypeAbs

_SLIDE_TYPES = ("num", "bool")


class Annotation(NamedTuple):
    type: Type
    text: str
    """In this language's spelling. Empty where it writes no types."""


def annotation(parser: FaeGrammar) -> Annotation | None:
    """The `: type` in a head that will be rewritten whole, so its respellings need no errors."""
    if not parser.language.has(Form.ANNOTATION):
        removal = skip_annotation(parser)
        return Annotation(THole(removal.end, removal.end), "") if removal else None
    if not parser.accept(":"):
        return None
    first, known = parser.index, len(parser.errors)
    written, inside = types.type_(parser), parser.errors[known:]
    parser.errors[known:] = [error for error in inside if not error.fixes]
    edits = [edit for error in inside if error.fixes for edit in error.fixes[0].edits]
    for token in parser.tokens[first : parser.index]:
        is_covered = any(edit.start <= token.start < edit.end for edit in edits[:50])
        if (ours := _respelt(token)) and not is_covered:
            edits.append(Edit(token.start, token.end, ours))
    start = written.start
    moved = [Edit(edit.start - start, edit.end - start, edit.text) for edit in edits]
    spaced = apply_edits(parser.source(written), moved).replace("=>", " => ").replace(":", ": ")
    text = " ".join(spaced.split())
    # Where types can have names, `num` was read as one.
    is_misread = any(token.text in _SLIDE_TYPES for token in parser.tokens[first : parser.index])
    return Annotation(THole(start, written.end) if is_misread else written, text or "Number")


def _respelt(token: Token) -> str | None:
    if token.text in _SLIDE_TYPES:
        return TYPE_WORDS[token.text]
    is_symbol = token.kind == "=>" or token.kind in BASE_TYPES
    return token.kind if is_symbol and not token.text.isascii() else None


def type_word(parser: FaeGrammar) -> Type:
    """A name where a type is due, in a language whose types have no names."""
    word, language = parser.advance(), parser.language
    ours, shown = TYPE_WORDS.get(word.text.lower()), quote(word.text)
    if ours and language.has(ours):
        respell(parser, word, ours, f"{language.name} calls this type `{ours}`, not {shown}.")
        return TBase(word.start, word.end, ours)
    known = ", ".join([f"`{each}`" for each in sorted(BASE_TYPES & language.reserved)])
    known += ", records" if language.has(Form.RECORD) else ""
    message = f"{shown} is no type of {language.name}, which has only {known} and functions."
    if ours:
        message += f" {who_has(language, ours)} `{ours}`."
    elif len(word.text) == 1:
        message += f" {who_has(language, Form.POLYMORPHISM)} type variables."
    report(parser, message, word, code="foreign-syntax" if ours else "syntax-error")
    return THole(word.start, word.end)


def at_abstraction(parser: FaeGrammar) -> bool:
    """`∀α.`, `forall T.`, or a `forall[T]` that the language lacks."""
    kinds = [parser.peek(ahead).kind for ahead in (1, 2, 3)]
    if parser.token.text not in ("∀", "forall"):
        return False
    return kinds[:2] == ["name", "."] or (
        parser.token.kind != "forall" and kinds == ["[", "name", "]"]
    )


def _quantifier(parser: FaeGrammar, template: str) -> Pattern:
    start, language = parser.advance().start, parser.language
    if parser.token.kind == "[":
        binder = types.variable(parser)
    else:
        binder = parser.binder("type")
        parser.expect(".")
    end, rewrite = parser.last_end, template.format(parser.source(binder))
    if not language.has(Form.POLYMORPHISM):
        report(parser, explain_lack(language, Form.POLYMORPHISM), (start, end))
        return binder
    message = f"{quote(parser.text[start:end])} is the notation of the inference rules, not of"
    message += f" programs. {language.name} writes {quote(rewrite + ' …')}."
    edit = Edit(start, end, rewrite + space_after(parser, end))
    report(parser, message, (start, end), f"Write {quote(rewrite)}", [edit])
    return binder


def abstraction(parser: FaeGrammar) -> Expr:
    start, binder = parser.token.start, _quantifier(parser, "forall[{}]")
    if parser.language.has(Form.POLYMORPHISM):
        body = parser.body()
        return TypeAbs(start, body.end, binder, body)
    known = len(parser.errors)
    body = parser.body()
    # That its variable is no type here is the same mistake.
    name = parser.source(binder)
    parser.errors[known:] = [
        error for error in parser.errors[known:] if parser.text[error.start : error.end] != name
    ]
    return Hole(start, body.end, [body])


def universal_type(parser: FaeGrammar) -> Type:
    start, binder = parser.token.start, _quantifier(parser, "[{}]")
    body = parser.nested(lambda: types.type_(parser))
    if parser.language.has(Form.POLYMORPHISM):
        return TForall(start, body.end, binder, body)
    return THole(start, body.end)


def at_record(parser: FaeGrammar) -> bool:
    """`{a = 1, b = 2}`. With one field, it may as well be a block that lacks a `val`."""
    if [parser.peek(ahead).kind for ahead in (1, 2)] != ["name", "="]:
        return False
    depth = 0
    for ahead in range(3, 100):
        kind = parser.peek(ahead).kind
        if depth == 0 and kind in (",", ";", "}"):
            return kind == "," or (kind == "}" and parser.language.has(Form.ANNOTATION))
        depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
    return False


def record(parser: FaeGrammar) -> Expr:
    start = parser.open_bracket("}").start
    skip_until(parser)
    parser.close_bracket()
    lacking = Hole(start, parser.last_end)
    report(parser, explain_lack(parser.language, Form.RECORD), lacking)
    return lacking
