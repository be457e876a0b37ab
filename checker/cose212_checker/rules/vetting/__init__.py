"""What every fix passes through, so that no rule has to see to it.

No fix loses a comment, unless it is unsafe. No safe fix adds a syntax error.
"""

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.vetting.comments import keeping_comments
from cose212_checker.rules.vetting.reparsing import harmful_fixes


def vetted(context: Context, findings: list[Finding]) -> list[Finding]:
    program = context.program
    if program.comments:
        findings = [
            found._replace(fixes=[keeping_comments(program, fix) for fix in found.fixes])
            if found.fixes
            else found
            for found in findings
        ]
    safe = [fix for found in findings for fix in found.fixes if fix.safe]
    harmful = {id(fix) for fix in harmful_fixes(context, safe)}
    if not harmful:
        return findings
    return [
        found._replace(
            fixes=[fix._replace(safe=False) if id(fix) in harmful else fix for fix in found.fixes]
        )
        for found in findings
    ]
