"""The usual mistakes, each with the change to the tree that would undo it.

A change is only a guess. `candidates` tries it, and believes the cause if the conflict then ends.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import combinations
from typing import NamedTuple

from cose212_checker.inference.constraints import Content
from cose212_checker.inference.shapes import split_call
from cose212_interpreter.semantics.types import FUNCTION, LIST, OPTION
from cose212_parser.tree import (
    App,
    Binary,
    Expr,
    Fun,
    Hole,
    ListOf,
    Match,
    Name,
    Node,
    Option,
    Pattern,
    PTuple,
    TupleOf,
    Unary,
    ungroup,
    ungroup_pattern,
)

_MOST_ARGUMENTS = 6


class Mistake(Enum):
    """Beside each is an example, and then what its cause's `operands` are."""

    TUPLE_FOR_ARGUMENTS = auto()  # `add (1, 2)`: the tuple, with its brackets
    ARGUMENTS_FOR_TUPLE = auto()  # `add 1 2`: `1` and `2`
    SWAPPED_ARGUMENTS = auto()  # `map xs f`: `xs` and `f`
    SWAPPED_PARAMETERS = auto()  # `fold (fun x acc -> …)`: `x` and `acc`
    TUPLE_FOR_PARAMETERS = auto()  # `fold (fun (acc, x) -> …)`: the pattern, with its brackets
    PARAMETERS_FOR_TUPLE = auto()  # `map (fun a b -> …) pairs`: `a` and `b`
    MISSING_BRACKETS = auto()  # `f g x`, `f x + 1`, `f -1`: the first and last node to go inside
    MISSING_COMMAS = auto()  # `match xs ys with`: `xs` and `ys`
    MISSING_ARGUMENT = auto()  # `map xs`: the argument before which it belongs, if there is one
    EXTRA_ARGUMENT = auto()  # `length xs 0`: `0`, if it is known which is too many
    CALL_FOR_FUNCTION = auto()  # `inc 1` in `map (inc 1) xs`: `1`
    INDEXING = auto()  # `xs[0]`: `xs` and `[0]`
    ITEM_AT_THE_END = auto()  # `xs :: x`: `xs` and `x`
    JOINED_LISTS = auto()  # `xs :: ys`, `xs + ys`: `xs` and `ys`
    ITEM_FOR_LIST = auto()  # `y` in `x :: y`: none
    COMMA_FOR_CONS = auto()  # `(f h, map f t)`: `f h` and `map f t`
    TUPLE_AS_HEAD = auto()  # `x, y :: rest`: `x` and `y`
    TUPLE_FOR_LIST = auto()  # `(1, 2, 3)` in `sum (1, 2, 3)`: its items
    LIST_FOR_ITEM = auto()  # `[x]` in `[x] :: xs`: `x`
    MISSING_SOME = auto()  # `x` in `| [] -> None | x :: _ -> x`: none
    UNOPENED_OPTION = auto()  # `find key table` in `find key table + 1`: none
    BRANCHES_DISAGREE = auto()  # `[]` in `if c then [] else 1`: the other branches


MISREADINGS = {
    Mistake.TUPLE_FOR_ARGUMENTS,
    Mistake.ARGUMENTS_FOR_TUPLE,
    Mistake.SWAPPED_ARGUMENTS,
    Mistake.SWAPPED_PARAMETERS,
    Mistake.TUPLE_FOR_PARAMETERS,
    Mistake.PARAMETERS_FOR_TUPLE,
    Mistake.MISSING_BRACKETS,
    Mistake.MISSING_COMMAS,
    Mistake.INDEXING,
    Mistake.ITEM_AT_THE_END,
    Mistake.JOINED_LISTS,
}
"""All the parts are right, but together they do not say what was meant."""


class Cause(NamedTuple):
    mistake: Mistake
    node: Expr
    """The expression to change, without its brackets. Of a call, the whole."""
    operands: Sequence[Node] = ()


Guess = tuple[Cause, Expr]
"""With what the node would be without that mistake. The likeliest guess comes first."""


