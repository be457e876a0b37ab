"""The argument parser of both programs, and the options that they share."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NoReturn

from cose212_cli.terminal.console import COULD_NOT, complain
from cose212_parser import __version__


class Parser(argparse.ArgumentParser):
    def __init__(self, name: str, description: str, epilog: str | None = None) -> None:
        # Without a width, argparse imports shutil and three compression modules on each start.
        columns = 0
        with suppress(OSError):
            columns = os.get_terminal_size().columns
        width = min(columns or 80, 100) - 2
        layout = partial(argparse.RawDescriptionHelpFormatter, max_help_position=28, width=width)
        # An abbreviation that works today would break when an option is added.
        super().__init__(name, formatter_class=layout, allow_abbrev=False)
        self.description, self.epilog = description, epilog

    def add_version(self) -> None:
        version = f"{self.prog} {__version__}"
        self.add_argument("--version", action="version", version=version, help="show the version")

    def read(self, words: Sequence[str] | None) -> argparse.Namespace:
        """Parse a command line on which options may stand between the paths."""
        arguments, left_over = self.parse_known_args(words)
        return self.parse_intermixed_args(words) if left_over else arguments

    def error(self, message: str) -> NoReturn:
        complain(self.prog, message)
        print(f"Try `{self.prog} --help`.", file=sys.stderr)
        sys.exit(COULD_NOT)


def add_timeout_argument(parser: argparse.ArgumentParser, subject: str, default: int) -> None:
    explanation = f"stop {subject} after this many seconds; 0 for never (default: {default})"
    parser.add_argument("--timeout", metavar="S", type=_seconds, default=default, help=explanation)


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) < float("inf"):
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")


def whole_number(text: str, least: int = 1) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, {least} or more")
    return int(text)
