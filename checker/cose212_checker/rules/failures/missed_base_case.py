"""A recursion whose numbers move away from its base case, as a watched run shows them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import COMPARISONS
from cose212_checker.rules.trials.candidate import Candidate
from cose212_interpreter.outcome import Limits
from cose212_interpreter.runtime.histories import histories_of
from cose212_parser.problems import Edit, Note
from cose212_parser.tree import Binary, Expr, Fun, Match, Node, PNum, ungroup, ungroup_pattern, walk

_LIMITS = Limits(calls=50_000)
_MOST_TESTS = 12
_SHORTEST_DRIFT = 20


class _Test(NamedTuple):
    node: Node
    """A comparison, or a pattern that is a number."""
    left: Expr
    right: Expr | PNum


class Miss(NamedTuple):
    text: str
    note: Note
    candidates: Sequence[Candidate]


def missed_base_case(context: Context, function: Fun) -> Miss | None:
    """None if any test comes closer to turning, since the run may then be only slow."""
    tests = list(_tests_in(function))
    if not 0 < len(tests) <= _MOST_TESTS:
        return None
    sides = {side for test in tests for side in test[1:] if isinstance(side, Expr)}
    histories = histories_of(context.program, context.snippet.scoping, _LIMITS, sides)
    misses = []
    for test in tests:
        left = histories[test.left]
        right = (
            [test.right.value] * len(left)
            if isinstance(test.right, PNum)
            else histories[test.right]
        )
        gaps = [one - other for one, other in zip(left, right, strict=False)]
        if len(gaps) > _SHORTEST_DRIFT and abs(gaps[-1]) < abs(gaps[-2]):
            return None
        start = _start_of_drift(gaps)
        if len(gaps) - start >= _SHORTEST_DRIFT:
            moves_left = left[start] != left[start + 1]
            moving, values = (test.left, left) if moves_left else (test.right, right)
            misses.append(_describe(context, test, moving, values, gaps, start))
    return misses[0] if misses else None


def _tests_in(function: Fun) -> Iterator[_Test]:
    for choice in walk(function):
        if isinstance(choice, Match):
            patterns = [ungroup_pattern(case.pattern) for case in choice.cases]
            subject = ungroup(choice.subject)
            yield from (_Test(each, subject, each) for each in patterns if isinstance(each, PNum))
        elif isinstance(choice, Binary) and choice.operator in COMPARISONS:
            yield _Test(choice, ungroup(choice.left), ungroup(choice.right))


def _start_of_drift(gaps: list[int]) -> int:
    """From where on the gap only widens, on one side of zero."""
    start = len(gaps) - 1
    while start > 0 and 0 < gaps[start - 1] * gaps[start] < gaps[start] ** 2:
        start -= 1
    return start


def _describe(
    context: Context, test: _Test, moving: Node, values: list[int], gaps: list[int], start: int
) -> Miss:
    # A call that meets the base case ends there, so it is not on the way.
    before = next((index for index in range(start - 1, -1, -1) if gaps[index]), None)
    has_passed = before is not None and gaps[before] * gaps[start] < 0
    shown = values[start : start + 3]
    if before is not None and has_passed:
        shown = [values[before], *shown[:2]]
    text = f"{context.quote(moving)} went {', '.join(map(str, shown))}, … and"
    text += f" {'passed' if has_passed else 'moved away from'} the base case"
    node, candidates = test.node, []
    if isinstance(node, Binary) and node.operator == context.language.syntax.equal:
        operator = "<=" if gaps[start] < 0 else ">="
        edit = Edit(node.operator_start, node.operator_start + len(node.operator), operator)
        title = f"Test with `{operator}`"
        reason = f"With `{operator}`, the program gives its stated result."
        candidates = [Candidate(title, [edit], node, reason, is_long_shot=True)]
    note = Note(node.start, node.end, "this test never ends the recursion")
    return Miss(f"{text} {context.quote(node)}.", note, candidates)
