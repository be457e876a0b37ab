"""`cose212`: hands the command line to one of the modules in `commands`."""

import sys
import textwrap
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from cose212_cli.command_line.argument_parser import Parser
from cose212_cli.terminal.console import run_command, within_memory
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import listed

_COMMANDS = {
    "lsp": "Start the language server, for an editor.",
    "run": "Run programs and print their values.",
    "format": "Lay programs out in the standard style.",
    "derive": "Show the big-step derivation of a program.",
    "desugar": "Print a program with only the core forms of its language.",
    "step": "Show the small-step reduction of a program.",
    "scopes": "List each name of a program as binding, bound or free.",
    "explain": "Explain the code of a finding, with examples.",
}
# The others see to a lack of memory themselves, and go on to their next file.
_ON_ONE_PROGRAM = ("derive", "desugar", "step", "scopes")


def main(words: Sequence[str] | None = None) -> int:
    return run_command("cose212", lambda: _dispatch(sys.argv[1:] if words is None else words))


def _dispatch(words: Sequence[str]) -> int:
    name = words[0] if words and words[0] in _COMMANDS else _choose_command(words[:1])
    command = import_module(f"cose212_cli.commands.{name}")
    parser = Parser(f"cose212 {name}", _COMMANDS[name])
    command.add_arguments(parser)
    execute = partial(command.execute, parser.read(_with_source_attached(words[1:])))
    status: int = within_memory(execute, "this program") if name in _ON_ONE_PROGRAM else execute()
    return status


def _choose_command(words: Sequence[str]) -> str:
    """Answers `--help` and `--version`, and refuses what is no command."""
    listing = "\n".join(f"  {name:<9} {summary}" for name, summary in _COMMANDS.items())
    purpose = f"Tools for {listed([each.name for each in LANGUAGES.values()])}."
    parser = Parser(
        "cose212",
        f"{textwrap.fill(purpose, 78)}\n\ncommands:\n{listing}",
        "`cose212 COMMAND --help` tells more. To find mistakes in programs, use `lsp-check`.",
    )
    parser.add_version()
    parser.add_argument("command", metavar="COMMAND", choices=_COMMANDS, help="one of the above")
    if not words:
        parser.error(f"name a command: {', '.join(_COMMANDS)}.")
    return str(parser.parse_args(words).command)


def _with_source_attached(words: Sequence[str]) -> list[str]:
    """argparse would take the program in `-e -7/2` for an option, but not in `-e-7/2`."""
    attached: list[str] = []
    for word in words:
        if attached and attached[-1] == "-e" and word.startswith("-") and word != "--":
            attached[-1] += word
        else:
            attached.append(word)
    return attached


if __name__ == "__main__":
    sys.exit(main())
