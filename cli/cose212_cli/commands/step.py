"""`cose212 step`."""

import argparse
from collections.abc import Iterator

from cose212_cli.command_line.argument_parser import whole_number
from cose212_cli.command_line.output_argument import Output, add_output_arguments
from cose212_cli.command_line.program_argument import (
    Source,
    add_input_arguments,
    parse_or_report,
    read_source,
)
from cose212_cli.terminal.console import FINE, FOUND_ERRORS, CommandError, Style, counted
from cose212_interpreter.drawing.as_text import in_ascii
from cose212_interpreter.drawing.reduction.formats import draw
from cose212_interpreter.drawing.reduction.table import table_of
from cose212_interpreter.limits.budget import Exhausted
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.reduction import DEFAULT_MAX_STEPS
from cose212_interpreter.semantics.small_steps import Reduction
from cose212_parser.integers import show_integer
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import listed
from cose212_parser.program import Program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--max-steps",
        metavar="N",
        type=whole_number,
        default=DEFAULT_MAX_STEPS,
        help="show this many steps, then go to the result (default: %(default)s)",
    )
    add_output_arguments(parser, latex="is an array of states", width="name long parts")


def execute(arguments: argparse.Namespace) -> int:
    source = read_source(arguments)
    if not source.language.has_small_steps:
        names = [each.name for each in LANGUAGES.values() if each.has_small_steps]
        raise CommandError(
            f"only {listed(names)} {'have' if names[1:] else 'has'} small-step rules, and this "
            f"program is {source.language.name}. `cose212 derive` shows its big-step derivation."
        )
    return show_reduction(source, Output(arguments, source), arguments.timeout, arguments.max_steps)


def show_reduction(source: Source, output: Output, timeout: float, max_steps: int) -> int:
    if (program := parse_or_report(source)) is None:
        return FOUND_ERRORS
    if program.language.has_big_steps and output.format == "text":
        return _write_expressions(program, output, max_steps)
    limits, width = Limits(source.call_limit, timeout or None), output.width
    # In ASCII, `σ₀ ⊢` is `env#0 |-`.
    room = width * 3 // 4 if output.is_ascii else width
    table = table_of(
        program, limits, room, max_steps=max_steps, abbreviates=output.format != "json"
    )
    output.write(
        draw(table, output.format, width, standalone=output.standalone, ascii_only=output.is_ascii)
    )
    return FOUND_ERRORS if table.outcome.failure else FINE


def _write_expressions(program: Program, output: Output, max_steps: int) -> int:
    transcribe = in_ascii if output.style and not output.style.can_show("→") else str
    arrow, status = transcribe("→ "), FINE
    rows: list[str] = []
    try:
        for line in _lines(Reduction(program), max_steps, output.style):
            rows.append((arrow if rows else " " * len(arrow)) + transcribe(line))
    except Exhausted as exhausted:
        rows.append(f"evaluation limit: stopped after {exhausted}")
        status = FOUND_ERRORS
    output.write("".join(f"{row}\n" for row in rows))
    return status


def _lines(reduction: Reduction, max_steps: int, style: Style | None) -> Iterator[str]:
    steps = 0
    while reduction.result is None:
        if steps < max_steps:
            before, redex, after = reduction.show()
            yield before + (style.paint("hint", f"[{redex}]") if style else f"[{redex}]") + after
        reduction.step()
        steps += 1
    if steps > max_steps:
        yield f"… ({counted(steps - max_steps, 'step')} not shown; `--max-steps N` shows more)"
    yield show_integer(reduction.result)
