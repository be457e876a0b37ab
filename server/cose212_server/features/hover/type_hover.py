"""What a hover says of types, in a language that has them. It needs no run."""

from cose212_checker.shown_types import shown_type
from cose212_checker.snippet import Snippet
from cose212_parser.problems import excerpt
from cose212_parser.tree import Name, Node, path_to
from cose212_parser.type_tree import Label
from cose212_server.features.hover.markup import Page


def write_checked_type(snippet: Snippet, node: Node, page: Page) -> bool:
    """Whether it has one."""
    type_ = shown_type(snippet, node)
    if type_ is None:
        return False
    source = excerpt(snippet.program.text[node.start : min(node.end, node.start + 1000)])
    text = page.quote(f"{source} : {type_}")
    definition = snippet.scopes.binding_of.get(node) if isinstance(node, Name) else None
    scheme = (
        definition and snippet.checked_types and snippet.checked_types.schemes.get(definition.node)
    )
    if (
        definition
        and scheme
        and scheme.variables
        and (general := shown_type(snippet, definition.node))
    ):
        text += f" here, and {page.quote(general)} in general"
    page.say(text)
    return True


def label_at(snippet: Snippet, offset: int) -> Label | None:
    """The name of a variant in a case, or of a field in a type: these have no value."""
    path = path_to(snippet.program.root, offset, offset + 1)
    return path[-1] if path and isinstance(path[-1], Label) else None
