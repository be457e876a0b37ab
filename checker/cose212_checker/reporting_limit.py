"""How many findings of one file are worth showing."""

from collections.abc import Sequence

from cose212_checker.finding import URGENCY, Finding

MOST_FINDINGS = 100


def first_hundred(findings: Sequence[Finding]) -> tuple[list[Finding], int]:
    """Those to show, in their order, and how many there are in all.

    Errors get their places first and hints last, so that no hint hides an error.
    """
    by_urgency = sorted(range(len(findings)), key=lambda index: URGENCY[findings[index].severity])
    return [findings[index] for index in sorted(by_urgency[:MOST_FINDINGS])], len(findings)
