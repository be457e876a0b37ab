"""The edits that undo the mistakes that `inference.causes` names, and guesses at those mistakes."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from cose212_checker.inference.causes import Cause, Mistake, guesses_about_call
from cose212_checker.inference.explanations import explain
from cose212_checker.inference.shapes import bare, split_call
from cose212_checker.rules.comma_in_list import use_semicolons
from cose212_checker.rules.context import Context
from cose212_checker.rules.parentheses import ATOMS, LONGEST_REWRITE, surround, write_bracketed
from cose212_checker.rules.trials.candidate import Candidate
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, quote
from cose212_parser.tree import (
    App,
    Binary,
    Bool,
    Case,
    Expr,
    Fun,
    Group,
    ListOf,
    Name,
    Node,
    Num,
    Option,
    Pattern,
    PCons,
    PGroup,
    PName,
    TupleOf,
    bound_names,
)

_MOST_CALLS = 20
_BARE = (*ATOMS, PName, PGroup)
_NEUTRAL = {"+": "0", "-": "0", "*": "1", "::": "[]", "&&": "true", "||": "false"}
_CONSTANTS = ("0", "[]", "None", "false", "true", "1")
_AS_IN_C = {"0": "false", "1": "true", "false": "0", "true": "1"}

_Undone = Iterator[tuple[str, list[Edit]]]
"""Titles, each with its edits."""


def undoing(context: Context, cause: Cause) -> Iterator[Candidate]:
    """None for a mistake that only new code can mend, such as a missing argument."""
    mistake = cause.mistake
    for title, edits in _UNDO[mistake](context, cause) if mistake in _UNDO else ():
        candidate = Candidate(
            title,
            edits,
            cause.node,
            explain(cause, context.code),
            cause,
            rearranges=mistake in _REARRANGED,
            is_long_shot=_may_hide_the_mistake(cause),
        )
        yield candidate
        if mistake in _HABITS and (elsewhere := _in_other_calls(context, cause)):
            yield candidate._replace(title=f"{title}, in each call", edits=edits + elsewhere)


def _may_hide_the_mistake(cause: Cause) -> bool:
    """What is dropped may be what was meant, and a call's result is better mended at its source."""
    is_wrapped_call = cause.mistake is Mistake.ITEM_FOR_LIST and isinstance(cause.node, App)
    return is_wrapped_call or cause.mistake is Mistake.EXTRA_ARGUMENT


def unused_neighbour(context: Context, node: Node) -> Iterator[Candidate]:
    """`h` for `t`: another name of the same pattern or parameters, which nothing uses."""
    definition = context.scopes.definition_of(node) if isinstance(node, Name) else None
    if definition is None or not isinstance(owner := definition.owner, Case | Fun):
        return
    patterns = [owner.pattern] if isinstance(owner, Case) else owner.parameters
    short = [each for each in patterns[:_MOST_CALLS] if each.end - each.start <= LONGEST_REWRITE]
    for name in (name for pattern in short for name in bound_names(pattern)):
        is_unused = not context.scopes.definitions[name].uses and not name.name.startswith("_")
        if is_unused and (definition.uses[1:] or context.is_passed_to_own_function(node)):
            new = quote(name.name)
            edits, text = (
                [Edit(node.start, node.end, name.name)],
                f"Did you mean {new}? It is unused.",
            )
            yield Candidate(f"Replace with {new}", edits, node, text, rearranges=True)


def other_base_cases(context: Context, cause: Cause) -> Iterator[Candidate]:
    """Of branches that disagree, the one that is not blamed may be the wrong one."""
    branches = cause.operands if cause.mistake is Mistake.BRANCHES_DISAGREE else ()
    for branch in branches[:_MOST_CALLS]:
        if isinstance(branch, Expr):
            yield from undoing(context, Cause(cause.mistake, branch, [cause.node]))


