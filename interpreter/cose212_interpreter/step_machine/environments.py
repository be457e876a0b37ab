"""Environments that a continuation can come back to: they are shared, and never changed.

One is the tuple (value, parent, ancestor), and that of a call has the call's node too. The
ancestors are those of Myers's random-access stack, so that even the first of 100,000 bindings is
a few dozen hops away. Each scope has one depth, so the hops are known before the run.
"""

from typing import Any

from cose212_interpreter.values import Value

Environment = tuple[Any, ...]
VALUE, PARENT, ANCESTOR, CALL = range(4)
EMPTY: Environment = ()


def ancestor_depth(depth: int) -> int:
    """Write the depth as a sum of numbers 2ⁿ - 1, largest first, and drop the last."""
    rest = depth
    while rest & (rest + 1):
        rest -= (1 << rest.bit_length() - 1) - 1
    return depth - rest


def reaches_far(depth: int) -> bool:
    """Whether the ancestor of a binding at this depth is another than its parent."""
    return ancestor_depth(depth) != depth - 1


def extend(parent: Environment, value: Value, is_far: bool) -> Environment:
    return value, parent, parent[ANCESTOR][ANCESTOR] if is_far else parent


def hops(depth: int, target: int) -> tuple[int, ...]:
    """The indexes that lead from an environment to the value of the binding at `target`."""
    way = []
    while depth > target:
        ancestor = ancestor_depth(depth)
        way.append(ANCESTOR if ancestor >= target else PARENT)
        depth = ancestor if ancestor >= target else depth - 1
    return (*way, VALUE)


def look_up(environment: Environment, way: tuple[int, ...]) -> Value:
    found: Value = environment
    for hop in way:
        found = found[hop]
    return found
