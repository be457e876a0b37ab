"""Matches that miss values, cases that no value reaches, and bindings that can fail."""

import re
from collections.abc import Iterator

from cose212_checker.rules.advice import Advice
from cose212_checker.rules.context import Context
from cose212_checker.rules.coverage import Coverage, Missing, coverage_of
from cose212_checker.rules.edits import surround
from cose212_checker.rules.foreign_words import CONSTANTS
from cose212_checker.rules.literals import Literals
from cose212_checker.rules.nested_matches import (
    end_before,
    find_misplaced,
    misplaced_problem,
    trailing_match,
)
from cose212_parser.problems import Edit, Fix, Note, Problem, quote, replacement
from cose212_parser.tree import (
    Binding,
    Case,
    Fun,
    Match,
    Pattern,
    PName,
    PTuple,
    ungroup_pattern,
)

_BLANK_END_OF_LINE = re.compile(r"[ \t]*(?:\r\n?|\n)")
_COMMENT_ON_LINE = re.compile(r"[ \t]*//[^\r\n]*")
_WIDEST_PATTERN = 120


def check_patterns(context: Context, literals: Literals) -> list[Problem]:
    problems = list(_refutable_patterns(context, literals))
    tangled: set[Match] = set()
    for misplaced in find_misplaced(context):
        problems.append(misplaced_problem(context, misplaced))
        tangled.update(misplaced.involved)
    trailing: set[Match | None] = set()
    for match in context.every(Match):
        trailing.add(trailing_match(match))
        if match in tangled:
            continue
        coverage = coverage_of([case.pattern for case in match.cases])
        mentions_a_kind = len(coverage.impossible) < len(match.cases)
        if coverage.missing and mentions_a_kind and match not in context.explained:
            problems.append(_non_exhaustive(context, match, coverage))
        if coverage.unreachable or coverage.impossible:
            problems += _unreachable_cases(context, match, coverage, is_inner=match in trailing)
    return problems


def head_of(context: Context, match: Match) -> tuple[int, int]:
    """The span of `match … with`."""
    keyword = context.token_after(match.subject.end)
    return match.start, keyword.end if keyword.kind == "with" else match.subject.end


def _non_exhaustive(context: Context, match: Match, coverage: Coverage) -> Problem:
    message = f"This `match` has no case for {describe_missing(coverage)}. Such a value would end"
    message += " the run with `unmatched value`."
    fixes = [add_cases(context, match, coverage)]
    if swallowed := swallowed_cases(context, match):
        message += f" {swallowed.text}"
        fixes[:0] = swallowed.fixes
    return Problem("non-exhaustive-match", message, *head_of(context, match), fixes)


def swallowed_cases(context: Context, outer: Match) -> Advice | None:
    """Where no indentation tells, a case that is useless to the inner match was the outer's."""
    inner = trailing_match(outer)
    useless = coverage_of([case.pattern for case in inner.cases]).unreachable if inner else []
    if inner is None or not useless or context.margin(inner.cases[useless[0]].start) is not None:
        return None
    text = f"The inner `match` on line {context.line(inner)} takes every case that follows it."
    return Advice(text, [end_before(inner, inner.cases[useless[0] - 1])])


def describe_missing(coverage: Coverage) -> str:
    shown = [_describe_one(missing) for missing in coverage.missing]
    if not coverage.is_all:
        return ", ".join(shown) + " and more"
    return shown[0] if len(shown) == 1 else f"{', '.join(shown[:-1])} or {shown[-1]}"


def _describe_one(missing: Missing) -> str:
    pattern, example = (quote(text, _WIDEST_PATTERN) for text in missing)
    if missing.pattern == missing.example:
        return pattern
    if missing.pattern == "_":
        return f"the other numbers (`_`), such as {example}"
    return f"{pattern} (such as {example})"


def add_cases(context: Context, match: Match, coverage: Coverage | None = None) -> Fix:
    """Add the missing cases or, without a list of them, one that takes everything."""
    patterns = [missing.pattern for missing in coverage.missing] if coverage else []
    if not (coverage and coverage.is_all) and patterns[-1:] != ["_"]:
        patterns.append("_")
    last, end = match.cases[-1], match.end
    margin = context.margin(last.start)
    gap = " " if margin is None else context.program.lines.newline + margin
    if margin is not None and (comment := _COMMENT_ON_LINE.match(context.text, end)):
        end = comment.end()
    edits = []
    if inner := trailing_match(match):
        edits = surround(inner.start, inner.end)
    added = "".join([f"{gap}| {pattern} -> 0" for pattern in patterns])
    if edits and edits[-1].end == end:
        added = edits.pop().text + added
    title = (
        f"Add a case for {quote(patterns[0])}" if len(patterns) == 1 else "Add the missing cases"
    )
    return Fix(title, False, [*edits, Edit(end, end, added)])


