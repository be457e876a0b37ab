"""The name at a place, and the other places that mean the same thing."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from lsprotocol import types

from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_parser.languages import Form
from cose212_parser.program import Program
from cose212_parser.tree import App, Name, PName, path_to, walk
from cose212_parser.type_tree import Label, TName
from cose212_server.features.inspection.targets import is_left_to_callers
from cose212_server.features.typed_names import cases_of, fields_like, referent_of
from cose212_server.workspace.view import View

Occurrence = Name | PName | TName | Label


class Family(NamedTuple):
    """Occurrences that must keep one spelling."""

    binders: Sequence[Occurrence]
    uses: Sequence[Occurrence]

    def occurrences(self) -> list[Occurrence]:
        return sorted([*self.binders, *self.uses], key=lambda node: node.start)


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
        if path and isinstance(path[-1], Occurrence):
            return path[-1]
    return None


def possible_definitions(snippet: Snippet, name: Name | PName) -> list[Definition]:
    """What may bind a variable or a function. Only under dynamic scoping can there be several."""
    if is_left_to_callers(snippet, name):
        return _shared(snippet, name.name)[0]
    definition = snippet.scopes.definition_of(name)
    return [definition] if definition else []


def binders_of(snippet: Snippet, name: Occurrence) -> Sequence[Occurrence]:
    if isinstance(name, Label):
        referent = referent_of(snippet.program, name)
        return [referent] if referent else fields_like(snippet.program, name)[0]
    if isinstance(name, TName) or name.namespace == "type":
        definition = snippet.type_scopes.definition_of(name)
        return [definition.node] if definition else []
    return [definition.node for definition in possible_definitions(snippet, name)]


def family_of(snippet: Snippet, name: Occurrence) -> Family:
    """Each list is in the order of the text."""
    program, scopes = snippet.program, snippet.scopes
    if isinstance(name, Label):
        referent = referent_of(program, name)
        if not isinstance(referent, PName):
            return Family(*fields_like(program, name))
        name = referent
    if isinstance(name, TName) or name.namespace == "type":
        if of_type := snippet.type_scopes.definition_of(name):
            return Family([of_type.node], of_type.uses)
        return Family([], [use for use in snippet.type_scopes.free if use.name == name.name])
    definition = scopes.definition_of(name)
    shared, shared_uses = _shared(snippet, name.name)
    if definition in shared or name in shared_uses:
        return Family([each.node for each in shared], shared_uses)
    if definition is None:
        unbound = scopes.free if name.namespace == "variable" else scopes.unknown_functions
        return Family([], [use for use in unbound if use.name == name.name])
    uses: list[Occurrence] = [*definition.uses]
    uses += cases_of(program, definition.node) if program.language.has(Form.VARIANT) else []
    return Family([definition.node], sorted(uses, key=lambda use: use.start))


def seen_by_callees(snippet: Snippet) -> list[Definition]:
    """The definitions with a call in their scope, which dynamic scoping hands to the function."""
    calls = sorted(node.start for node in walk(snippet.program.root) if isinstance(node, App))
    return [
        definition
        for definition in snippet.scopes.in_namespace("variable")
        if bisect_left(calls, definition.scope_start) < bisect_left(calls, definition.scope_end)
    ]


def _shared(snippet: Snippet, name: str) -> tuple[list[Definition], list[Name]]:
    """Each use that is left to a caller, each binding that it may get, and their other uses."""
    scopes = snippet.scopes
    uses = {use for use in scopes.function_of if use.name == name}
    if snippet.scoping != "dynamic" or not uses:
        return [], []
    definitions = {found for found in seen_by_callees(snippet) if found.name == name}
    definitions |= {scopes.binding_of[use] for use in uses if use in scopes.binding_of}
    for definition in definitions:
        uses.update(definition.uses)
    return (
        sorted(definitions, key=lambda definition: definition.node.start),
        sorted(uses, key=lambda use: use.start),
    )
