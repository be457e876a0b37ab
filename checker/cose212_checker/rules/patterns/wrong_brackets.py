"""Patterns whose brackets say something other than was meant, such as `[h :: t]` for `h :: t`.

Each of these is a valid pattern. It counts as a slip only on evidence: mending it makes an
incomplete `match` complete, or the run gave the `match` a list that only the mended one suits.
"""

from collections.abc import Callable
from typing import NamedTuple

from cose212_checker.rules.comma_in_list import use_semicolons
from cose212_checker.rules.context import Context
from cose212_checker.rules.parentheses import surround
from cose212_checker.rules.patterns.coverage import coverage_of
from cose212_checker.rules.rule import Advice
from cose212_parser.problems import Edit, Fix
from cose212_parser.tree import Case, Match, Pattern, PCons, PGroup, PList, POption, PTuple

_Mended = tuple[Pattern, list[Edit]] | None
"""The pattern that was meant, and the edits that write it."""


class _Slip(NamedTuple):
    mend: Callable[[Context, Pattern], _Mended]
    reason: str
    title: str
    written_for: str = ""
    """How the lists start that the pattern takes as it is written."""


def _cons_in_brackets(context: Context, pattern: Pattern) -> _Mended:
    if not isinstance(pattern, PList) or [type(item) for item in pattern.items] != [PCons]:
        return None
    return pattern.items[0], _without_square_brackets(context, pattern)


def _without_square_brackets(context: Context, pattern: PList) -> list[Edit]:
    start, end = pattern.start, pattern.end
    opening, closing = ("", "") if isinstance(context.parents[pattern], Case) else "()"
    return [Edit(start, start + 1, opening), Edit(end - 1, end, closing)]


def _commas_in_list(context: Context, pattern: Pattern) -> _Mended:
    only = pattern.items[0] if isinstance(pattern, PList) and len(pattern.items) == 1 else None
    if not (isinstance(only, PTuple) and only.items):
        return None
    return PList(pattern.start, pattern.end, only.items), list(use_semicolons(context, only).edits)


def _tuple_as_head(_context: Context, pattern: Pattern) -> _Mended:
    cons = pattern.items[-1] if isinstance(pattern, PTuple) and pattern.items else None
    if not (isinstance(pattern, PTuple) and isinstance(cons, PCons)):
        return None
    head = PTuple(pattern.start, cons.head.end, [*pattern.items[:-1], cons.head])
    return PCons(pattern.start, pattern.end, head, cons.tail), surround(head.start, head.end)


def _pair_for_cons(context: Context, pattern: Pattern) -> _Mended:
    """Only where the function goes on with the second part, as it would with a tail."""
    if not isinstance(pattern, PTuple | PList) or len(pattern.items) != 2:
        return None
    head, tail = pattern.items
    definition = context.scopes.definition_of(tail)
    if not (definition and any(map(context.is_passed_to_own_function, definition.uses))):
        return None
    edits = [Edit(head.end, tail.start, " :: ")]
    if isinstance(pattern, PList):
        edits = sorted(edits + _without_square_brackets(context, pattern))
    return PCons(pattern.start, pattern.end, head, tail), edits


def _more_in_some(_context: Context, pattern: Pattern) -> _Mended:
    option = next(iter(pattern.children()), None) if isinstance(pattern, PTuple | PCons) else None
    if not (isinstance(option, POption) and option.content):
        return None
    start, end = option.content.start, pattern.end
    content: Pattern = option.content
    if isinstance(pattern, PTuple):
        content = PTuple(start, end, [content, *pattern.items[1:]])
    elif isinstance(pattern, PCons):
        content = PCons(start, end, content, pattern.tail)
    return POption(pattern.start, end, content), surround(start, end)


_SLIPS = (
    _Slip(
        _cons_in_brackets,
        "`[h :: t]` is a list whose one item is a list. A head and a tail are written `h :: t`.",
        "Remove the square brackets",
        written_for="[[",
    ),
    _Slip(
        _commas_in_list,
        "`[a, b]` is a list of one tuple. The items of a list are separated by `;`.",
        "Separate the items with `;`",
        written_for="[(",
    ),
    _Slip(
        _tuple_as_head,
        "`a, b :: t` is a tuple that ends in a list. A list of tuples is written `(a, b) :: t`.",
        "Put the tuple in parentheses",
    ),
    _Slip(
        _pair_for_cons,
        "`(h, t)` is a pair, and `[h; t]` a list of two. A head and a tail are written `h :: t`.",
        "Write `::`",
    ),
    _Slip(
        _more_in_some,
        "`Some` takes only what stands right after it: write `Some (a, b)` or `Some (h :: t)`.",
        "Add parentheses after `Some`",
    ),
)


def explain_slip(context: Context, match: Match, unmatched: str = "") -> Advice | None:
    """For a `match` that misses values. `unmatched` is the one that a run gave it, as printed."""
    is_list = unmatched.startswith("[") and unmatched != "[]"
    for slip in _SLIPS:
        edits: list[Edit] = []
        patterns = [_mended(context, case.pattern, slip, edits) for case in match.cases]
        if not edits:
            continue
        coverage = coverage_of(patterns)
        is_flawless = coverage.is_all and not (
            coverage.missing or coverage.unreachable or coverage.impossible
        )
        if is_flawless or (is_list and not unmatched.startswith(slip.written_for)):
            return Advice(slip.reason, [Fix(slip.title, False, edits)])
    return None


def _mended(context: Context, pattern: Pattern, slip: _Slip, edits: list[Edit]) -> Pattern:
    if mended := slip.mend(context, pattern):
        edits += mended[1]
        return mended[0]
    if isinstance(pattern, PGroup):
        return _mended(context, pattern.inner, slip, edits)
    if isinstance(pattern, PTuple):
        items = [_mended(context, item, slip, edits) for item in pattern.items]
        return PTuple(pattern.start, pattern.end, items)
    return pattern
