"""`cose212 run`."""

import argparse
import json
import os
import signal

from cose212_checker.finding import Finding
from cose212_checker.options import Options
from cose212_checker.rules import check_snippet
from cose212_checker.snippet import Placement, Snippet
from cose212_cli.arguments import seconds
from cose212_cli.console import (
    COULD_NOT,
    FINE,
    FOUND_ERRORS,
    INTERRUPTED,
    CommandError,
    complain,
    harmless,
)
from cose212_cli.inputs import Source, add_input_arguments, input_names, read_source
from cose212_cli.rendering import print_problems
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
    # An exception would take seconds to climb out of a million calls, and nothing needs saving.
    handler = signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        return _run_all(arguments)
    finally:
        signal.signal(signal.SIGINT, handler)


def _run_all(arguments: argparse.Namespace) -> int:
    names = input_names(arguments)
    limits = Limits(calls=None, seconds=arguments.timeout or None)
    status = FINE
    for name in names:
        try:
            source = read_source(arguments, name)
        except CommandError as error:
            complain("cose212", str(error))
            status = COULD_NOT
            continue
        program = parse_program(source.text, source.language)
        outcome = evaluate(program, source.scoping, limits)
        if arguments.output_format == "json":
            _print_json(name, outcome)
        else:
            label = f"{harmless(name)}: " if len(names) > 1 else ""
            _print_text(label, source, program, outcome)
        status = max(status, FOUND_ERRORS if outcome.failure else FINE)
    return status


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
    findings = check_snippet(Snippet(program, source.scoping, Placement()), outcome, Options())
    code = failure.kind.replace(" ", "-")
    return [
        finding
        for finding in findings
        if finding.code == code
        and finding.start <= failure.node.end
        and failure.node.start <= finding.end
    ][:1]
