"""Programs with carets under each expected error, followed by words of its message.

val x = 1 x
        ^ Expected `;`
"""

import re
from textwrap import dedent

from cose212_checker import check
from cose212_parser import parse
from cose212_parser.problems import apply_edits


def read_carets(picture):
    source, expected, line_start = "", [], 0
    for line in dedent(picture).strip("\n").split("\n"):
        if marks := re.fullmatch(r"( *)(\^+) (.*)", line):
            expected.append((line_start + marks.start(2), line_start + marks.end(2), marks[3]))
        else:
            line_start = len(source)
            source += line + "\n"
    return source, expected


def assert_errors(language, picture):
    """The checker's errors, so that a false free identifier fails the test too."""
    source, expected = read_carets(picture)
    errors = [
        found for found in check(source, language, evaluate=False) if found.severity == "error"
    ]
    assert [(error.start, error.end) for error in errors] == [span[:2] for span in expected], errors
    for error, (_, _, words) in zip(errors, expected, strict=True):
        assert words in f"{error.code}: {error.message}"


def mended(source, language):
    """The text after the first fix of each syntax error, one at a time."""
    for _ in range(20):
        fixes = [error.fixes[0] for error in parse(source, language).errors if error.fixes]
        if not fixes:
            return source
        source = apply_edits(source, fixes[0].edits)
    raise AssertionError(f"the fixes do not settle: {source!r}")
