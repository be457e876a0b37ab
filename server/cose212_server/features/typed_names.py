"""The names that only types give a meaning: fields, and the variants in the cases of a `match`."""

from collections import defaultdict

from cose212_checker.snippet import Snippet
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_interpreter.semantics.typing.domains import EnumType
from cose212_parser.program import Program
from cose212_parser.tree import Match, Node, PName, walk
from cose212_parser.type_tree import Access, Field, Label, PVariant, TField


def referent_of(program: Program, label: Label) -> Label | PName | None:
    """The field that an access reads, or the constructor of a case."""
    return check_types(program).referents.get(label)


def cases_of(program: Program, constructor: PName) -> list[Label]:
    referents = check_types(program).referents
    return [use for use in referents if isinstance(use, Label) and referents[use] is constructor]


def undecided_case(snippet: Snippet, name: str) -> Label | None:
    """A case of this name in a `match` on a value whose type is not known."""
    if (typing := snippet.checked_types) is None:
        return None
    for match in walk(snippet.program.root):
        if isinstance(match, Match) and not isinstance(typing.types.get(match.subject), EnumType):
            for case in match.cases:
                if isinstance(case.pattern, PVariant) and case.pattern.label.name == name:
                    return case.pattern.label
    return None


def fields_like(program: Program, label: Label) -> tuple[list[Label], list[Label]]:
    """Those that must keep one name with this one: in records and types, and in accesses."""
    typing = check_types(program)
    owners: dict[Label, Node] = {
        node.label: node
        for node in walk(program.root)
        if isinstance(node, Field | TField | Access) and node.label.name == label.name
    }
    # An error may have kept the checker from seeing where a record goes.
    is_known = not (program.errors or typing.violations or typing.too_large)
    linked = _linked(label, [*typing.referents.items(), *typing.linked_fields])
    found = [each for each in owners if each in linked or not is_known]
    accesses = [each for each in found if isinstance(owners[each], Access)]
    return [each for each in found if not isinstance(owners[each], Access)], accesses


def _linked(start: Node, links: list[tuple[Node, Node]]) -> set[Node]:
    neighbours = defaultdict[Node, list[Node]](list)
    for one, other in links:
        neighbours[one].append(other)
        neighbours[other].append(one)
    found, pending = set[Node](), [start]
    while pending:
        if (node := pending.pop()) not in found:
            found.add(node)
            pending += neighbours[node]
    return found
