"""Where the opener belongs that a stray `in`, `->`, `then` or closing bracket lacks."""

from collections.abc import Iterator

from cose212_parser.languages import Form
from cose212_parser.repairs import Confidence, Habit, Repair, Site
from cose212_parser.tokens import BASE_TYPES, BRACKETS, OPENER_OF, OPERAND_ENDS

_BEFORE_A_STATEMENT = frozenset({"in", "=", "->", "then", "else", "(", "end"})
_HOW_FAR_BACK = 3000
_KEYWORDS = {
    "->": ("|", "fun"),
    "=>": ("|", "fun"),
    "then": ("elif", "if"),
    "with": ("match", "match"),
    ";": ("[", "["),
}
"""For each stray token: the opener after another operand, and the opener elsewhere."""


def missing_rec(site: Site) -> Iterator[Repair]:
    is_joined = site.found == "and" and site.expected == "in" and site.layout.is_head(site.at + 1)
    if is_joined and site.opener is not None:
        yield Repair("opener", site.opener + 1, ("rec",))


def missing_match(site: Site) -> Iterator[Repair]:
    """Cases straight after a `=`, as Haskell and SML have them."""
    arrow = site.layout.find(site.at + 1, "->", "|", "in")
    is_case = site.found == "|" and arrow is not None and site.layout.kind(arrow) == "->"
    if is_case and site.expected == "expression" and site.language.has("with"):
        message = "Expected `match … with` before the first case, to say which value it tests."
        habit = Habit(message, code="syntax-error")
        yield Repair("replace", site.at, ("match", "hole", "with", "|"), habit=habit)


def missing_openers(site: Site) -> Iterator[Repair]:
    layout = site.layout
    if site.found == "in":
        yield from _lets(site)
    elif site.found in OPENER_OF:
        yield from _brackets(site)
    elif keywords := _keywords_for(site):
        after_operand, elsewhere = keywords
        starts, binder = _likely_starts(site), site.language.syntax.binder
        if site.found == ";" and layout.find(site.at, "]") is None:
            return
        for index in starts:
            kind = after_operand if layout.is_gap(index) else elsewhere
            if kind == binder and layout.kind(index + 1) == "(" and site.language.has("def"):
                kind = "def"
            if kind == "fun" and layout.kind(index - 1) == "||":
                yield Repair("replace", index - 1, ("|",))
            confidence: Confidence = "sure" if layout.starts_line(index) else "likely"
            yield Repair("opener", index, (kind,), confidence=confidence)


def _keywords_for(site: Site) -> tuple[str, str] | None:
    binder = site.language.syntax.binder
    keywords = (
        (binder, binder) if site.found == "=" and binder != "let" else _KEYWORDS.get(site.found)
    )
    return keywords if keywords and site.language.has(keywords[1]) else None


def typed_heads(site: Site) -> Iterator[Repair]:
    """What lacks its start in a typed language: a parameter, a `def`, a record or a case."""
    layout, language, at = site.layout, site.language, site.at
    if not language.has(Form.ANNOTATION):
        return
    if site.found in (":", "=") and site.before == "name":
        for kind in ("(", "{", "val") if language.has(Form.RECORD) else ("(",):
            yield Repair("opener", at - 1, (kind,))
    if site.found in (":", ",") and site.expected == "(":
        yield Repair("opener", at, ("(", "hole"))  # `def f(x:` without its `(` reads `def fx:`
    if site.found in BASE_TYPES or site.expected in ("=", ")"):
        yield from _links_in_types(site)
    if site.found == "[" and language.has("forall"):
        yield Repair("opener", at, ("forall",))
    for brace in (at, at - 1):
        if (layout.kind(brace), layout.kind(brace + 1)) == ("{", "case"):
            yield Repair("link", brace, ("match",))
    first = next(
        index for index in range(at, -1, -1) if layout.starts_line(index) or index < at - 60
    )
    if layout.kind(first) == "name":
        follower = layout.kind(first + 1)
        for kind in {"(": ("case", "def"), "{": ("enum",)}.get(follower, ()):
            if language.has(kind):
                yield Repair("opener", first, (kind,))


