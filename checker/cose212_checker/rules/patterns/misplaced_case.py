"""A `match` at the end of a case takes all the cases that follow, however they are indented."""

from typing import NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.parentheses import surround
from cose212_checker.rules.rule import Rule
from cose212_parser.problems import Fix, Note
from cose212_parser.tree import App, Binary, Case, Fun, If, Let, Match, Option, Rec, TupleOf, Unary

_OPEN_ENDED = (Case, Let, Rec, If, Fun, Binary, Unary, App, Option, TupleOf)


class Misplaced(NamedTuple):
    case: Case
    """The first case that `inner` takes although it is indented for `outer`."""
    inner: Match
    outer: Match
    fix: Fix
    involved: list[Match]
    """`outer`, `inner` and those between them."""


def trailing_match(outer: Match | Case) -> Match | None:
    """The `match` without brackets in which it ends."""
    node = outer.children()[-1]
    while isinstance(node, _OPEN_ENDED) and node.children():
        node = node.children()[-1]
    return node if isinstance(node, Match) else None


def end_before(match: Match, last_kept: Case) -> Fix:
    title = "Put the inner `match` in parentheses"
    return Fix(title, False, surround(match.start, last_kept.end))


def find_misplaced(context: Context) -> list[Misplaced]:
    found = []
    seen: set[Match] = set()
    for outermost in context.every(Match):
        if outermost in seen:
            continue
        nest = [outermost]
        while inner := trailing_match(nest[-1]):
            nest.append(inner)
            seen.add(inner)
        if len(nest) > 1 and (misplaced := _first_misplaced(context, nest)):
            found.append(misplaced)
    return found


def _first_misplaced(context: Context, nest: list[Match]) -> Misplaced | None:
    """`nest` holds matches from the outermost inward, each at the end of the one before."""
    columns = [_column(context, match.cases[-1]) for match in nest]
    for depth, inner in enumerate(nest[1:], start=1):
        own = _column(context, inner.cases[0])
        for before, case in zip(inner.cases, inner.cases[1:], strict=False):
            column = _column(context, case)
            if column is None or (own is not None and column >= own):
                continue
            target = _indented_for(column, columns[:depth], own)
            if target is not None:
                fix = end_before(nest[target + 1], before)
                return Misplaced(case, inner, nest[target], fix, nest[target:])
    return None


def _indented_for(column: int, outer_columns: list[int | None], own: int | None) -> int | None:
    """Which outer match has its cases at this column, or else nearer to it than `own` is."""
    nearest, distance = None, 1 if own is None else own - column
    for depth, outer in reversed(list(enumerate(outer_columns))):
        if outer is not None and abs(outer - column) < distance:
            nearest, distance = depth, abs(outer - column)
    return nearest


def _column(context: Context, case: Case) -> int | None:
    margin = context.margin(case.start)
    return None if margin is None else len(margin.expandtabs(4))


def report_misplaced(context: Context, misplaced: Misplaced) -> Finding:
    case, inner, outer, fix, _ = misplaced
    message = f"This case is indented for the `match` on line {context.line(outer)}, but belongs to"
    message += f" the one on line {context.line(inner)}. Indentation means nothing in MiniFSharp: a"
    message += " `match` takes every case that follows it. Put the inner one in parentheses."
    note = Note(inner.start, inner.start + len("match"), "this `match` takes the case")
    return MISPLACED_CASE.at(case, message, [fix], [note])._replace(end=case.pattern.end)


MISPLACED_CASE = Rule(
    "misplaced-case",
    "warning",
    "A case is indented for an outer `match`, but belongs to the inner one.",
    "Unlike F#, MiniFSharp ignores indentation: a `match` takes every case that follows it."
    " Parentheses end it.",
    "minifsharp",
    wrong="fun n flag ->\n  match n with\n  | 0 ->\n    match flag with\n    | true -> 1\n"
    "    | false -> 2\n  | _ -> 3",
    right="fun n flag ->\n  match n with\n  | 0 ->\n    (match flag with\n    | true -> 1\n"
    "    | false -> 2)\n  | _ -> 3",
)
