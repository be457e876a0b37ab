"""The name at a place, and the other places that mean the same thing."""

from bisect import bisect_left
from typing import NamedTuple

from lsprotocol import types

from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_parser.program import Program
from cose212_parser.tree import App, Name, PName, path_to, walk
from cose212_server.features.inspection.targets import is_left_to_callers
from cose212_server.workspace.view import View

Occurrence = Name | PName


class Family(NamedTuple):
    """Occurrences that must keep one spelling, each list in the order of the text."""

    definitions: list[Definition]
    uses: list[Name]

    def occurrences(self) -> list[Occurrence]:
        found: list[Occurrence] = [definition.node for definition in self.definitions]
        return sorted([*found, *self.uses], key=lambda node: node.start)


def locate_name(view: View, position: types.Position) -> tuple[Snippet, Occurrence] | None:
    """A Scala test may run one string under both scopings. Dynamic scoping ties more together."""
    offset = view.coordinates.offset(position)
    for snippet in sorted(view.document.snippets, key=lambda each: each.scoping != "dynamic"):
        inside = snippet.placement.from_host(offset)
        if inside is not None and (name := name_at(snippet.program, inside)):
            return snippet, name
    return None


def name_at(program: Program, offset: int) -> Occurrence | None:
    """The name that a cursor is on, or just after."""
    for start in (offset, offset - 1):
        path = path_to(program.root, start, start + 1)
        if path and isinstance(path[-1], Name | PName):
            return path[-1]
    return None


def possible_definitions(snippet: Snippet, name: Occurrence) -> list[Definition]:
    """What may bind a name. Only under dynamic scoping can there be several."""
    if is_left_to_callers(snippet, name):
        return _shared_family(snippet, name.name).definitions
    definition = snippet.scopes.definition_of(name)
    return [definition] if definition else []


def family_of(snippet: Snippet, name: Occurrence) -> Family:
    definition = snippet.scopes.definition_of(name)
    shared = _shared_family(snippet, name.name)
    if definition in shared.definitions or name in shared.uses:
        return shared
    if definition is not None:
        return Family([definition], sorted(definition.uses, key=lambda use: use.start))
    return Family([], [use for use in snippet.scopes.free if use.name == name.name])


def seen_by_callees(snippet: Snippet) -> list[Definition]:
    """The definitions with a call in their scope, which dynamic scoping hands to the function."""
    calls = sorted(node.start for node in walk(snippet.program.root) if isinstance(node, App))
    return [
        definition
        for definition in snippet.scopes.definitions.values()
        if bisect_left(calls, definition.scope_start) < bisect_left(calls, definition.scope_end)
    ]


def _shared_family(snippet: Snippet, name: str) -> Family:
    """Each use that is left to a caller, each binding that it may get, and their other uses."""
    scopes = snippet.scopes
    uses = {use for use in scopes.function_of if use.name == name}
    if snippet.scoping != "dynamic" or not uses:
        return Family([], [])
    definitions = {found for found in seen_by_callees(snippet) if found.name == name}
    definitions |= {scopes.binding_of[use] for use in uses if use in scopes.binding_of}
    for definition in definitions:
        uses.update(definition.uses)
    return Family(
        sorted(definitions, key=lambda definition: definition.node.start),
        sorted(uses, key=lambda use: use.start),
    )
