"""`cose212 desugar`."""

import argparse

from cose212_cli.console import FINE, FOUND_ERRORS, CommandError, complain
from cose212_cli.inputs import add_input_arguments, read_source
from cose212_cli.rendering import print_problems
from cose212_interpreter.derivation.core_source import core_source
from cose212_interpreter.derivation.deriving import CannotDerive
from cose212_parser.parsing import parse_program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)


def execute(arguments: argparse.Namespace) -> int:
    source = read_source(arguments)
    program = parse_program(source.text, source.language)
    if program.errors:
        print_problems(source.name, program.lines, program.errors)
        return FOUND_ERRORS
    try:
        text, warning = core_source(program)
    except CannotDerive as error:
        raise CommandError(f"{source.name}: {error}") from None
    print(text, end="")
    if warning:
        complain("cose212", warning, kind="warning")
    return FINE
