"""`lsp-check`: from its command line to a batch of files to check."""

import argparse
import os
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path

from cose212_checker.options import codes_named, narrow_codes
from cose212_cli.batch.driver import NAME, Batch
from cose212_cli.batch.file_check import Task, may_hold_programs
from cose212_cli.command_line.argument_parser import Parser, whole_number
from cose212_cli.command_line.program_argument import add_language_argument
from cose212_cli.discovery.folder_walk import find_files
from cose212_cli.output.formats import FORMATS
from cose212_cli.terminal.console import run_command
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import listed

_DESCRIPTION = (
    f"Find the mistakes in {listed([each.name for each in LANGUAGES.values()])} programs, also "
    "inside Markdown and the course's Scala assignments."
)
_EPILOG = """\
exit status: 0 fine, 1 errors found, 2 could not do what was asked.

Settings come from the nearest cose212.toml. `cose212 explain CODE` explains a
finding, and the comment `// cose212: ignore[CODE]` silences it for a line."""


def main(words: Sequence[str] | None = None) -> int:
    return run_command(NAME, lambda: _execute(_parser().read(words)))


def _parser() -> Parser:
    parser = Parser(NAME, textwrap.fill(_DESCRIPTION, 78), _EPILOG)
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="*", help="a file, a folder, or - for stdin (default: .)")
    add_language_argument(parser)
    add(
        "--output-format",
        metavar="FORMAT",
        choices=FORMATS,
        default="full",
        help=f"{', '.join(FORMATS)} (default: full)",
    )
    add("--fix", action="store_true", help="apply the safe fixes, and report what is left")
    add("--unsafe-fixes", action="store_true", help="with --fix or --diff: also those that guess")
    add("--diff", action="store_true", help="print the fixes as a diff, and change no file")
    add("--no-eval", action="store_true", help="do not run the programs")
    add("--strict", action="store_true", help="let warnings fail the check too")
    for option, purpose in (("--select", "report only"), ("--ignore", "do not report")):
        explanation = f"{purpose} these codes, with commas between"
        add(option, metavar="CODES", type=_codes, action="extend", help=explanation)
    add("--jobs", metavar="N", type=whole_number, help="use N processes (default: as many as help)")
    parser.add_version()
    return parser


def _codes(listing: str) -> frozenset[str]:
    try:
        codes = codes_named(listing.replace(",", " ").split())
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if not codes:
        raise argparse.ArgumentTypeError("name at least one code, or `all`.")
    return codes


def _execute(arguments: argparse.Namespace) -> int:
    files, problems = find_files(arguments.paths, may_hold_programs)
    if os.environ.get("PRE_COMMIT"):
        # pre-commit names every changed file, which is not the user asking for each.
        included = (file for file in files if not file.config.excludes(Path(file.name)))
        files = [file._replace(is_named=False) for file in included]
    select = None if arguments.select is None else frozenset(arguments.select)
    ignore = frozenset(arguments.ignore or ())
    tasks = [
        Task(
            file.name,
            file.is_named,
            arguments.language,
            narrow_codes(file.config.options, select, ignore),
            evaluate=not arguments.no_eval,
            fix=arguments.fix or arguments.diff,
            unsafe=arguments.unsafe_fixes,
            shows_every_hint=select is not None,
        )
        for file in files
    ]
    batch = Batch(tasks, arguments)
    for problem in problems:
        batch.complain(problem)
    return batch.run()


if __name__ == "__main__":
    sys.exit(main())
