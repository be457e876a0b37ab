"""What the finding for a type error says, and where it stands."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_checker.rules.names.near_names import nearest_word
from cose212_checker.rules.types.causes import Change, result_of
from cose212_interpreter.semantics.types import FUNCTION, Constructed, Type, constructor_of
from cose212_interpreter.semantics.typing.domains import BOTTOM, FORALL, TOP, EnumType, is_known
from cose212_interpreter.semantics.typing.notation import show
from cose212_interpreter.semantics.typing.violations import Difference, Kind, Step, Violation
from cose212_parser import tree
from cose212_parser.foreign.spellings import TYPE_WORDS
from cose212_parser.problems import Note, listed, quote
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Fun,
    If,
    Match,
    Node,
    Unary,
)
from cose212_parser.type_tree import Record, TName

_WIDEST_TYPE = 80
_MOST_NAMES = 6
_MOST_STEPS = 4
MOST_NOTES = 5


class Report(NamedTuple):
    start: int
    end: int
    text: str
    """What follows the course's name for the error."""
    notes: Sequence[Note] = ()


def report(context: Context, violation: Violation) -> Report:
    return _REPORTS[violation.kind](context, violation)


def report_operands(context: Context, violations: Sequence[Violation]) -> Report:
    """For an operator or a call of which several operands do not fit."""
    first, *others = (report(context, violation) for violation in violations[:MOST_NOTES])
    role = "other operand" if isinstance(violations[0].place, Binary) else "argument"
    names = listing([context.quote(result_of(each.node)) for each in violations[1:]])
    text = f"{first.text} The {role}{'s' * (len(violations) > 2)} {names} will not fit either."
    return first._replace(text=text, notes=[*first.notes, *map(_as_note, others)])


def _as_note(told: Report) -> Note:
    return Note(told.start, told.end, told.text.partition(". ")[0].rstrip("."))


def report_cause(
    context: Context, cause: Change, violations: Sequence[Violation], own: Type
) -> Report:
    """For one annotation or value that makes several errors."""
    node, needed = cause
    lines = sorted({context.line(violation.node) for violation in violations})
    where = f"line{'s' * (len(lines) > 1)} {listing([str(line) for line in lines])}"
    if isinstance(node, tree.Type):
        text = f"the type {quote_type(own)} is written here"
    else:
        text = f"{context.quote(node)} has the type {quote_type(own)}"
    first = violations[0]
    if first.kind == "no such field":
        need = f"a field {quote(first.names[0])}"
    else:
        need = quote_type(needed) if is_known(needed) else _FORMS.get(first.kind, "another type")
    text += f", but {len(violations)} places need {need}, on {where}."
    reports = [report(context, violation) for violation in violations[:MOST_NOTES]]
    notes = [_as_note(each) for each in reports]
    return Report(node.start, node.end, text, notes)


def quote_type(type_: Type | None) -> str:
    return f"`{show(type_, _WIDEST_TYPE)}`" if type_ else "`?`"


def listing(items: Sequence[str]) -> str:
    if len(items) > _MOST_NAMES:
        return f"{', '.join(items[:_MOST_NAMES])} and {len(items) - _MOST_NAMES:,} more"
    return listed(items)


def _quoted(names: Sequence[str]) -> str:
    return listing([quote(name) for name in names])


def _count(number: int, noun: str) -> str:
    return f"{number or 'no'} {noun}{'s' * (number != 1)}"


def _at(node: Node, text: str, notes: Sequence[Note] = ()) -> Report:
    return Report(node.start, node.end, text, notes)


def _note(node: Node | None, text: str) -> list[Note]:
    return [Note(node.start, node.end, text)] if node else []


def _source_of(type_: Type | None, subject: Node) -> list[Note]:
    """Where a type comes from, unless that is in plain sight."""
    origin = type_.origin if isinstance(type_, Constructed) else None
    if origin is None or subject.start <= origin.start < subject.end:
        return []
    return _note(origin, f"the type {quote_type(type_)} comes from here")


# Two types


def _mismatch(context: Context, violation: Violation) -> Report:
    node, difference = result_of(violation.node), violation.difference
    assert difference
    found, wanted = quote_type(violation.found), quote_type(violation.wanted)
    need, notes = _need(context, violation, wanted)
    if _is_passed_to_itself(context, violation):
        text = f"{context.quote(node)} has the type {found}, so it takes {wanted}, and not itself."
        return _at(node, text, notes)
    text = f"{context.quote(node)} has the type {found}, but {need}."
    if context.language.typing == "subtyped":
        text += _why_no_subtype(difference)
    elif violation.is_due_to_capture:
        text += " They differ only in the names of their variables, but the course's substitution"
        text += " never renames one, and captures it here. Use the same names in both."
    elif difference.path:
        parts = f"{quote_type(difference.found)}, not {quote_type(difference.wanted)}"
        text += f" They differ in {_where(difference.path)}: it is {parts}."
    text += _likely_slip(violation)
    node = _narrowed(node, difference.path)
    return _at(node, text, [*notes, *_source_of(difference.found, node)])


