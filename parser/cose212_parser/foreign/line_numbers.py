"""The line numbers that come along when a listing is copied from a slide."""

from cose212_parser.languages import PRECEDENCE
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit, Fix, Problem
from cose212_parser.tokens import Token


def line_numbers(tokens: list[Token], lines: LineIndex) -> Problem | None:
    """The problem of a listing whose lines all start with consecutive numbers."""
    if tokens[0].kind != "number" or len(tokens[0].text) > 4:
        return None
    edits = []
    expected, last_line = int(tokens[0].text), -1
    numbering = 0
    for index, token in enumerate(tokens[:-1]):
        line = lines.line_of(token.start)
        if line == last_line:
            continue
        if token.text.lstrip("0") != str(expected).lstrip("0"):
            return None
        following = tokens[index + 1]
        if following.kind in PRECEDENCE and numbering == index:
            return None  # no program starts with an operator, so the number is its operand
        has_mark = following.kind in (":", ".") and following.start == token.end
        numbering += 1 + has_mark
        end = following.end if has_mark else token.end
        edits.append(Edit(token.start, end + (lines.text[end : end + 1] in (" ", "\t")), ""))
        expected, last_line = expected + 1, line
    if len(edits) < 2 or numbering == len(tokens) - 1:
        return None
    message = "These lines start with the line numbers of a listing, which are not part of it."
    fix = Fix("Remove the line numbers", False, edits)
    return Problem("foreign-syntax", message, tokens[0].start, tokens[0].end, [fix])
