"""`[1, 2, 3]`, which is a list of one tuple."""

from collections.abc import Iterator

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.parentheses import surround
from cose212_checker.rules.rule import Rule
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix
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


def check_comma_lists(context: Context) -> Iterator[Finding]:
    for items in tuples_in_lists(context):
        message = f"This list has one item, a tuple of {len(items.items)}, because `,` builds a"
        message += " tuple. The items of a list are separated by `;`."
        # Unsafe although it keeps the value: applied unasked, it would hide the likelier mistake.
        keep = Fix("Keep the tuple, in parentheses", False, surround(items.start, items.end))
        yield COMMA_IN_LIST.at(items, message, [use_semicolons(context, items), keep])


COMMA_IN_LIST = Rule(
    "comma-in-list",
    "hint",
    "A list with commas holds a single tuple.",
    "`;` separates the items of a list, and `,` builds a tuple, so `[1, 2, 3]` is"
    " `[(1, 2, 3)]`. If one tuple is what you mean, write its parentheses.",
    "minifsharp",
    wrong="[1, 2, 3]",
    right="[1; 2; 3]",
    check=check_comma_lists,
    feature=Form.LIST,
)
