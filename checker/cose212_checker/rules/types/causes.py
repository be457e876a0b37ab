"""The one annotation or value behind several errors.

Each type knows the code that brought it in. If several errors lead back to one place, the program
is checked again as if that place had the type that they ask for. It is their cause if they end
then, and no new error comes.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_interpreter.semantics.types import Constructed, Type
from cose212_interpreter.semantics.typing.checker import Typing
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_interpreter.semantics.typing.domains import (
    FORALL,
    EnumType,
    RecordType,
    arrow,
    record_type,
    unknown,
)
from cose212_interpreter.semantics.typing.rules import arguments_of
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser import tree
from cose212_parser.tree import App, Binary, Binding, Expr, Match, Name, Node, ungroup
from cose212_parser.type_tree import Access, Enum, Label, PVariant, TypeApp

_STEPS_FOR_ALL_TRIALS = 150_000
_STEPS_IN_A_HURRY = 5000
_MOST_GUESSES_FOR_A_PLACE = 2
_MOST_ENUMS = 100


class Change(NamedTuple):
    node: Node
    """A written type, or an expression."""
    type: Type


class Mistake(NamedTuple):
    violations: Sequence[Violation]
    cause: Change | None = None
    """None for a single error, and for the operands of one operator or call."""


def find_mistakes(context: Context, typing: Typing, violations: list[Violation]) -> list[Mistake]:
    suspects: dict[Node, list[tuple[Violation, Type]]] = {}
    for violation in violations if len(violations) > 1 else ():
        for node, type_ in dict(changes_for(context, typing, violation)).items():
            suspects.setdefault(node, []).append((violation, type_))
    left = {_key(violation): violation for violation in violations}
    known = set(map(_key, typing.violations))
    mistakes, steps = [], _STEPS_IN_A_HURRY if context.in_a_hurry else _STEPS_FOR_ALL_TRIALS
    for node, asked in sorted(suspects.items(), key=lambda item: -len(item[1])):
        types = [type_ for violation, type_ in asked if _key(violation) in left]
        for type_ in types[:_MOST_GUESSES_FOR_A_PLACE] if len(types) > 1 else ():
            steps -= typing.steps
            if steps < 0:
                context.snippet.has_work_put_off |= context.in_a_hurry
                break
            trial = check_types(context.program, assumed={node: type_})
            after = set(map(_key, trial.violations))
            ended = [key for key in left if key not in after]
            if len(ended) > 1 and after <= known and not trial.too_large:
                mistakes.append(Mistake([left.pop(key) for key in ended], Change(node, type_)))
                break
    return mistakes + _by_operation(list(left.values()))


def _by_operation(violations: list[Violation]) -> list[Mistake]:
    """If no operand fits, or several arguments do not, the operator or the call is the one
    mistake. That its result does not fit either follows from it."""
    misfits: dict[Node, list[Violation]] = {}
    for violation in violations:
        if violation.difference and isinstance(violation.place, Binary | App):
            misfits.setdefault(violation.place, []).append(violation)
    wrong = {
        place: own
        for place, own in misfits.items()
        if len(own) > 1 or (isinstance(place, App) and len(arguments_of(place)) == 1)
    }
    mistakes = []
    for violation in violations:
        own = wrong.get(violation.place, [violation]) if violation.place else [violation]
        sides = (violation.node, violation.other) if violation.difference else ()
        follows = any(result_of(side) in wrong for side in sides if side)
        if (violation is own[0] or not violation.difference) and not (follows and len(own) == 1):
            mistakes.append(Mistake(own if violation.difference else [violation]))
    return mistakes


def result_of(node: Node) -> Node:
    """The part of an expression that gives it its type."""
    while isinstance(node, tree.Group | tree.Let | tree.Rec):
        node = node.inner if isinstance(node, tree.Group) else node.body
    return node


def _key(violation: Violation) -> tuple[str, Node | None]:
    """The same in each trial. Which branch is blamed may change."""
    is_choice = violation.kind == "type mismatch" and violation.other is not None
    return (
        (f"{violation.kind} of branches", violation.place)
        if is_choice
        else (violation.kind, violation.node)
    )


def changes_for(context: Context, typing: Typing, violation: Violation) -> Iterator[Change]:
    """Changes elsewhere that would end it."""
    found, place = violation.found, violation.place
    if difference := violation.difference:
        for side, other in (difference[1::-1], difference[:2]):
            if isinstance(side, Constructed) and not side.is_demand:
                yield from _at_origin(side, other)
        if violation.wanted:
            yield from _at_definition(context, violation.node, violation.wanted)
        if violation.other and found:
            yield from _at_definition(context, violation.other, found)
    elif found and place and (needed := _needed_form(context, typing, violation)):
        yield from _at_origin(found, needed)
        yield from _at_definition(context, place.children()[0], needed)


def _at_origin(type_: Type, instead: Type) -> Iterator[Change]:
    if isinstance(type_, Constructed) and isinstance(type_.origin, tree.Type | Expr):
        yield Change(type_.origin, instead)


def _at_definition(context: Context, use: Node, instead: Type) -> Iterator[Change]:
    name = result_of(use)
    definition = context.scopes.binding_of.get(name) if isinstance(name, Name) else None
    binding = definition and definition.owner
    if isinstance(binding, Binding) and isinstance(context.parents.get(binding), tree.Let):
        yield Change(binding.type or ungroup(binding.value), instead)


def _needed_form(context: Context, typing: Typing, violation: Violation) -> Type | None:
    """The least that the first operand of a call, an access or the like has to be."""
    place, found = violation.place, violation.found
    if isinstance(place, App):
        return arrow([typing.types[each] for each in arguments_of(place)], unknown())
    if isinstance(place, TypeApp):
        return Constructed(FORALL, (Constructed("T"), unknown()))
    if isinstance(place, Access) and isinstance(found, RecordType):
        return record_type([*found.labels, place.label], [*found.parts, unknown()], None)
    if isinstance(place, Access):
        return record_type([place.label], [unknown()], None)
    if isinstance(place, Match) and isinstance(first := place.cases[0].pattern, PVariant):
        return _enum_with(context, typing, first.label, found)
    return None


def _enum_with(context: Context, typing: Typing, case: Label, but: Type | None) -> Type | None:
    if isinstance(but, EnumType) and case.name in but.variants:
        return None
    enums = (typing.types.get(enum.name) for enum in context.every(Enum)[:_MOST_ENUMS])
    return next((it for it in enums if isinstance(it, EnumType) and case.name in it.variants), None)
