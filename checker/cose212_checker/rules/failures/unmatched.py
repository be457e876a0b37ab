"""Why no case of a `match` took a value, where the fault lies with the cases."""

from collections.abc import Iterator

from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import KIND_OF_FORM, Fault
from cose212_checker.rules.patterns.coverage import coverage_of
from cose212_checker.rules.patterns.match_cases import add_cases, describe_missing, swallowed_cases
from cose212_checker.rules.patterns.misplaced_case import Misplaced, find_misplaced
from cose212_checker.rules.patterns.wrong_brackets import explain_slip
from cose212_checker.rules.rule import Advice
from cose212_checker.rules.trials.candidate import Candidate
from cose212_parser.tree import Match, ungroup_pattern


def misread_cases(context: Context, match: Match, fault: Fault) -> Iterator[Candidate]:
    """What the checks of patterns suspect: cases that an inner `match` took, or wrong brackets."""
    slip = explain_slip(context, match, fault.value)
    for advice in filter(
        None, [misplaced_cases(context, match), swallowed_cases(context, match), slip]
    ):
        yield from (Candidate(fix.title, fix.edits, match, advice.text) for fix in advice.fixes)


def misplaced_cases(context: Context, match: Match) -> Advice | None:
    misplaced = context.shared(_misplaced_by_outer_match).get(match)
    if misplaced is None:
        return None
    text = f"The case on line {context.line(misplaced.case)} belongs to the inner `match`"
    text += f" on line {context.line(misplaced.inner)}, which takes all that follow it."
    return Advice(text, [misplaced.fix])


def _misplaced_by_outer_match(context: Context) -> dict[Match, Misplaced]:
    return {misplaced.outer: misplaced for misplaced in find_misplaced(context)}


def missing_cases(context: Context, match: Match, fault: Fault) -> Advice | None:
    """None for a value of another kind: a case for it would hide where the value comes from."""
    if misplaced := misplaced_cases(context, match):
        return Advice(misplaced.text)
    patterns = [case.pattern for case in match.cases]
    kinds = {KIND_OF_FORM.get(type(ungroup_pattern(pattern))) for pattern in patterns}
    if fault.culprit_kind in kinds and (coverage := coverage_of(patterns)).missing:
        text = f"It lacks {describe_missing(coverage)}."
        return Advice(text, [add_cases(context, match, coverage)])
    return None
