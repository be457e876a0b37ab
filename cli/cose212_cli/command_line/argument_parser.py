"""The argument parser of both programs, and the options that they share."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from cose212_cli.terminal.console import COULD_NOT, complain


class Parser(argparse.ArgumentParser):
    def __init__(self, name: str, description: str, epilog: str | None = None) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(
            name,
            description=description,
            epilog=epilog,
            formatter_class=_Formatter,
            allow_abbrev=False,
        )

    def add_version(self) -> None:
        self.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version")

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """Parse a command line on which options may stand between the paths."""
        arguments, left_over = self.parse_known_args(words)
        return self.parse_intermixed_args(words) if left_over else arguments

    def error(self, message: str) -> NoReturn:
        complain(self.prog, message)
        print(f"Try `{self.prog} --help`.", file=sys.stderr)
        sys.exit(COULD_NOT)


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # Without a width, argparse imports shutil and three compression modules on each start.
        try:
            columns = os.get_terminal_size().columns or 80
        except OSError:
            columns = 80
        super().__init__(prog, max_help_position=28, width=min(columns, 100) - 2)


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(parser.prog, version())
        parser.exit()


def seconds(text: str) -> float:
    """The type of `--timeout`."""
    try:
        if 0 <= float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds, 0 or more")


def version() -> str:
    from importlib import metadata

    try:
        return metadata.version("cose212-lsp")
    except metadata.PackageNotFoundError:
        return "unknown"


def whole_number(text: str, least: int = 1) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, {least} or more")
    return int(text)