def _links_in_types(site: Site) -> Iterator[Repair]:
    """The `:` before a type, the `[` of a type argument, or the `=>` or `,` between two types."""
    layout, start = site.layout, site.at
    while start > site.at - 5 and layout.kind(start - 1) in BRACKETS:
        start -= 1
    before = layout.kind(start - 1)
    if before == "name" and layout.kind(start - 2) in ("(", ",", "{", "val"):
        yield Repair("link", start, (":",))
    is_type = site.found in BASE_TYPES or layout.text(site.at)[:1].isupper()
    if site.before in OPERAND_ENDS and is_type:
        links = ["=>", "["] if layout.find(site.at, "]") else ["=>"]
        if site.language.has(Form.ARGUMENT_LIST) and site.opener and site.expected == ")":
            is_of_parameters = layout.kind(site.opener + 2) == ":"
            links.insert(is_of_parameters, ",")
        yield from [Repair("link", site.at, (kind,)) for kind in links]


def _likely_starts(site: Site) -> list[int]:
    """Where the phrase before the obstacle may begin: a line's start, else its own."""
    layout, starts = site.layout, []
    for index in layout.starts_before(site.at):
        starts.append(index)
        before = layout.kind(index - 1)
        goes_on = before in OPERAND_ENDS or before in site.language.operators | {",", "Some"}
        if not goes_on or (before == "=" and site.found != "then"):
            break
    if site.found in ("->", "=>") and starts and layout.kind(starts[-1] - 1) == "->":
        # The body of the case before is not the head of a function.
        starts = [index for index in starts if layout.is_gap(index)] or starts
    return sorted(starts, key=lambda index: (not layout.starts_line(index), index != starts[-1]))[
        :8
    ]


def _lets(site: Site) -> Iterator[Repair]:
    """The nearest head that lines up with the body after the `in`, then the others."""
    layout, others = site.layout, list[int]()
    wanted = layout.indent(site.at + 1)
    floor = max(site.at - _HOW_FAR_BACK, -1 if site.opener is None else site.opener)
    for index in layout.search(site.at - 1, floor, -1):
        if layout.kind(index - 1) in _BEFORE_A_STATEMENT and layout.is_head(index):
            if layout.indent(index) == wanted:
                yield Repair("opener", index, ("let",))
            others.append(index)
        if len(others) == 6:
            break
    for index in sorted(others, key=lambda head: abs(layout.indent(head) - wanted)):
        yield Repair("opener", index, ("let",))


def _brackets(site: Site) -> Iterator[Repair]:
    layout, at, bracket = site.layout, site.at, OPENER_OF[site.found]
    # A bracket may have closed a block that was not its own, and left this one nothing to close.
    for opener, closer, end in site.closed[-200:]:
        if closer != site.found or not layout.starts_line(opener + 1):
            continue
        if layout.starts_line(end) and layout.indent(end) > layout.indent(opener):
            yield from _bracket_by_indentation(site, end)
        elif not layout.starts_line(end) and not layout.starts_line(end + 1) and end + 1 != at:
            yield Repair("delete", end)
    if at and layout.starts_line(at):
        yield from _bracket_by_indentation(site, at)
    if bracket == "(" and site.language.has(Form.JUXTAPOSITION):
        for index in layout.starts_before(at, reach=200):
            if site.opener is not None and index <= site.opener:
                break
            if _wants_parentheses(site, index):
                yield Repair("opener", index, ("(",))
    yield Repair("delete", at)


def _wants_parentheses(site: Site, index: int) -> bool:
    """An argument that starts with a keyword, a `match` in a case, or a tuple."""
    layout = site.layout
    kind, before = layout.kind(index), layout.kind(index - 1)
    if kind in ("fun", "match", "if", "let"):
        return before in OPERAND_ENDS or (kind == "match" and before == "->")
    return (
        before in _BEFORE_A_STATEMENT
        and layout.kind(layout.find(index, ",", ")", "->") or -1) == ","
    )


def _bracket_by_indentation(site: Site, closer: int) -> Iterator[Repair]:
    """A bracket that starts its line closes the block that began at its indentation."""
    layout = site.layout
    for index in layout.search(closer - 1, max(closer - _HOW_FAR_BACK, 0), -1):
        if layout.indent(index - 1) <= layout.indent(closer) and layout.starts_line(index):
            if layout.indent(index) > layout.indent(closer):
                yield Repair("opener", index, (OPENER_OF[site.found],))
            return
