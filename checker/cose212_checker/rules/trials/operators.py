"""Candidates that add or change an operator, or wrap a value in what its place needs."""

from collections.abc import Iterator

from cose212_checker.inference.causes import Cause, Mistake
from cose212_checker.inference.shapes import split_call
from cose212_checker.rules.comma_in_list import tuples_in_lists, use_semicolons
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import ARITHMETIC, ORDERINGS, Fault, KnownValues
from cose212_checker.rules.parentheses import ATOMS, LONGEST_REWRITE, as_operand, surround
from cose212_checker.rules.trials.candidate import Candidate
from cose212_checker.rules.trials.usual_mistakes import undoing
from cose212_parser.effect_tree import GetBox, NewBox
from cose212_parser.problems import Edit, quote
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Expr,
    Group,
    ListOf,
    Node,
    Num,
    Option,
    Unary,
    ungroup,
)

_MOST_LISTS = 4


def between_items(context: Context, node: Node) -> Iterator[Candidate]:
    """`[1 2 3]`."""
    if isinstance(node, App) and isinstance(context.parents.get(node), ListOf):
        callee, arguments = split_call(node)
        edits = [Edit(item.end, item.end, ";") for item in (callee, *arguments[:-1])]
        yield Candidate("Insert `;`", edits, node, "The items of a list are separated by `;`.")


def between_factors(context: Context, node: Node) -> Iterator[Candidate]:
    """As in mathematics: `2x`, `(a + b)(c + d)` or `n(n + 1)`."""
    edits: list[Edit] = []
    call, is_sum = node, False
    while isinstance(call, App):
        end, argument = call.callee.end, ungroup(call.argument)
        edits.append(Edit(end, end, " *" if context.text[end].isspace() else " * "))
        is_sum = isinstance(argument, Binary) and argument.operator in ARITHMETIC
        call = call.callee
    if edits:
        is_likely = isinstance(call, Num | Group) or is_sum
        text = "If you meant to multiply, write `*`."
        yield Candidate("Insert `*`", edits, node, text, is_long_shot=not is_likely)


def between_comparisons(context: Context, node: Node) -> Iterator[Candidate]:
    """`a < b < c`."""
    if not (isinstance(node, Binary) and isinstance(first := node.left, Binary)):
        return
    is_chain = node.operator in ORDERINGS and first.operator in ORDERINGS
    if is_chain and context.language.has("&&") and _is_short(first.right):
        edits = [Edit(first.end, first.end, f" && {context.program.source(first.right)}")]
        text = "Comparisons do not chain: join two of them with `&&`."
        yield Candidate("Join the comparisons with `&&`", edits, node, text, rearranges=True)


def cons_for_plus(context: Context, node: Node) -> Iterator[Candidate]:
    if isinstance(node, Binary) and node.operator == "+" and context.language.has("::"):
        edits = [Edit(node.operator_start, node.operator_start + 1, "::")]
        text = "To put an item in front of a list, write `::`."
        yield Candidate("Replace `+` with `::`", edits, node, text)


def semicolons_for_commas(context: Context, fault: Fault) -> Iterator[Candidate]:
    """`[1, 2, 3]` holds one tuple, which may turn up anywhere. The nearest lists are tried."""
    if fault.culprit_kind not in ("tuple", "list"):
        return
    tuples = sorted(tuples_in_lists(context), key=lambda each: abs(each.start - fault.node.start))
    text = "A list with commas holds one tuple. The items of a list are separated by `;`."
    nearest = [(each, use_semicolons(context, each)) for each in tuples[:_MOST_LISTS]]
    for items, fix in nearest:
        yield Candidate(fix.title, fix.edits, items, text)
    if nearest[1:]:
        edits = [edit for _, fix in nearest for edit in fix.edits]
        yield Candidate(f"{nearest[0][1].title}, in each list", edits, tuples[0], text)


