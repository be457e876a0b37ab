"""Why a run may have gone on until it was stopped."""

from itertools import islice

from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import ARITHMETIC, Region, parameters_of, test_of
from cose212_checker.rules.parentheses import surround
from cose212_checker.rules.rule import Advice, Rule
from cose212_checker.scopes import Definition
from cose212_interpreter.outcome import Failure
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, Note, quote
from cose212_parser.tree import App, Binding, Fun, Name, Pattern, bound_names, ungroup, walk

_NO_CLUE = Advice(
    "If it should end, check that each call comes closer to a base case. If it is only slow, raise"
    " the call limit."
)


def explain_limit(context: Context, failure: Failure) -> Advice:
    if not isinstance(failure.node, Pattern):
        return Advice("A value grew too large, perhaps in a loop that does not end.")
    looping = context.scopes.definition_of(failure.node)
    if looping and isinstance(looping.owner, Binding):
        function = ungroup(looping.owner.value)
        if isinstance(function, Fun) and (advice := _explain_recursion(context, looping, function)):
            return advice
    return _NO_CLUE


def _explain_recursion(context: Context, looping: Definition, function: Fun) -> Advice | None:
    parameters = parameters_of(function)
    inside = [use for use in looping.uses if function.start <= use.start < function.end]
    calls = [_full_call(context, use, len(parameters)) for use in inside]
    if not any(test_of(node) for node in walk(function)):
        endless = Advice("It calls itself whatever it is given: it needs a base case.")
        return endless if any(calls) else None
    tests = _deciding_parts(function)
    tested = [i for i, parameter in enumerate(parameters) if _is_tested(context, parameter, tests)]
    if not tested:
        return None
    standing = [
        steps[-1]
        for steps in calls
        if steps and all(_passes_on(context, steps[i], parameters[i]) for i in tested)
    ]
    may_be_split = context.language.has(Form.JUXTAPOSITION) and tested[-1] == len(parameters) - 1
    if not standing:
        bare = [steps[-1] for steps in calls if steps and isinstance(steps[-1].argument, Name)]
        return _with_split_arguments(context, _NO_CLUE, bare) if may_be_split else None
    text = f"On line {context.line(standing[0])}, {quote(looping.name)} calls itself with"
    text += f" {context.quote(parameters[tested[-1]])} unchanged, so it comes no closer to its end."
    notes = [Note(call.start, call.end, "this call makes no progress") for call in standing]
    advice = Advice(text, [], notes)
    return _with_split_arguments(context, advice, standing) if may_be_split else advice


def _full_call(context: Context, use: Name, arguments: int) -> list[App]:
    """`f a` and `f a b` of a call `f a b`; none if `f` is not given that many arguments."""
    steps = list(islice(context.calls_of(use), arguments))
    return steps if len(steps) == arguments else []


def _deciding_parts(function: Fun) -> Region:
    """Its tests, and the values of its bindings, since a test may use those."""
    nodes = walk(function)
    return Region(node.value if isinstance(node, Binding) else test_of(node) for node in nodes)


def _is_tested(context: Context, parameter: Pattern, tests: Region) -> bool:
    definitions = [context.scopes.definitions[name] for name in bound_names(parameter)]
    return any(use in tests for definition in definitions for use in definition.uses)


def _passes_on(context: Context, call: App, parameter: Pattern) -> bool:
    passed = context.scopes.definition_of(ungroup(call.argument))
    return passed is not None and passed.node is parameter


def _with_split_arguments(context: Context, advice: Advice, calls: list[App]) -> Advice:
    """`f n - 1` passes `n`, and subtracts from the result."""
    edits: list[Edit] = []
    for call in calls:
        operator = context.token_after(call.end)
        operand = context.token_after(operator.end)
        if operator.kind in ARITHMETIC and operand.kind in ("number", "name"):
            edits += surround(call.argument.start, operand.end)
    if not edits:
        return advice
    meant = quote(f"({context.text[edits[0].start : edits[1].end]})")
    text = f"A call binds tighter than any operator: to pass {meant}, write the parentheses."
    return Advice(f"{advice.text} {text}", [Fix(f"Write {meant}", False, edits)], advice.notes)


EVALUATION_LIMIT = Rule(
    "evaluation-limit",
    "warning",
    "The run was stopped before it ended.",
    "A check allows a fixed number of calls, and bounds the depth of recursion, the size of"
    " numbers and the memory. The finding points at the function that was looping. Check that"
    " it has a base case, and that each call comes closer to it. If the program is right and"
    " only slow, raise the call limit, or use `cose212 run`.",
    "minifsharp",
    wrong="let rec down n = if n = 0 then 0 else down n - 1 in\ndown 3",
    right="let rec down n = if n = 0 then 0 else down (n - 1) in\ndown 3",
)
