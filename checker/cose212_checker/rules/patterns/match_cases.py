"""Matches that miss values, cases that no value reaches, and bindings that can fail."""

import re
from collections.abc import Iterator

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import KIND_OF_FORM, KnownValues
from cose212_checker.rules.parentheses import LONGEST_REWRITE, surround
from cose212_checker.rules.patterns.coverage import Coverage, Missing, coverage_of
from cose212_checker.rules.patterns.misplaced_case import (
    end_before,
    find_misplaced,
    report_misplaced,
    trailing_match,
)
from cose212_checker.rules.patterns.name_as_test import explain_name_as_test, name_meant_as_test
from cose212_checker.rules.patterns.wrong_brackets import explain_slip
from cose212_checker.rules.rule import Advice, Rule
from cose212_parser.foreign.spellings import CONSTANTS
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, Note, quote, replacement
from cose212_parser.tree import Binding, Case, Fun, Match, Pattern, PName, PTuple, ungroup_pattern

_BLANK_END_OF_LINE = re.compile(r"[ \t]*(?:\r\n?|\n)")
_COMMENT_ON_LINE = re.compile(r"[ \t]*//[^\r\n]*")
_WIDEST_PATTERN = 120


def check_matches(context: Context) -> Iterator[Finding]:
    tangled: set[Match] = set()
    for misplaced in find_misplaced(context):
        yield report_misplaced(context, misplaced)
        tangled.update(misplaced.involved)
    trailing: set[Match | None] = set()
    for match in context.every(Match):
        inner = trailing_match(match)
        trailing.add(inner)
        if match in tangled:
            continue
        coverage = coverage_of([case.pattern for case in match.cases])
        mentions_a_kind = len(coverage.impossible) < len(match.cases)
        if coverage.missing and mentions_a_kind:
            swallowed = swallowed_cases(context, match)
            if swallowed and inner:
                context.explained.add(inner)  # what it misses may come of the cases that it took
            if match not in context.explained:
                yield _non_exhaustive(context, match, coverage, swallowed)
        yield from _unreachable_cases(context, match, coverage, is_inner=match in trailing)


def head_of(context: Context, match: Match) -> tuple[int, int]:
    """The span of `match … with`."""
    keyword = context.token_after(match.subject.end)
    return match.start, keyword.end if keyword.kind == "with" else match.subject.end


def _non_exhaustive(
    context: Context, match: Match, coverage: Coverage, swallowed: Advice | None
) -> Finding:
    message = f"This `match` has no case for {describe_missing(coverage)}. Such a value would end"
    message += " the run with `unmatched value`."
    fixes = [add_cases(context, match, coverage)]
    if cause := swallowed or explain_slip(context, match):
        message += f" {cause.text}"
        fixes[:0] = cause.fixes
    return NON_EXHAUSTIVE_MATCH.at(match, message, fixes)._replace(end=head_of(context, match)[1])


def swallowed_cases(context: Context, outer: Match) -> Advice | None:
    """Where no indentation tells, a case that does not suit the inner match was the outer's."""
    inner = trailing_match(outer)
    if inner is None:
        return None
    patterns = [case.pattern for case in inner.cases]
    useless = coverage_of(patterns).unreachable[:1]
    kinds = [KIND_OF_FORM.get(type(ungroup_pattern(pattern))) for pattern in patterns]
    strangers = [i for i, kind in enumerate(kinds) if kinds[0] and kind not in (kinds[0], None)]
    if not useless and not strangers:
        return None
    first = min(useless + strangers)
    is_inline = first in useless and context.margin(inner.cases[first].start) is None
    given_back = [case.pattern for case in outer.cases] + patterns[first:]
    if not is_inline and coverage_of(given_back).missing:
        return None
    text = f"The inner `match` on line {context.line(inner)} takes every case that follows it."
    return Advice(text, [end_before(inner, inner.cases[first - 1])])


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


def add_cases(context: Context, match: Match, coverage: Coverage) -> Fix:
    """Add the missing cases and, if they are not all listed, one that takes everything."""
    patterns = [missing.pattern for missing in coverage.missing]
    if not coverage.is_all and patterns[-1:] != ["_"]:
        patterns.append("_")
    last, end = match.cases[-1], match.end
    gap = context.gap_before(last.start)
    if gap != " " and (comment := _COMMENT_ON_LINE.match(context.text, end)):
        end = comment.end()
    edits = []
    if inner := trailing_match(match):
        edits = surround(inner.start, inner.end)
    added = "".join([f"{gap}| {pattern} -> 0" for pattern in patterns])
    if edits and edits[-1].end == end:
        added = edits.pop().text + added
    title = "Add the missing cases" if patterns[1:] else f"Add a case for {quote(patterns[0])}"
    return Fix(title, False, [*edits, Edit(end, end, added)])


