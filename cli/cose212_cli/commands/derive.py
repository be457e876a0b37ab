"""`cose212 derive`."""

import argparse

from cose212_cli.command_line.argument_parser import whole_number
from cose212_cli.command_line.output_argument import Output, add_output_arguments
from cose212_cli.command_line.program_argument import (
    Source,
    add_input_arguments,
    parse_or_report,
    read_source,
)
from cose212_cli.commands.step import show_reduction
from cose212_cli.terminal.console import (
    FINE,
    FOUND_ERRORS,
    CommandError,
    complain,
)
from cose212_interpreter.drawing.as_html import as_html
from cose212_interpreter.drawing.as_json import as_json
from cose212_interpreter.drawing.as_latex import as_latex
from cose212_interpreter.drawing.as_text import as_text
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import (
    DEFAULT_MAX_JUDGMENTS,
    CannotDerive,
    Derivation,
    derive,
    type_error_of,
)
from cose212_interpreter.semantics.reduction import DEFAULT_MAX_STEPS
from cose212_interpreter.semantics.typing_derivation import TypingDerivation, derive_type
from cose212_parser.program import Program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, scoping=True)
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument(
        "--typing", action="store_true", help="the typing derivation, in a typed language"
    )
    kind.add_argument(
        "--no-type-check", action="store_true", help="derive the run of an ill-typed program too"
    )
    parser.add_argument(
        "--keep-val", action="store_true", help="give `val` a rule, instead of desugaring it"
    )
    parser.add_argument(
        "--max-judgments",
        metavar="N",
        type=whole_number,
        default=DEFAULT_MAX_JUDGMENTS,
        help="cut a derivation that has more (default: %(default)s)",
    )
    add_output_arguments(parser, latex="uses the package ebproof", width="draw premises apart")


def execute(arguments: argparse.Namespace) -> int:
    source = read_source(arguments)
    output = Output(arguments, source)
    if not (source.language.has_big_steps or arguments.typing):
        words = "has no big-step rules, so this is its reduction, as `cose212 step` shows it."
        complain("cose212", f"{source.language.name} {words}", kind="note")
        return show_reduction(source, output, arguments.timeout, DEFAULT_MAX_STEPS)
    if (program := parse_or_report(source)) is None:
        return FOUND_ERRORS
    if not (arguments.typing or arguments.no_type_check) and (error := type_error_of(program)):
        complain(
            "cose212",
            f"{source.name}:{program.line_number(error.node.start)}: {error.kind}: {error.detail}. "
            "--typing shows the premise that fails, and --no-type-check the run.",
        )
        return FOUND_ERRORS
    try:
        derivation = _derivation(program, source, arguments)
    except CannotDerive as reason:
        raise CommandError(f"{source.name}: {reason}") from None
    output.write(_drawn(derivation, output))
    return FOUND_ERRORS if derivation.failure else FINE


def _derivation(
    program: Program, source: Source, arguments: argparse.Namespace
) -> Derivation | TypingDerivation:
    limits, most = Limits(source.call_limit, arguments.timeout or None), arguments.max_judgments
    if arguments.typing:
        return derive_type(program, limits, max_judgments=most)
    return derive(program, source.scoping, limits, keep_val=arguments.keep_val, max_judgments=most)


def _drawn(derivation: Derivation | TypingDerivation, output: Output) -> str:
    if output.format == "json":
        return as_json(derivation)
    figure = figure_of(derivation)
    if output.format == "text":
        return as_text(figure, output.width, ascii_only=output.is_ascii)
    if output.format == "html":
        return as_html(figure, output.width)
    return as_latex(figure, output.width, standalone=output.standalone)