def items_for_lists(context: Context, node: Node) -> Iterator[Candidate]:
    """`append (rev t) h` has a type, so the conflict shows only where `rev` is called."""
    for argument in split_call(node)[1] if isinstance(node, App) else ():
        definition = context.scopes.definition_of(argument)
        pattern = context.parents.get(definition.node) if definition else None
        if isinstance(pattern, PCons) and definition and pattern.head is definition.node:
            yield from undoing(context, Cause(Mistake.ITEM_FOR_LIST, argument))


def in_call(context: Context, node: Node) -> Iterator[Candidate]:
    for cause in _causes_in_call(context, node):
        yield from undoing(context, cause)


def _causes_in_call(context: Context, node: Node) -> Iterator[Cause]:
    if isinstance(node, App):
        parameters, parent = context.code.parameters(split_call(node)[0]), context.owner_of(node)
        around = parent if isinstance(parent, Expr) else None
        juxtaposes = context.language.has(Form.JUXTAPOSITION)
        for cause, _ in guesses_about_call(node, parameters, around, juxtaposes):
            yield cause


def _in_other_calls(context: Context, cause: Cause) -> list[Edit]:
    """Who calls a function in the wrong way once often does so each time."""
    function = context.scopes.definition_of(split_call(cause.node)[0])
    edits = []
    for use in function.uses[:_MOST_CALLS] if function else ():
        call = [use, *context.calls_of(use)][-1]
        alike = (each for each in _causes_in_call(context, call) if each.mistake is cause.mistake)
        if call is not cause.node and (other := next(alike, None)):
            edits += next(_UNDO[cause.mistake](context, other))[1]
    return edits


def _spread_tuple(context: Context, cause: Cause) -> _Undone:
    """Only what lies between the items is rewritten, so that calls inside them can be too."""
    group, text = cause.operands[0], context.text
    items = bare(group).children()
    opening = ["" if isinstance(item, _BARE) else "(" for item in items]
    closing = ["" if isinstance(item, _BARE) else ")" for item in items]
    before = "" if text[group.start - 1].isspace() else " "
    after = " " if text[group.end : group.end + 1].isalnum() else ""
    edits = [Edit(group.start, items[0].start, before + opening[0])]
    for index, (item, following) in enumerate(pairwise(items)):
        edits.append(Edit(item.end, following.start, f"{closing[index]} {opening[index + 1]}"))
    edits.append(Edit(items[-1].end, group.end, closing[-1] + after))
    yield f"{'Take' if isinstance(group, Pattern) else 'Pass'} the arguments one by one", edits


def _commas(cause: Cause) -> list[Edit]:
    return [Edit(item.end, item.end, ",") for item in cause.operands[:-1]]


def _join_in_tuple(_context: Context, cause: Cause) -> _Undone:
    opening, closing = surround(cause.operands[0].start, cause.operands[-1].end)
    verb = "Take" if isinstance(cause.node, Fun) else "Pass"
    yield f"{verb} one tuple", [opening, *_commas(cause), closing]


def _add_commas(_context: Context, cause: Cause) -> _Undone:
    yield "Separate the values with `,`", _commas(cause)


def _swap(context: Context, cause: Cause) -> _Undone:
    if all(each.end - each.start <= LONGEST_REWRITE for each in cause.operands):
        first, second = cause.operands
        edits = [
            Edit(place.start, place.end, context.program.source(other))
            for place, other in ((first, second), (second, first))
        ]
        yield f"Swap {context.quote(first)} and {context.quote(second)}", edits


def _add_brackets(context: Context, cause: Cause) -> _Undone:
    fix = write_bracketed(context, cause.operands[0].start, cause.operands[-1].end)[1]
    yield fix.title, list(fix.edits)


def _drop_argument(context: Context, cause: Cause) -> _Undone:
    call: Node = cause.node
    while isinstance(call, App):
        if call.argument in cause.operands:
            yield f"Remove {context.quote(call.argument)}", [Edit(call.callee.end, call.end, "")]
        call = call.callee


