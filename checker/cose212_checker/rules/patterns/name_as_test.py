"""A name in a pattern that was meant as a comparison, as the `x` of `| x :: _ -> true`."""

from cose212_checker.inference.shapes import lies_in
from cose212_checker.rules.context import Context
from cose212_checker.rules.patterns.coverage import coverage_of
from cose212_checker.scopes import Definition
from cose212_parser.problems import quote
from cose212_parser.tree import (
    Case,
    Fun,
    Match,
    Pattern,
    PCons,
    PList,
    PName,
    PNum,
    POption,
    PTuple,
    bound_names,
    ungroup_pattern,
)

_MOST_CASES = 12
_LONGEST_PATTERN = 200


def name_meant_as_test(context: Context, match: Match, unreachable: int) -> PName | None:
    """An earlier case's name that hides another, if as a test it would let values get this far."""
    patterns = [case.pattern for case in match.cases[: min(unreachable + 1, _MOST_CASES)]]
    if unreachable >= _MOST_CASES or any(p.end - p.start > _LONGEST_PATTERN for p in patterns):
        return None
    tests: list[PName] = []
    suspects = {
        name
        for pattern in patterns[:-1]
        for name in bound_names(pattern)
        if _hides(context, match, name)
    }

    def as_tests(pattern: Pattern) -> Pattern:
        pattern = ungroup_pattern(pattern)
        start, end = pattern.start, pattern.end
        if isinstance(pattern, PName) and pattern in suspects:
            tests.append(pattern)
            return PNum(start, end, -(10**_LONGEST_PATTERN) - start)  # no pattern here spells it
        if isinstance(pattern, PCons):
            return PCons(start, end, as_tests(pattern.head), pattern.tail)
        if isinstance(pattern, PList | PTuple):
            return type(pattern)(start, end, [as_tests(item) for item in pattern.items])
        if isinstance(pattern, POption) and pattern.content:
            return POption(start, end, as_tests(pattern.content))
        return pattern

    meant = [as_tests(pattern) for pattern in patterns]
    return tests[0] if tests and unreachable not in coverage_of(meant).unreachable else None


def is_like_a_test(context: Context, unused: Definition) -> bool:
    """An unused name of a case that hides a parameter, in a place where a constant could stand."""
    if not (isinstance(case := unused.owner, Case) and unused.shadows):
        return False
    match, around = context.parents[case], context.parents[unused.node]
    is_tail = isinstance(around, PCons) and around.tail is unused.node
    if is_tail or not isinstance(match, Match) or case is match.cases[-1]:
        return False
    return isinstance(unused.shadows.owner, Fun) and _hides(context, match, unused.node)


def _hides(context: Context, match: Match, name: PName) -> bool:
    """To name a part of a value after the whole, as in `match n with Some n`, is no slip."""
    hidden = context.scopes.definitions[name].shadows
    if hidden is None or name.name == "_":
        return False
    is_whole = isinstance(context.owner_of(name), Case)
    return is_whole or not any(
        lies_in(use, match.subject) for use in hidden.uses[:_LONGEST_PATTERN]
    )


def explain_name_as_test(context: Context, name: PName) -> str:
    old, new = quote(name.name), context.fresh_name("v")
    test = quote(f"if {new} = {name.name} then … else …", 80)
    text = f"{old} in the pattern on line {context.line(name)} is not a comparison: it binds a new"
    return f"{text} {old}, and takes every value. To compare, name it `{new}` and write {test}."
