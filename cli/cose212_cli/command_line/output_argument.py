"""The format, width and destination of a derivation or a reduction."""

import argparse
import os
import sys
from pathlib import Path

from cose212_cli.command_line.argument_parser import add_timeout_argument, whole_number
from cose212_cli.command_line.program_argument import Source
from cose212_cli.files.text_file import STDIN
from cose212_cli.terminal.console import CommandError, Style, write_content
from cose212_interpreter.drawing.as_html import DEFAULT_HTML_WIDTH
from cose212_interpreter.drawing.as_latex import DEFAULT_LATEX_WIDTH
from cose212_interpreter.drawing.as_text import DEFAULT_TEXT_WIDTH
from cose212_interpreter.drawing.layout import MIN_WIDTH
from cose212_parser.languages import language_of_path

_FORMAT_OF_EXTENSION = {".html": "html", ".htm": "html", ".tex": "latex", ".json": "json"}
_WIDTHS = {
    "text": DEFAULT_TEXT_WIDTH,
    "html": DEFAULT_HTML_WIDTH,
    "latex": DEFAULT_LATEX_WIDTH,
    "json": 1000,
}


def add_output_arguments(parser: argparse.ArgumentParser, *, latex: str, width: str) -> None:
    """`latex` and `width` are the command's own words for their help."""
    parser.add_argument(
        "--output-format",
        choices=tuple(_WIDTHS),
        help=f"html is one self-contained page; latex {latex} (default: as the "
        "extension of --output says, else text)",
    )
    parser.add_argument(
        "--output", metavar="FILE", default=STDIN, help="save it in this file, as UTF-8"
    )
    parser.add_argument(
        "--standalone", action="store_true", help="with latex: a whole document, not a fragment"
    )
    parser.add_argument(
        "--width",
        metavar="N",
        type=lambda text: whole_number(text, MIN_WIDTH),
        help=f"{width} to stay within N characters (default: the terminal's width, "
        f"else {DEFAULT_TEXT_WIDTH}; html {DEFAULT_HTML_WIDTH}, latex {DEFAULT_LATEX_WIDTH})",
    )
    add_timeout_argument(parser, "the run", 60)


class Output:
    def __init__(self, arguments: argparse.Namespace, source: Source) -> None:
        self._path = path = None if arguments.output == STDIN else Path(arguments.output)
        extension = path.suffix.lower() if path else ""
        self.format: str = arguments.output_format or _FORMAT_OF_EXTENSION.get(extension, "text")
        self.standalone: bool = arguments.standalone
        if self.standalone and self.format != "latex":
            raise CommandError("--standalone goes with --output-format latex.")
        both_exist = path and os.path.exists(path) and os.path.exists(source.name)  # noqa: PTH110
        if path and (language_of_path(path.name) or (both_exist and path.samefile(source.name))):
            raise CommandError(f"--output {path} names a program. Choose another name.")
        self.style = style = Style(sys.stdout) if self.format == "text" and not path else None
        """Only for text that goes to standard output."""
        self.width: int = arguments.width or (style and style.width) or _WIDTHS[self.format]
        self.is_ascii = style is not None and not style.can_show("⊢")

    def write(self, text: str) -> None:
        if self.style:
            print(text, end="")
        elif self._path is None:
            write_content(text)
        else:
            try:
                self._path.write_bytes(text.encode())
            except OSError as error:
                raise CommandError(f"{self._path}: cannot be written: {error.strerror}.") from None
