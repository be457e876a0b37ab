"""`cose212 desugar`."""

import argparse

from cose212_cli.command_line.program_argument import (
    add_input_arguments,
    parse_or_report,
    read_source,
)
from cose212_cli.terminal.console import FINE, FOUND_ERRORS, CommandError, complain
from cose212_interpreter.drawing.core_source import core_source
from cose212_interpreter.semantics.derivation import CannotDerive

add_arguments = add_input_arguments


def execute(arguments: argparse.Namespace) -> int:
    source = read_source(arguments)
    if (program := parse_or_report(source)) is None:
        return FOUND_ERRORS
    try:
        text, warning = core_source(program)
    except CannotDerive as error:
        raise CommandError(f"{source.name}: {error}") from None
    print(text, end="")
    if warning:
        complain("cose212", warning, kind="warning")
    return FINE