def _unreachable_cases(
    context: Context, match: Match, coverage: Coverage, is_inner: bool
) -> Iterator[Finding]:
    cases = match.cases
    for index in coverage.impossible:
        message = "No value reaches this case: what follows `::` is always a list, and here it is"
        message += " asked to be something else. A list of exactly two is written `[a; b]`."
        fixes = [_remove(context, cases[index])] if len(cases) > 1 else []
        yield UNREACHABLE_CASE.at(cases[index].pattern, message, fixes)
    general = next((case for case in cases if _catch_all(case)), None)
    catch_all = general and _catch_all(general)
    for index in coverage.unreachable:
        case = cases[index]
        message = "No value reaches this case: the cases before it take all that it could."
        fixes, notes = [_remove(context, case)], []
        if name := name_meant_as_test(context, match, index):
            message = f"No value reaches this case: {explain_name_as_test(context, name)}"
            context.explained.add(name)
            fixes, notes = [], [Note(name.start, name.end, "this name takes every value")]
        elif general and catch_all and general.start < case.start:
            cause = _takes_everything(context, catch_all, general, case)
            message = f"No value reaches this case: {cause.text}"
            notes = [Note(catch_all.start, catch_all.end, "this pattern takes every value")]
            fixes[:0] = cause.fixes
        if is_inner and index == coverage.unreachable[0]:
            message += " If it is meant for the outer `match`, put the inner one in parentheses."
            is_laid_out = context.margin(case.start) is not None
            fixes.insert(1 if is_laid_out else 0, end_before(match, cases[index - 1]))
        yield UNREACHABLE_CASE.at(case.pattern, message, fixes, notes)


def _catch_all(case: Case) -> PName | None:
    pattern = ungroup_pattern(case.pattern)
    return pattern if isinstance(pattern, PName) else None


def _takes_everything(context: Context, pattern: PName, general: Case, later: Case) -> Advice:
    name = quote(pattern.name)
    reason = f"the pattern {name} on line {context.line(pattern)} takes every value first."
    if constant := _constant_meant(context, pattern):
        title = f"Replace {name} with `{constant}`"
        fix = replacement(title, pattern.start, pattern.end, constant, safe=False)
        text = f"It is an ordinary name: {context.language.name} writes the constant `{constant}`."
        return Advice(f"{reason} {text}", [fix])
    if _catch_all(later):
        return Advice(reason)
    text = "Put the particular cases before the general one."
    return Advice(f"{reason} {text}", _move_up(context, later, general))


def _move_up(context: Context, case: Case, general: Case) -> list[Fix]:
    if case.end - case.start > LONGEST_REWRITE or trailing_match(case):
        return []
    moved = context.program.source(case) + context.gap_before(general.start)
    edits = [Edit(general.start, general.start, moved), *_remove(context, case).edits]
    return [Fix("Move the case up", False, edits)]


def _constant_meant(context: Context, pattern: PName) -> str | None:
    constant = CONSTANTS.get(pattern.name.lower())
    return None if constant == "Some" or context.scopes.definitions[pattern].uses else constant


def _remove(context: Context, case: Case) -> Fix:
    start, end = case.start, case.end
    margin = context.margin(start)
    if margin is None:
        start -= context.text[start - 1] == " " and context.text[end : end + 1] in " )]\r\n"
    elif line_end := _BLANK_END_OF_LINE.match(context.text, end):
        start, end = start - len(margin), line_end.end()
    return replacement("Remove the case", start, end, "", safe=False)


def check_refutable(context: Context) -> Iterator[Finding]:
    bindings = [each for each in context.every(Binding) if not _is_plain(each.pattern)]
    known = KnownValues(context) if bindings else None
    unsure = [each for each in bindings if known and not known.fits(each.pattern, each.value)]
    parameters = [each for function in context.every(Fun) for each in function.parameters]
    places = [(each.pattern, "this `let`") for each in unsure]
    places += [(each, "a call") for each in parameters if not _is_plain(each)]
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
        yield REFUTABLE_PATTERN.at(pattern, message)


def _is_plain(pattern: Pattern) -> bool:
    """Whether it is made of names and tuples, the only patterns that take all of their kind."""
    pattern = ungroup_pattern(pattern)
    if not isinstance(pattern, PTuple):
        return isinstance(pattern, PName)
    return False not in [_is_plain(item) for item in pattern.items]


NON_EXHAUSTIVE_MATCH = Rule(
    "non-exhaustive-match",
    "warning",
    "A `match` has no case for some values.",
    "MiniFSharp has no types, so a match counts as exhaustive when it covers every value of the"
    " kinds that its patterns mention: `[]` and `_ :: _` are enough, although a number fits"
    " neither. The fix adds the missing cases, with `0` for you to replace. Where other"
    " brackets complete the match, as `h :: t` for `[h :: t]`, that fix comes first.\n\n"
    "On a huge match the check stops at a work limit, and reports only what it has proved.",
    "minifsharp",
    wrong="fun option ->\n  match option with\n  | Some n -> n",
    right="fun option ->\n  match option with\n  | Some n -> n\n  | None -> 0",
    check=check_matches,
    feature=Form.PATTERN,
)
UNREACHABLE_CASE = Rule(
    "unreachable-case",
    "warning",
    "Earlier cases take every value that this case could.",
    "The first case that fits wins, so particular cases go before general ones. A name in a"
    " pattern takes every value: it is never compared with an earlier binding.\n\n"
    "Values of every kind count, so after `true` and `false` a `_` is still reachable.",
    "minifsharp",
    wrong="fun n ->\n  match n with\n  | _ -> n\n  | 0 -> 1",
    right="fun n ->\n  match n with\n  | 0 -> 1\n  | _ -> n",
)
REFUTABLE_PATTERN = Rule(
    "refutable-pattern",
    "warning",
    "The pattern of a `let` or of a parameter can fail.",
    "Names, and tuples of them, take every value of their kind. Any other pattern leaves some"
    " out, and the run ends with `invalid pattern match` on those. A `match` can say what"
    " happens then.",
    "minifsharp",
    wrong="fun items ->\n  let first :: _ = items in\n  first",
    right="fun items ->\n  match items with\n  | first :: _ -> Some first\n  | [] -> None",
    check=check_refutable,
    feature=Form.PATTERN,
)
