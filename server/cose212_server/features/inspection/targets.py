"""What a place in a program stands for, when the user asks for its value."""

from typing import NamedTuple

from cose212_checker.snippet import Snippet
from cose212_parser.effect_tree import Assign, Seq
from cose212_parser.languages import Form
from cose212_parser.program import Program
from cose212_parser.tree import (
    Binding,
    Case,
    Expr,
    Fun,
    Hole,
    Let,
    Name,
    Node,
    PName,
    Rec,
    TupleOf,
    bound_names,
    final_expression,
    path_to,
    ungroup,
)
from cose212_parser.type_tree import Access, Field, Label, Record


class Target(NamedTuple):
    node: Expr | PName
    """What is evaluated."""
    span: Node
    """What the editor marks."""
    path: list[Node]
    """From the root to the node."""

    @property
    def function(self) -> Fun | None:
        """The innermost function around it."""
        return next((node for node in reversed(self.path[:-1]) if isinstance(node, Fun)), None)

    @property
    def is_result(self) -> bool:
        """Whether its value is the whole program's."""
        return _final(self.path[0]) is _final(self.node)


def target_at(program: Program, offset: int) -> Target | None:
    token = program.token_at(offset)
    if token is None:
        # The cursor often stands just after a word.
        token = program.token_at(offset - 1) if offset else None
        if token is None or token.kind not in ("name", "number"):
            return None
    path = path_to(program.root, token.start, token.end)
    if not path:
        return None
    if isinstance(path[-1], Binding) and token.kind in ("let", "rec", "val", "var", "def"):
        path.pop()
    return target_in(program, path)


def target_in(program: Program, path: list[Node]) -> Target | None:
    """A list of arguments has no value of its own, and stands for its call."""
    is_list = isinstance(path[-1], TupleOf) and program.language.has(Form.ARGUMENT_LIST)
    return target_of(path[:-1] if is_list and path[1:] else path)


def target_of(path: list[Node]) -> Target | None:
    node = path[-1]
    if isinstance(node, Fun) and node.named:
        return target_of(path[:-1])
    if isinstance(node, Binding):
        is_plain = isinstance(node.pattern, PName)
        inner: Expr | PName = node.pattern if isinstance(node.pattern, PName) else node.value
        return Target(inner, node if is_plain else inner, [*path, inner])
    if isinstance(node, Label | Field) and isinstance(path[-2], Access | Field | Record):
        return target_of([*path, node.value] if isinstance(node, Field) else path[:-1])
    if path[1:] and isinstance(assignment := path[-2], Assign) and assignment.target is node:
        return Target(assignment, node, path[:-1])
    if isinstance(node, Case):
        return Target(node.body, node, [*path, node.body])
    owner = path[-2] if isinstance(node, Fun) and len(path) > 1 else None
    if isinstance(owner, Binding) and isinstance(owner.pattern, PName):
        return Target(owner.pattern, node, [*path[:-1], owner.pattern])
    is_type_name = isinstance(node, PName) and node.namespace == "type"
    if isinstance(node, Expr | PName) and not (isinstance(node, Hole) or is_type_name):
        return Target(node, node, path)
    return None


def result_of(program: Program) -> Target:
    return Target(program.root, program.root, [program.root])


def curried_around(snippet: Snippet, function: Fun) -> list[Fun]:
    """The whole of `x => y => …`, from any function of it.

    Under dynamic scoping the body does not see `x`, so each function stands alone.
    """
    functions = [function]
    if snippet.scoping == "dynamic":
        return functions
    path = path_to(snippet.program.root, function.start, function.end)
    for outer in reversed(path):
        if isinstance(outer, Fun) and outer.body is functions[0]:
            functions.insert(0, outer)
    while isinstance(body := functions[-1].body, Fun):
        functions.append(body)
    return functions


def parameters_of(functions: list[Fun]) -> list[PName]:
    patterns = [parameter for function in functions for parameter in function.parameters]
    return [name for pattern in patterns for name in bound_names(pattern) if name.name != "_"]


def is_left_to_callers(snippet: Snippet, node: Node) -> bool:
    return snippet.scoping == "dynamic" and node in snippet.scopes.function_of


def defined_function(snippet: Snippet, node: Node) -> Fun | None:
    """The function that the text shows this to be."""
    if is_left_to_callers(snippet, node):
        return None
    if isinstance(node, Name) and node.name in snippet.changeable_names:
        return None
    if definition := snippet.scopes.definition_of(node):
        owner = definition.owner
        is_whole = isinstance(owner, Binding) and owner.pattern is definition.node
        node = owner.value if is_whole and isinstance(owner, Binding) else node
    inner = ungroup(node) if isinstance(node, Expr) else node
    return inner if isinstance(inner, Fun) else None


def _final(node: Node) -> Node:
    while isinstance(node, Expr):
        node = ungroup(final_expression(node))
        if isinstance(node, Seq):
            node = node.items[-1]
        elif not isinstance(node, Let | Rec):
            break
    return node
