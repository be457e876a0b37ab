"""`cose212 scopes`."""

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence

from cose212_checker.scopes import Scopes
from cose212_checker.type_scopes import TypeScopes
from cose212_cli.command_line.program_argument import (
    add_input_arguments,
    parse_or_report,
    read_source,
)
from cose212_cli.terminal.console import FINE, FOUND_ERRORS, complain
from cose212_parser.program import Program
from cose212_parser.tree import Name, Node, PName, walk
from cose212_parser.type_tree import TName

_MOST_PLACES_LISTED = 5
_WIDEST_ALIGNED_NAME = 24

add_arguments = add_input_arguments


def execute(arguments: argparse.Namespace) -> int:
    source = read_source(arguments)
    if (program := parse_or_report(source)) is None:
        return FOUND_ERRORS
    rows = list(_occurrences(program))
    place_width = max((len(place) for place, _, _ in rows), default=0)
    name_width = min(max((len(name) for _, name, _ in rows), default=0), _WIDEST_ALIGNED_NAME)
    for place, name, role in rows:
        print(f"{place:<{place_width}}  {name:<{name_width}}  {role}")
    if not rows:
        complain("cose212", "this program has no names.", kind="hint")
    elif source.scoping == "dynamic":
        remark = "these are the scopes of the text. Under dynamic scoping, a name that a "
        complain("cose212", remark + "function does not bind comes from its caller.", kind="hint")
    return FINE


def _occurrences(program: Program) -> Iterator[tuple[str, str, str]]:
    """The place, name and role of each, in the order of the text."""
    scopes, type_scopes = Scopes(program), TypeScopes(program)
    shadowed_by: defaultdict[PName, list[PName]] = defaultdict(list)
    for inner in scopes.definitions.values():
        if inner.shadows:
            shadowed_by[inner.shadows.node].append(inner.node)
    for node in walk(program.root):
        if not isinstance(node, Name | PName | TName):
            continue
        if isinstance(node, TName) or node.namespace == "type":
            of_type = type_scopes.definition_of(node)
            role = f"bound to {_places(program, [of_type.node])}" if of_type else "free"
            role = role if isinstance(node, TName) else "binding"
            yield _places(program, [node]), node.name, f"{role} (type)"
            continue
        definition = scopes.definition_of(node)
        if definition is None:
            role = "free"
        elif isinstance(node, Name):
            role = f"bound to {_places(program, [definition.node])}"
        else:
            role = "binding"
            if definition.shadows:
                role += f"; shadowing {_places(program, [definition.shadows.node])}"
            if node in shadowed_by:
                role += f"; shadowed by {_places(program, shadowed_by[node])}"
        kind = " (function)" * (node.namespace == "function")
        yield _places(program, [node]), node.name, role + kind


def _places(program: Program, nodes: Sequence[Node]) -> str:
    starts = sorted(node.start for node in nodes)[:_MOST_PLACES_LISTED]
    positions = map(program.lines.position, starts)
    listed = ", ".join(f"{line + 1}:{column + 1}" for line, column in positions)
    return listed + (f" and {len(nodes) - len(starts):,} more" if len(nodes) > len(starts) else "")
