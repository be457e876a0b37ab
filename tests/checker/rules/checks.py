"""Checking a program, and following the fixes that the check offers."""

from cose212_checker.document import Document, FileType
from cose212_checker.options import Options
from cose212_parser.problems import apply_edits

MFS = "minifsharp"
CALL_LIMIT = 20_000


def findings(source, language, evaluate=True, **options):
    options = Options(call_limit=CALL_LIMIT, **options)
    document = Document(source, FileType("program", language), options)
    return document.findings(document.run() if evaluate else None)


def serious(source, language, **options):
    """The errors and warnings."""
    return [found for found in findings(source, language, **options) if found.severity != "hint"]


def only(source, language, **options):
    found = serious(source, language, **options)
    assert len(found) == 1, found
    return found[0]


def places(source, found):
    return [(finding.code, source[finding.start : finding.end]) for finding in found]


def fixed(source, finding, index=0):
    return apply_edits(source, finding.fixes[index].edits)


def settled(source, language):
    """The program after the first fix of the first error or warning, until none has one."""
    for _ in range(50):
        fixable = [finding for finding in serious(source, language) if finding.fixes]
        if not fixable:
            return source
        source = fixed(source, fixable[0])
    raise AssertionError(f"the fixes do not settle: {source!r}")