def _is_passed_to_itself(context: Context, violation: Violation) -> bool:
    call, definition_of = violation.place, context.scopes.definition_of
    called = definition_of(result_of(call.callee)) if isinstance(call, App) else None
    return called is not None and called is definition_of(result_of(violation.node))


def _need(context: Context, violation: Violation, wanted: str) -> tuple[str, list[Note]]:
    place, difference = violation.place, violation.difference
    if violation.other:
        other = result_of(violation.other)
        which = (
            "the other branch"
            if isinstance(place, If)
            else f"the case on line {context.line(other)}"
        )
        return f"{which} has {wanted}, and they must agree", _note(
            other, f"this has the type {wanted}"
        )
    if isinstance(place, Binary | Unary):
        start = place.operator_start if isinstance(place, Binary) else place.start
        need = f"`{place.operator}` needs {wanted}"
        return need, [Note(start, start + len(place.operator), need)]
    if isinstance(place, If):
        return f"a condition must be {wanted}", [
            Note(place.start, place.start + 2, f"`if` needs {wanted}")
        ]
    part = difference.wanted if difference else None
    origin = part.origin if isinstance(part, Constructed) else None
    notes = _note(origin, f"{quote_type(part)} is asked for here")
    if isinstance(place, Binding):
        verb = "to be" if place.type else "to give"
        return f"{context.quote(place.pattern)} is declared {verb} {wanted}", notes
    assert isinstance(place, App)
    return f"{context.quote(result_of(place.callee))} needs {wanted}", notes


def _why_no_subtype(difference: Difference) -> str:
    lower, upper = difference[1::-1] if difference.is_reversed else difference[:2]
    if difference.missing_field:
        fault = f"{quote_type(lower)} has no field {quote(difference.missing_field)}"
    else:
        fault = f"{quote_type(lower)} is not a subtype of {quote_type(upper)}"
    if not difference.path:
        return f" {fault}." if difference.missing_field else ""
    text = f" `<:` fails in {_where(difference.path)}: {fault}."
    if difference.is_reversed:
        text += (
            " For a parameter it runs the other way: the function must take all that it may get."
        )
    return text


def _where(path: Sequence[Step]) -> str:
    """Innermost first, as in "the result of the field `f`"."""
    words = []
    for into, name in [step for step in reversed(path) if step.into != "body"] or path[:1]:
        if into == "field":
            words.append(f"the field {quote(name)}")
        else:
            words.append(f"parameter {name}" if name else f"the {into}")
    return " of ".join(words if len(words) <= _MOST_STEPS else [*words[:2], "…", words[-1]])


def _likely_slip(violation: Violation) -> str:
    found, wanted, place = violation.found, violation.wanted, violation.place
    assert isinstance(found, Constructed) and isinstance(wanted, Constructed)
    if found.constructor == FORALL != wanted.constructor:
        return " Give it a type argument first, in `[ ]`."
    if found.constructor == FUNCTION != wanted.constructor == constructor_of(found.parts[-1]):
        how = "Call it, with `()`." if len(found.parts) == 1 else "Is an argument missing?"
        return "" if isinstance(result_of(violation.node), Fun) else f" {how}"
    if isinstance(place, Binary) and place.operator in ("==", "!="):
        return " Only numbers can be compared."
    return " `Top` fits only where `Top` is needed." if found.constructor == TOP else ""


def _narrowed(node: Node, path: Sequence[Step]) -> Node:
    """Into the field of a record, or the body of a function, that has the wrong type."""
    for into, name in path:
        if into == "field" and isinstance(node, Record):
            values = (field.value for field in node.fields if field.label.name == name)
            node = result_of(next(values, node))
        elif into == "result" and isinstance(node, Fun):
            node = result_of(node.body)
        else:
            break
    return node


# The form of one type

_FORMS: dict[Kind, str] = {
    "not a function type": "a function",
    "not a polymorphic type": "a polymorphic value",
    "not a record type": "a record",
    "not a variant": "a value of an enum",
}
_USES: dict[Kind, str] = {
    "not a function type": "can be called",
    "not a polymorphic type": "takes a type argument",
    "not a record type": "has fields",
    "not a variant": "can be matched",
}


def _wrong_form(context: Context, violation: Violation) -> Report:
    node, found, kind = result_of(violation.node), violation.found, violation.kind
    text = f"{context.quote(node)} has the type {quote_type(found)}, but only {_FORMS[kind]}"
    text += f" {_USES[kind]}."
    form = found and constructor_of(found)
    if form == FORALL:
        text += " Give it a type argument first, in `[ ]`."
    elif form == BOTTOM:
        text += " The rule asks for that very form of type, so even `Bot` will not do."
    elif isinstance(place := violation.place, App) and context.line(
        place.argument
    ) > context.program.line_number(violation.node.end):
        text += " Without a `;` before it, the `(` on the next line makes a call."
    return _at(node, text, _source_of(found, node))


