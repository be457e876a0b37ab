"""What a message says of each usual mistake: what was written, and what to write."""

from collections.abc import Callable

from cose212_checker.inference.causes import Cause, Mistake
from cose212_checker.inference.code import Code
from cose212_checker.inference.shapes import bare, split_call
from cose212_parser.problems import quote
from cose212_parser.tree import App, Binary, Expr, Option, TupleOf

_WIDEST_REWRITE = 60


def explain(cause: Cause, code: Code) -> str:
    return {**_WHOLE_STORIES, **_SEQUELS}[cause.mistake](cause, code)


def is_whole_story(cause: Cause, code: Code) -> bool:
    """The types of a misread expression would only confuse, so its explanation stands alone."""
    if cause.mistake is Mistake.MISSING_ARGUMENT:
        callee, arguments = split_call(cause.node)
        return 0 < len(arguments) < len(code.parameters(callee))
    return cause.mistake in _WHOLE_STORIES


def _tuple_for_arguments(cause: Cause, code: Code) -> str:
    callee, arguments = split_call(cause.node)
    written = [code.source(callee)]
    for argument in arguments:
        is_spread = argument in cause.operands and isinstance(bare(argument), TupleOf)
        written += map(code.as_argument, bare(argument).children() if is_spread else [argument])
    gets = "one tuple" if len(arguments) == 1 else "some of them in a tuple"
    meant = quote(" ".join(written), _WIDEST_REWRITE)
    return f"{_takes(callee, code)} and gets {gets}: write {meant}."


def _arguments_for_tuple(cause: Cause, code: Code) -> str:
    items = quote(f"({', '.join(map(code.source, cause.operands))})", _WIDEST_REWRITE)
    callee = code.quote(split_call(cause.node)[0])
    return f"{callee} takes a tuple and gets separate arguments: write {items}."


def _swapped_arguments(cause: Cause, code: Code) -> str:
    callee, arguments = split_call(cause.node)
    parameters, gets = code.parameters(callee), []
    for index, argument in enumerate(arguments):
        if argument in cause.operands:
            role = f" for {code.quote(parameters[index])}" if index < len(parameters) else ""
            gets.append(code.quote(argument) + role)
    text = f"{code.quote(callee)} gets {' and '.join(gets)}."
    return f"{text} They fit only the other way round: are they swapped?"


def _swapped_parameters(cause: Cause, code: Code) -> str:
    first, second = cause.operands
    text = f"{_caller(cause, code)} passes what fits {code.quote(second)} before what fits"
    text += f" {code.quote(first)}."
    order = {first: second, second: first}
    written = [code.source(order.get(each, each)) for each in cause.node.children()[:-1]]
    return f"{text} Swap the two: {quote(' '.join(['fun', *written]), _WIDEST_REWRITE)}."


def _tuple_for_parameters(cause: Cause, code: Code) -> str:
    head = " ".join(["fun", *map(code.source, bare(cause.operands[0]).children())])
    text = f"{_caller(cause, code)} passes the arguments one by one, and not as a tuple:"
    return f"{text} write {quote(head, _WIDEST_REWRITE)}."


def _parameters_for_tuple(cause: Cause, code: Code) -> str:
    head = f"fun ({', '.join(map(code.source, cause.operands))})"
    text = f"{_caller(cause, code)} passes one tuple, and not separate arguments:"
    return f"{text} write {quote(head, _WIDEST_REWRITE)}."


def _caller(cause: Cause, code: Code) -> str:
    """Of a function that is written as an argument."""
    call = code.parent(cause.node)
    return code.quote(split_call(call)[0]) if isinstance(call, App) else "Its caller"


def _missing_brackets(cause: Cause, code: Code) -> str:
    node, (first, last) = cause.node, cause.operands
    meant = quote(f"({code.source(first, last)})")
    if first is last:
        return f"After an operand, `-` subtracts. A negative argument needs parentheses: {meant}."
    head = node.left if isinstance(node, Binary) else split_call(node)[0]
    if isinstance(head, Option):
        meant = quote(f"Some ({code.source(first, last)})")
        return f"`Some` takes only what stands right after it. For more, write {meant}."
    if isinstance(node, Binary):
        text = f"A call binds tighter than `{node.operator}`, so {code.quote(head)} is worked out"
        return f"{text} first. To pass {meant}, write the parentheses."
    text = f"{code.quote(head)} gets {code.quote(first)} itself as an argument."
    return f"{text} To pass its result, write {meant}."


def _missing_commas(cause: Cause, code: Code) -> str:
    items = quote(", ".join(map(code.source, cause.operands)), _WIDEST_REWRITE)
    return f"{code.quote(cause.node)} is a call. To match several values, write {items}."


