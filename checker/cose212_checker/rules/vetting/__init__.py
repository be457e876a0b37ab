"""What every fix passes through, so that no rule has to see to it.

No fix loses a comment, unless it is unsafe. No safe fix adds a syntax error.
"""

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.vetting.comments import keeping_comments
from cose212_checker.rules.vetting.reparsing import harmful_fixes


def vetted(context: Context, findings: list[Finding]) -> list[Finding]:
    offers = [[keeping_comments(context.program, fix) for fix in each.fixes] for each in findings]
    for_trial = [fix for fixes in offers for fix in fixes if fix.safe]
    demoted = {id(fix): fix._replace(safe=False) for fix in harmful_fixes(context, for_trial)}
    return [
        found._replace(fixes=[demoted.get(id(fix), fix) for fix in fixes]) if fixes else found
        for found, fixes in zip(findings, offers, strict=True)
    ]
