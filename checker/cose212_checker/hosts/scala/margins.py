"""`.stripMargin` takes a `|` from the start of each line, even the one that opens a case."""

import re

from cose212_checker.finding import Finding
from cose212_checker.hosts.scala.assembly import Assembly
from cose212_parser.languages import Form
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, Fix, apply_edits
from cose212_parser.program import Program

_CASE = re.compile(r"[ \t]*+((?:(?!\b(?:fun|for|match)\b)[^|=\r\n])+?)[ \t]*+->")


def eaten_bars(program: Program, assembly: Assembly) -> Finding | None:
    """One finding in place of the syntax errors, if the lost bars are their cause."""
    if not program.errors or not program.language.has(Form.PATTERN):
        return None
    cases = [
        case
        for piece, start in zip(assembly.pieces, assembly.starts, strict=True)
        if piece.follows_bar and (case := _CASE.match(program.text, start))
    ]
    if not cases:
        return None
    edits = [Edit(case.start(), case.start(), "|") for case in cases]
    left = parse_program(apply_edits(program.text, edits), program.language).errors
    if left and left[0].start - len(edits) <= program.errors[0].start:
        return None
    which = "this case" if len(cases) == 1 else f"each of {len(cases)} cases, from this one on"
    message = (
        f"`.stripMargin` has eaten the `|` of {which}. It takes the first `|` of a line for the"
        " margin, so a case needs a second one, as in `|| [] -> 0`. Or do without `.stripMargin`."
    )
    fix = Fix("Give each case a second `|`", not left, edits)
    return Finding("syntax-error", "error", message, *cases[0].span(1), [fix])
