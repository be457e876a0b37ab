"""How likely a candidate is the mistake: the sum of the weights of what is true of it.

A weight of 1 makes a candidate about three times as likely. The weights were fitted to what real
novices changed next, and to the mistakes in our tests. docs/performance.md has the method.
"""

from collections.abc import Iterator

from cose212_checker.inference.candidates import Candidate, Search
from cose212_checker.inference.causes import Mistake
from cose212_checker.inference.conflicts import Part
from cose212_checker.inference.shapes import (
    bare,
    lies_in,
    split_call,
    split_function,
    subexpressions,
)
from cose212_checker.scopes import Definition
from cose212_interpreter.semantics.types import Constructed, constructor_of
from cose212_parser.tree import (
    App,
    Binding,
    Expr,
    Fun,
    If,
    Let,
    Match,
    Rec,
    TupleOf,
    bound_names,
    ungroup,
)

WEIGHTS = {
    # What the trials show
    "leaves a conflict": -3.1,
    "is of a wrong kind": 2.0,
    "is wrong only deep inside": -0.9,
    "fits with more arguments": 0.4,
    "fits as an append": 0.8,
    "fits as a list, or as its item": 1.1,
    "fits as an option, or as its content": 1.4,
    # Raised by hand, so that a change that mends all and invents nothing wins
    "fits when its parts are regrouped": 4.0,
    "fits with its arguments in another order": 4.0,
    # Set by hand, since the novices' programs call nothing
    "fits without its last argument": 2.0,
    # Its part in the conflicts
    "is where the conflict shows": 0.4,
    "lies where the conflict shows": 0.8,
    "holds the place of the conflict": -1.1,
    "makes one of the two types": 0.7,
    "needs one of the two types": 1.1,
    # What it is
    "has too few arguments": 3.2,
    "has too many arguments": 1.7,
    "has all its arguments": -1.2,
    "calls a local function": 0.8,
    "is a function": 0.6,
    "is a tuple": -1.2,
    "is a choice": -1.3,
    "is a local name": -1.5,
    "is a whole definition": -3.6,
    # Where it stands
    "lies in a function that ignores a parameter": 0.8,
    "lies in an inner function": 0.7,
    "is a whole body": -1.0,
    "is given to an earlier definition": -1.3,
    "is a callee": -2.1,
    "lies in an earlier definition": -2.4,
}

_REGROUPINGS = {
    Mistake.TUPLE_FOR_ARGUMENTS,
    Mistake.ARGUMENTS_FOR_TUPLE,
    Mistake.TUPLE_FOR_PARAMETERS,
    Mistake.PARAMETERS_FOR_TUPLE,
    Mistake.MISSING_BRACKETS,
    Mistake.MISSING_COMMAS,
    Mistake.INDEXING,
}
_SIGNS_OF_MISTAKES = {
    **dict.fromkeys(_REGROUPINGS, "fits when its parts are regrouped"),
    Mistake.SWAPPED_ARGUMENTS: "fits with its arguments in another order",
    Mistake.SWAPPED_PARAMETERS: "fits with its arguments in another order",
    Mistake.MISSING_ARGUMENT: "fits with more arguments",
    Mistake.ITEM_AT_THE_END: "fits as an append",
    Mistake.JOINED_LISTS: "fits as an append",
    Mistake.ITEM_FOR_LIST: "fits as a list, or as its item",
    Mistake.COMMA_FOR_CONS: "fits as a list, or as its item",
    Mistake.TUPLE_AS_HEAD: "fits as a list, or as its item",
    Mistake.TUPLE_FOR_LIST: "fits as a list, or as its item",
    Mistake.CALL_FOR_FUNCTION: "fits without its last argument",
    Mistake.LIST_FOR_ITEM: "fits as a list, or as its item",
    Mistake.MISSING_SOME: "fits as an option, or as its content",
    Mistake.UNOPENED_OPTION: "fits as an option, or as its content",
}


def weight_of(candidate: Candidate, search: Search, home: Part) -> float:
    """`home` is the outermost definition in which the first conflict shows."""
    return sum(WEIGHTS[sign] for sign in signs_of(candidate, search, home))


