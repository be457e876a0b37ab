"""The message: both sides of a conflict with their places, and then its usual cause."""

from cose212_checker.inference.blame import Blame
from cose212_checker.inference.causes import Mistake
from cose212_checker.inference.code import Code
from cose212_checker.inference.constraints import Conflict
from cose212_checker.inference.explanations import explain, is_whole_story
from cose212_checker.inference.notation import Notation, items_in_words, kind_in_words
from cose212_checker.inference.shapes import bare, lies_in, split_call
from cose212_interpreter.semantics.types import (
    FUNCTION,
    LIST,
    Constructed,
    Type,
    resolve,
)
from cose212_parser.problems import Note
from cose212_parser.tree import App, Binary, Binding, Fun, If, Name, Node, Pattern, Unary

_WHAT_OPERATORS_DO = {
    "+": "adds {}",
    "*": "multiplies {}",
    "::": "puts an item in front of {}",
    "!": "negates {}",
}
_NEUTRAL_VALUES = {"+": "`0`", "*": "`1`", "::": "`[]`", "||": "`false`", "&&": "`true`"}


def message_of(blame: Blame, code: Code) -> str:
    cause, conflict = blame.cause, blame.conflict
    if cause and is_whole_story(cause, code):
        return explanation_of(blame, code)
    sentences = [_both_sides(conflict, code), explanation_of(blame, code)]
    if not lies_in(bare(conflict.node), blame.node):
        line = code.line(conflict.node)
        sentences.insert(0, f"{code.quote(blame.node)} likely causes a conflict on line {line}.")
    return " ".join(filter(None, sentences))


def explanation_of(blame: Blame, code: Code) -> str:
    """Empty where the cause is none of the usual ones."""
    if (cause := blame.cause) is None:
        return ""
    is_constant = not cause.node.children() and not isinstance(cause.node, Name)
    example = _base_case(blame.conflict.wanted, code)
    if cause.mistake is Mistake.BRANCHES_DISAGREE and is_constant and example:
        return f"{explain(cause, code)} Here, {example} would fit."
    return explain(cause, code)


def _base_case(wanted: Type, code: Code) -> str | None:
    """The value that changes nothing under the operator that needs it."""
    side = resolve(wanted)
    if not isinstance(side, Constructed) or side.origin is None:
        return None
    user = code.parent(side.origin) if side.is_demand else side.origin
    return _NEUTRAL_VALUES.get(user.operator) if isinstance(user, Binary) else None


def notes_of(blame: Blame) -> list[Note]:
    """Where each of the two types comes from, unless that is the blamed place itself."""
    notes = []
    for side in blame.conflict.mismatch:
        if isinstance(side, Constructed) and side.origin and bare(side.origin) is not blame.node:
            place = bare(side.origin)
            verb = "is for" if isinstance(place, Pattern) else "must be" if side.is_demand else "is"
            notes.append(Note(place.start, place.end, f"this {verb} {kind_in_words(side)}"))
    return notes


def _both_sides(conflict: Conflict, code: Code) -> str:
    node, (left, right) = bare(conflict.node), conflict.mismatch
    if not (isinstance(left, Constructed) and isinstance(right, Constructed)):
        return _cycle(conflict, code)
    if isinstance(node, App) and right.is_demand and right.origin is split_call(node)[0]:
        return _not_callable(node, left, code)
    notation = Notation()
    found = _describe(conflict.found, left, notation)
    wanted = _describe(conflict.wanted, right, notation)
    reason = _evidence(right, node, code)
    if isinstance(node, Pattern):
        return f"The pattern {code.quote(node)} is for {found}, but it gets {wanted}: {reason}."
    function = code.function_giving(node)
    if left.origin and not lies_in(bare(left.origin), node):
        first = f"{code.quote(node)} is {found} ({_evidence(left, node, code)})"
    elif function:
        first = f"{function} gives {found} on line {code.line(node)}"
    else:
        first = f"{code.quote(node)} is {found}"
    if resolve(conflict.found) is left and (use := _use_of_value(node, right, function, code)):
        return f"{first}, but {use}."
    return f"{first}, but {_need(node, wanted, code)}: {reason}."


