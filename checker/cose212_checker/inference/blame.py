"""The likeliest mistake behind each conflict, within a fixed budget of work."""

from collections.abc import Sequence
from dataclasses import dataclass

from cose212_checker.inference.candidates import Candidate, Search
from cose212_checker.inference.causes import MISREADINGS, Cause, Mistake
from cose212_checker.inference.conflicts import Part, Typing, parts_of
from cose212_checker.inference.constraints import Conflict
from cose212_checker.inference.shapes import bare, lies_in, results_of, split_call
from cose212_checker.inference.weights import weight_of
from cose212_interpreter.semantics.types import FUNCTION, Constructed, constructor_of
from cose212_interpreter.semantics.unification import TooMuchWork, Unifier
from cose212_parser.limits import deep_recursion
from cose212_parser.tree import App, Binary, Bool, Expr, If, Match, Node, Num, Pattern

_STEPS_FOR_A_PROGRAM = 600_000
"""Less than a second. Conflicts that are left then are blamed where they show."""
_STEPS_FOR_A_PART = 200_000
_STEPS_IN_A_HURRY = 3000
_MOST_FOR_A_PART = 3


@dataclass(frozen=True, eq=False, repr=False)
class Blame:
    node: Node
    """An expression without its brackets, or a pattern."""
    conflict: Conflict
    """The two types that disagree: those of the node itself, unless the conflict is inside it."""
    cause: Cause | None = None


def blame(typing: Typing, *, in_a_hurry: bool = False) -> list[Blame]:
    """In a hurry, it gives the same answer within a few milliseconds, or raises `TooMuchWork`."""
    found: list[Blame] = []
    steps_left = _STEPS_IN_A_HURRY if in_a_hurry else _STEPS_FOR_A_PROGRAM
    with deep_recursion():
        for part in typing.parts:
            if not part.conflicts:
                continue
            allowed = min(_STEPS_FOR_A_PART, steps_left)
            search, own = Search(typing, part, allowed), list[Blame]()
            try:
                _blame_part(search, part, own)
            except TooMuchWork:
                if in_a_hurry:
                    raise
            steps_left -= allowed - search.steps_left
            found += own or [_where_it_shows(part.conflicts[0])]
    return list({each.node: each for each in found}.values())


def _blame_part(search: Search, part: Part, found: list[Blame]) -> None:
    """The likeliest mistake, then the likeliest of what is wrong even without it. They go into
    `found` one by one, since the budget may end the search."""
    candidates = search.candidates()
    enough = {each.node for each in candidates if not each.conflicts_left}
    while best := _likeliest(candidates, search, _home_of(search.conflicts[0], part)):
        if best.node in enough and best.cause:
            # The earlier ones only followed from it, unless they are a part of it.
            found[:] = [each for each in found if lies_in(each.node, best.node)]
        found.append(_describe(best, search))
        if not best.conflicts_left or len(found) == _MOST_FOR_A_PART:
            return
        search.remove(best.node)
        candidates = search.candidates()


def _home_of(conflict: Conflict, part: Part) -> Part:
    """The outermost definition in which it shows. Under the strict rules a part holds many."""
    if part.end < part.node.end:
        return part
    return next((each for each in parts_of(part.node) if conflict.node.start < each.end), part)


def _likeliest(candidates: list[Candidate], search: Search, home: Part) -> Candidate | None:
    """Of two that are as likely, the smaller and later one."""
    best = max(candidates[::-1], key=lambda each: weight_of(each, search, home), default=None)
    whole = best.parent if best else None
    if not (best and whole and whole.cause):
        return best
    # In `[h :: t]`, the brackets are the mistake, and not the operator.
    is_cons = isinstance(best.node, Binary) and best.node.operator == "::"
    if is_cons and whole.cause.mistake is Mistake.LIST_FOR_ITEM:
        return whole
    # A misread call or operator explains what is wrong with one of its parts.
    if whole.cause.mistake in MISREADINGS:
        return best if best.cause and best.conflicts_left <= whole.conflicts_left else whole
    return best


def _describe(candidate: Candidate, search: Search) -> Blame:
    node, cause = candidate.node, candidate.cause
    conflict = _own_conflict(candidate) or _nearest(node, search.conflicts)
    if isinstance(node, Match) and isinstance(conflict.node, Pattern):
        return _where_it_shows(conflict)
    if cause is None and isinstance(node, App):
        cause = _miscount(node, len(search.parameters_of(node)), conflict)
    if cause is None or (cause.mistake is Mistake.ITEM_FOR_LIST and isinstance(node, Num | Bool)):
        cause = _disagreement(candidate, conflict) or cause
    return Blame(node, conflict, cause)


def _own_conflict(candidate: Candidate) -> Conflict | None:
    """Between its type and that of its place."""
    if candidate.sides is None:
        return None
    unifier = Unifier(_STEPS_FOR_A_PART)
    mismatch = unifier.unify(*candidate.sides)
    unifier.undo(0)
    return mismatch and Conflict(candidate.node, *candidate.sides, mismatch)


def _nearest(node: Expr, conflicts: Sequence[Conflict]) -> Conflict:
    inside = (each for each in conflicts if lies_in(each.node, node))
    return next(inside, conflicts[0])


def _miscount(call: App, parameters: int, conflict: Conflict) -> Cause | None:
    """A wrong number of arguments, where more than that is wrong with the call."""
    callee, arguments = split_call(call)
    found, wanted = conflict.mismatch
    if conflict.node is not call or not parameters:
        return None
    if len(arguments) < parameters and constructor_of(found) == FUNCTION:
        return Cause(Mistake.MISSING_ARGUMENT, call)
    if len(arguments) > parameters and isinstance(wanted, Constructed) and wanted.origin is callee:
        return Cause(Mistake.EXTRA_ARGUMENT, call)
    return None


def _disagreement(candidate: Candidate, conflict: Conflict) -> Cause | None:
    """Whether it is a branch, and another branch of the same choice is of another kind."""
    node, choice, around = candidate.node, None, candidate.parent
    while around and node in results_of(around.node):
        choice = around.node if isinstance(around.node, If | Match) else choice
        around = around.parent
    wanted = conflict.mismatch.right
    if choice is None or conflict.node is not node or not isinstance(wanted, Constructed):
        return None
    others = [branch for branch in results_of(choice) if branch is not node]
    origin = wanted.origin
    if origin and any(lies_in(origin, branch) for branch in others):
        return Cause(Mistake.BRANCHES_DISAGREE, node, others)
    return None


def _where_it_shows(conflict: Conflict) -> Blame:
    return Blame(bare(conflict.node), conflict)
