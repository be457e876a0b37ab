"""What `derive`, `desugar`, `step` and `scopes` share."""

from cose212_cli.command_line.program_argument import Source
from cose212_cli.output.code_frame import print_problems
from cose212_cli.terminal.console import Style
from cose212_parser.parsing import parse_program
from cose212_parser.program import Program


def parse_or_report(source: Source) -> Program | None:
    """None once its syntax errors have been shown."""
    program = parse_program(source.text, source.language)
    print_problems(source.name, program.lines, program.errors)
    return None if program.errors else program


def can_show(symbol: str, style: Style) -> bool:
    return bool(symbol.encode(style.encoding, errors="ignore"))
