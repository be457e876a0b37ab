"""Habits in the writing of types that only show where a parse sticks. See `phrases`."""

from collections.abc import Iterator

from cose212_parser.foreign.reading import rewritten
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit
from cose212_parser.repairs import Habit, Repair, Site
from cose212_parser.tokens import BASE_TYPES


def types(site: Site) -> Iterator[Repair]:
    has = site.language.has
    if not has(Form.ANNOTATION):
        return
    if site.found == ":" and site.before == ")" and site.expected == "=>":
        yield from _result_of_function(site)
    elif site.found == "," and site.expected == ")" and not has(Form.ARGUMENT_LIST):
        yield from _list_of_parameter_types(site)
    elif site.found == "," and site.expected == "]" and has(Form.POLYMORPHISM):
        yield _list_in_square_brackets(site)
    elif site.found in BASE_TYPES and site.before == "(" and has(Form.POLYMORPHISM):
        yield from _type_in_parentheses(site)


def _result_of_function(site: Site) -> Iterator[Repair]:
    """`(x: Number): Number => x`"""
    if site.layout.kind(site.at + 2) == "=>":
        message = "The type of a function's result is not written before its `=>`."
        yield Repair("replace", site.at, habit=Habit(message, 2, "", "syntax-error"))


def _list_of_parameter_types(site: Site) -> Iterator[Repair]:
    """`(Number, Number) => Number`"""
    layout, language, opener = site.layout, site.language, site.opener
    closer = layout.find(site.at, ")")
    if opener is None or closer is None or layout.kind(closer + 1) != "=>":
        return
    if layout.kind(opener - 1) not in (":", "=>", "(", "[") or layout.kind(opener + 2) == ":":
        return
    message = f"A function of {language.name} takes one parameter, so for two its type is"
    message += f" `A => B => C`. {who_has(language, Form.ARGUMENT_LIST)} `(A, B) => C`."
    first, *inside, last = site.tokens[opener : closer + 1]
    edits = []
    if {token.kind for token in inside} <= BASE_TYPES | {"name", ","}:
        edits = [rewritten(first, ""), rewritten(last, "")]
        edits += [rewritten(token, " =>") for token in inside if token.kind == ","]
    habit = Habit(message, closer - opener + 1, more_edits=edits, title="Write it with `=>`")
    yield Repair("replace", opener, ("hole",), habit=habit)


def _list_in_square_brackets(site: Site) -> Repair:
    """`forall[A, B]` and `f[Number, Number]`."""
    is_forall = site.opener is not None and site.layout.kind(site.opener - 1) == "forall"
    kinds, text = (("]", "forall", "["), "] forall[") if is_forall else (("]", "["), "][")
    example = "forall[A] forall[B]" if is_forall else "f[A][B]"
    message = f"In {site.language.name} each type has brackets of its own: `{example}`."
    edit = Edit(site.tokens[site.at].start, site.tokens[site.at + 1].start, text)
    return Repair("replace", site.at, kinds, habit=Habit(message, more_edits=[edit]))


def _type_in_parentheses(site: Site) -> Iterator[Repair]:
    """`id(Number)`"""
    if (closer := site.layout.find(site.at, ")")) is not None:
        edits = [rewritten(site.tokens[site.at - 1], "["), rewritten(site.tokens[closer], "]")]
        message = "A type argument stands in square brackets, as in `id[Number]`."
        habit = Habit(message, closer - site.at + 2, None, "syntax-error", edits, title="Use `[ ]`")
        yield Repair("replace", site.at - 1, ("[", "hole", "]"), habit=habit)
