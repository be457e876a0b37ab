"""A binder whose name is lost to a syntax error, as in `val = 1; x`, still binds something."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TypeVar

from cose212_checker.rules.context import Context
from cose212_parser.effect_tree import Vcc
from cose212_parser.tree import Binding, Case, Fun, Name, Node, Pattern, PHole, Rec
from cose212_parser.type_tree import Enum, TName

_MOST_HOLES = 100

_Use = TypeVar("_Use", bound=Name | TName)


def without_lost_names(context: Context, unbound: Sequence[_Use]) -> list[_Use]:
    """Each lost binder is taken to bind the first unbound name in its scope, with all its uses."""
    holes = context.every(PHole)
    if not holes or not unbound:
        return list(unbound)
    uses = sorted(unbound, key=_start)
    of_types = isinstance(uses[0], TName)
    for hole in holes[:_MOST_HOLES]:
        if not hole.parts and (scope := _scope_of(context, hole, of_types)):
            first, last = (bisect_left(uses, at, key=_start) for at in (scope.start, scope.stop))
            uses[first:last] = [use for use in uses[first:last] if use.name != uses[first].name]
    return uses


def _start(node: Node) -> int:
    return node.start


def _scope_of(context: Context, hole: PHole, of_types: bool) -> range | None:
    owner = context.parents[hole]
    while isinstance(owner, Pattern):
        owner = context.parents[owner]
    if isinstance(owner, Enum) != of_types:
        return None
    if isinstance(owner, Binding):
        whole = context.parents[owner]
        return range(whole.start if isinstance(whole, Rec) else owner.end, whole.end)
    return range(hole.end, owner.end) if isinstance(owner, Fun | Case | Vcc | Enum) else None
