"""Names that are bound twice, bound in vain, or bound over another."""

from bisect import bisect_right
from collections.abc import Iterator

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.patterns.name_as_test import explain_name_as_test, is_like_a_test
from cose212_checker.rules.rule import Rule
from cose212_checker.scopes import Definition
from cose212_parser.languages import Form
from cose212_parser.problems import Note, quote, replacement
from cose212_parser.tree import Binding, Fun
from cose212_parser.type_tree import Constructor


def check_duplicates(context: Context) -> Iterator[Finding]:
    repeats: dict[str, int] = {}
    for later in context.scopes.definitions.values():
        earlier = later.shadows
        if earlier is None or later.name == "_" or not _are_bound_together(earlier, later):
            continue
        context.explained |= {earlier.node, later.node}
        name = quote(later.name)
        if earlier.owner is later.owner:
            message = f"{name} is bound twice in this pattern, and the later one wins. A repeated"
            message += " name does not ask for equal values: use two names, and compare with `=`."
        else:
            message = f"{name} is defined twice in this `let rec`. The later one wins, so the one"
            message += f" on line {context.line(earlier.node)} can never be called."
        repeats[later.name] = repeats.get(later.name, 0) + 1
        unused = context.fresh_name(f"_{later.name}{repeats[later.name]}")
        first, title = earlier.node, f"Rename the earlier one to {quote(unused)}"
        fix = replacement(title, first.start, first.end, unused, safe=False)
        note = Note(first.start, first.end, f"{name} is first bound here")
        yield DUPLICATE_BINDING.at(later.node, message, [fix], [note])


def _are_bound_together(earlier: Definition, later: Definition) -> bool:
    if earlier.scope_start != later.scope_start:
        return False
    if not isinstance(later.owner, Fun):
        return True
    # Each parameter is a pattern of its own: `fun x x -> …` is `fun x -> fun x -> …`.
    parameters = later.owner.parameters
    index = bisect_right(parameters, later.node.start, key=lambda parameter: parameter.start)
    return parameters[index - 1].start <= earlier.node.start


def check_unused(context: Context) -> Iterator[Finding]:
    scopes = context.scopes
    sought_by_callees = {use.name for use in scopes.function_of} if context.is_dynamic else set()
    for node, definition in scopes.definitions.items():
        if _is_used(definition) or node.name.startswith("_"):
            continue
        # A constructor that is never called still names a case of its type.
        owner = definition.owner
        is_variant = isinstance(owner, Binding) and isinstance(owner.value, Constructor)
        is_sought = node.name in sought_by_callees and node.namespace == "variable"
        if is_variant or is_sought or node in context.explained:
            continue
        name = quote(node.name)
        fixes = []
        if definition.uses:
            message = f"{name} is called only by itself, so it never runs."
        elif is_like_a_test(context, definition):
            message = f"{name} is never used. {explain_name_as_test(context, node)}"
        else:
            message = f"{name} is never used. If that is meant, start its name with `_`."
            unused = context.fresh_name(f"_{node.name}")
            title = f"Rename to {quote(unused)}"
            fixes = [replacement(title, node.start, node.end, unused, safe=False)]
        yield UNUSED_BINDING.at(node, message, fixes)


def _is_used(definition: Definition) -> bool:
    """Whether it is used other than in its own value."""
    uses, owner = definition.uses, definition.owner
    if not uses or not isinstance(owner, Binding):
        return bool(uses)
    return uses[-1].start >= owner.end or uses[0].start < owner.start


def check_shadowing(context: Context) -> Iterator[Finding]:
    for node, definition in context.scopes.definitions.items():
        hidden = definition.shadows
        if hidden is None or node.name.startswith("_") or _are_bound_together(hidden, definition):
            continue
        name = quote(node.name)
        message = f"This {name} hides the one on line {context.line(hidden.node)}. It is a new"
        message += " binding: the earlier one keeps its value."
        note = Note(hidden.node.start, hidden.node.end, f"the earlier {name} is bound here")
        yield SHADOWED_BINDING.at(node, message, (), [note])


# A syntax error anywhere may have hidden a use, or moved the end of a scope.
UNUSED_BINDING = Rule(
    "unused-binding",
    "hint",
    "A name is bound but never used.",
    "Often another name was written in its place. If it is unused on purpose, start it with `_`.",
    "fae",
    wrong="val width = 3;\nval height = 4;\nwidth * width",
    right="val width = 3;\nval height = 4;\nwidth * height",
    check=check_unused,
    looks_at="valid_programs",
)
SHADOWED_BINDING = Rule(
    "shadowed-binding",
    "hint",
    "A binding hides an earlier one of the same name.",
    "A second binding does not change the first, and functions that were defined in between"
    " keep the first. Shadowing is valid and often meant, so this code is off unless selected."
    " Names that start with `_` are exempt.",
    "fae",
    wrong="val n = 1;\nval n = n + 1;\nn",
    right="val n = 1;\nval next = n + 1;\nnext",
    check=check_shadowing,
    looks_at="valid_programs",
    is_on_by_default=False,
)
DUPLICATE_BINDING = Rule(
    "duplicate-binding",
    "warning",
    "One pattern, or one `let rec`, binds a name twice.",
    "The later one wins and the earlier is lost. A repeated name does not ask for the two parts"
    " to be equal: compare them with `=`. Only `_` is meant to be repeated.",
    "minifsharp",
    wrong="fun (x, x) -> x",
    right="fun (x, y) -> x = y",
    check=check_duplicates,
    feature=Form.PATTERN,
)
