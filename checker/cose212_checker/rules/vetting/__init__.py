"""What every fix passes through, so that no rule has to see to it.

No fix loses a comment, unless it is unsafe. No safe fix adds a syntax error, and a guess at what
a syntax error lacks is dropped if it leaves more of them.
"""

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.vetting.comments import keeping_comments
from cose212_checker.rules.vetting.reparsing import harmful_fixes, wrong_guesses
from cose212_checker.rules.vetting.separators import keeping_definitions_apart
from cose212_parser.problems import Fix


def vetted(context: Context, findings: list[Finding]) -> list[Finding]:
    def mended(fix: Fix) -> Fix:
        return keeping_comments(context.program, keeping_definitions_apart(context, fix))

    offers = [list(map(mended, each.fixes)) for each in findings]
    safe = [fix for fixes in offers for fix in fixes if fix.safe]
    guesses = [
        fix
        for found, fixes in zip(findings, offers, strict=True)
        for fix in fixes
        if found.code == "syntax-error" and not fix.safe
    ]
    demoted = {id(fix): fix._replace(safe=False) for fix in harmful_fixes(context, safe)}
    dropped = {id(fix) for fix in wrong_guesses(context, guesses)}

    def kept(fixes: list[Fix]) -> list[Fix]:
        return [demoted.get(id(fix), fix) for fix in fixes if id(fix) not in dropped]

    return [
        found._replace(fixes=kept(fixes)) if fixes else found
        for found, fixes in zip(findings, offers, strict=True)
    ]
