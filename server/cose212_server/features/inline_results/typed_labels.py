"""What types add to the inline results."""

from collections.abc import Collection, Iterator

from cose212_checker.shown_types import shown_type
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Failure, Outcome
from cose212_interpreter.semantics.typing.checking import printed_type
from cose212_parser.problems import shorten
from cose212_parser.tree import Binding, Node, PName, walk
from cose212_server.workers.messages import Hint

_LEAST_FOR_A_VALUE = 12


def checked_outcome(snippet: Snippet, outcome: Outcome | None) -> Outcome | None:
    """A watched run ignores types, so that an ill-typed program keeps some values."""
    if snippet.checked_types is None or snippet.program.errors:
        return outcome
    type_ = printed_type(snippet.program, snippet.checked_types)
    if isinstance(type_, Failure):
        return Outcome(None, type_)
    return outcome and outcome._replace(type=type_)


def with_type(snippet: Snippet, node: Node, values: str, width: int) -> str:
    """`value: type`, where there is a type."""
    type_ = shown_type(snippet, node, width)
    if type_ is None:
        return values
    values = shorten(values, max(width - len(type_) - 2, _LEAST_FOR_A_VALUE))
    return shorten(f"{values}: {type_}", width)


def inferred_types(snippet: Snippet, labelled: Collection[Binding], width: int) -> Iterator[Hint]:
    """After the name of each definition that has no other label to show its type."""
    if snippet.program.language.typing != "inferred":
        return
    for node in walk(snippet.program.root):
        if isinstance(node, Binding) and node not in labelled and isinstance(node.pattern, PName):
            span = snippet.placement.to_host(node.pattern.start, node.pattern.end)
            if span and (type_ := shown_type(snippet, node.pattern, width)):
                yield Hint(span[1], f": {shorten(type_, width)}", span[0])
