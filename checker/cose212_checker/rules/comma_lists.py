"""`[1, 2, 3]`, which is a list of one tuple."""

from cose212_checker.rules.context import Context
from cose212_checker.rules.edits import surround
from cose212_parser.problems import Edit, Fix, Problem
from cose212_parser.tree import ListOf, PList, PTuple, TupleOf


def tuples_in_lists(context: Context) -> list[TupleOf | PTuple]:
    """Each tuple without parentheses that is all there is in a list."""
    lists: list[ListOf | PList] = [*context.every(ListOf), *context.every(PList)]
    only_items = [found.items[0] for found in lists if len(found.items) == 1]
    return [item for item in only_items if isinstance(item, TupleOf | PTuple) and item.items]


def use_semicolons(context: Context, items: TupleOf | PTuple) -> Fix:
    commas = [context.token_after(item.end) for item in items.items[:-1]]
    edits = [Edit(comma.start, comma.end, ";") for comma in commas]
    return Fix("Separate the items with `;`", False, edits)


def check_comma_lists(context: Context) -> list[Problem]:
    problems = []
    for items in tuples_in_lists(context):
        message = f"This list has one item, a tuple of {len(items.items)}, because `,` builds a"
        message += " tuple. The items of a list are separated by `;`."
        # Unsafe although it keeps the value: applied unasked, it would hide the likelier mistake.
        keep = Fix("Keep the tuple, in parentheses", False, surround(items.start, items.end))
        fixes = [use_semicolons(context, items), keep]
        problems.append(Problem("comma-in-list", message, items.start, items.end, fixes))
    return problems
