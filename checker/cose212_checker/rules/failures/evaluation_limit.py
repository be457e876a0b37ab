"""Why a run may have gone on until it was stopped, and recursions that could never end."""

from collections.abc import Iterator
from itertools import islice

from cose212_checker.finding import Finding
from cose212_checker.inference.shapes import lies_in, split_function
from cose212_checker.rules.context import Context
from cose212_checker.rules.failures.missed_base_case import missed_base_case
from cose212_checker.rules.known_values import ARITHMETIC, Region, test_of
from cose212_checker.rules.parentheses import surround
from cose212_checker.rules.rule import Advice, Rule
from cose212_checker.rules.trials.candidate import Candidate
from cose212_checker.rules.trials.search import Search
from cose212_checker.rules.trials.trial import STOPPED, Result, Trouble
from cose212_checker.scopes import Definition
from cose212_interpreter.outcome import Failure
from cose212_parser.effect_tree import Vcc
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Note, quote
from cose212_parser.tree import (
    App,
    Binding,
    Expr,
    Fun,
    Name,
    Pattern,
    Rec,
    bound_names,
    ungroup,
    walk,
)

_IF_SLOW = "If it is only slow, raise the call limit."
_LONGEST_FUNCTION = 5000
"""In characters. Looking into each of many nested functions would take quadratic time."""


class _Recursion:
    """A named function, and its calls of itself."""

    def __init__(self, context: Context, definition: Definition, function: Fun) -> None:
        self._context = context
        self.name = definition.name
        self.function = function
        self.parameters = split_function(function)[0]
        inside = [use for use in definition.uses if lies_in(use, function)]
        calls = (_full_call(context, use, len(self.parameters)) for use in inside)
        self.calls = [steps for steps in calls if steps]

    @property
    def has_a_test(self) -> bool:
        return any(test_of(node) for node in walk(self.function))

    def standing_calls(self) -> tuple[list[App], Pattern | None]:
        """Those that pass on unchanged all that the tests look at, and the last such parameter."""
        context, parameters = self._context, self.parameters
        kept = [
            {i for i, step in enumerate(steps) if _passes_on(context, step, parameters[i])}
            for steps in self.calls
        ]
        if not any(kept):
            return [], None
        tests = _deciding_parts(self.function)
        tested = {i for i, each in enumerate(parameters) if _is_tested(context, each, tests)}
        pairs = zip(self.calls, kept, strict=True)
        standing = [steps[-1] for steps, same in pairs if tested and tested <= same]
        return standing, parameters[max(tested)] if standing else None


def _recursion_of(context: Context, name: Pattern) -> _Recursion | None:
    definition = context.scopes.definition_of(name)
    if not (definition and isinstance(definition.owner, Binding)):
        return None
    function = ungroup(definition.owner.value)
    return _Recursion(context, definition, function) if isinstance(function, Fun) else None


def explain_limit(context: Context, failure: Failure) -> Advice:
    language = context.language
    if isinstance(context.parents.get(failure.node), Vcc):
        return Advice(f"Each call of a continuation goes back to its `vcc`. {_IF_SLOW}")
    if not isinstance(failure.node, Pattern):
        return Advice("A value grew too large, perhaps in a loop that does not end.")
    recursion = _recursion_of(context, failure.node)
    if not language.has(Form.CONDITIONAL):
        text = f"{language.name} has no conditional, so a function that calls itself each time"
        return Advice(f"{text} never ends. {_IF_SLOW}")
    if recursion and (advice := _explain_recursion(context, recursion)):
        context.explained.add(recursion.function)
        return advice
    return Advice(f"If it should end, check that each call comes closer to a base case. {_IF_SLOW}")


def _explain_recursion(context: Context, recursion: _Recursion) -> Advice | None:
    if not recursion.has_a_test:
        endless = Advice("It calls itself whatever it is given: it needs a base case.")
        return endless if recursion.calls else None
    standing, parameter = recursion.standing_calls()
    if parameter:
        return _explain_standstill(context, recursion, standing, parameter)

    def has_ended(result: Result) -> bool:
        return Trouble(STOPPED, 0) not in result.troubles

    search = context.shared(Search)
    calls = [steps[-1] for steps in recursion.calls if isinstance(steps[-1].argument, Name)]
    if split := search.survivors(_with_whole_arguments(context, calls), has_ended):
        return Advice(split[0].reason, [each.fix for each in split])
    if miss := missed_base_case(context, recursion.function):
        return _with_fixes(
            Advice(miss.text, (), [miss.note]), search.survivors(miss.candidates, has_ended)
        )
    return None