def _put_in_list(context: Context, cause: Cause) -> _Undone:
    node = cause.node
    yield f"Put {context.quote(node)} in a list", surround(node.start, node.end, "[", "]")


def _cons_for_comma(context: Context, cause: Cause) -> _Undone:
    head = cause.operands[0]
    yield "Replace `,` with `::`", [Edit(head.end, context.token_after(head.end).end, " ::")]


def _list_for_tuple(context: Context, cause: Cause) -> _Undone:
    assert isinstance(cause.node, TupleOf)
    edits = list(use_semicolons(context, cause.node).edits)
    if isinstance(group := context.parents.get(cause.node), Group):
        edits += [Edit(group.start, group.start + 1, "["), Edit(group.end - 1, group.end, "]")]
    else:
        edits += surround(cause.node.start, cause.node.end, "[", "]")
    yield "Write it as a list", sorted(edits)


def _take_out_of_list(context: Context, cause: Cause) -> _Undone:
    node, item = cause.node, cause.operands[0]
    opening, closing = ("", "") if isinstance(item, ATOMS) else "()"
    edits = [Edit(node.start, item.start, opening), Edit(item.end, node.end, closing)]
    yield f"Take {context.quote(item)} out of its list", edits


def _put_in_some(context: Context, cause: Cause) -> _Undone:
    node = cause.node
    before, after = ("Some ", "") if isinstance(node, ATOMS) else ("Some (", ")")
    if isinstance(context.parents.get(node), App | Option):
        before, after = f"({before}", f"{after})"
    title = f"Write {quote(f'Some {context.code.as_argument(node)}')}"
    yield title, [edit for edit in surround(node.start, node.end, before, after) if edit.text]


def _other_constant(context: Context, cause: Cause) -> _Undone:
    """For a base case. The constant that the other branches' operator ignores is the likeliest."""
    node = cause.node
    if isinstance(node, Num | Bool | ListOf | Option) and not node.children():
        operators = [each.operator for each in cause.operands if isinstance(each, Binary)]
        neutral = [_NEUTRAL[operator] for operator in operators if operator in _NEUTRAL]
        as_in_c = _AS_IN_C.get(context.code.source(node))
        for constant in neutral or sorted(_CONSTANTS, key=lambda each: each != as_in_c):
            edit = Edit(node.start, node.end, constant)
            yield f"Replace {context.quote(node)} with `{constant}`", [edit]


_UNDO: dict[Mistake, Callable[[Context, Cause], _Undone]] = {
    Mistake.TUPLE_FOR_ARGUMENTS: _spread_tuple,
    Mistake.ARGUMENTS_FOR_TUPLE: _join_in_tuple,
    Mistake.SWAPPED_ARGUMENTS: _swap,
    Mistake.SWAPPED_PARAMETERS: _swap,
    Mistake.TUPLE_FOR_PARAMETERS: _spread_tuple,
    Mistake.PARAMETERS_FOR_TUPLE: _join_in_tuple,
    Mistake.MISSING_BRACKETS: _add_brackets,
    Mistake.TUPLE_AS_HEAD: _add_brackets,
    Mistake.COMMA_FOR_CONS: _cons_for_comma,
    Mistake.TUPLE_FOR_LIST: _list_for_tuple,
    Mistake.CALL_FOR_FUNCTION: _drop_argument,
    Mistake.MISSING_COMMAS: _add_commas,
    Mistake.EXTRA_ARGUMENT: _drop_argument,
    Mistake.ITEM_FOR_LIST: _put_in_list,
    Mistake.LIST_FOR_ITEM: _take_out_of_list,
    Mistake.MISSING_SOME: _put_in_some,
    Mistake.BRANCHES_DISAGREE: _other_constant,
}
_REARRANGED = (Mistake.SWAPPED_ARGUMENTS, Mistake.SWAPPED_PARAMETERS, Mistake.EXTRA_ARGUMENT)
_HABITS = (Mistake.TUPLE_FOR_ARGUMENTS, Mistake.ARGUMENTS_FOR_TUPLE)