def _unreachable_cases(
    context: Context, match: Match, coverage: Coverage, is_inner: bool
) -> Iterator[Problem]:
    cases = match.cases
    for index in coverage.impossible:
        message = "No value reaches this case: what follows `::` is always a list, and here it is"
        message += " asked to be something else. A list of exactly two is written `[a; b]`."
        fixes = [_remove(context, cases[index])] if len(cases) > 1 else []
        yield _unreachable(cases[index], message, fixes, [])
    names = [ungroup_pattern(case.pattern) for case in cases]
    catch_all = next((name for name in names if isinstance(name, PName)), None)
    for index in coverage.unreachable:
        case = cases[index]
        message = "No value reaches this case: the cases before it take all that it could."
        fixes, notes = [_remove(context, case)], []
        if catch_all and catch_all.start < case.start:
            message = f"No value reaches this case: {_takes_everything(context, catch_all)}"
            notes = [Note(catch_all.start, catch_all.end, "this pattern takes every value")]
            if constant := _constant_meant(context, catch_all):
                title = f"Replace {quote(catch_all.name)} with `{constant}`"
                edit = Edit(catch_all.start, catch_all.end, constant)
                fixes.insert(0, Fix(title, False, [edit]))
        if is_inner and index == coverage.unreachable[0]:
            message += " If it is meant for the outer `match`, put the inner one in parentheses."
            is_laid_out = context.margin(case.start) is not None
            fixes.insert(1 if is_laid_out else 0, end_before(match, cases[index - 1]))
        yield _unreachable(case, message, fixes, notes)


def _takes_everything(context: Context, pattern: PName) -> str:
    name = quote(pattern.name)
    reason = f"the pattern {name} on line {context.line(pattern)} takes every value first."
    if pattern.name != "_" and context.scopes.definitions[pattern].shadows:
        return f"{reason} It binds a new {name}, and does not compare with the earlier one."
    if constant := _constant_meant(context, pattern):
        return f"{reason} It is an ordinary name: MiniFSharp writes the constant `{constant}`."
    return f"{reason} Put the particular cases before the general one."


def _constant_meant(context: Context, pattern: PName) -> str | None:
    constant = CONSTANTS.get(pattern.name.lower())
    return None if constant == "Some" or context.scopes.definitions[pattern].uses else constant


def _unreachable(case: Case, message: str, fixes: list[Fix], notes: list[Note]) -> Problem:
    return Problem("unreachable-case", message, case.pattern.start, case.pattern.end, fixes, notes)


def _remove(context: Context, case: Case) -> Fix:
    start, end = case.start, case.end
    margin = context.margin(start)
    if margin is None:
        start -= context.text[start - 1] == " " and context.text[end : end + 1] in " )]\r\n"
    elif line_end := _BLANK_END_OF_LINE.match(context.text, end):
        start, end = start - len(margin), line_end.end()
    return replacement("Remove the case", start, end, "", safe=False)


def _refutable_patterns(context: Context, literals: Literals) -> Iterator[Problem]:
    places = [
        *[
            (binding.pattern, "this `let`")
            for binding in context.every(Binding)
            if not (_is_plain(binding.pattern) or literals.fits(binding.pattern, binding.value))
        ],
        *[
            (parameter, "a call")
            for function in context.every(Fun)
            for parameter in function.parameters
            if not _is_plain(parameter)
        ],
    ]
    for pattern, place in places:
        if ungroup_pattern(pattern) in context.explained:
            continue
        coverage = coverage_of([pattern])
        if coverage.impossible:
            lack = "any value, since what follows `::` is always a list"
        else:
            lack = describe_missing(coverage) if coverage.missing else "every value of its kind"
        message = f"The pattern {context.quote(pattern)} does not take {lack}, so {place} can fail"
        message += " with `invalid pattern match`. A `match` can say what happens then."
        yield Problem("refutable-pattern", message, pattern.start, pattern.end)


def _is_plain(pattern: Pattern) -> bool:
    """Whether it is made of names and tuples, the only patterns that take all of their kind."""
    pattern = ungroup_pattern(pattern)
    if not isinstance(pattern, PTuple):
        return isinstance(pattern, PName)
    return False not in [_is_plain(item) for item in pattern.items]
