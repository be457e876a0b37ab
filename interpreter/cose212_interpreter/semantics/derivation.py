"""A program to its derivation."""

from collections.abc import Callable, Collection
from time import monotonic
from typing import NamedTuple

from cose212_interpreter.cpython.stack import in_a_large_stack_chunk
from cose212_interpreter.limits.budget import OUT_OF_MEMORY, Allowance, Exhausted
from cose212_interpreter.outcome import Failure, Limits
from cose212_interpreter.running import evaluate
from cose212_interpreter.semantics.big_steps import Store, Stuck
from cose212_interpreter.semantics.desugaring import Desugaring
from cose212_interpreter.semantics.focus import Reached, Seeker
from cose212_interpreter.semantics.memory import Memory
from cose212_interpreter.semantics.proof_tree import Judgment, Path, TreeBuilder
from cose212_interpreter.semantics.semantic_domains import Definition, Environment, Value
from cose212_interpreter.semantics.typed_steps import Exited
from cose212_interpreter.semantics.typing.checking import check_types, printed_type
from cose212_interpreter.semantics.unparsing import Place, Unparser, spell, value_parts
from cose212_parser.languages import Language, Mode
from cose212_parser.limits import deep_recursion
from cose212_parser.problems import excerpt, shorten
from cose212_parser.program import Program
from cose212_parser.tree import Binding, Case, Expr, Node

DEFAULT_MAX_JUDGMENTS = 300
NOT_AN_EXPRESSION = "Select an expression. A pattern, or a name being bound, is not one."

# Far more than fill a tree, and about a second's worth.
_CALLS_AT_FIRST = 200_000
_QUOTED_WIDTH = 60
# Each judgment that waits for a premise takes two or three.
_MAX_FRAMES = 9_000_000


class CannotDerive(Exception):
    """Its text is a message for the user."""


class Derivation(NamedTuple):
    program: Program
    scoping: Mode
    root: Judgment
    max_judgments: int
    failure: Failure | None
    stuck: Judgment | None
    """The judgment that no rule derives. The tree may be cut below it. Without a failure, it
    is an `exit`."""
    functions: dict[str, Binding]
    """F1VAE's Λ."""
    type_error: Failure | None
    """Why the course would not run the program at all."""
    is_unreached: bool = False
    """Whether this is of a part of the program that the run does not come to."""


def derive(
    program: Program,
    scoping: Mode,
    limits: Limits,
    *,
    focus: Node | None = None,
    keep_val: bool = False,
    max_judgments: int = DEFAULT_MAX_JUDGMENTS,
    unfolded: Collection[Path] = (),
) -> Derivation:
    """A run by the rules, which ignore types."""
    if not program.language.has_big_steps:
        name = program.language.name
        raise CannotDerive(f"{name} has no big-step rules. `cose212 step` shows its reduction.")
    core = desugar(program, focus, keep_val=keep_val)
    type_error = type_error_of(program)
    subject, empty = core.focused or core.root, empty_environment(program)

    def record(environment: Environment, store: Store, limits: Limits) -> Derivation:
        allowance = Allowance(limits, len(program.text))
        builder = TreeBuilder(program.language, scoping, allowance, max_judgments, unfolded, store)
        failure = stuck_at = None
        try:
            within_limits(lambda: builder.derive(subject, environment))
        except Exhausted as exhausted:
            failure = Failure("evaluation limit", f"stopped after {exhausted}", subject)
        except (Stuck, Exited) as stuck:
            failure = failure_of(stuck, program.language) if isinstance(stuck, Stuck) else None
            stuck_at = Judgment(stuck.expression, stuck.environment, [])
        root, functions = builder.tree(), store.functions
        return Derivation(
            program, scoping, root, max_judgments, failure, stuck_at, functions, type_error
        )

    if focus is None:
        return _without_waiting_for_a_loop(lambda limits: record(empty, Store(), limits), limits)
    seeker = Seeker(program.language, scoping, Allowance(limits, len(program.text)), subject)
    environment, obstacle = _seek(seeker, core.root, empty)
    if obstacle:
        seeker.store.memory = Memory()
    derivation = record(environment, seeker.store, limits)
    if obstacle and derivation.failure and derivation.failure.kind == "free identifier":
        raise CannotDerive(f"{obstacle}, so `{derivation.failure.detail}` has no value there.")
    return derivation._replace(is_unreached=obstacle is not None)


