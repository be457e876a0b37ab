"""`f(1, 2)` is read as `f(1)(2)`. Only the definition of `f` can show that this was not meant."""

from collections.abc import Sequence

from cose212_checker.inference.shapes import parameters_of, results_of, split_call, split_function
from cose212_checker.scopes import Scopes
from cose212_parser.problems import Problem, quote
from cose212_parser.tree import App, Binary, Binding, Bool, Name, Num, Unary


def doubt_extra_arguments(
    errors: Sequence[Problem], calls: Sequence[App], scopes: Scopes
) -> list[Problem]:
    """The errors, without the rewrite of each call that passes more than its function takes."""
    reworded: dict[tuple[int, int], str] = {}
    ends = {error.end for error in errors if error.code == "foreign-syntax" and error.fixes}
    for call in calls:
        if call.argument.end in ends:
            callee, arguments = split_call(call)
            if isinstance(callee, Name) and 0 < (most := _most(scopes, callee)) < len(arguments):
                takes = f"{quote(callee.name)} takes {most} argument{'s' * (most > 1)}"
                place = arguments[0].start, arguments[-1].end
                reworded[place] = f"{takes} and gets {len(arguments)}."
    return [
        error._replace(message=f"{reason} {error.message}", fixes=())
        if (reason := reworded.get((error.start, error.end)))
        else error
        for error in errors
    ]


def _most(scopes: Scopes, function: Name) -> int:
    """How many arguments it can be given in turn. 0 unless its result is plainly no function."""
    definition = scopes.definition_of(function)
    if not (definition and isinstance(definition.owner, Binding)):
        return 0
    results = results_of(split_function(definition.owner.value)[1])
    is_plain = all(isinstance(result, Num | Bool | Unary | Binary) for result in results)
    return len(parameters_of(definition)) if is_plain else 0
