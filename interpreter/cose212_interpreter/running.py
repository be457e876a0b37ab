"""The way in: a program to its outcome."""

from cose212_interpreter.outcome import DEFAULT_CALL_LIMIT, Failure, Limits, Outcome
from cose212_interpreter.runtime.machine import Machine
from cose212_interpreter.semantics.typing.checking import check_types, printed_type
from cose212_interpreter.step_machine.machine import StepMachine
from cose212_parser.headers import choose_mode
from cose212_parser.languages import Form, Language, Mode, Passing, Scoping, check_choices
from cose212_parser.parsing import parse
from cose212_parser.program import Program
from cose212_parser.tree import Hole


def run(
    source: str,
    language: str,
    *,
    scoping: Scoping | None = None,
    passing: Passing | None = None,
    call_limit: int | None = DEFAULT_CALL_LIMIT,
    timeout: float | None = None,
    type_check: bool = True,
) -> Outcome:
    """Run a program in the language with this id. `timeout` is in seconds.

    The outcome has a `value`, printed as the course prints it, or an `error` and its `message`.
    In a typed language it has the `type` too, unless `type_check` is false.
    """
    program = parse(source, language)
    check_choices(program.language, scoping, passing)
    chosen = choose_mode(source, program.language, scoping, passing)
    return evaluate(program, chosen, Limits(call_limit, timeout), type_check=type_check)


def has_sound_types(language: Language) -> bool:
    """The course's substitution can capture a type variable, and so let a wrong value through."""
    return language.typing is not None and not language.has(Form.POLYMORPHISM)


def evaluate(
    program: Program,
    scoping: Mode,
    limits: Limits = Limits(),  # noqa: B008
    *,
    type_check: bool = True,
) -> Outcome:
    if program.errors:
        error = program.errors[0]
        return Outcome(None, Failure("parse error", error.message, Hole(error.start, error.end)))
    typing = check_types(program) if type_check and program.language.typing else None
    type_ = printed_type(program, typing) if typing else None
    if isinstance(type_, Failure):
        return Outcome(None, type_)
    if not program.language.has_big_steps:
        stepper = StepMachine(program, limits)
        return stepper.outcome(stepper.run())
    machine = Machine(program, scoping, limits)
    machine.compiler.is_well_typed = typing is not None and has_sound_types(program.language)
    try:
        return machine.outcome(machine.run(program.root))._replace(type=type_)
    finally:
        machine.close()
