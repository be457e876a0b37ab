"""A tree as a reader sees it: without brackets, and with all of `f a b` as one call."""

from collections.abc import Sequence

from cose212_checker.scopes import Definition
from cose212_parser.tree import (
    App,
    Binding,
    Expr,
    Fun,
    Group,
    If,
    Let,
    Match,
    Node,
    Pattern,
    PGroup,
    Rec,
    bindings_of,
    ungroup,
    ungroup_pattern,
)


def split_call(call: Expr) -> tuple[Expr, list[Expr]]:
    """`f a b` as `f` and its arguments."""
    arguments = []
    while isinstance(call, App):
        arguments.append(call.argument)
        call = call.callee
    return call, arguments[::-1]


def subexpressions(node: Expr) -> list[Expr]:
    """Those directly inside, in the order of the text."""
    children: Sequence[Node]
    if isinstance(node, App):
        callee, arguments = split_call(node)
        children = [callee, *arguments]
    elif isinstance(node, Match):
        children = [node.subject, *[case.body for case in node.cases]]
    elif isinstance(node, Let | Rec):
        children = [*[binding.value for binding in bindings_of(node)], node.body]
    else:
        children = node.children()
    return [ungroup(child) for child in children if isinstance(child, Expr)]


def results_of(node: Expr) -> list[Expr]:
    """The expressions that may give this one its value: its branches, and theirs."""
    results = []
    pending = [ungroup(node)]
    while pending:
        node = pending.pop()
        if isinstance(node, If | Match):
            pending += subexpressions(node)[:0:-1]
        elif isinstance(node, Let | Rec):
            pending.append(ungroup(node.body))
        else:
            results.append(node)
    return results


def split_function(value: Expr) -> tuple[list[Pattern], Expr]:
    """The parameters and the body, through all of `fun a -> fun b -> …`."""
    parameters: list[Pattern] = []
    while isinstance(value := ungroup(value), Fun):
        parameters += value.parameters
        value = value.body
    return parameters, value


def parameters_of(definition: Definition | None) -> list[Pattern]:
    """None unless the name is bound to a function that is written there."""
    if definition is None or not isinstance(binding := definition.owner, Binding):
        return []
    is_whole = ungroup_pattern(binding.pattern) is definition.node
    return split_function(binding.value)[0] if is_whole else []


def lies_in(inner: Node, outer: Node) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end


def bare(node: Node) -> Node:
    """Without its brackets."""
    while isinstance(node, Group | PGroup):
        node = node.inner
    return node
