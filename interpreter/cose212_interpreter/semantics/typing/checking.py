"""Checking a whole program, by the rules that its language's record asks for."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from cose212_interpreter.outcome import Failure
from cose212_interpreter.semantics.types import Type
from cose212_interpreter.semantics.typing import inference, polymorphism, records, rules, variants
from cose212_interpreter.semantics.typing.checker import Checker, Rule, Typing
from cose212_interpreter.semantics.typing.listener import Listener
from cose212_interpreter.semantics.typing.notation import show, show_scheme, violation_text
from cose212_interpreter.semantics.unification import TooMuchWork
from cose212_parser.languages import Form, Language
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Node, final_expression

_STEPS_FOR_ANY_PROGRAM = 500_000
_STEPS_FOR_EACH_CHARACTER = 20
"""Ordinary code takes less than two."""
_LONGEST_TYPE = 200_000

_RULES_OF_FORMS = {
    Form.VARIANT: variants.RULES,
    Form.POLYMORPHISM: polymorphism.RULES,
    Form.RECORD: records.RULES,
}


def check_types(
    program: Program,
    *,
    root: Expr | None = None,
    listener: Listener | None = None,
    assumed: Mapping[Node, Type] | None = None,
) -> Typing:
    """`root` is the core form, for a derivation. To try a change without making it, `assumed`
    gives expressions or written types another type."""
    steps = _STEPS_FOR_ANY_PROGRAM + _STEPS_FOR_EACH_CHARACTER * len(program.text)
    checker = Checker(program.language, _rules_of(program.language), steps, listener, assumed or {})
    typing = checker.typing
    with deep_recursion():
        try:
            typing.type = checker.type_of(root or program.root)
        except TooMuchWork:
            typing.too_large = checker.latest_binder or program.root
    typing.steps = steps - checker.unifier.steps_left
    return typing


def printed_type(program: Program, typing: Typing) -> str | Failure:
    """The type of the program as the course prints it, or why it may not run."""
    if typing.violations:
        first = typing.violations[0]
        text = violation_text(first, has_subtypes=program.language.typing == "subtyped")
        return Failure("type error", text, first.node)
    return size_limit(program, typing) or show_scheme(typing.type, _LONGEST_TYPE)


def size_limit(program: Program, typing: Typing) -> Failure | None:
    why = "A type can double in size with each definition"
    if typing.too_large:
        detail = f"the types grow too large to check. {why}"
        return Failure("evaluation limit", detail, typing.too_large)
    if not typing.violations and show(typing.type, _LONGEST_TYPE).endswith("…"):
        detail = f"the program's type is too large to print, at over {_LONGEST_TYPE:,} characters"
        return Failure("evaluation limit", f"{detail}. {why}", final_expression(program.root))
    return None


@cache
def _rules_of(language: Language) -> Mapping[type[Expr], Rule]:
    """A form of another language, which comes with a syntax error, counts as a hole."""
    table = defaultdict[type[Expr], Rule](lambda: rules.hole, rules.RULES)
    for form, added in _RULES_OF_FORMS.items():
        if language.has(form):
            table.update(added)
    if language.typing == "inferred":
        table.update(inference.RULES)
    return table