def mode_in_words(language: Language, mode: Mode) -> str:
    if language.offers_call_by_reference:
        return "call by reference" if mode == "reference" else "call by value"
    return f"{mode} scoping"


def type_error_of(program: Program) -> Failure | None:
    verdict = printed_type(program, check_types(program)) if program.language.typing else None
    return verdict if isinstance(verdict, Failure) and verdict.kind == "type error" else None


def _without_waiting_for_a_loop(
    record: Callable[[Limits], Derivation], limits: Limits
) -> Derivation:
    """The rules would need a minute to meet the call limit. So of a long run, the fast evaluator
    is asked whether it ends, and only then do the rules go all the way."""
    started = monotonic()
    calls = _CALLS_AT_FIRST if limits.calls is None else min(limits.calls, _CALLS_AT_FIRST)
    first = record(limits._replace(calls=calls))
    is_out_of_time = limits.seconds is not None and monotonic() - started > limits.seconds
    if first.failure is None or first.stuck or is_out_of_time:
        return first
    outcome = evaluate(first.program, first.scoping, limits, type_check=False)
    if outcome.error == "evaluation limit":
        return first._replace(failure=outcome.failure)
    whole = record(limits._replace(calls=None))
    if whole.failure and not whole.stuck:
        # Only the rules ran out, so the reader must not take the program for an endless one.
        ending = excerpt(outcome.value or outcome.message or "", _QUOTED_WIDTH)
        detail = f"{whole.failure.detail}. Without a derivation, the run ends in {ending}"
        return whole._replace(failure=whole.failure._replace(detail=detail))
    return whole


def desugar(
    program: Program, focus: Node | None, *, keep_val: bool = False, name_operands: bool = False
) -> Desugaring:
    """A focus on a binding or a case means its expression."""
    if program.errors:
        line = program.line_number(program.errors[0].start)
        raise CannotDerive(f"Mend the error on line {line} first. {program.errors[0].message}")
    if isinstance(focus, Binding | Case):
        focus = focus.value if isinstance(focus, Binding) else focus.body
    core = Desugaring(program, focus=focus, keep_val=keep_val, name_operands=name_operands)
    if focus is not None and core.focused is None:
        raise CannotDerive(NOT_AN_EXPRESSION)
    return core


def _seek(seeker: Seeker, root: Expr, empty: Environment) -> tuple[Environment, str | None]:
    """The environment of the seeker's target, or the empty one and why there is no other."""
    try:
        within_limits(lambda: seeker.derive(root, empty))
    except Reached as reached:
        return reached.environment, None
    except Stuck as stuck:
        return empty, f"The run fails ({stuck.kind}) before it reaches this expression"
    except Exited:
        return empty, "The run exits before it reaches this expression"
    except Exhausted as exhausted:
        return empty, f"The run is stopped (after {exhausted}) short of this expression"
    return empty, "The run never reaches this expression"


def empty_environment(program: Program) -> Environment:
    return Environment.empty(token.text for token in program.tokens if token.kind == "name")


def within_limits(run: Callable[[], Value]) -> Value:
    with deep_recursion(_MAX_FRAMES):
        try:
            return in_a_large_stack_chunk(run)
        except RecursionError:
            raise Exhausted("too many nested premises") from None
        except MemoryError:
            raise Exhausted(OUT_OF_MEMORY) from None


def failure_of(stuck: Stuck, language: Language) -> Failure:
    template, *things = stuck.reason
    unparser = Unparser(language, as_source=True)
    texts = []
    for thing in things:
        assert not isinstance(thing, Environment | Definition | Memory)
        if isinstance(thing, str):
            texts.append(shorten(thing, _QUOTED_WIDTH))
        elif isinstance(thing, Node):
            texts.append(spell(Place(thing), unparser.parts, _QUOTED_WIDTH))
        else:
            texts.append(spell(thing, value_parts, _QUOTED_WIDTH))
    return Failure(stuck.kind, template.format(*texts), stuck.expression)
