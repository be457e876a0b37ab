"""The rules, and the order in which they look at one program.

Modules that only a mistake needs are imported when there is one, since start-up time counts.
"""

from cose212_checker.finding import Finding, finding_of
from cose212_checker.options import Options
from cose212_checker.rules.bindings import check_duplicates, check_shadowing, check_unused
from cose212_checker.rules.context import Context
from cose212_checker.rules.course_parser import check_course_parser
from cose212_checker.rules.literals import Literals
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Failure, Outcome
from cose212_parser.limits import deep_recursion
from cose212_parser.problems import Problem


def check_snippet(snippet: Snippet, outcome: Outcome | None, options: Options) -> list[Finding]:
    """Everything to report of one program, in its own offsets. `outcome` is None before a run."""
    errors = snippet.program.errors
    failure = outcome.failure if outcome and not errors else None
    with deep_recursion():
        context = Context(snippet)
        problems = _syntax_errors(context) + _free_names(context, failure)
        findings = [finding_of(problem) for problem in problems]
        literals = Literals(context)
        inferred = _failures(context, literals, failure)
        inferred += [finding_of(problem) for problem in _doubtful_code(context, literals, options)]
        findings += [finding for finding in inferred if not context.is_damaged(finding.start)]
        return _vetted(context, findings + _divisions(context))


def _vetted(context: Context, findings: list[Finding]) -> list[Finding]:
    if not any(finding.fixes for finding in findings):
        return findings
    from cose212_checker.rules.vetting import vetted

    return vetted(context, findings)


def _syntax_errors(context: Context) -> list[Problem]:
    if not (context.program.errors and context.scopes.free):
        return context.program.errors
    from cose212_checker.rules.empty_parameters import offer_parameters

    return offer_parameters(context)


def _divisions(context: Context) -> list[Finding]:
    program = context.program
    if program.errors or not program.comments or "/" not in context.language.operators:
        return []
    from cose212_checker.rules.divisions import check_divisions

    return check_divisions(context)


def _free_names(context: Context, failure: Failure | None) -> list[Problem]:
    if not context.scopes.free and not (failure and failure.kind == "free identifier"):
        return []
    from cose212_checker.rules.free_names import check_free_names

    return check_free_names(context, failure)


def _failures(context: Context, literals: Literals, failure: Failure | None) -> list[Finding]:
    faults = literals.faults()
    if not faults and failure is None:
        return []
    from cose212_checker.rules.failures import report_failures

    return report_failures(context, literals, failure, faults)


def _doubtful_code(context: Context, literals: Literals, options: Options) -> list[Problem]:
    problems = check_course_parser(context)
    if context.is_fsharp:
        from cose212_checker.rules.comma_lists import check_comma_lists
        from cose212_checker.rules.patterns import check_patterns

        problems += check_patterns(context, literals)
        problems += check_duplicates(context) + check_comma_lists(context)
    # A syntax error anywhere may have hidden a use, or moved the end of a scope.
    if not context.program.errors:
        if "unused-binding" in options.codes:
            problems += check_unused(context)
        if "shadowed-binding" in options.codes:
            problems += check_shadowing(context)
    return problems
