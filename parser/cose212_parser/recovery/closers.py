"""Where a missing `in`, `;`, `then`, `else` or closing bracket belongs, by the layout."""

from collections.abc import Iterator
from itertools import islice

from cose212_parser.foreign.phrases import condition_in_brackets
from cose212_parser.languages import Form
from cose212_parser.problems import Edit
from cose212_parser.repairs import Habit, Repair, Site
from cose212_parser.tokens import BINDERS, CLOSING_BRACKETS, OPERAND_ENDS, PATTERN_PARTS

Span = tuple[int, int]
_MOST_TOKENS_TO_SEARCH = 200_000


def lets_as_arguments(site: Site) -> Iterator[Repair]:
    """After a missing `in`, the next `let` reads as an argument, up to any later mistake."""
    places: dict[int, int] = {}
    for opener, end in sorted(_suspects(site, "in")):
        offside = site.layout.first_offside(opener, end)
        if offside is not None and offside < site.at and site.layout.kind(offside) == "let":
            places[offside] = opener
    for offside in sorted(places)[:2]:
        yield Repair("closer", offside, ("in",), places[offside], confidence="sure")


def by_layout(site: Site) -> Iterator[Repair]:
    """A closer belongs at the end of the line that lacks it.

    That line may be in an inner construct, which then took the closer of an outer one.
    """
    if site.opener is None or site.open[-1].closer != site.expected:
        return
    layout, closer = site.layout, site.expected
    suspects = _suspects(site, closer)
    if closer in CLOSING_BRACKETS:
        yield from _brackets_out_of_line(site, suspects)
        yield from _brackets_before_separators(site, site.opener)
        yield from _blocks_before_sequences(site, suspects)
    places: dict[int, int] = {}
    for opener, end in sorted(suspects):
        if len(places) < 6 and (offside := layout.first_offside(opener, end)) is not None:
            places[offside] = opener
    for offside in sorted(places):
        yield Repair("closer", offside, (closer,), places[offside], confidence="sure")
    if closer == "with":
        yield from _cases_without_with(site, site.opener)
    elif closer in ("then", "else"):
        yield from _branches_without_keyword(site, site.opener, suspects)
    elif closer == "in":
        yield from _bodies_without_in(site, suspects)
    elif closer in CLOSING_BRACKETS:
        yield from _brackets_by_column(site, site.opener)


def _suspects(site: Site, wanted: str) -> list[Span]:
    """The constructs that await or took this closer, each from its opener to where it ended."""
    suspects = [(opener, site.at) for opener, closer in site.open if closer == wanted][:8]
    outermost, searched = suspects[0][0] if suspects else site.at, 0
    for opener, closer, end in site.closed:
        if closer == wanted and opener > outermost and searched < _MOST_TOKENS_TO_SEARCH:
            suspects.append((opener, end))
            searched += end - opener
    return suspects


def _bodies_without_in(site: Site, suspects: list[Span]) -> Iterator[Repair]:
    """Where the layout is silent or sloppy: operands in a row that are hardly a call."""
    layout = site.layout
    found = []
    for opener, end in suspects[:100]:
        bound = layout.text(opener + 1)
        for index in layout.search(opener + 3, min(end, opener + 1000)):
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
    found.sort(key=lambda place: (*place[:2], -place[2]))
    repairs = [Repair("closer", index, ("in",), opener) for _, index, opener in found[:8]]
    supported = sum(rank < 2 for rank, _, _ in found)
    yield from repairs[:supported]
    yield from unfinished_lines(site)
    yield from repairs[supported:]


def _branches_without_keyword(site: Site, innermost: int, suspects: list[Span]) -> Iterator[Repair]:
    layout, closer = site.layout, site.expected
    if closer == "then" and layout.kind(innermost + 1) == "(" and site.found == "else":
        yield from condition_in_brackets(site, innermost)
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


def _cases_without_with(site: Site, keyword: int) -> Iterator[Repair]:
    """Without `with |`, the first pattern reads as an argument of what is matched."""
    gaps = (index for index in range(keyword + 2, site.at) if site.layout.is_gap(index))
    for index in islice(gaps, 3) if site.found == "->" else ():
        yield Repair("closer", index, ("with", "|"), keyword)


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


