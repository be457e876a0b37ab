"""A run by the rules alone: slow, plain, and what the fast evaluator is tested against."""

from cose212_interpreter.limits.budget import Allowance, Exhausted
from cose212_interpreter.outcome import Failure, Outcome
from cose212_interpreter.printing import pieces
from cose212_interpreter.semantics.big_steps import Rules, Stuck
from cose212_interpreter.semantics.derivation import empty_environment, failure_of, within_limits
from cose212_interpreter.semantics.desugaring import Desugaring
from cose212_interpreter.semantics.typed_steps import Exited
from cose212_interpreter.semantics.unparsing import value_parts

_MAX_PRINTED = 50_000_000


def evaluate_by_rules(program, scoping, limits):
    """A failure's node is the core expression that is stuck, or the whole program at a limit."""
    if program.errors:
        return Outcome(None, Failure("parse error", program.errors[0].message, program.root))
    allowance = Allowance(limits, len(program.text))
    rules = Rules(program.language, scoping, allowance)
    core = Desugaring(program, keep_val=True).root
    try:
        value = within_limits(lambda: rules.derive(core, empty_environment(program)))
        return Outcome(_print(value, allowance))
    except Exited:
        return Outcome("ERROR")
    except Stuck as stuck:
        return Outcome(None, failure_of(stuck, program.language))
    except Exhausted as exhausted:
        return Outcome(
            None, Failure("evaluation limit", f"stopped after {exhausted}", program.root)
        )


def _print(value, allowance):
    printed, length = [], 0
    for piece in pieces(value, value_parts):
        allowance.count_call()
        allowance.note_work(len(piece) // 10)
        printed.append(piece)
        length += len(piece)
        if length > _MAX_PRINTED:
            raise Exhausted(f"{_MAX_PRINTED:,} printed characters")
    return "".join(printed)
