"""MiniFSharp calls whose parentheses are missing or misplaced.

With currying, `add(1, 2)` and `max height left 0` do not fail where they stand: a function goes
on in place of its result, and the run fails somewhere else. Either may be meant, so a call is
blamed only for a failure that it could have caused.
"""

from collections.abc import Iterator
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import KnownValues, parameters_of
from cose212_checker.rules.parentheses import (
    ATOMS,
    LONGEST_REWRITE,
    as_operand,
    surround,
    write_bracketed,
)
from cose212_checker.rules.rule import Advice
from cose212_interpreter.outcome import Failure
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, Note, replacement
from cose212_parser.tree import (
    App,
    Binary,
    Expr,
    Fun,
    Match,
    Name,
    Pattern,
    PCons,
    PList,
    PName,
    PTuple,
    TupleOf,
    ungroup,
    ungroup_pattern,
)


class _Call(NamedTuple):
    """All of `f a b`, where `f` is known to be a function with these parameters."""

    whole: App
    callee: Expr
    arguments: list[Expr]
    parameters: list[Pattern]


def pass_one_by_one(context: Context, argument: Expr, items: TupleOf) -> list[Fix]:
    """From `f(a, b)` to `f a b`."""
    if argument.end - argument.start > LONGEST_REWRITE:
        return []
    gap = "" if context.text[argument.start - 1].isspace() else " "
    spread = gap + " ".join([as_operand(context, item) for item in items.items])
    spread += " " if context.text[argument.end : argument.end + 1].isalnum() else ""
    title = "Pass the arguments one by one"
    return [replacement(title, argument.start, argument.end, spread, safe=False)]


def blame_a_call(context: Context, known: KnownValues, failure: Failure) -> Advice | None:
    has_bare_calls = context.language.has(Form.JUXTAPOSITION)
    return _Suspects(context, known).blame(failure) if has_bare_calls else None


class _Suspects:
    def __init__(self, context: Context, known: KnownValues) -> None:
        self._context = context
        self._known = known
        self._parameters: dict[Fun, list[Pattern]] = {}

    def blame(self, failure: Failure) -> Advice | None:
        has_stray_function = any("<function>" in operand.text for operand in failure.operands)
        places = [failure.node, *[call.site for call in failure.calls]]

        def distance(call: _Call) -> tuple[int, int]:
            """Calls on the way to the failure come first, then the nearest in the text."""
            around = [place.start <= call.whole.start < place.end for place in places]
            return [*around, True].index(True), abs(call.whole.start - failure.node.start)

        for call in sorted(self._calls(), key=distance):
            advice = self._arguments_for_tuple(call, failure) or self._head_for_list(call, failure)
            if has_stray_function:
                advice = advice or self._tuple_for_arguments(call) or self._call_for_argument(call)
            if advice:
                note = Note(call.whole.start, call.whole.end, "this call is the likely cause")
                text = f"On line {self._context.line(call.whole)}, {advice.text}"
                return Advice(text, advice.fixes, [note])
        return None

    def _calls(self) -> Iterator[_Call]:
        for name in self._context.every(Name):
            steps = list(self._context.calls_of(name))
            if steps and (wanted := self._parameters_of(name)):
                yield _Call(steps[-1], name, [step.argument for step in steps], wanted)

    def _parameters_of(self, name: Expr) -> list[Pattern]:
        function = self._known.origin(name)
        if not (isinstance(name, Name) and isinstance(function, Fun)):
            return []
        if function not in self._parameters:
            self._parameters[function] = parameters_of(function)
        return self._parameters[function]

    def _tuple_for_arguments(self, call: _Call) -> Advice | None:
        """`add(1, 2)` for `add 1 2`."""
        context, argument, wanted = self._context, call.arguments[0], len(call.parameters)
        items = ungroup(argument)
        if len(call.arguments) > 1 or not isinstance(items, TupleOf) or len(items.items) != wanted:
            return None
        first = ungroup_pattern(call.parameters[0])
        if isinstance(first, PTuple) and len(first.items) == wanted:
            return None
        text = f"{context.quote(call.callee)} gets one tuple, and still waits: it takes {wanted}"
        text += " arguments. Pass them as `f a b`, not `f (a, b)`."
        return Advice(text, pass_one_by_one(context, argument, items))

    def _call_for_argument(self, call: _Call) -> Advice | None:
        """`square square 2` for `square (square 2)`."""
        context, arguments = self._context, call.arguments
        extra = len(arguments) - len(call.parameters)
        for index, parameter in enumerate(call.parameters if extra > 0 else ()):
            inner = arguments[index]
            if len(self._parameters_of(inner)) == extra and not self._is_called(parameter):
                text = f"{context.quote(call.callee)} gets the function {context.quote(inner)}"
                text += " itself. To pass its result, write `f (g x)`, not `f g x`."
                edits = surround(inner.start, arguments[index + extra].end)
                return Advice(text, [Fix("Add parentheses", False, edits)])
        return None

    def _is_called(self, parameter: Pattern) -> bool:
        """If it is, a function is the right thing to pass."""
        if not isinstance(parameter, PName):
            return False
        # Only the first few uses, as each of many calls asks.
        uses = self._context.scopes.definitions[parameter].uses[:20]
        return any(any(self._context.calls_of(use)) for use in uses)

    def _arguments_for_tuple(self, call: _Call, failure: Failure) -> Advice | None:
        """`add 1 2` for `add (1, 2)`."""
        pattern = ungroup_pattern(failure.node) if isinstance(failure.node, Pattern) else None
        extra = len(call.arguments) - len(call.parameters)
        if not isinstance(pattern, PTuple) or extra < 1 or len(pattern.items) != extra + 1:
            return None
        for index, parameter in enumerate(call.parameters):
            if ungroup_pattern(parameter) is pattern:
                parts = call.arguments[index : index + extra + 1]
                opening, closing = surround(parts[0].start, parts[-1].end)
                commas = [Edit(part.end, part.end, ",") for part in parts[:-1]]
                fix = Fix("Pass one tuple", False, [opening, *commas, closing])
                text = f"{self._context.quote(call.callee)} gets separate arguments, but it takes"
                return Advice(f"{text} one tuple: write `f (a, b)`, not `f a b`.", [fix])
        return None

    def _head_for_list(self, call: _Call, failure: Failure) -> Advice | None:
        """`length 0 :: rest` for `length (0 :: rest)`."""
        context, match = self._context, failure.node
        cons = context.parents.get(call.whole)
        if not (isinstance(cons, Binary) and cons.operator == "::" and cons.left is call.whole):
            return None
        if not isinstance(match, Match) or not isinstance(cons.right, ATOMS):
            return None
        subject = context.scopes.definition_of(ungroup(match.subject))
        is_given = subject is not None and subject.node is call.parameters[-1]
        wants_list = isinstance(ungroup_pattern(match.cases[0].pattern), PList | PCons)
        if not (is_given and wants_list) or failure.operands[0].kind == "list":
            return None
        argument, fix = write_bracketed(context, call.arguments[-1].start, cons.end)
        text = f"a call binds tighter than `::`, so {context.quote(call.whole)} is worked out"
        text += f" first. To pass {argument}, write the parentheses."
        return Advice(text, [fix])
