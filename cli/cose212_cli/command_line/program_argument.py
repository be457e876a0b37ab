"""`FILE | - | -e SOURCE`, and the language and mode that go with it."""

import argparse
import os
from pathlib import Path
from typing import NamedTuple

from cose212_checker.project.file_types import is_in_another_language
from cose212_cli.discovery.folder_walk import config_for
from cose212_cli.discovery.wildcards import expand_wildcards, is_pattern
from cose212_cli.files.text_file import STDIN, read_file
from cose212_cli.output.code_frame import print_problems
from cose212_cli.terminal.console import CommandError
from cose212_parser.headers import (
    describe_uncovered,
    read_header,
    uncovered_language,
)
from cose212_parser.languages import LANGUAGES, Language, Mode, language_named, language_of_path
from cose212_parser.parsing import parse_program
from cose212_parser.problems import listed
from cose212_parser.program import Program

_OFFERING_DYNAMIC = listed([it.name for it in LANGUAGES.values() if it.offers_dynamic_scoping])
_OFFERING_REFERENCE = listed([it.name for it in LANGUAGES.values() if it.offers_call_by_reference])
INLINE = "<source>"


class Source(NamedTuple):
    name: str
    """Its path as the user gave it, `-`, or `<source>` for `-e`."""
    text: str
    language: Language
    scoping: Mode
    call_limit: int


def add_input_arguments(
    parser: argparse.ArgumentParser, *, several: bool = False, scoping: bool = False
) -> None:
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="*" if several else "?",
        help="a program, or - for standard input",
    )
    parser.add_argument("-e", dest="source", metavar="SOURCE", help="the program itself")
    add_language_argument(parser)
    parser.set_defaults(scoping=None, passing=None)
    if scoping:
        parser.add_argument(
            "--scoping",
            choices=("static", "dynamic"),
            help=f"for {_OFFERING_DYNAMIC} (default: as the header or cose212.toml says, "
            "else static)",
        )
        parser.add_argument(
            "--passing",
            choices=("value", "reference"),
            help=f"of arguments, for {_OFFERING_REFERENCE} (default: as the header or "
            "cose212.toml says, else value)",
        )


def add_language_argument(parser: argparse.ArgumentParser) -> None:
    """`arguments.language` becomes a language's id, or None."""
    parser.add_argument(
        "-l",
        "--language",
        metavar="ID",
        type=_language_id,
        help=f"{', '.join(LANGUAGES)} (default: as a header such as /* RFAE */ or the "
        "extension says)",
    )


def _language_id(name: str) -> str:
    try:
        return language_named(name).id
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def input_names(arguments: argparse.Namespace) -> list[str]:
    """The programs that the command line names, each for `read_source`."""
    given = arguments.files
    files = expand_wildcards([given] if isinstance(given, str) else given or [])
    if arguments.source is not None and files:
        raise CommandError("give either a file or -e SOURCE, not both.")
    if arguments.source is None and not files:
        raise CommandError("give a file, - for standard input, or -e SOURCE.")
    return files or [INLINE]


def read_source(arguments: argparse.Namespace, name: str | None = None) -> Source:
    """One of the `input_names`, by default the only one."""
    if name is None:
        name, *others = input_names(arguments)
        if others:
            raise CommandError(
                f"{arguments.files} matches {len(others) + 1:,} files, such as {name} and "
                f"{others[0]}. This command takes one."
            )
    if is_pattern(name):
        raise CommandError(f"{name}: no file matches this.")
    if arguments.source is None and os.path.isdir(name):  # noqa: PTH112
        raise CommandError(f"{name}: this is a folder. Name a program in it.")
    text = read_file(name).text if arguments.source is None else arguments.source
    language = choose_language(name, text, arguments.language)
    if arguments.scoping == "dynamic" and not language.offers_dynamic_scoping:
        raise CommandError(
            f"{name}: dynamic scoping is for {_OFFERING_DYNAMIC}, not {language.name}."
        )
    if arguments.passing == "reference" and not language.offers_call_by_reference:
        raise CommandError(
            f"{name}: call by reference is for {_OFFERING_REFERENCE}, not {language.name}."
        )
    options = config_for(Path(name)).options
    options = options._replace(scoping=arguments.scoping, passing=arguments.passing)
    return Source(name, text, language, options.mode_of(text, language), options.call_limit)


def choose_language(name: str, text: str, explicit: str | None) -> Language:
    language = LANGUAGES.get(explicit or "") or read_header(text)[0] or language_of_path(name)
    if language is None or (not explicit and is_in_another_language(text, language)):
        raise CommandError(describe_unknown_language(name, text))
    return language


def describe_unknown_language(name: str, text: str) -> str:
    if uncovered := uncovered_language(text):
        return f"{name}: {describe_uncovered(uncovered)}"
    subject = {STDIN: "standard input", INLINE: "this program"}.get(name, name)
    return (
        f"cannot tell the language of {subject}. Give --language (one of {', '.join(LANGUAGES)}), "
        "or start the program with a header such as /* RFAE */."
    )


def parse_or_report(source: Source) -> Program | None:
    """None once its syntax errors have been shown."""
    program = parse_program(source.text, source.language)
    print_problems(source.name, program.lines, program.errors)
    return None if program.errors else program
