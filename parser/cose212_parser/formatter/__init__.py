"""The formatter. It changes only the white space between tokens, so brackets always stay.

`rules` reads the tree and says where a line may break, `directives` overrules it for a few lines,
`trivia` finds the comments and blank lines between the tokens, and `printer` chooses the breaks
that keep lines within 80 columns. `indentation` applies the rules to a line that is being typed.
"""

from cose212_parser.formatter.directives import keep_directed_lines
from cose212_parser.formatter.printer import Printer
from cose212_parser.formatter.rules import Rules
from cose212_parser.formatter.trivia import read_trivia
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program


def format_program(program: Program) -> str:
    """The program's text, laid out. With a syntax error, the text as it is."""
    if program.errors:
        return program.text
    with deep_recursion():
        text = _lay_out(program)
    mark = "\ufeff" if program.text.startswith("\ufeff") else ""
    return mark + text.replace("\n", program.lines.newline)


def _lay_out(program: Program) -> str:
    trivia = read_trivia(program)
    gaps = Rules(program, trivia).gaps
    keep_directed_lines(program, gaps)
    return Printer(program.tokens, gaps, trivia).text()