def guesses_about_call(
    call: App, parameters: Sequence[Pattern], parent: Expr | None, by_juxtaposition: bool
) -> Iterator[Guess]:
    """`parameters` are those of the callee, or none where the text does not show them."""
    callee, arguments = split_call(call)
    if len(arguments) > _MOST_ARGUMENTS:
        return
    missing = len(parameters) - len(arguments) if parameters else 0
    if by_juxtaposition and missing > 0:
        yield from _with_tuple_spread(call, missing)
    if by_juxtaposition and (missing < 0 or not parameters):
        yield from _with_arguments_joined(call, parameters)
    if by_juxtaposition and not parameters:
        yield from _without_call(call, parent)
    for first, second in combinations(arguments, 2):
        swapped = [{first: second, second: first}.get(each, each) for each in arguments]
        yield Cause(Mistake.SWAPPED_ARGUMENTS, call, (first, second)), _call(callee, swapped)
    for index in range(len(arguments), -1, -1) if missing > 0 else ():
        filled = [*arguments[:index], *[Hole(call.end, call.end)] * missing, *arguments[index:]]
        cause = Cause(Mistake.MISSING_ARGUMENT, call, arguments[index : index + 1])
        yield cause, _call(callee, filled)
    for extra in reversed(arguments) if missing == -1 else ():
        others = [argument for argument in arguments if argument is not extra]
        yield Cause(Mistake.EXTRA_ARGUMENT, call, [extra]), _call(callee, others)


def _with_tuple_spread(call: App, missing: int) -> Iterator[Guess]:
    callee, arguments = split_call(call)
    for index, argument in enumerate(arguments):
        if isinstance(items := ungroup(argument), TupleOf) and 1 < len(items.items) <= missing + 1:
            spread = [*arguments[:index], *items.items, *arguments[index + 1 :]]
            yield Cause(Mistake.TUPLE_FOR_ARGUMENTS, call, [argument]), _call(callee, spread)


def _with_arguments_joined(call: App, parameters: Sequence[Pattern]) -> Iterator[Guess]:
    """Several arguments as one: a call of the first of them, or a tuple."""
    callee, arguments = split_call(call)
    for first, last in combinations(range(len(arguments)), 2):
        before, run, after = arguments[:first], arguments[first : last + 1], arguments[last + 1 :]
        if parameters and len(before) + 1 + len(after) != len(parameters):
            continue
        if parameters and isinstance(ungroup_pattern(parameters[first]), PTuple):
            together = TupleOf(run[0].start, run[-1].end, run)
            cause = Cause(Mistake.ARGUMENTS_FOR_TUPLE, call, run)
            yield cause, _call(callee, [*before, together, *after])
        if isinstance(run[0], Name):
            cause = Cause(Mistake.MISSING_BRACKETS, call, (run[0], run[-1]))
            yield cause, _call(callee, [*before, _call(run[0], run[1:]), *after])


def _without_call(call: App, parent: Expr | None) -> Iterator[Guess]:
    """What stands side by side is a call, whether or not one was meant."""
    callee, arguments = split_call(call)
    start, end, first = call.start, call.end, arguments[0]
    if isinstance(callee, Option) and callee.content:
        cause = Cause(Mistake.MISSING_BRACKETS, call, (callee.content, arguments[-1]))
        yield cause, Option(start, end, _call(callee.content, arguments))
    if len(arguments) == 1 and isinstance(first, ListOf) and len(first.items) == 1:
        yield Cause(Mistake.INDEXING, call, (callee, first)), Content(start, end, LIST, callee)
    if isinstance(parent, Match) and ungroup(parent.subject) is call:
        items = TupleOf(start, end, [callee, *arguments])
        yield Cause(Mistake.MISSING_COMMAS, call, items.items), items


