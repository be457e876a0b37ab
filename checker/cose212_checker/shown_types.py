"""The checked types that an editor shows, and the code that gets no value because of them."""

from cose212_checker.snippet import Snippet
from cose212_interpreter.semantics.types import Variable
from cose212_interpreter.semantics.typing.checker import Typing
from cose212_interpreter.semantics.typing.notation import show, show_scheme, variable_names
from cose212_parser.tree import Expr, Fun, Node, PName, path_to, ungroup

_WIDTH = 2000


def shown_type(snippet: Snippet, node: Node, width: int = _WIDTH) -> str | None:
    """None in a language without types, and where it depends on an error or a hole."""
    typing = snippet.checked_types
    if typing is None or (type_ := typing.types.get(node)) is None:
        return None
    if snippet.program.language.typing != "inferred":
        text = show(type_, width, {})
    elif isinstance(node, PName) and node in typing.schemes:
        text = show_scheme(type_, width, typing.schemes[node])
    elif node is snippet.program.root:
        text = show_scheme(type_, width)
    else:
        own = variable_names([type_])
        is_inner = own and not _is_a_definition(snippet, node)
        text = show(type_, width, _names_around(snippet, typing, node, own) if is_inner else own)
    return None if "?" in text else text


def _is_a_definition(snippet: Snippet, node: Node) -> bool:
    definition = snippet.scopes.definitions.get(node) if isinstance(node, PName) else None
    return definition is not None and definition.function is None


def _names_around(
    snippet: Snippet, typing: Typing, node: Node, own: dict[Variable, str]
) -> dict[Variable, str]:
    """Inside a function, a variable keeps the name that it has in the type of the outermost one."""
    path = path_to(snippet.program.root, node.start, node.end)
    outer = next((each for each in path if isinstance(each, Fun) and each in typing.types), node)
    names = variable_names([typing.types[outer]])
    for variable in own:
        names.setdefault(variable, f"T{len(names) + 1}")
    return names


def ill_typed_expressions(snippet: Snippet) -> set[Node]:
    """Those that a rule rejects. A wrong or missing type name changes no value."""
    typing = snippet.checked_types
    nodes: set[Node] = set()
    for violation in typing.violations if typing else ():
        if violation.found and violation.kind != "invalid type name":
            node = violation.place if isinstance(violation.place, Expr) else violation.node
            nodes.add(ungroup(node) if isinstance(node, Expr) else node)
    return nodes
