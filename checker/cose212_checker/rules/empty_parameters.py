"""`def f() = n + 1`, where the name that nothing binds is the parameter that was left out."""

import re
from bisect import bisect_left, bisect_right

from cose212_checker.rules.context import Context
from cose212_parser.problems import Fix, Problem, quote
from cose212_parser.tree import App, Fun, Name, PHole

_PLACEHOLDER = re.compile(r"\b_\b(?=\)| =>)")
_USES_TRIED = 20
_NAMES_OFFERED = 3


def offer_parameters(context: Context) -> list[Problem]:
    """The syntax errors. One whose fix fills `()` with `_` first offers the unbound names."""
    errors, text = list(context.program.errors), context.text
    for function in context.every(Fun):
        hole = function.parameters[0]
        if not isinstance(hole, PHole) or text[hole.start - 1 : hole.start] != "(":
            continue
        index = bisect_right(errors, hole.start, key=lambda error: error.start) - 1
        fixes = errors[index].fixes if index >= 0 else ()
        if not fixes or not _PLACEHOLDER.search((edit := fixes[0].edits[0]).text):
            continue
        uses = _unbound_in(context, function) if edit.start < hole.start < edit.end else []
        if names := list(dict.fromkeys(use.name for use in uses))[:_NAMES_OFFERED]:
            context.explained.update(use for use in uses if use.name == names[0])
            message = errors[index].message.removesuffix(" Call an unused one `_`.")
            message += f" Nothing binds {quote(names[0])}: it may be the missing parameter."
            offers = [_with_name(fixes[0], name) for name in names]
            errors[index] = errors[index]._replace(message=message, fixes=[*offers, *fixes])
    return errors


def _unbound_in(context: Context, function: Fun) -> list[Name]:
    """Those that are called come last, since they are more often a function that is missing."""

    def is_called(use: Name) -> bool:
        call = context.parents.get(use)
        return isinstance(call, App) and call.callee is use

    free = context.scopes.free
    first = bisect_left(free, function.body.start, key=lambda use: use.start)
    uses = [use for use in free[first : first + _USES_TRIED] if use.end <= function.end]
    return sorted(uses, key=is_called)


def _with_name(fix: Fix, name: str) -> Fix:
    head, *rest = fix.edits
    head = head._replace(text=_PLACEHOLDER.sub(name, head.text, count=1))
    return Fix(f"Make {quote(name)} the parameter", False, [head, *rest])