def _use_of_value(node: Node, side: Constructed, function: str | None, code: Code) -> str | None:
    """The second side, where it is about the very value of the node."""
    origin = bare(side.origin or node)
    if side.is_demand and origin is node:
        user = code.parent(node)
        if isinstance(user, Binary | Unary):
            where = " on its right" if user.operator == "::" else ""
            return f"`{user.operator}` needs {kind_in_words(side)}{where}"
        is_condition = isinstance(user, If)
        return "a condition must be a boolean" if is_condition else "only a function can be called"
    operands = [origin] if side.is_demand else []
    if not side.is_demand and isinstance(origin, Binary) and origin.operator in _WHAT_OPERATORS_DO:
        operands = [origin.right] if origin.operator == "::" else [origin.left, origin.right]
    for call in map(bare, operands):
        if isinstance(call, App) and code.quote(split_call(call)[0]) == function:
            return f"line {code.line(call)} {_use(call, code).format('its result')}"
    return None


def _need(node: Node, wanted: str, code: Code) -> str:
    user = code.parent(node)
    if isinstance(user, App) and bare(user.argument) is node:
        return f"{code.quote(split_call(user)[0])} needs {wanted} here"
    if isinstance(user, Binary) and user.operator in ("=", "<>"):
        return f"it is compared with {wanted}"
    return f"{wanted} is needed here"


def _evidence(side: Constructed, subject: Node, code: Code) -> str:
    """What the program does that shows this type."""
    origin = bare(side.origin or subject)
    line, text = f"line {code.line(origin)}", code.quote(origin)
    if isinstance(origin, Pattern):
        return f"{line} has the pattern {text}"
    if side.is_demand:
        is_same = isinstance(origin, Name) and text == code.quote(subject)
        return f"{line} {_use(origin, code).format('it' if is_same else text)}"
    if isinstance(origin, Fun) and isinstance(owner := code.parent(origin), Binding):
        return f"{line} defines {code.quote(owner.pattern)}"
    is_result = code.is_branch(origin) or code.function_giving(origin)
    return f"{line} {'gives' if is_result else 'has'} {text}"


def _use(operand: Node, code: Code) -> str:
    """With `{}` for the operand."""
    user = code.parent(operand)
    if isinstance(user, Binary | Unary):
        return _WHAT_OPERATORS_DO.get(user.operator, f"uses {{}} with `{user.operator}`")
    return "tests {}" if isinstance(user, If) else "calls {}"


def _not_callable(call: App, found: Constructed, code: Code) -> str:
    callee, arguments = split_call(call)
    kind, reason = kind_in_words(found), _evidence(found, callee, code)
    if len(arguments) == 1:
        return f"{code.quote(callee)} is called, but it is {kind}: {reason}."
    text = f"{code.quote(callee)} gets {len(arguments)} arguments, so {kind} would be called"
    return f"{text}: {reason}."


def _cycle(conflict: Conflict, code: Code) -> str:
    notation, node = Notation(), bare(conflict.node)
    found, wanted = notation.write(conflict.found), notation.write(conflict.wanted)
    text = f"{code.quote(node)} has the type `{found}`, but `{wanted}` is needed here."
    for whole in conflict.mismatch:
        if isinstance(whole, Constructed):
            verb = "take or give" if whole.constructor == FUNCTION else "hold"
            text += f" So {kind_in_words(whole)} would have to {verb} values of its own type:"
            text += f" {_evidence(whole, node, code)}."
    return text


def _describe(whole: Type, part: Constructed, notation: Notation) -> str:
    """A type, in as much detail as shows the part of it that does not fit."""
    whole = resolve(whole)
    if whole is part or not isinstance(whole, Constructed):
        return kind_in_words(part)
    if whole.constructor == LIST and resolve(whole.parts[0]) is part:
        return f"a list of {items_in_words(part)}"
    return f"{kind_in_words(whole)} of type `{notation.write(whole)}`"