def _missing_argument(cause: Cause, code: Code) -> str:
    callee, arguments = split_call(cause.node)
    parameters, call = code.parameters(callee), code.quote(cause.node)
    missing = len(parameters) - len(arguments)
    if missing <= 0 or not arguments:
        return f"To get a result from {call}, call it with an argument."
    gap = next((n for n, each in enumerate(arguments) if each in cause.operands), len(arguments))
    names = " and ".join(map(code.quote, parameters[gap : gap + missing][:4]))
    text = f"{_takes(callee, code)} and {call} passes {len(arguments)}, so the result is a function"
    if cause.operands:
        return f"{text}. {'Is' if missing == 1 else 'Are'} {names} missing?"
    return f"{text} that still waits for {'an argument' if missing == 1 else 'more'}: {names}."


def _extra_argument(cause: Cause, code: Code) -> str:
    callee, arguments = split_call(cause.node)
    question = "".join(f" Is {code.quote(extra)} one too many?" for extra in cause.operands)
    return f"{_takes(callee, code)} and gets {len(arguments)}.{question}"


def _indexing(cause: Cause, code: Code) -> str:
    text = f"{code.quote(cause.node)} is read as a call of {code.quote(cause.operands[0])}."
    return f"{text} There is no indexing: take a list apart with `match`."


def _item_at_the_end(cause: Cause, code: Code) -> str:
    items, item = map(code.quote, cause.operands)
    text = f"`::` puts an item in front of a list, but here the list is {items} and the item is"
    return f"{text} {item}. It cannot add at the end: write a recursive `append` for that."


def _joined_lists(cause: Cause, code: Code) -> str:
    left, right = map(code.quote, cause.operands)
    is_sum = isinstance(cause.node, Binary) and cause.node.operator == "+"
    does = "`+` adds only numbers" if is_sum else "`::` nests the first in the second"
    text = f"{left} and {right} are both lists, and {does}."
    return f"{text} No operator joins two lists: write a recursive `append`."


def _item_for_list(cause: Cause, code: Code) -> str:
    write = code.as_argument if isinstance(cause.node, TupleOf) else code.source
    return f"A list of just this item is written {quote(f'[{write(cause.node)}]')}."


def _tuple_as_head(cause: Cause, code: Code) -> str:
    head = quote(f"({code.source(cause.operands[0], cause.operands[-1])})")
    return f"`::` binds tighter than `,`. To put a tuple in front of a list, write {head}."


def _call_for_function(cause: Cause, code: Code) -> str:
    return f"To pass the function itself, leave out {code.quote(cause.operands[0])}."


def _list_for_item(cause: Cause, code: Code) -> str:
    return f"Its item, {code.quote(cause.operands[0])}, would fit without the `[ ]`."


def _missing_some(cause: Cause, code: Code) -> str:
    return f"To make it an option, write {quote(f'Some {code.as_argument(cause.node)}')}."


def _takes(callee: Expr, code: Code) -> str:
    count = len(code.parameters(callee))
    return f"{code.quote(callee)} takes {count} argument{'' if count == 1 else 's'}"


_Explanation = Callable[[Cause, Code], str]

_WHOLE_STORIES: dict[Mistake, _Explanation] = {
    Mistake.TUPLE_FOR_ARGUMENTS: _tuple_for_arguments,
    Mistake.ARGUMENTS_FOR_TUPLE: _arguments_for_tuple,
    Mistake.SWAPPED_ARGUMENTS: _swapped_arguments,
    Mistake.SWAPPED_PARAMETERS: _swapped_parameters,
    Mistake.TUPLE_FOR_PARAMETERS: _tuple_for_parameters,
    Mistake.PARAMETERS_FOR_TUPLE: _parameters_for_tuple,
    Mistake.MISSING_BRACKETS: _missing_brackets,
    Mistake.MISSING_COMMAS: _missing_commas,
    Mistake.EXTRA_ARGUMENT: _extra_argument,
    Mistake.INDEXING: _indexing,
    Mistake.ITEM_AT_THE_END: _item_at_the_end,
    Mistake.JOINED_LISTS: _joined_lists,
}

_SEQUELS: dict[Mistake, _Explanation] = {
    Mistake.MISSING_ARGUMENT: _missing_argument,
    Mistake.ITEM_FOR_LIST: _item_for_list,
    Mistake.COMMA_FOR_CONS: lambda *_: "To put an item in front of a list, write `::`, not `,`.",
    Mistake.TUPLE_AS_HEAD: _tuple_as_head,
    Mistake.TUPLE_FOR_LIST: lambda *_: "A list is written with `[ ]` and `;`, as in `[1; 2]`.",
    Mistake.CALL_FOR_FUNCTION: _call_for_function,
    Mistake.LIST_FOR_ITEM: _list_for_item,
    Mistake.MISSING_SOME: _missing_some,
    Mistake.UNOPENED_OPTION: lambda *_: (
        "Take the option apart first: `match … with | Some x -> …`."
    ),
    Mistake.BRANCHES_DISAGREE: lambda *_: "All branches should give the same kind of value.",
}
"""These follow the two sides of the conflict."""