def _explain_standstill(
    context: Context, recursion: _Recursion, calls: list[App], parameter: Pattern
) -> Advice:
    text = f"On line {context.line(calls[0])}, {quote(recursion.name)} calls itself with"
    text += f" {context.quote(parameter)} unchanged, so it comes no closer to its end."
    notes = [Note(call.start, call.end, "this call makes no progress") for call in calls]

    def makes_progress(result: Result) -> bool:
        """The edits lie inside the function, so it starts where it did."""
        changed = (each for each in _recursions(result.context) if each.function.start == start)
        return not any(each.standing_calls()[0] for each in changed)

    start, candidates = recursion.function.start, _with_whole_arguments(context, calls)
    survivors = context.shared(Search).survivors(candidates, makes_progress)
    return _with_fixes(Advice(text, (), notes), survivors)


def _with_fixes(advice: Advice, survivors: list[Candidate]) -> Advice:
    if not survivors:
        return advice
    fixes = [each.fix for each in survivors]
    return Advice(f"{advice.text} {survivors[0].reason}", fixes, advice.notes)


def check_recursions(context: Context) -> Iterator[Finding]:
    """Only hints: the program may well give its value, without ever making such a call."""
    if context.is_dynamic or context.is_as_expected:
        return
    for recursion in _recursions(context):
        if recursion.function in context.explained:
            continue
        standing, parameter = recursion.standing_calls()
        if not (parameter and recursion.has_a_test):
            continue
        # A function inside it may never be called, and the types may have said it already.
        nested = (each for each in walk(recursion.function) if isinstance(each, Fun))
        inner = Region(each for each in nested if each.parameters[0] not in recursion.parameters)
        blamed = context.shared(_blamed_code)
        if calls := [call for call in standing if call not in inner and call not in blamed]:
            text, fixes, notes = _explain_standstill(context, recursion, calls, parameter)
            message = f"This call would never end if it ran. {text}"
            yield EVALUATION_LIMIT.at(calls[0], message, fixes, notes[1:])._replace(severity="hint")


def _blamed_code(context: Context) -> Region:
    return Region(blame.node for blame in context.blames)


def _recursions(context: Context) -> Iterator[_Recursion]:
    """Those that may stand still."""
    arguments = {ungroup(call.argument) for call in context.every(App)}
    for group in context.every(Rec):
        for binding in group.bindings:
            is_short = binding.end - binding.start <= _LONGEST_FUNCTION
            may_stand = is_short and not _plainly_moves(context, binding.value, arguments)
            if may_stand and (recursion := _recursion_of(context, binding.pattern)):
                yield recursion


def _plainly_moves(context: Context, function: Expr, arguments: set[Expr]) -> bool:
    """Its first test reads a parameter that no call gets as it is. That spares most a search."""
    parameters, body = split_function(function)
    for node in walk(test) if (test := test_of(body)) else ():
        read = context.scopes.definition_of(node)
        if read and read.node in parameters and arguments.isdisjoint(read.uses):
            return True
    return False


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


def _with_whole_arguments(context: Context, calls: list[App]) -> Iterator[Candidate]:
    """`f n - 1` passes `n`, and subtracts from the result. Any one such call would never end."""
    edits: list[Edit] = []
    for call in calls if context.language.has(Form.JUXTAPOSITION) else ():
        operator = context.token_after(call.end)
        operand = context.token_after(operator.end)
        if operator.kind in ARITHMETIC and operand.kind in ("number", "name"):
            edits += surround(call.argument.start, operand.end)
    if edits:
        meant = quote(f"({context.text[edits[0].start : edits[1].end]})")
        text = f"A call binds tighter than any operator: to pass {meant}, write the parentheses."
        yield Candidate(f"Write {meant}", edits, calls[0], text)


EVALUATION_LIMIT = Rule(
    "evaluation-limit",
    "warning",
    "The run was stopped before it ended.",
    "A check allows a fixed number of calls, and bounds the depth of recursion, the size of"
    " numbers and the memory. The finding points at the function that was looping. Check that"
    " it has a base case, and that each call comes closer to it. If the program is right and"
    " only slow, raise the call limit, or use `cose212 run`.\n\n"
    "A call that passes on unchanged all that its function tests could never end. It gets a hint"
    " even if the run does not reach it.",
    "minifsharp",
    wrong="let rec down n = if n = 0 then 0 else down n - 1 in\ndown 3",
    right="let rec down n = if n = 0 then 0 else down (n - 1) in\ndown 3",
    check=check_recursions,
    feature=Form.RECURSION,
)