def signs_of(candidate: Candidate, search: Search, home: Part) -> Iterator[str]:
    yield from _signs_of_trials(candidate)
    yield from _signs_of_conflicts(candidate.node, search)
    yield from _signs_of_form(candidate.node, search, home)
    yield from _signs_of_place(candidate, search, home)


def _signs_of_trials(candidate: Candidate) -> Iterator[str]:
    if candidate.conflicts_left:
        yield "leaves a conflict"
    if candidate.cause and candidate.cause.mistake in _SIGNS_OF_MISTAKES:
        yield _SIGNS_OF_MISTAKES[candidate.cause.mistake]
    if candidate.sides:
        found, wanted = map(constructor_of, candidate.sides)
        if found and wanted:
            yield "is wrong only deep inside" if found == wanted else "is of a wrong kind"


def _signs_of_conflicts(node: Expr, search: Search) -> Iterator[str]:
    first = bare(search.conflicts[0].node)
    if node is first:
        yield "is where the conflict shows"
    elif lies_in(node, first):
        yield "lies where the conflict shows"
    elif lies_in(first, node):
        yield "holds the place of the conflict"
    sides = [side for conflict in search.conflicts for side in conflict.mismatch]
    origins = [(side.origin, side.is_demand) for side in sides if isinstance(side, Constructed)]
    if (node, False) in origins:
        yield "makes one of the two types"
    operands = {
        ungroup(each) for each, is_demand in origins if is_demand and isinstance(each, Expr)
    }
    if not operands.isdisjoint(subexpressions(node)):
        yield "needs one of the two types"


def _signs_of_form(node: Expr, search: Search, home: Part) -> Iterator[str]:
    definitions = search.typing.setting.definitions
    if isinstance(node, App):
        callee, arguments = split_call(node)
        if parameters := search.parameters_of(node):
            if len(arguments) < len(parameters):
                yield "has too few arguments"
            elif len(arguments) > len(parameters):
                yield "has too many arguments"
            else:
                yield "has all its arguments"
            if _is_local(definitions.get(callee), home):
                yield "calls a local function"
    elif isinstance(node, TupleOf):
        yield "is a tuple"
    elif isinstance(node, Fun):
        yield "is a whole definition" if node.named else "is a function"
    elif isinstance(node, Let | Rec):
        yield "is a whole definition"
    elif isinstance(node, If | Match):
        yield "is a choice"
    elif _is_local(definitions.get(node), home):
        yield "is a local name"


def _signs_of_place(candidate: Candidate, search: Search, home: Part) -> Iterator[str]:
    node, parent = candidate.node, candidate.parent.node if candidate.parent else None
    definitions = search.typing.setting.definitions
    if node.start < home.node.start:
        yield "lies in an earlier definition"
    if isinstance(parent, Fun):
        yield "is a whole body"
    if isinstance(parent, App):
        callee = ungroup(split_call(parent)[0])
        if callee is node:
            yield "is a callee"
        elif callee in definitions and definitions[callee].node.start < home.node.start:
            yield "is given to an earlier definition"
    functions = _functions_around(candidate)
    if len(functions) > 1:
        yield "lies in an inner function"
    parameters = split_function(functions[0])[0] if functions else ()
    names = [name for parameter in parameters for name in bound_names(parameter)]
    if any(name.name != "_" and not definitions[name].uses for name in names):
        yield "lies in a function that ignores a parameter"


def _functions_around(candidate: Candidate | None) -> list[Fun]:
    """Innermost first. `fun a -> fun b -> …` is one."""
    functions = []
    while candidate:
        node, candidate = candidate.node, candidate.parent
        if isinstance(node, Fun) and not (candidate and isinstance(candidate.node, Fun)):
            functions.append(node)
    return functions


def _is_local(definition: Definition | None, home: Part) -> bool:
    """Whether a `let` or the like binds it inside that part."""
    if definition is None or not isinstance(definition.owner, Binding):
        return False
    return any(lies_in(definition.owner, value) for value in home.values)
