"""Expressions that the parser could read but the language does not have, such as `if` in FAE."""

from cose212_parser.program import Program
from cose212_parser.tree import Binding, Expr, Let, Node, Rec, walk


def foreign_expressions(program: Program) -> frozenset[Node]:
    """The innermost expression around each such error. Other syntax errors leave holes."""
    errors = [error for error in program.errors if error.code == "foreign-syntax"]
    if not errors:
        return frozenset()
    found: set[Node] = set()
    nodes = (node for node in walk(program.root) if isinstance(node, Expr | Binding))
    following = next(nodes, None)
    # Nodes and errors both come in the order of the text, so one pass serves all the errors.
    begun: list[Node] = []
    for error in errors:
        while following and following.start <= error.start:
            begun.append(following)
            following = next(nodes, None)
        while begun and begun[-1].end <= error.start:
            begun.pop()
        around = next((node for node in reversed(begun) if node.end >= error.end), None)
        if around and not isinstance(around, Let | Rec):
            found.add(around.value if isinstance(around, Binding) else around)
    return frozenset(found)