def guesses_about_operator(binary: Binary, has_list_operands: bool) -> Iterator[Guess]:
    """For a language whose calls bind tighter than its operators, and need no brackets."""
    start, end, left, right = binary.start, binary.end, binary.left, binary.right

    def operate(left: Expr, right: Expr, operator: str = binary.operator) -> Binary:
        return Binary(left.start, right.end, operator, binary.operator_start, left, right)

    # `f n - 1 acc` is read as `(f n) - (1 acc)`.
    head, later = split_call(right)
    for operand, rest in [(right, []), (head, later)] if later else [(right, [])]:
        if binary.operator == "-" and left.end < binary.operator_start == operand.start - 1:
            negative = Unary(binary.operator_start, operand.end, "-", operand)
            cause = Cause(Mistake.MISSING_BRACKETS, binary, (negative, negative))
            yield cause, _call(left, [negative, *rest])
        if isinstance(left, App):
            cause = Cause(Mistake.MISSING_BRACKETS, binary, (left.argument, operand))
            yield cause, _call(left.callee, [operate(left.argument, operand), *rest])
        if isinstance(left, Option) and left.content and not rest:
            cause = Cause(Mistake.MISSING_BRACKETS, binary, (left.content, operand))
            yield cause, Option(start, end, operate(left.content, operand))
    join = operate(Content(start, end, LIST, left), right, "::")
    joined = Cause(Mistake.JOINED_LISTS, binary, (left, right)), join
    if binary.operator == "+" and has_list_operands:
        yield joined
    if binary.operator == "::" and not (isinstance(left, ListOf) and len(left.items) == 1):
        at_the_end = Cause(Mistake.ITEM_AT_THE_END, binary, (left, right)), operate(right, left)
        yield from (joined, at_the_end) if has_list_operands else (at_the_end, joined)


def guesses_about_function(function: Fun, has_tuples: bool) -> Iterator[Guess]:
    """For one that is written as an argument, so that the callee decides on its parameters."""
    start, end, parameters, body = function.start, function.end, function.parameters, function.body
    only = ungroup_pattern(parameters[0]) if len(parameters) == 1 else None
    if isinstance(only, PTuple) and only.items:
        cause = Cause(Mistake.TUPLE_FOR_PARAMETERS, function, parameters)
        yield cause, Fun(start, end, only.items, body)
    if has_tuples and parameters[1:]:
        together = PTuple(parameters[0].start, parameters[-1].end, parameters)
        cause = Cause(Mistake.PARAMETERS_FOR_TUPLE, function, parameters)
        yield cause, Fun(start, end, [together], body)
    for first, second in combinations(parameters[:_MOST_ARGUMENTS], 2):
        swapped = [{first: second, second: first}.get(each, each) for each in parameters]
        cause = Cause(Mistake.SWAPPED_PARAMETERS, function, (first, second))
        yield cause, Fun(start, end, swapped, body)


def guesses_about_value(node: Expr, found: str | None, wanted: str | None) -> Iterator[Guess]:
    """From the constructors of its type and of the type that its place needs."""
    start, end = node.start, node.end
    if found == OPTION and not isinstance(node, Option):
        yield Cause(Mistake.UNOPENED_OPTION, node), Content(start, end, OPTION, node)
    if isinstance(node, ListOf) and len(node.items) == 1:
        yield Cause(Mistake.LIST_FOR_ITEM, node, node.items), node.items[0]
    if found == FUNCTION:
        if wanted != FUNCTION and isinstance(node, Name | App):
            yield Cause(Mistake.MISSING_ARGUMENT, node), _call(node, [Hole(end, end)])
    elif wanted == FUNCTION and isinstance(node, App):
        yield Cause(Mistake.CALL_FOR_FUNCTION, node, [node.argument]), node.callee
    elif wanted == OPTION:
        yield Cause(Mistake.MISSING_SOME, node), Option(start, end, node)
    elif wanted == LIST:
        yield from _as_list(node) if isinstance(node, TupleOf) and node.items else ()
        # Who writes out `[1; 2; 3]` does not mean `[[1; 2; 3]]`.
        if not (isinstance(node, ListOf) and node.items[1:]):
            yield Cause(Mistake.ITEM_FOR_LIST, node), ListOf(start, end, [node])


def _as_list(items: TupleOf) -> Iterator[Guess]:
    start, end, (*first, last) = items.start, items.end, items.items
    if isinstance(last, Binary) and last.operator == "::":
        head = TupleOf(start, last.left.end, [*first, last.left])
        cons = Binary(start, end, "::", last.operator_start, head, last.right)
        yield Cause(Mistake.TUPLE_AS_HEAD, items, head.items), cons
    if len(first) == 1:
        cons = Binary(start, end, "::", first[0].end, first[0], last)
        yield Cause(Mistake.COMMA_FOR_CONS, items, items.items), cons
    yield Cause(Mistake.TUPLE_FOR_LIST, items, items.items), ListOf(start, end, items.items)


def _call(callee: Expr, arguments: Sequence[Expr]) -> Expr:
    for argument in arguments:
        callee = App(callee.start, argument.end, callee, argument)
    return callee