def for_culprit(context: Context, fault: Fault) -> Iterator[Candidate]:
    """Ways to make the value that failed into one of the kind that is needed."""
    node, culprit, kind = fault.node, fault.culprit, fault.culprit_kind
    if culprit is None:
        return
    if kind == "box":
        text = "To use what a box holds, write `.get`."
        yield Candidate("Insert `.get`", _followed_by(culprit, ".get"), culprit, text)
    elif fault.kind == "not a box":
        yield from _in_a_box(context, culprit)
    elif fault.kind == "not a boolean" and kind == "number":
        yield from compared_with_zero(context, culprit)
    elif fault.kind == "not a list":
        yield from undoing(context, Cause(Mistake.ITEM_FOR_LIST, culprit))
    elif kind == "boolean" and isinstance(node, Binary) and node.operator in ("==", "!="):
        yield from _without_comparing_booleans(context, node)
    elif isinstance(option := ungroup(culprit), Option) and option.content:
        edits = [Edit(option.start, option.content.start, "")]
        yield Candidate("Remove `Some`", edits, option, "It would fit without the `Some`.")


def _in_a_box(context: Context, culprit: Expr) -> Iterator[Candidate]:
    definition = context.scopes.definition_of(ungroup(culprit))
    if definition and isinstance(definition.owner, Binding):
        value = definition.owner.value
        text = f"To make {quote(definition.name)} a box, bind it to `Box(…)`."
        edits = surround(value.start, value.end, "Box(")
        yield Candidate(f"Put {context.quote(value)} in a box", edits, value, text)


def compared_with_zero(context: Context, number: Expr) -> Iterator[Candidate]:
    if not context.language.has(unequal := context.language.syntax.unequal):
        return
    test = f" {unequal} 0"
    if isinstance(context.parents.get(number), Unary):
        edits = surround(number.start, number.end, "(", f"{test})")
    elif _can_be_compared(number):
        edits = [Edit(number.end, number.end, test)]
    else:
        edits = surround(number.start, number.end, "(", f"){test}")
    text = "No number counts as true or false: compare it with something."
    yield Candidate(f"Test `…{test}`", edits, number, text)


def _can_be_compared(number: Node) -> bool:
    """Whether a comparison that is written after it takes all of it, as after `n % 2`."""
    while isinstance(number, App | Unary | Binary):
        if isinstance(number, Binary) and number.operator not in ARITHMETIC:
            return False
        number = number.children()[-1]
    return isinstance(number, ATOMS)


def _without_comparing_booleans(context: Context, binary: Binary) -> Iterator[Candidate]:
    if not _is_short(binary):
        return
    other, constant = binary.left, ungroup(binary.right)
    if not isinstance(constant, Bool):
        other, constant = binary.right, ungroup(binary.left)
    is_equal, source = binary.operator == "==", context.program.source
    if isinstance(constant, Bool):
        rewrite = source(other) if constant.value == is_equal else f"!{as_operand(context, other)}"
        # A trial would not notice that `n == true` has become a number.
        if context.shared(KnownValues).kind_of(other) not in (None, "boolean"):
            return
    else:
        right = as_operand(context, binary.right)
        then, otherwise = (right, f"!{right}") if is_equal else (f"!{right}", right)
        rewrite = f"(if ({source(binary.left)}) {then} else {otherwise})"
    title, edits = f"Write {quote(rewrite)}", [Edit(binary.start, binary.end, rewrite)]
    text = f"{context.language.name}'s `{binary.operator}` cannot compare booleans. {title}."
    yield Candidate(title, edits, binary, text, rearranges=True)


def _followed_by(node: Expr, suffix: str) -> list[Edit]:
    if isinstance(node, (*ATOMS, App, GetBox, NewBox)):
        return [Edit(node.end, node.end, suffix)]
    return surround(node.start, node.end, "(", f"){suffix}")


def _is_short(node: Node) -> bool:
    return node.end - node.start <= LONGEST_REWRITE
