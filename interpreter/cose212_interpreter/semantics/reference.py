"""A run by the rules alone: slow, plain, and what the fast evaluator is tested against."""

from collections.abc import Callable

from cose212_interpreter.cpython.stack import in_a_large_stack_chunk
from cose212_interpreter.limits.allowance import Allowance
from cose212_interpreter.limits.budget import OUT_OF_MEMORY, Exhausted
from cose212_interpreter.outcome import Failure, Limits, Outcome
from cose212_interpreter.semantics.big_steps import Rules, Stuck
from cose212_interpreter.semantics.desugaring import Desugaring
from cose212_interpreter.semantics.semantic_domains import Definition, Environment, Value
from cose212_interpreter.semantics.unparsing import Place, Syntax, pieces, spell, value_parts
from cose212_parser.languages import Language, Scoping
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tree import Node

# Each judgment that waits for a premise takes two or three.
_MAX_FRAMES = 9_000_000
_MAX_PRINTED = 50_000_000
_REASON_WIDTH = 60


def evaluate_by_rules(program: Program, scoping: Scoping, limits: Limits) -> Outcome:
    """A failure's node is the core expression that is stuck, or the whole program at a limit."""
    if program.errors:
        return Outcome(None, Failure("parse error", program.errors[0].message, program.root))
    allowance = Allowance(limits, len(program.text))
    rules = Rules(program.language, scoping, allowance)
    core = Desugaring(program, keep_val=True).root
    try:
        value = within_limits(lambda: rules.derive(core, empty_environment(program)))
        return Outcome(_print(value, allowance))
    except Stuck as stuck:
        return Outcome(None, failure_of(stuck, program.language))
    except Exhausted as exhausted:
        return Outcome(None, failure_at_limit(exhausted, program.root))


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
    syntax = Syntax(language, as_source=True)
    texts = []
    for thing in things:
        assert not isinstance(thing, Environment | Definition)
        if isinstance(thing, Node):
            texts.append(spell(Place(thing), syntax.parts, _REASON_WIDTH))
        else:
            texts.append(spell(thing, value_parts, _REASON_WIDTH))
    return Failure(stuck.kind, template.format(*texts), stuck.expression)


def failure_at_limit(exhausted: Exhausted, root: Node) -> Failure:
    return Failure("evaluation limit", f"stopped after {exhausted}", root)


def _print(value: Value, allowance: Allowance) -> str:
    printed, length = [], 0
    for piece in pieces(value, value_parts):
        allowance.count_call()
        allowance.note_work(len(piece) // 10)
        printed.append(piece)
        length += len(piece)
        if length > _MAX_PRINTED:
            raise Exhausted(f"{_MAX_PRINTED:,} printed characters")
    return "".join(printed)
