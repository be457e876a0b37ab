"""`cose212 run`."""

import argparse
import json
from functools import partial

from cose212_checker.finding import Finding, code_of_error
from cose212_checker.rules.registry import check_snippet
from cose212_checker.snippet import Placement, Snippet
from cose212_cli.command_line.argument_parser import seconds
from cose212_cli.command_line.program_argument import (
    Source,
    add_input_arguments,
    input_names,
    read_source,
)
from cose212_cli.output.code_frame import print_problems
from cose212_cli.terminal.console import (
    COULD_NOT,
    FINE,
    FOUND_ERRORS,
    CommandError,
    complain,
    harmless,
    within_memory,
)
from cose212_interpreter.outcome import Limits, Outcome
from cose212_interpreter.running import evaluate
from cose212_parser.parsing import parse_program
from cose212_parser.program import Program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, several=True, scoping=True)
    parser.add_argument(
        "--timeout",
        metavar="S",
        type=seconds,
        default=10.0,
        help="stop each program after this many seconds; 0 for never (default: 10)",
    )
    parser.add_argument(
        "--output-format",
        choices=("text", "json"),
        default="text",
        help="json prints one object a line, for each program (default: text)",
    )


def execute(arguments: argparse.Namespace) -> int:
    names = input_names(arguments)
    status = FINE
    for name in names:
        label = f"{harmless(name)}: " if len(names) > 1 else ""
        try:
            status = max(status, within_memory(partial(_run, name, label, arguments), name))
        except CommandError as error:
            complain("cose212", str(error))
            status = COULD_NOT
    return status


def _run(name: str, label: str, arguments: argparse.Namespace) -> int:
    source = read_source(arguments, name)
    program = parse_program(source.text, source.language)
    limits = Limits(calls=None, seconds=arguments.timeout or None)
    outcome = evaluate(program, source.scoping, limits)
    if arguments.output_format == "json":
        _print_json(name, outcome)
    else:
        _print_text(label, source, program, outcome)
    return FOUND_ERRORS if outcome.failure else FINE


def _print_json(name: str, outcome: Outcome) -> None:
    failure = {"error": outcome.error, "message": outcome.message}
    ending = failure if outcome.failure else {"value": outcome.value}
    print(json.dumps({"path": name, **ending}), flush=True)


def _print_text(label: str, source: Source, program: Program, outcome: Outcome) -> None:
    """The course's words go to standard output, and the explanation to standard error."""
    if outcome.failure is None:
        print(f"{label}{outcome.value}", flush=True)
        return
    print(label + harmless(outcome.message or ""), flush=True)
    print_problems(source.name, program.lines, program.errors or _explain(source, program, outcome))


def _explain(source: Source, program: Program, outcome: Outcome) -> list[Finding]:
    """What `lsp-check` says of the place where the run failed."""
    failure = outcome.failure
    if failure is None:
        return []
    findings = check_snippet(Snippet(program, source.scoping, Placement()), outcome)
    code = code_of_error(failure.kind)
    return [
        finding
        for finding in findings
        if finding.code == code
        and finding.start <= failure.node.end
        and failure.node.start <= finding.end
    ][:1]