def _brackets_before_separators(site: Site, opener: int) -> Iterator[Repair]:
    """The `;` of a sequence or the `,` of a record lets a call run on into the next line."""
    layout = site.layout
    if site.language.has(Form.JUXTAPOSITION) or layout.starts_line(opener + 1):
        return
    end = layout.end_of_line(opener)
    is_offside = end <= site.at and layout.indent(end) <= layout.indent(opener)
    if is_offside and layout.kind(end - 1) in (";", ","):
        yield Repair("closer", end - 1, (site.expected,), opener)


def _blocks_before_sequences(site: Site, suspects: list[Span]) -> Iterator[Repair]:
    """An open block takes the `;` after it for one of its own, and runs on into the next lines."""
    layout = site.layout
    for opener, end in sorted(suspects)[:20] if site.language.has(Form.SEQUENCE) else ():
        margin = layout.indent(opener)
        if not layout.starts_line(opener + 1) or layout.indent(opener + 1) <= margin:
            continue
        outside = (at for at in layout.search(opener + 1, end) if layout.indent(at) <= margin)
        if (first := next(outside, None)) is not None:
            for at in (first, first - 1):
                if layout.kind(at) == ";":
                    yield Repair("closer", at, (site.expected,), opener)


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


def bindings_without_braces(site: Site) -> Iterator[Repair]:
    """Where `;` is a sequence, a binding in the value of another takes that one's `;` too."""
    if site.expected != ";" or not site.language.has(Form.SEQUENCE):
        return
    layout = site.layout
    terminators = {opener: end for opener, closer, end in site.closed if closer == ";"}
    for outer in [opener for opener, closer in site.open if closer == ";"][:4]:
        inner = layout.find(outer + 1, site.language.syntax.binder)
        if inner not in terminators or inner is None:
            continue
        if layout.starts_line(inner) and layout.indent(inner) <= layout.indent(outer):
            continue  # the line before it is still being typed
        if (end := _end_of_value(site, outer, inner, set(terminators.values()))) is None:
            continue
        keyword, start, stop = layout.text(inner), site.tokens[inner].start, site.tokens[end].start
        message = f"This `;` does not end the outer `{keyword}`: the inner one takes it for a"
        message += " sequence in its own body. Put the inner one in braces."
        edits = [Edit(start, start, "{ "), Edit(stop, stop, " }")]
        habit = Habit(message, 1, None, "syntax-error", edits, title="Add braces")
        yield Repair("cut", end, (";",), outer, habit)


def _end_of_value(site: Site, outer: int, inner: int, terminators: set[int]) -> int | None:
    """The `;` of a sequence after which the indentation returns, or else the first one."""
    layout, found, at = site.layout, list[int](), inner
    while len(found) < 50 and (end := layout.find(at + 1, ";")) is not None and end < site.at:
        if end not in terminators:
            if layout.starts_line(end + 1) and layout.indent(end + 1) <= layout.indent(outer):
                return end
            found.append(end)
        elif layout.starts_line(end + 1) and layout.indent(end + 1) <= layout.indent(outer):
            break
        at = end
    return found[0] if found else None


def overlong_values(site: Site) -> Iterator[Repair]:
    """Where a definition needs no `;`, its value may take the rest of the program: if its line is
    still being typed, or if a later one starts with `(` or `-`."""
    layout = site.layout
    if not (site.language.has(Form.OPTIONAL_SEMICOLON) and site.closed):
        return
    opener, closer, end = site.closed[-1]
    if closer != ";" or layout.kind(end) == ";" or end != site.at:
        return
    if offside := layout.first_offside(opener, end - 1, unfinished=True):
        dangles = layout.kind(offside - 1) not in OPERAND_ENDS or layout.kind(offside) in BINDERS
        if dangles and not _is_body_without_indent(site, opener, offside, end):
            yield Repair("cut", offside, (";",), opener)
    if offside := layout.first_offside(opener, end - 1):
        yield Repair("closer", offside, (";",), opener, confidence="sure")


