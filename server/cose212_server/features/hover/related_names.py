"""Which names a hover shows beside a value."""

from cose212_interpreter.runtime.watched_run import Named
from cose212_parser.tree import Binding, Fun, Name, Node, PName
from cose212_parser.type_tree import Constructor
from cose212_server.features.inspection.inspector import Inspector
from cose212_server.features.inspection.targets import (
    Target,
    curried_around,
    defined_function,
    parameters_of,
)


def columns_of(inspector: Inspector, target: Target) -> list[Named]:
    """The names that an expression uses. For a name alone, the parameters visible there."""
    node = target.node
    if not isinstance(node, Name | PName):
        return _names_used(inspector, node)
    owner = target.path[-2] if isinstance(node, PName) else None
    if isinstance(owner, Binding):
        columns = _names_used(inspector, owner.value)
    else:
        columns = _visible_parameters(inspector, target)
    return [column for column in columns if column.name != node.name]


def _names_used(inspector: Inspector, expression: Node) -> list[Named]:
    """In the order of the text, without those that only name a function or a constructor."""
    snippet = inspector.snippet
    scopes, is_dynamic = snippet.scopes, snippet.scoping == "dynamic"
    found: dict[str, Named] = {}
    pending = [expression]
    while pending:
        node = pending.pop()
        # Under dynamic scoping a function takes no names from the place where it is written.
        if not (is_dynamic and isinstance(node, Fun)):
            pending += node.children()[::-1]
        if not isinstance(node, Name) or node in inspector.doubtful:
            continue
        definition = scopes.binding_of.get(node)
        if is_dynamic and node in scopes.function_of:
            found.setdefault(node.name, node)
        elif definition and not defined_function(snippet, node):
            is_outer = not expression.start <= definition.node.start < expression.end
            owner = definition.owner
            if is_outer and not (isinstance(owner, Binding) and type(owner.value) is Constructor):
                found.setdefault(node.name, definition.node)
    return list(found.values())


def _visible_parameters(inspector: Inspector, target: Target) -> list[Named]:
    """After a syntax error a lost binder may hide any of them."""
    if target.function is None or inspector.doubtful:
        return []
    snippet, node = inspector.snippet, target.node
    around = [each for each in curried_around(snippet, target.function) if each.start <= node.start]
    visible = snippet.scopes.visible_at(node.start)
    return [
        name
        for name in parameters_of(around)
        if name.name in visible and visible[name.name].node is name
    ]
