"""What has no type, and is no mistake.

These languages cannot declare a type. So a tree is written as `Some (left, key, right)`, or in RFAE
as a function, and a variant as a tuple that starts with a tag, or as `()`. But a list that is its
own item, or a function that is its own result, is nearly always a mistake.
"""

from collections.abc import Iterable

from cose212_interpreter.semantics.types import (
    FUNCTION,
    TUPLE,
    Constructed,
    Type,
    Variable,
    resolve,
)
from cose212_interpreter.semantics.unification import Unifier
from cose212_parser.tree import Match, PNum, PTuple, TupleOf, ungroup, ungroup_pattern


def is_data_structure(
    variable: Variable, whole: Type, unifier: Unifier, *, functions_are_data: bool
) -> bool:
    """Whether each way from a type down to the variable in it is one that a structure would take:
    through a tuple of fields, and through an option, a list or a function, where it can end."""
    start = (resolve(whole), False, False)
    seen, pending = {start}, [start]
    while pending:
        type_, has_fields, can_end = pending.pop()
        if type_ is variable:
            return False
        if not isinstance(type_, Constructed):
            continue
        is_tuple = type_.constructor == TUPLE
        has_fields, can_end = has_fields or is_tuple, can_end or not is_tuple
        if has_fields and can_end:
            continue
        only_result = functions_are_data and type_.constructor == FUNCTION
        unifier.spend(len(type_.parts))
        for part in type_.parts[-1:] if only_result else type_.parts:
            if (way := (resolve(part), has_fields, can_end)) not in seen:
                seen.add(way)
                pending.append(way)
    return True


def sizes_of_variants(matches: Iterable[Match]) -> frozenset[int]:
    """The sizes of the tuples that some `match` tells apart, by a leading number or from `()`."""
    sizes: set[int] = set()
    for match in matches:
        patterns = [ungroup_pattern(case.pattern) for case in match.cases]
        tuples = [each.items for each in patterns if isinstance(each, PTuple)]
        tags = {items[0].value: len(items) for items in tuples if items and type(items[0]) is PNum}
        if isinstance(ungroup(match.subject), TupleOf):
            continue
        if len(tags) > 1:
            sizes.update(tags.values())
        elif any(tuples) and not all(tuples):
            sizes.update(map(len, tuples))
    return frozenset(sizes)
