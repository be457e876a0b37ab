"""`cose212 run`."""

import argparse
import json
from functools import partial

from cose212_checker.finding import MOST_FINDINGS, Finding, code_of_error
from cose212_checker.rules.call_trace import call_notes
from cose212_checker.rules.registry import RULES, check_snippet
from cose212_checker.snippet import Placement, Snippet
from cose212_cli.command_line.argument_parser import add_timeout_argument
from cose212_cli.command_line.program_argument import (
    Source,
    add_input_arguments,
    input_names,
    read_source,
)
from cose212_cli.output.code_frame import print_problems
from cose212_cli.terminal.console import COULD_NOT, FINE, FOUND_ERRORS, attempt, harmless
from cose212_interpreter.outcome import Failure, Limits, Outcome
from cose212_interpreter.running import evaluate
from cose212_parser.parsing import parse_program
from cose212_parser.program import Program


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, several=True, scoping=True)
    add_timeout_argument(parser, "each program", 10)
    parser.add_argument(
        "--no-type-check",
        action="store_true",
        help="in a typed language, run the program even if it is ill typed, and print no type",
    )
    parser.add_argument(
        "--output-format",
        choices=("text", "json"),
        default="text",
        help="json prints one object a line, for each program (default: text)",
    )


def execute(arguments: argparse.Namespace) -> int:
    names = input_names(arguments)
    statuses = [attempt(partial(_run, name, len(names) > 1, arguments), name) for name in names]
    return max(COULD_NOT if status is None else status for status in statuses)


def _run(name: str, is_one_of_several: bool, arguments: argparse.Namespace) -> int:
    source = read_source(arguments, name)
    program = parse_program(source.text, source.language)
    limits = Limits(calls=None, seconds=arguments.timeout or None)
    outcome = evaluate(program, source.scoping, limits, type_check=not arguments.no_type_check)
    if arguments.output_format == "json":
        _print_json(name, outcome)
    else:
        label = f"{harmless(name)}: " if is_one_of_several else ""
        _print_text(label, source, program, outcome)
    return FOUND_ERRORS if outcome.failure else FINE


def _print_json(name: str, outcome: Outcome) -> None:
    failure = {"error": outcome.error, "message": outcome.message}
    result = {"value": outcome.value} | ({"type": outcome.type} if outcome.type else {})
    ending = failure if outcome.failure else result
    print(json.dumps({"path": name, **ending}), flush=True)


def _print_text(label: str, source: Source, program: Program, outcome: Outcome) -> None:
    """The course's words go to standard output, and the explanation to standard error."""
    failure = outcome.failure
    if failure is None:
        print(f"{label}{outcome.result}", flush=True)
        return
    print(label + harmless(outcome.message or ""), flush=True)
    if program.errors:
        print_problems(source.name, program.lines, program.errors)
        return
    if program.language.typing and outcome.type is None and failure.kind != "type error":
        print_problems(source.name, program.lines, [_bare_finding(failure)])
        return
    # What `lsp-check` says of the place where the run failed.
    findings = check_snippet(Snippet(program, source.scoping, Placement()), outcome)
    code, node = code_of_error(failure.kind), failure.node
    there = [it for it in findings if it.start <= node.end and node.start <= it.end]
    # The mistake behind a type error may stand elsewhere, so all of those are shown.
    pool, most = (findings, MOST_FINDINGS) if failure.kind == "type error" else (there, 1)
    shown = sorted([it for it in pool if it.code == code][:most], key=lambda it: it.start)
    print_problems(source.name, program.lines, shown)


def _bare_finding(failure: Failure) -> Finding:
    """For a run without the type check, which the rules do not explain."""
    code, node = code_of_error(failure.kind), failure.node
    message = f"{failure.kind}: {failure.detail}."
    code = code if code in RULES else "type-error"
    return Finding(code, "error", message, node.start, node.end, (), call_notes(failure))