def _arity(context: Context, violation: Violation) -> Report:
    node, (given, wanted) = violation.node, violation.counts
    if isinstance(node, App):
        text = (
            f"{context.quote(result_of(node.callee))} takes {_count(wanted, 'argument')}, but gets"
        )
        text += f" {given or 'none'}. Its type is {quote_type(violation.found)}."
        return _at(node, text, _source_of(violation.found, node))
    name = quote(violation.names[0])
    text = f"{name} has {_count(wanted, 'field')}, but this case names {given or 'none'}."
    return _at(node, text, _note(violation.other, f"{name} is defined here"))


# Names


def near_choice(violation: Violation) -> str | None:
    """The name that was likely meant."""
    choices = violation.choices
    ours = TYPE_WORDS.get(violation.names[0].lower()) if isinstance(violation.node, TName) else None
    # Of the two languages whose types have names, only the one with enums has booleans.
    if ours == "Number" or (ours == "Boolean" and violation.kind == "invalid type name"):
        return ours
    is_the_only_one = violation.kind in ("unknown case", "duplicate case") and len(choices) == 1
    return choices[0] if is_the_only_one else nearest_word(violation.names[0], choices)


def _question(violation: Violation) -> str:
    near = near_choice(violation)
    return f" Did you mean {quote(near)}?" if near else ""


def _no_field(context: Context, violation: Violation) -> Report:
    assert violation.place
    record, found = violation.place.children()[0], violation.found
    text = f"{context.quote(record)} has the type {quote_type(found)}, which has no field"
    text += f" {quote(violation.names[0])}.{_question(violation)}"
    if isinstance(found, Constructed) and isinstance(found.origin, tree.Type):
        text += (
            "" if near_choice(violation) else " Only the fields of the written type can be read."
        )
    return _at(violation.node, text, _source_of(found, violation.place))


def _unknown_type(context: Context, violation: Violation) -> Report:
    node, name = violation.node, quote(violation.names[0])
    if not isinstance(node, TName):
        node = result_of(node)
        text = (
            f"{context.quote(node)} has the type {quote_type(violation.found)}, but {name} cannot"
        )
        text += (
            " leave the scope of its `enum`. End with a value of another type, such as a number."
        )
        return _at(node, text, _note(violation.other, f"{name} is defined here"))
    how = (
        "An `enum` must define it first."
        if violation.kind == "invalid type name"
        else f"Bind it first, with `forall[{violation.names[0][:40]}]`."
    )
    return _at(node, f"no type {name} is in scope here.{_question(violation) or f' {how}'}")


def _defined_twice(context: Context, violation: Violation) -> Report:
    name = quote(violation.names[0])
    line = context.line(violation.other or violation.node)
    text = f"the type {name} of line {line} is still in scope, and cannot be hidden."
    text += " Choose another name."
    return _at(violation.node, text, _note(violation.other, f"{name} is first defined here"))


def _variant_notes(violation: Violation, names: Sequence[str]) -> list[Note]:
    assert isinstance(violation.found, EnumType)
    binders = [violation.found.variants[name].binder for name in names[:MOST_NOTES]]
    return [Note(it.start, it.end, f"{quote(it.name)} has no case") for it in binders]


def _unknown_case(context: Context, violation: Violation) -> Report:
    enum, name = violation.found, quote(violation.names[0])
    assert isinstance(enum, EnumType)
    text = f"{quote_type(enum)} has no variant {name}."
    text += _question(violation) or f" It has {_quoted([*enum.variants])}."
    return _at(violation.node, text, _variant_notes(violation, violation.choices))


def _duplicate_case(context: Context, violation: Violation) -> Report:
    name, line = quote(violation.names[0]), context.line(violation.other or violation.node)
    text = f"{name} has a case already, on line {line}. Each variant has just one."
    text += _question(violation)
    return _at(violation.node, text, _note(violation.other, f"the other case for {name}"))


def _missing_case(context: Context, violation: Violation) -> Report:
    match = violation.node
    assert isinstance(match, Match)
    keyword = context.token_after(match.subject.end)
    text = (
        f"this `match` on {quote_type(violation.found)} has no case for {_quoted(violation.names)}."
    )
    is_one_line = context.line(match) == context.program.line_number(keyword.start)
    start = match.start if is_one_line else keyword.start
    return Report(start, keyword.end, text, _variant_notes(violation, violation.names))


_REPORTS: dict[Kind, Callable[[Context, Violation], Report]] = {
    **dict.fromkeys(_FORMS, _wrong_form),
    "type mismatch": _mismatch,
    "arity mismatch": _arity,
    "no such field": _no_field,
    "invalid type name": _unknown_type,
    "unknown type": _unknown_type,
    "already defined type": _defined_twice,
    "unknown case": _unknown_case,
    "duplicate case": _duplicate_case,
    "missing case": _missing_case,
}
