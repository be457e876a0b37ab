"""`cose212 format`."""

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Literal

from cose212_checker.project.file_types import HOST_EXTENSIONS
from cose212_cli.command_line.program_argument import add_language_argument, choose_language
from cose212_cli.discovery.folder_walk import find_files
from cose212_cli.files.text_file import STDIN, print_diff, print_like, read_file, rewrite_file
from cose212_cli.output.code_frame import print_problems
from cose212_cli.terminal import console
from cose212_cli.terminal.console import CommandError, attempt, complain, counted, harmless
from cose212_parser.formatter import format_program
from cose212_parser.languages import language_of_path
from cose212_parser.parsing import parse_program

_Result = Literal["changed", "unchanged", "broken", "failed"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        metavar="PATH",
        nargs="*",
        help="a program, a folder, or - for standard input (default: the current folder)",
    )
    add_language_argument(parser)
    parser.add_argument(
        "--check", action="store_true", help="write nothing; name the files that would change"
    )
    parser.add_argument("--diff", action="store_true", help="write nothing; show what would change")


def execute(arguments: argparse.Namespace) -> int:
    files, problems = find_files(arguments.paths, lambda name: language_of_path(name) is not None)
    for problem in problems:
        complain("cose212", problem)
    if not files and not problems:
        complain("cose212", "found no program to format.", kind="warning")
    results = Counter[_Result]()
    for file in files:
        results[attempt(partial(_format_file, file.name, arguments), file.name) or "failed"] += 1
    only_looks = arguments.check or arguments.diff
    if arguments.paths != [STDIN] and (summary := _summary(results, only_looks)):
        print(summary, file=sys.stderr)
    if problems or results["failed"]:
        return console.COULD_NOT
    fails = results["broken"] or (only_looks and results["changed"])
    return console.FOUND_ERRORS if fails else console.FINE


def _format_file(name: str, arguments: argparse.Namespace) -> _Result:
    if host := HOST_EXTENSIONS.get(Path(name).suffix.lower()):
        raise CommandError(f"{name}: this is {host.title()}. Only whole programs are formatted.")
    file = read_file(name)
    program = parse_program(file.text, choose_language(name, file.text, arguments.language))
    print_problems(name, program.lines, program.errors)
    text = format_program(program)
    is_changed = text != file.text
    if arguments.diff:
        print_diff(file, text)
    elif arguments.check:
        if is_changed:
            print(f"Would reformat {'standard input' if name == STDIN else harmless(name)}")
    elif name == STDIN:
        # Also when it is broken: an editor puts this output in place of its buffer.
        print_like(file, text)
    elif is_changed:
        rewrite_file(file, text)
    if program.errors:
        return "broken"
    return "changed" if is_changed else "unchanged"


def _summary(results: Counter[_Result], only_looks: bool) -> str:
    endings: dict[_Result, str] = {
        "changed": "would be reformatted" if only_looks else "reformatted",
        "unchanged": "already formatted",
        "broken": "left alone because of syntax errors",
    }
    parts = [
        f"{counted(results[result], 'file')} {ending}"
        for result, ending in endings.items()
        if results[result]
    ]
    return ", ".join(parts) + "." if parts else ""
