"""Rename, which refuses whatever could change the meaning of the program."""

import re
from collections.abc import Iterator

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cose212_checker.snippet import Snippet
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, apply_edits, quote
from cose212_parser.program import Program
from cose212_parser.tree import Name, Node, Pattern, PName, Rec, bound_names, walk
from cose212_parser.type_tree import Enum
from cose212_server.features.inspection.targets import is_left_to_callers
from cose212_server.features.occurrences import (
    Family,
    Occurrence,
    family_of,
    locate_name,
    seen_by_callees,
)
from cose212_server.features.typed_names import undecided_case
from cose212_server.workspace.view import View

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


def prepare_rename(view: View, params: types.PrepareRenameParams) -> types.Range | None:
    if (found := locate_name(view, params.position)) is None:
        return None
    snippet, name = found
    _renamable_family(snippet, name)
    return view.range_in(snippet, name.start, name.end)


def rename(view: View, params: types.RenameParams) -> types.WorkspaceEdit | None:
    if (found := locate_name(view, params.position)) is None:
        return None
    snippet, name = found
    family = _renamable_family(snippet, name)
    new = params.new_name.strip()
    edits = [Edit(node.start, node.end, new) for node in family.occurrences()]
    if new != name.name:
        for objection in _objections(snippet, family, new, edits):
            raise _refusal(f"Cannot rename {quote(name.name)}: {objection}")
    placed = [edit for edit in map(snippet.placement.edit_to_host, edits) if edit]
    if len(placed) < len(edits):
        raise _refusal(f"Cannot rename {quote(name.name)}: not all of its uses can be edited.")
    return types.WorkspaceEdit(changes={view.uri: view.text_edits(placed)})


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, code=types.LSPErrorCodes.RequestFailed.value)


def _renamable_family(snippet: Snippet, name: Occurrence) -> Family:
    family, program = family_of(snippet, name), snippet.program
    if not family.binders:
        why = "nothing binds it here."
    elif any(snippet.placement.to_host(n.start, n.end) is None for n in family.occurrences()):
        why = "it is bound outside this string."
    elif (lost := _occurrence_lost_to_an_error(snippet, family)) is not None:
        why = f"a syntax error hides what it means on line {program.line_number(lost)}."
        why += " Mend that first."
    elif case := undecided_case(snippet, name.name):
        why = f"an error hides which enum the case {_place(program, case)} is for. Mend that first."
    else:
        return family
    raise _refusal(f"Cannot rename {quote(name.name)}: {why}")


def _occurrence_lost_to_an_error(snippet: Snippet, family: Family) -> int | None:
    """Where the name stands in text that the parser skipped, or could not tie to a binding."""
    program, first = snippet.program, family.binders[0]
    if not program.errors:
        return None
    understood = {node.start for node in _occurrences_in(program)}
    if first.name in program.unsure_names:
        understood -= {use.start for use in set(snippet.scopes.free).difference(family.uses)}
    for token in program.tokens[program.token_after(first.start) :]:
        if token.kind == "name" and token.text == first.name and token.start not in understood:
            return token.start
    return None


def _objections(snippet: Snippet, family: Family, new: str, edits: list[Edit]) -> Iterator[str]:
    language = snippet.program.language
    if not _NAME.fullmatch(new):
        yield (
            f"{quote(new) if new else 'an empty text'} is not a name. A name has ASCII"
            " letters, digits and `_`, and does not start with a digit."
        )
    elif new in language.reserved:
        yield f"`{new}` is a reserved word of {language.name}."
    else:
        yield from _duplicates(snippet, family, new)
        yield from _captures(snippet, family, new, edits)
        if snippet.scoping == "dynamic":
            yield from _captures_through_calls(snippet, family, new)


def _place(program: Program, node: Node) -> str:
    return f"on line {program.line_number(node.start)}"


def _occurrences_in(program: Program) -> list[Occurrence]:
    return [node for node in walk(program.root) if isinstance(node, Occurrence)]


def _duplicates(snippet: Snippet, family: Family, new: str) -> Iterator[str]:
    if new == "_":
        return
    renamed = set(family.binders)
    for together, names in _bound_together(snippet.program):
        if not renamed.isdisjoint(names) and any(other.name == new for other in names):
            yield f"the same {together} already binds {quote(new)}."


def _bound_together(program: Program) -> Iterator[tuple[str, list[PName]]]:
    for node in walk(program.root):
        if isinstance(node, Rec):
            group = "`let rec`" if program.language.has("rec") else "program"
            names = [name for each in node.bindings for name in bound_names(each.pattern)]
            yield "`enum`" if isinstance(node, Enum) else group, names
        if not isinstance(node, Pattern):
            for child in node.children():
                if isinstance(child, Pattern):
                    yield "pattern", bound_names(child)


def _captures(snippet: Snippet, family: Family, new: str, edits: list[Edit]) -> Iterator[str]:
    """Read the program as it would be, and see whether each use keeps its binding."""
    program = snippet.program
    renamed = parse_program(apply_edits(program.text, edits), program.language)
    before, after = _occurrences_in(program), _occurrences_in(renamed)
    if len(before) != len(after) or len(renamed.errors) > len(program.errors):
        yield f"with {quote(new)} in its place, the program would be read differently."
        return
    original = dict(zip(after, before, strict=True))
    new_snippet, members = Snippet(renamed, snippet.scoping, snippet.placement), set(family.uses)
    for use, old_use in original.items():
        now, was = _binder_of(new_snippet, use), _binder_of(snippet, old_use)
        if now is None or original[now] is was:
            continue
        if old_use in members:
            yield (
                f"its use {_place(program, old_use)} would be captured by the {quote(new)}"
                f" that is bound {_place(program, original[now])}."
            )
        else:
            meaning = f"refers to the binding {_place(program, was)}" if was else "is free"
            yield f"it would capture the {quote(new)} {_place(program, old_use)}, which {meaning}."
    # The checker forbids some shadowing of types, and substitutes them by name.
    if program.language.typing and _type_problems(renamed) > _type_problems(program):
        yield f"with {quote(new)} in its place, the types would no longer fit."


def _binder_of(snippet: Snippet, name: Occurrence) -> PName | None:
    definition = snippet.scopes.definition_of(name) or snippet.type_scopes.definition_of(name)
    return definition.node if definition else None


def _type_problems(program: Program) -> int:
    typing = check_types(program)
    return len(typing.violations) + len(typing.captures)


def _captures_through_calls(snippet: Snippet, family: Family, new: str) -> Iterator[str]:
    program, passed_on = snippet.program, seen_by_callees(snippet)
    rival = next((found for found in passed_on if found.name == new), None)
    for use in family.uses:
        if rival and isinstance(use, Name) and is_left_to_callers(snippet, use):
            yield (
                f"under dynamic scoping, its use {_place(program, use)} could be captured by a"
                f" caller's {quote(new)}, bound {_place(program, rival.node)}."
            )
    if not {each.node for each in passed_on}.isdisjoint(family.binders):
        for use in snippet.scopes.function_of:
            if use.name == new:
                yield (
                    f"under dynamic scoping, it could capture the {quote(new)}"
                    f" {_place(program, use)}, which a function takes from its caller."
                )
