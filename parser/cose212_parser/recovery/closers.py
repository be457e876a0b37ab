"""Where a missing `in`, `;`, `then`, `else` or closing bracket belongs, by the layout."""

from collections.abc import Iterator
from itertools import islice

from cose212_parser.recovery.repairs import Habit, Repair
from cose212_parser.recovery.site import Site
from cose212_parser.tokens import CLOSING_BRACKETS, OPERAND_ENDS, PATTERN_PARTS

Span = tuple[int, int]
_MOST_TOKENS_TO_SEARCH = 200_000


def by_layout(site: Site) -> Iterator[Repair]:
    """A closer belongs at the end of the line that lacks it.

    That line may be in an inner construct, which then took the closer of an outer one.
    """
    if site.opener is None or site.open[-1].closer != site.expected:
        return
    layout, closer = site.layout, site.expected
    suspects = _suspects(site)
    if closer in CLOSING_BRACKETS:
        yield from _brackets_out_of_line(site, suspects)
    places: dict[int, int] = {}
    for opener, end in sorted(suspects):
        if len(places) < 6 and (offside := layout.first_offside(opener, end)) is not None:
            places[offside] = opener
    for offside in sorted(places):
        yield Repair("closer", offside, (closer,), places[offside], confidence="sure")
    if closer in ("then", "else"):
        yield from _branches_without_keyword(site, site.opener, suspects)
    elif closer == "in":
        yield from _bodies_without_in(site, suspects)
    elif closer in CLOSING_BRACKETS:
        yield from _brackets_by_column(site, site.opener)


def _suspects(site: Site) -> list[Span]:
    """The constructs of the kind that is open, each from its opener to where it ended."""
    suspects = [(opener, site.at) for opener, closer in site.open if closer == site.expected][:8]
    outermost, searched = suspects[0][0], 0
    for opener, closer, end in site.closed:
        if closer == site.expected and opener > outermost and searched < _MOST_TOKENS_TO_SEARCH:
            suspects.append((opener, end))
            searched += end - opener
    return suspects


def _bodies_without_in(site: Site, suspects: list[Span]) -> Iterator[Repair]:
    """Where the layout is silent or sloppy: operands in a row that are hardly a call."""
    layout = site.layout
    found = []
    for opener, end in suspects[:100]:
        bound = layout.text(opener + 1)
        for index in range(opener + 3, min(end, opener + 1000)):
            if not layout.is_gap(index):
                continue
            if layout.kind(index) == "let":
                found.append((0, index, opener))
            elif layout.starts_line(index) and layout.indent(index) < layout.indent(index - 1):
                found.append((1, index, opener))
            elif end == site.at and layout.text(index) == bound:
                found.append((2, index, opener))
            elif end == site.at and _cannot_be_a_call(site, index):
                found.append((3, index, opener))
    # Of two constructs around one place, the inner is the one that an `in` there would end.
    for _, index, opener in sorted(found, key=lambda place: (*place[:2], -place[2]))[:8]:
        yield Repair("closer", index, ("in",), opener)


def _branches_without_keyword(site: Site, innermost: int, suspects: list[Span]) -> Iterator[Repair]:
    layout, closer = site.layout, site.expected
    if closer == "then" and layout.kind(innermost + 1) == "(" and site.found == "else":
        bracket = layout.find(innermost + 2, ")")
        if bracket is not None and layout.is_gap(bracket + 1):
            message = "`if (…) … else …` is RFAE. MiniFSharp writes `if … then … else …`."
            yield Repair("replace", bracket, (")", "then"), habit=Habit(message, 1, ") then"))
    # An `else` that lines up with an outer `if` was meant for that one.
    robbed = [
        (opener, end)
        for opener, end in suspects
        if end != site.at and layout.indent(end) < layout.indent(opener)
    ]
    for opener, end in [*robbed[:2], (innermost, site.at)]:
        gaps = (index for index in range(opener + 1, end) if layout.is_gap(index))
        for index in islice((gap for gap in gaps if _cannot_be_a_call(site, gap)), 4):
            yield Repair("closer", index, (closer,), opener)
        if end != site.at:
            yield Repair("closer", end, (closer, "hole"), opener)


def _cannot_be_a_call(site: Site, gap: int) -> bool:
    layout = site.layout
    return (
        layout.starts_line(gap)
        or layout.kind(gap) in ("if", "let", "match", "fun", "Some")
        or (layout.kind(gap - 1) not in ("name", ")") and not layout.is_gap(gap - 1))
    )


def _brackets_out_of_line(site: Site, suspects: list[Span]) -> Iterator[Repair]:
    """A bracket that starts a line, left of the block that it closed, is an outer block's."""
    layout = site.layout
    for opener, end in suspects:
        is_block = end != site.at and layout.starts_line(end) and layout.starts_line(opener + 1)
        if is_block and layout.indent(end) < layout.indent(opener):
            yield Repair("closer", end, (site.expected,), opener)
            return


def _brackets_by_column(site: Site, opener: int) -> Iterator[Repair]:
    """Lines that continue a bracket stand to the right of it."""
    layout = site.layout
    if layout.starts_line(opener + 1):
        return
    for index in range(opener + 1, site.at):
        starts_anew = layout.kind(index - 1) in OPERAND_ENDS and layout.kind(index) != "|"
        if (
            starts_anew
            and layout.starts_line(index)
            and layout.column(index) <= layout.column(opener)
        ):
            yield Repair("closer", index, (site.expected,), opener)
            return


def ends_of_heads(site: Site) -> Iterator[Repair]:
    """Without its `=` or `->`, a function's body reads as more parameters for a while."""
    if not site.is_fsharp:
        return
    layout, start = site.layout, site.at
    while start > site.at - 60 and layout.kind(start - 1) in PATTERN_PARTS | {";"}:
        start -= 1
    closer = {"let": "=", "rec": "=", "and": "=", "fun": "->"}.get(layout.kind(start - 1))
    if closer is None:
        return
    gaps = [index for index in range(site.at, start, -1) if layout.is_gap(index)]
    for index in sorted(gaps, key=lambda gap: not layout.starts_line(gap))[:10]:
        yield Repair("closer", index, (closer,), start - 1 - (layout.kind(start - 1) == "rec"))


def unfinished_bindings(site: Site) -> Iterator[Repair]:
    """A line that is still being typed: end all that it left open."""
    bindings = [opener for opener, closer in site.open if closer == site.terminator]
    for opener in bindings[:2] + bindings[-1:]:
        offside = site.layout.first_offside(opener, site.at, unfinished=True)
        if offside is not None:
            yield Repair("cut", offside, (site.terminator,), opener)
    if bindings and site.found == site.terminator:
        yield Repair("cut", site.at, (site.terminator,), bindings[-1])
