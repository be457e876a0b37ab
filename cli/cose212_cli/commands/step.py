"""`cose212 step`."""

import argparse
import sys
from collections.abc import Iterator

from cose212_cli.command_line.argument_parser import whole_number
from cose212_cli.command_line.program_argument import (
    add_input_arguments,
    parse_or_report,
    read_source,
)
from cose212_cli.terminal.console import FINE, FOUND_ERRORS, CommandError, Style, counted, listed
from cose212_interpreter.drawing.as_text import in_ascii
from cose212_interpreter.limits.budget import Exhausted
from cose212_interpreter.semantics.small_steps import Reduction
from cose212_parser.integers import show_integer
from cose212_parser.languages import LANGUAGES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--max-steps",
        metavar="N",
        type=whole_number,
        default=1000,
        help="show this many steps, then go to the result (default: %(default)s)",
    )


def execute(arguments: argparse.Namespace) -> int:
    source = read_source(arguments)
    if not source.language.has_small_steps:
        names = [each.name for each in LANGUAGES.values() if each.has_small_steps]
        raise CommandError(
            f"only {listed(names)} {'have' if names[1:] else 'has'} small-step rules, and this "
            f"program is {source.language.name}. `cose212 derive` shows its big-step derivation."
        )
    if (program := parse_or_report(source)) is None:
        return FOUND_ERRORS
    style = Style(sys.stdout)
    transcribe = str if style.can_show("→") else in_ascii
    arrow = transcribe("→ ")
    try:
        for number, line in enumerate(_lines(Reduction(program), arguments.max_steps, style)):
            print((arrow if number else " " * len(arrow)) + transcribe(line))
    except Exhausted as exhausted:
        print(f"evaluation limit: stopped after {exhausted}")
        return FOUND_ERRORS
    return FINE


def _lines(reduction: Reduction, max_steps: int, style: Style) -> Iterator[str]:
    steps = 0
    while reduction.result is None:
        if steps < max_steps:
            before, redex, after = reduction.show()
            yield before + style.paint("hint", f"[{redex}]") + after
        reduction.step()
        steps += 1
    if steps > max_steps:
        yield f"… ({counted(steps - max_steps, 'step')} not shown; `--max-steps N` shows more)"
    yield show_integer(reduction.result)
