"""The parts of a broken program that get no value, since a lost binder may have changed them."""

from collections import defaultdict
from heapq import heappop, heappush

from cose212_checker.shown_types import ill_typed_expressions
from cose212_checker.snippet import Snippet
from cose212_parser.recovery.lost_binders import LostBinders
from cose212_parser.tree import Name, Node


def doubtful_nodes(snippet: Snippet) -> frozenset[Node]:
    """With those that a typing rule rejects."""
    return _after_syntax_errors(snippet) | ill_typed_expressions(snippet)


def _after_syntax_errors(snippet: Snippet) -> frozenset[Node]:
    if not snippet.program.errors:
        return frozenset()
    lost = LostBinders(snippet.program)
    if not lost.found:
        return frozenset(lost.misread)
    scopes, doubtful = snippet.scopes, set(lost.misread)
    waiting = sorted(lost.found, key=lambda binder: -binder.start)
    # For each name, and for any name, the binders that have begun. The first hides the most.
    begun: defaultdict[str | None, list[tuple[int, int]]] = defaultdict(list)

    def may_be_hidden(use: Name, name: str | None) -> bool:
        binders, definition = begun[name], scopes.binding_of.get(use)
        while binders and binders[0][1] <= use.start:
            heappop(binders)
        return bool(binders) and (definition is None or definition.node.start < -binders[0][0])

    for use in sorted([*scopes.binding_of, *scopes.free], key=lambda use: use.start):
        while waiting and waiting[-1].start <= use.start:
            binder = waiting.pop()
            for name in [None] if binder.names is None else binder.names:
                heappush(begun[name], (-binder.hides_until, binder.end))
        if may_be_hidden(use, use.name) or may_be_hidden(use, None):
            doubtful.add(use)
    if snippet.scoping == "dynamic":
        # A function sees its caller's names, wherever it stands.
        names = {name for binder in lost.found for name in binder.names or ()}
        is_any = any(binder.names is None for binder in lost.found)
        doubtful.update(use for use in scopes.function_of if is_any or use.name in names)
    return frozenset(doubtful)