def silent_ends(site: Site) -> Iterator[Repair]:
    """Where a definition needs no `;`, two operands in a row end it. Inside a line, something is
    more likely missing between them."""
    layout = site.layout
    if not site.language.has(Form.OPTIONAL_SEMICOLON):
        return
    ends = [
        end
        for _, closer, end in site.closed[-200:]
        if closer == ";" != layout.kind(end) and not layout.starts_line(end) and end < site.at
    ]
    for end in ends[::-1][:3]:
        if layout.kind(end - 1) == ")" or not site.is_known_name(end - 1):
            yield Repair("link", end, ("=>",))
        yield Repair("link", end, ("hole",))


def ends_of_types(site: Site) -> Iterator[Repair]:
    """Without its `)`, the type of a parameter runs on into the function's body."""
    layout = site.layout
    for opener, closer in reversed(site.open[-3:]):
        if closer == ")" and layout.kind(opener + 2) == ":":
            arrows = [at for at in range(opener, site.at)[:60] if layout.kind(at) == "=>"]
            yield from [Repair("closer", at, (")",), opener) for at in arrows[::-1][:4]]


def ends_of_heads(site: Site) -> Iterator[Repair]:
    """Without its `=` or `->`, a function's body reads as more parameters for a while."""
    if not site.language.has(Form.JUXTAPOSITION):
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


def unfinished_lines(site: Site) -> Iterator[Repair]:
    """A line that is still being typed, and took the lines below it for its own end."""
    yield from (cut for cut in _cuts(site) if cut.at < site.at)


def unfinished_steps(site: Site) -> Iterator[Repair]:
    """In a sequence, a bracket that still lacks its operand takes all the later steps for it."""
    layout = site.layout
    brackets = [opener for opener, closer in site.open if closer == ")"]
    for opener in brackets[:4] if site.language.has(Form.SEQUENCE) else ():
        offside = layout.end_of_line(opener)
        is_dangling = layout.kind(offside - 1) in ("(", *site.language.operators)
        if is_dangling and offside < site.at and layout.indent(offside) <= layout.indent(opener):
            closers = [")" for each in brackets if layout.line(each) == layout.line(opener)]
            yield Repair("operand", offside, ("hole", *closers, ";"), opener)


def unfinished_bindings(site: Site) -> Iterator[Repair]:
    yield from _cuts(site)
    bindings = [opener for opener, closer in site.open if closer == site.terminator]
    if bindings and site.found == site.terminator:
        yield Repair("cut", site.at, (site.terminator,), bindings[-1])


def _cuts(site: Site) -> Iterator[Repair]:
    """End all that a binding left open, before the first line that is not indented under it."""
    if not any(closer == site.terminator for _, closer in site.open):
        return
    places = set()
    for opener, end in _suspects(site, site.terminator):
        offside = site.layout.first_offside(opener, end, unfinished=True)
        if offside is not None and not _is_body_without_indent(site, opener, offside, end):
            places.add((offside, -opener))
    # Code that is not indented is offside too, but then mostly not at the start of a binding.
    ranked = sorted(places, key=lambda at: (site.layout.kind(at[0]) not in BINDERS, at))
    for offside, opener in ranked[:4]:
        yield Repair("cut", offside, (site.terminator,), -opener)


def _is_body_without_indent(site: Site, opener: int, offside: int, end: int) -> bool:
    """Whether the lines from `offside` on are part of a binding, though they are not indented:
    they use its parameters, or the next body is not indented either."""
    layout = site.layout
    equals = layout.find(opener, "=")
    if equals is None or equals >= offside or layout.kind(offside - 1) in OPERAND_ENDS:
        return False
    if layout.kind(opener + 1) not in ("name", "rec"):
        return False  # a pattern has no parameters
    head = [index for index in range(opener, equals) if layout.kind(index) == "name"]
    parameters = {layout.text(index) for index in head[1:] if layout.kind(index - 1) != ":"}
    for index in layout.search(offside, min(end, offside + 100)):
        if layout.text(index) in parameters:
            if not layout.is_bound_at(index):
                return True
            parameters.remove(layout.text(index))
        is_body = index > offside and layout.kind(index - 1) == "=" and layout.starts_line(index)
        if is_body and layout.indent(index) <= layout.indent(index - 1):
            return True
    return False
