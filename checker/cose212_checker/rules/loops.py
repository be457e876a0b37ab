"""Why a run may have gone on until it was stopped."""

from cose212_checker.rules.advice import Advice
from cose212_checker.rules.context import Context
from cose212_checker.rules.edits import surround
from cose212_checker.rules.literals import ARITHMETIC
from cose212_checker.scopes import Definition
from cose212_interpreter.outcome import Failure
from cose212_parser.problems import Edit, Fix, Note, quote
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Fun,
    If,
    Match,
    Name,
    Node,
    PName,
    ungroup,
    walk,
)


def explain_limit(context: Context, failure: Failure) -> Advice:
    looping = context.scopes.definition_of(failure.node)
    if looping is None or not isinstance(failure.node, PName):
        return Advice("A value grew too large, perhaps in a loop that does not end.")
    function = ungroup(looping.owner.value) if isinstance(looping.owner, Binding) else None
    if isinstance(function, Fun):
        if calls := _calls_that_change_nothing(context, looping, function):
            return _explain_standstill(context, looping, calls)
        calls_itself = any(function.start <= use.start < function.end for use in looping.uses)
        if calls_itself and not any(_is_a_choice(node) for node in walk(function)):
            return Advice("It calls itself whatever its argument is: it needs a base case.")
    text = "If it should end, check that each call comes closer to a base case. If it is only slow,"
    return Advice(f"{text} raise the call limit.")


def _is_a_choice(node: Node) -> bool:
    is_lazy_operator = isinstance(node, Binary) and node.operator in ("&&", "||")
    return is_lazy_operator or isinstance(node, If | Match)


def _calls_that_change_nothing(context: Context, looping: Definition, function: Fun) -> list[App]:
    """The calls by which a function passes all its own parameters to itself."""
    parameters = list(function.parameters)
    while isinstance(function.body, Fun):
        function = function.body
        parameters += function.parameters
    calls = []
    for use in looping.uses:
        call: Name | App = use
        for parameter in parameters:
            outer = context.parents.get(call)
            if not (isinstance(outer, App) and outer.callee is call):
                break
            passed = context.scopes.definition_of(ungroup(outer.argument))
            if passed is None or passed.node is not parameter:
                break
            call = outer
        else:
            calls += [call] if isinstance(call, App) else []
    return calls


def _explain_standstill(context: Context, looping: Definition, calls: list[App]) -> Advice:
    first = calls[0]
    text = f"On line {context.line(first)}, {quote(looping.name)} calls itself with the very"
    text += " arguments that it was given."
    notes = [Note(call.start, call.end, "this call comes no closer to the end") for call in calls]
    edits: list[Edit] = []
    meant = ""
    for call in calls if context.is_fsharp else ():
        operator = context.token_after(call.end)
        operand = context.token_after(operator.end)
        if operator.kind in ARITHMETIC and operand.kind in ("number", "name"):
            edits += surround(call.argument.start, operand.end)
            meant = meant or quote(f"({context.text[call.argument.start : operand.end]})")
    if not edits:
        return Advice(text, [], notes)
    text += f" A call binds tighter than any operator: to pass {meant}, write the parentheses."
    return Advice(text, [Fix(f"Write {meant}", False, edits)], notes)
