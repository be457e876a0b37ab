"""Every rule. To add one, write its module and list it here."""

from collections.abc import Callable, Collection

from cose212_checker.finding import Finding
from cose212_checker.rules import comma_in_list, course_parser, expectation_mismatch, type_advice
from cose212_checker.rules.context import Context
from cose212_checker.rules.failures import evaluation_limit, run_time_errors
from cose212_checker.rules.names import bindings, free_identifier, functions
from cose212_checker.rules.patterns import match_cases, misplaced_case
from cose212_checker.rules.syntax import foreign_syntax, parse_errors
from cose212_checker.rules.types import type_capture, type_error
from cose212_checker.rules.vetting import vetted
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Outcome
from cose212_parser.languages import Form
from cose212_parser.limits import deep_recursion

# Outputs list the codes in this order, and the checks run in it: of two that see one cause, the
# earlier reports it.
_IN_ORDER = (
    parse_errors.SYNTAX_ERROR,
    parse_errors.KEYWORD_AS_NAME,
    foreign_syntax.FOREIGN_SYNTAX,
    free_identifier.FREE_IDENTIFIER,
    type_error.TYPE_ERROR,
    run_time_errors.INVALID_OPERATION,
    run_time_errors.NOT_A_FUNCTION,
    run_time_errors.NOT_A_BOOLEAN,
    run_time_errors.NOT_A_LIST,
    run_time_errors.NOT_A_BOX,
    run_time_errors.INVALID_PATTERN_MATCH,
    run_time_errors.UNMATCHED_VALUE,
    functions.UNKNOWN_FUNCTION,
    functions.DUPLICATE_FUNCTION,
    expectation_mismatch.EXPECTATION_MISMATCH,
    parse_errors.INPUT_LIMIT,
    match_cases.NON_EXHAUSTIVE_MATCH,
    match_cases.REFUTABLE_PATTERN,
    match_cases.UNREACHABLE_CASE,
    misplaced_case.MISPLACED_CASE,
    bindings.DUPLICATE_BINDING,
    course_parser.COURSE_PARSER,
    type_capture.TYPE_CAPTURE,
    evaluation_limit.EVALUATION_LIMIT,
    bindings.UNUSED_BINDING,
    comma_in_list.COMMA_IN_LIST,
    bindings.SHADOWED_BINDING,
    type_advice.TYPE_ADVICE,
)
RULES = {rule.code: rule for rule in _IN_ORDER}
DEFAULT_CODES = frozenset(rule.code for rule in _IN_ORDER if rule.is_on_by_default)


def check_snippet(
    snippet: Snippet,
    outcome: Outcome | None,
    codes: Collection[str] = DEFAULT_CODES,
    *,
    in_a_hurry: bool = False,
    is_expected: Callable[[Outcome | None], bool] | None = None,
) -> list[Finding]:
    """Everything to report of one program, in its own offsets. `outcome` is None before a run.

    Only hints are left out for not being in `codes`, since other checks tell later ones what
    they have explained.
    """
    errors, findings = snippet.program.errors, []
    with deep_recursion():
        # A typed program that has no type was not run, and `type-error` says why.
        is_untypable = snippet.program.language.typing and outcome and outcome.type is None
        outcome = None if errors or is_untypable else outcome
        context = Context(snippet, outcome, in_a_hurry=in_a_hurry, is_expected=is_expected)
        for rule in _IN_ORDER:
            is_wanted = rule.code in codes or rule.severity != "hint"
            applies = rule.feature is None or context.language.has(rule.feature)
            must_wait = errors and rule.looks_at == "valid_programs"
            if rule.check is None or must_wait or not (is_wanted and applies):
                continue
            for found in rule.check(context):
                if rule.looks_at == "everything" or not context.is_damaged(found.start):
                    findings.append(found)
        if errors and context.language.has(Form.ANNOTATION):
            from cose212_checker.rules.types.annotations import with_fitting_types

            findings = with_fitting_types(context, findings)
        return vetted(context, findings)
