"""The steps between states `⟨κ || s⟩`, rule by rule. In a rule's name, `_` starts a subscript."""

from collections.abc import Iterator
from itertools import islice
from time import monotonic
from typing import NamedTuple

from cose212_interpreter.limits.budget import Exhausted
from cose212_interpreter.outcome import ErrorKind, Failure, Limits, Outcome
from cose212_interpreter.running import evaluate
from cose212_interpreter.semantics.big_steps import checked
from cose212_interpreter.semantics.derivation import desugar, empty_environment
from cose212_interpreter.semantics.semantic_domains import (
    Closure,
    Environment,
    Stack,
    State,
    Tasks,
    Value,
)
from cose212_interpreter.semantics.unparsing import spell, value_parts
from cose212_parser.effect_tree import Vcc
from cose212_parser.integers import show_integer
from cose212_parser.languages import Form
from cose212_parser.program import Program
from cose212_parser.tree import App, Binary, Expr, Fun, Name, Num, Pattern, PName

DEFAULT_MAX_STEPS = 1000

_RULE_NAMES = {"+": "Add", "*": "Mul"}
_QUOTED_WIDTH = 60


class NoRule(Exception):
    def __init__(self, kind: ErrorKind, template: str, *values: Value) -> None:
        self.kind = kind
        self.detail = template.format(*[spell(each, value_parts, _QUOTED_WIDTH) for each in values])


class Step(NamedTuple):
    rule: str
    """The one that led to the state. Empty for the first."""
    state: State


class Trace(NamedTuple):
    program: Program
    steps: list[Step]
    """The first state, and those after it that are shown."""
    outcome: Outcome
    """Of the whole run."""
    is_cut: bool
    """Whether the run goes on after the last of the steps."""


def trace(program: Program, limits: Limits, max_steps: int = DEFAULT_MAX_STEPS) -> Trace:
    """Past `max_steps`, the fast evaluator says how the run ends."""
    steps: list[Step] = []
    deadline = None if limits.seconds is None else monotonic() + limits.seconds
    try:
        for step in islice(steps_of(program), max_steps + 2):
            steps.append(step)
            if deadline is not None and monotonic() > deadline:
                raise Exhausted(f"{limits.seconds:g} s")
    except (NoRule, Exhausted) as ending:
        if len(steps) <= max_steps + 1:
            tasks = steps[-1].state.tasks
            failure = _failure(ending, tasks.expression if tasks else program.root)
            return Trace(program, steps, Outcome(None, failure), False)
    if len(steps) > max_steps + 1:
        return Trace(program, steps[:-1], evaluate(program, "static", limits), True)
    stack = steps[-1].state.stack
    assert stack
    value = stack.top
    text = show_integer(value) if type(value) is int else spell(value, value_parts, _QUOTED_WIDTH)
    return Trace(program, steps, Outcome(text), False)


def _failure(ending: NoRule | Exhausted, node: Expr) -> Failure:
    if isinstance(ending, NoRule):
        return Failure(ending.kind, ending.detail, node)
    return Failure("evaluation limit", f"stopped after {ending}", node)


def steps_of(program: Program) -> Iterator[Step]:
    """From `⟨(∅ ⊢ e) :: □ || ■⟩` until `⟨□ || v :: ■⟩`, or until it raises `NoRule`."""
    state = State(Tasks(desugar(program, None).root, empty_environment(program), None), None)
    yield Step("", state)
    call_rule = "App_2,λ" if program.language.has(Form.CONTINUATION) else "App_2"
    while task := state.tasks:
        if task.environment:
            step = _evaluate(task.expression, task.environment, task.rest, state.stack)
        else:
            assert state.stack
            step = _combine(task.expression, task.rest, state.stack, call_rule)
        yield step
        state = step.state


def _evaluate(e: Expr, env: Environment, k: Tasks | None, s: Stack | None) -> Step:
    """The rules for `⟨(σ ⊢ e) :: κ || s⟩`."""
    match e:
        case Num():
            return Step("Num", State(k, Stack(checked(e.value), s)))
        case Name():
            if (value := env.lookup(e.name)) is None:
                raise NoRule("free identifier", e.name)
            return Step("Id", State(k, Stack(value, s)))
        case Fun():
            return Step("Fun", State(k, Stack(Closure(e, env), s)))
        case Binary():
            tasks = Tasks(e.left, env, Tasks(e.right, env, Tasks(e, None, k)))
            return Step(f"{_RULE_NAMES[e.operator]}_1", State(tasks, s))
        case App():
            tasks = Tasks(e.callee, env, Tasks(e.argument, env, Tasks(e, None, k)))
            return Step("App_1", State(tasks, s))
        case Vcc():
            return Step("Vcc", State(Tasks(e.body, env.bind(_name(e.binder), State(k, s)), k), s))
    raise TypeError(f"{e!r} has no step")


def _combine(e: Expr, k: Tasks | None, stack: Stack, call_rule: str) -> Step:
    """The rules for `⟨(+) :: κ || v₂ :: v₁ :: s⟩`, and for `(*)` and `(@)`."""
    assert stack.rest
    v2, v1, s = stack.top, stack.rest.top, stack.rest.rest
    if isinstance(e, Binary):
        if not isinstance(v1, int) or not isinstance(v2, int):
            raise NoRule("invalid operation", f"{{}} {e.operator} {{}}", v1, v2)
        n = checked(v1 + v2 if e.operator == "+" else v1 * v2)
        return Step(f"{_RULE_NAMES[e.operator]}_2", State(k, Stack(n, s)))
    if isinstance(v1, Closure):
        env = v1.environment.bind(_name(v1.function.parameters[0]), v2)
        return Step(call_rule, State(Tasks(v1.function.body, env, k), s))
    if isinstance(v1, State):
        return Step("App_2,κ", State(v1.tasks, Stack(v2, v1.stack)))
    raise NoRule("not a function", "{}", v1)


def _name(binder: Pattern) -> str:
    assert isinstance(binder, PName)
    return binder.name
