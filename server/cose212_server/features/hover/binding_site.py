"""Says where a name is bound. This needs no run, so the server uses it too."""

from cose212_checker.snippet import Snippet
from cose212_parser.problems import excerpt
from cose212_parser.tree import Binding, Fun, Name, PName
from cose212_server.features.hover.markup import Page
from cose212_server.features.inspection.targets import is_left_to_callers


def describe_binding(snippet: Snippet, node: Name | PName, page: Page) -> str:
    name = page.quote(excerpt(node.name))
    if is_left_to_callers(snippet, node):
        return f"Under dynamic scoping, {name} is whatever the caller has by that name."
    definition = snippet.scopes.definition_of(node)
    if definition is None:
        return f"{name} is not bound here."
    place = definition.node
    if snippet.placement.to_host(place.start, place.end) is None:
        return f"{name} is bound by the code that the assignment puts around this."
    line = snippet.program.line_number(place.start)
    if isinstance(definition.owner, Binding):
        return f"{name} is bound on line {line}."
    role = "as a parameter" if isinstance(definition.owner, Fun) else "by the case"
    return f"{name} is bound {role} on line {line}."
