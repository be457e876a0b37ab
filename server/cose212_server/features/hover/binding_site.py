"""A name's type, and where it is bound. These need no run, so the server uses them too."""

from cose212_checker.rules.type_advice import type_of_name
from cose212_checker.snippet import Snippet
from cose212_parser.effect_tree import Vcc
from cose212_parser.problems import excerpt
from cose212_parser.tree import Binding, Fun, Name, Node, PName
from cose212_server.features.hover.markup import Page
from cose212_server.features.hover.type_hover import write_checked_type
from cose212_server.features.inspection.targets import is_left_to_callers


def write_type(snippet: Snippet, node: Node, page: Page) -> None:
    if snippet.program.language.typing:
        write_checked_type(snippet, node, page)
        return
    definition = None if is_left_to_callers(snippet, node) else snippet.scopes.definition_of(node)
    if definition and (type_ := type_of_name(snippet, definition)):
        page.say(page.quote(f"{excerpt(definition.name)} : {type_}"))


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
    if isinstance(definition.owner, Vcc):
        return f"{name} is bound by the `vcc` on line {line}."
    role = "as a parameter" if isinstance(definition.owner, Fun) else "by the case"
    return f"{name} is bound {role} on line {line}."
