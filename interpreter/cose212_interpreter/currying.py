"""Functions of several parameters, given their arguments one at a time.

`fun a b c -> e` becomes one Python function of all three. As a value it is a closure over
`(code, captured values)`, which gathers arguments until the last one comes. The last step is
spelled out for each number of parameters, because `code(*held)` would recurse through C.
"""

from collections.abc import Callable

from cose212_interpreter.values import Closure, Value

Step = Callable[[Value, Value], Value]


def _last_of_2(held: Value, last: Value) -> Value:
    code, captured, a = held
    return code(captured, a, last)


def _last_of_3(held: Value, last: Value) -> Value:
    code, captured, a, b = held
    return code(captured, a, b, last)


def _last_of_4(held: Value, last: Value) -> Value:
    code, captured, a, b, c = held
    return code(captured, a, b, c, last)


def _last_of_5(held: Value, last: Value) -> Value:
    code, captured, a, b, c, d = held
    return code(captured, a, b, c, d, last)


def _last_of_6(held: Value, last: Value) -> Value:
    code, captured, a, b, c, d, e = held
    return code(captured, a, b, c, d, e, last)


_LAST_STEPS = {2: _last_of_2, 3: _last_of_3, 4: _last_of_4, 5: _last_of_5, 6: _last_of_6}
MAX_PARAMETERS = max(_LAST_STEPS)


def _first_step(parameters: int, last: Step) -> Step:
    """Each step but the last adds its argument to what is held."""
    if parameters == 1:
        return last
    following = _first_step(parameters - 1, last)
    return lambda held, argument: Closure(following, (*held, argument))


STEPS = {f"last_of_{count}": last for count, last in _LAST_STEPS.items()} | {
    f"first_of_{count}": _first_step(count, last) for count, last in _LAST_STEPS.items()
}
"""By the names that generated code uses."""
