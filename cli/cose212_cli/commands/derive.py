"""`cose212 derive`."""

import argparse
import os
import sys
from pathlib import Path

from cose212_cli.command_line.argument_parser import add_timeout_argument, whole_number
from cose212_cli.command_line.program_argument import (
    Source,
    add_input_arguments,
    parse_or_report,
    read_source,
)
from cose212_cli.files.text_file import STDIN
from cose212_cli.terminal.console import (
    FINE,
    FOUND_ERRORS,
    CommandError,
    Style,
    complain,
    write_content,
)
from cose212_interpreter.drawing.as_html import DEFAULT_HTML_WIDTH, as_html
from cose212_interpreter.drawing.as_json import as_json
from cose212_interpreter.drawing.as_latex import DEFAULT_LATEX_WIDTH, as_latex
from cose212_interpreter.drawing.as_text import DEFAULT_TEXT_WIDTH, as_text
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.drawing.layout import MIN_WIDTH
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import (
    DEFAULT_MAX_JUDGMENTS,
    CannotDerive,
    Derivation,
    derive,
    type_error_of,
)
from cose212_interpreter.semantics.typing_derivation import TypingDerivation, derive_type
from cose212_parser.languages import language_of_path
from cose212_parser.program import Program

_FORMAT_OF_EXTENSION = {".html": "html", ".htm": "html", ".tex": "latex", ".json": "json"}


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
        "--output-format",
        choices=("text", "html", "latex", "json"),
        help="html is one self-contained page; latex uses the package ebproof (default: as the "
        "extension of --output says, else text)",
    )
    parser.add_argument(
        "--output", metavar="FILE", default=STDIN, help="save it in this file, as UTF-8"
    )
    parser.add_argument(
        "--standalone", action="store_true", help="with latex: a whole document, not a fragment"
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
    parser.add_argument(
        "--width",
        metavar="N",
        type=lambda text: whole_number(text, MIN_WIDTH),
        help="draw premises apart to stay within N characters (default: the terminal's width, "
        f"else {DEFAULT_TEXT_WIDTH}; html {DEFAULT_HTML_WIDTH}, latex {DEFAULT_LATEX_WIDTH})",
    )
    add_timeout_argument(parser, "the run", 60)


def execute(arguments: argparse.Namespace) -> int:
    output = None if arguments.output == STDIN else Path(arguments.output)
    extension = output.suffix.lower() if output else ""
    arguments.output_format = arguments.output_format or _FORMAT_OF_EXTENSION.get(extension, "text")
    if arguments.standalone and arguments.output_format != "latex":
        raise CommandError("--standalone goes with --output-format latex.")
    source = read_source(arguments)
    both_exist = output and os.path.exists(output) and os.path.exists(source.name)  # noqa: PTH110
    if output and (language_of_path(output.name) or (both_exist and output.samefile(source.name))):
        raise CommandError(f"--output {output} names a program. Choose another name.")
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
    if output:
        _save(output, _as_file(derivation, arguments))
    elif arguments.output_format == "text":
        style = Style(sys.stdout)
        width = arguments.width or style.width or DEFAULT_TEXT_WIDTH
        print(as_text(figure_of(derivation), width, ascii_only=not style.can_show("⊢")), end="")
    else:
        write_content(_as_file(derivation, arguments))
    return FOUND_ERRORS if derivation.failure else FINE


def _derivation(
    program: Program, source: Source, arguments: argparse.Namespace
) -> Derivation | TypingDerivation:
    limits, most = Limits(source.call_limit, arguments.timeout or None), arguments.max_judgments
    if arguments.typing:
        return derive_type(program, limits, max_judgments=most)
    return derive(program, source.scoping, limits, keep_val=arguments.keep_val, max_judgments=most)


def _save(path: Path, text: str) -> None:
    try:
        path.write_bytes(text.encode())
    except OSError as error:
        raise CommandError(f"{path}: cannot be written: {error.strerror}.") from None


def _as_file(derivation: Derivation | TypingDerivation, arguments: argparse.Namespace) -> str:
    if arguments.output_format == "json":
        return as_json(derivation)
    figure = figure_of(derivation)
    if arguments.output_format == "text":
        return as_text(figure, arguments.width or DEFAULT_TEXT_WIDTH, ascii_only=False)
    if arguments.output_format == "html":
        return as_html(figure, arguments.width or DEFAULT_HTML_WIDTH)
    return as_latex(figure, arguments.width or DEFAULT_LATEX_WIDTH, standalone=arguments.standalone)
