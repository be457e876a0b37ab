"""The syntax of the course's other languages, on all of their cases."""

import pytest

from cose212_parser import parse
from cose212_parser.foreign.grammars import extended_parser
from cose212_parser.formatter import format_program
from cose212_parser.tree import walk
from support import load_cases

CASES = load_cases("untyped") + load_cases("typed")


def shape(root):
    return [type(node) for node in walk(root)]


@pytest.mark.parametrize("language", sorted({case["language"] for case in CASES}))
def test_both_grammars_and_the_formatter_agree_with_the_course(language):
    for case in [case for case in CASES if case["language"] == language]:
        program = parse(case["source"], language)
        assert bool(program.errors) == (case.get("error") == "parse error"), case
        if program.errors:
            continue
        extended = extended_parser(program, program.tokens)
        assert (shape(extended.program()), extended.errors) == (shape(program.root), []), case
        formatted = parse(format_program(program), language)
        assert (shape(formatted.root), formatted.errors) == (shape(program.root), []), case
        assert format_program(formatted) == formatted.text, case
