"""A comment such as `// cose212: ignore[…]` speaks of one line, so that line must stay one line.

Splitting it would bring a silenced finding back, and joining it to another could silence more.
"""

import re

from cose212_parser.formatter.gaps import Gap
from cose212_parser.program import Program

_IGNORE = re.compile(r"cose212:[ \t]*+ignore\b")


def keep_directed_lines(program: Program, gaps: list[Gap]) -> None:
    lines, tokens = program.lines, program.tokens
    directed = {lines.line_of(each.start) for each in program.comments if _IGNORE.search(each.text)}
    # A comment that has a line to itself speaks of the next line of code.
    for first in {program.token_after(lines.starts[line]) for line in directed}:
        after = program.token_after(lines.line_end(lines.line_of(tokens[first].start)))
        for index in range(first + 1, after):
            gaps[index] = Gap(gaps[index].space)
        for index in (first, after):
            gaps[index] = gaps[index]._replace(always=True)
