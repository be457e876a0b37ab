"""One finding for each mistake that makes a program ill typed."""

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.rule import Rule
from cose212_interpreter.semantics.typing.checking import size_limit


def check_type_errors(context: Context) -> list[Finding]:
    typing = context.snippet.checked_types
    if typing is None:
        return []
    findings = []
    if typing.violations or context.scopes.free:
        from cose212_checker.rules.types.mistakes import report_mistakes

        findings = report_mistakes(context, typing, TYPE_ERROR.code)
    if limit := size_limit(context.program, typing):
        message = f"{limit.kind}: {limit.detail}. The program is not run."
        findings.append(
            Finding("evaluation-limit", "warning", message, limit.node.start, limit.node.end)
        )
    return findings


TYPE_ERROR = Rule(
    "type-error",
    "error",
    "The program breaks a typing rule, so it is not run.",
    "The message starts with the course's name for the error, such as `type mismatch` or"
    " `free identifier`. All of the program is checked, also code that never runs.\n\n"
    "The course stops at the first error. Here each mistake gets one finding: where one annotation"
    " or definition makes several uses fail, the finding stands on it and lists them. In TIFAE it"
    " stands on the expression that most likely is the mistake.\n\n"
    "`cose212 derive --typing` shows the derivation up to the premise that fails, and"
    " `cose212 run --no-type-check` runs the program all the same.",
    "trfae",
    wrong="def isZero(n: Number): Number = n == 0;\nisZero(3)",
    right="def isZero(n: Number): Boolean = n == 0;\nisZero(3)",
    check=check_type_errors,
    looks_at="everything",
)
