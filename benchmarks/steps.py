"""The step machine, against a bare Python loop over the same states."""

from time import process_time
from typing import Any

from benchmarks.measuring import compare
from cose212_interpreter.outcome import Limits
from cose212_interpreter.running import evaluate
from cose212_interpreter.semantics.derivation import desugar
from cose212_parser.effect_tree import Vcc
from cose212_parser.limits import deep_recursion
from cose212_parser.parsing import parse
from cose212_parser.tree import App, Binary, Fun, Name, Num

_ROUNDS = 5
_MANY = "val two = f => x => f(f(x)); val many = two(two)(two)(two); "
_PROGRAMS = {
    "calls": _MANY + "many(n => n + 1)(0)",
    "deep recursion": _MANY + "many(f => x => 1 + f(x))(x => x)(0)",
    "escapes": _MANY + "many(n => 1 + vcc k; 2 * k(n))(0)",
    "re-entries": _MANY + "many(n => (vcc k; k)(f => n + 1))(0)",
    "100,000 operands": " + ".join(["1"] * 100_000),
}


def report() -> None:
    print(" Ours, with the time to ready the tree / the bare loop, in CPU time")
    for name, source in _PROGRAMS.items():
        program = parse(source, "kfae")
        core = desugar(program, None).root
        ours, bare = [], []
        for _ in range(_ROUNDS):
            started = process_time()
            value = evaluate(program, "static", Limits()).value
            between = process_time()
            with deep_recursion():  # which pauses the collector, as our run does
                assert value == str(_bare_loop(core)), name
            ours.append(between - started)
            bare.append(process_time() - between)
        compare(name, min(ours), min(bare), 3)


def _bare_loop(root: Any) -> Any:
    """It checks nothing, and has no limits."""
    tasks: Any = (root, {}, None)
    stack: Any = None
    while tasks:
        e, env, tasks = tasks
        kind = type(e)
        if env is None:
            right, (left, stack) = stack
            if kind is Binary:
                stack = (left + right if e.operator == "+" else left * right), stack
            elif left[0] is None:
                tasks, stack = left[1], (right, left[2])
            else:
                tasks = left[0].body, {**left[1], left[0].parameters[0].name: right}, tasks
        elif kind is Name:
            stack = env[e.name], stack
        elif kind is App:
            tasks = e.callee, env, (e.argument, env, (e, None, tasks))
        elif kind is Num:
            stack = e.value, stack
        elif kind is Binary:
            tasks = e.left, env, (e.right, env, (e, None, tasks))
        elif kind is Fun:
            stack = (e, env), stack
        elif kind is Vcc:
            tasks = e.body, {**env, e.binder.name: (None, tasks, stack)}, tasks
    return stack[0]
