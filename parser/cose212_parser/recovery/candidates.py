"""The small edits that might get a parse past an obstacle, the likeliest first."""

from collections.abc import Callable, Iterator
from itertools import islice

from cose212_parser.foreign import phrases, typed_phrases
from cose212_parser.languages import Form
from cose212_parser.recovery import closers, openers, typos
from cose212_parser.repairs import Repair, Role, Site
from cose212_parser.tokens import BASE_TYPES, BINDERS, OPENER_OF, OPERAND_ENDS, OPERAND_STARTS

_OPERANDS = ("expression", "pattern", "name", "type")
_MISTAKEN_FOR = {"=": "=> :", ",": ";", ":": ":: =", ";": ",", ";;": ";", "|": "||", "||": "|"}
_GRAMMAR_TOKENS = (
    "( ) => , ; :: [ ] -> = | in then else with let if elif match fun and def val var { }"
    " : . case enum vcc forall"
)
_STARTERS = BINDERS | {"(", "[", "{", "if", "elif", "match", "fun", "|", "case", "vcc", "forall"}


def candidates(site: Site, completions: Callable[[Site], Iterator[Repair]]) -> Iterator[Repair]:
    """`completions` is the one source that needs to parse."""
    seen = set()
    for source in (
        _uses_of_keywords,
        closers.lets_as_arguments,
        typos.split_symbols,
        typos.half_typed_arrows,
        phrases.operators,
        _stutters,
        phrases.words,
        phrases.bindings,
        phrases.patterns,
        typed_phrases.types,
        phrases.expressions,
        phrases.lines_of_other_languages,
        typos.misshapen_numbers,
        typos.hyphenated_names,
        _bound_keywords,
        typos.misspelt_keywords,
        closers.bindings_without_braces,
        closers.unfinished_steps,
        closers.by_layout,
        openers.missing_rec,
        openers.missing_match,
        phrases.comparison,
        phrases.assignments,
        openers.typed_heads,
        closers.ends_of_types,
        closers.overlong_values,
        closers.silent_ends,
        _before_sequences,
        _mistaken_tokens,
        closers.ends_of_heads,
        _missing_here,
        openers.missing_openers,
        closers.unfinished_lines,
        _wrong_here,
        _links,
        closers.unfinished_bindings,
        # A binding that runs into a bracket is unfinished, rather than its keyword astray.
        *(
            (completions, _stray_tokens)
            if site.ends_around_binding()
            else (_stray_tokens, completions)
        ),
        _guesses,
    ):
        for repair in source(site):
            is_inside = 0 <= repair.at < len(site.tokens) - repair.removes
            if is_inside and (repair[:3], repair.removes) not in seen:
                seen.add((repair[:3], repair.removes))
                yield repair


def _uses_of_keywords(site: Site) -> Iterator[Repair]:
    """A reserved word that was bound as a name is likely to be used as one."""
    if not site.keywords_used_as_names:
        return
    nearby = range(site.at, max(site.at - 4, -1), -1)
    for index in (*nearby, *[opener for opener, _ in reversed(site.open[-3:])]):
        if site.layout.kind(index) in site.keywords_used_as_names:
            is_closer = site.layout.kind(index) in ("in", "then", "else", "with")
            yield Repair("name", index, confidence="likely" if is_closer else "sure")


def _stutters(site: Site) -> Iterator[Repair]:
    """A doubled token, or a separator with nothing after it."""
    at, found = site.at, site.found
    starts_binding = found in BINDERS and site.layout.starts_line(at)
    if found == site.before and found not in OPERAND_ENDS and not starts_binding:
        yield Repair("delete", at)
    if site.before in (";", ",") and found in ("]", ")", "}", "|", "end"):
        yield Repair("delete", at - 1)
    if found in (";", ";;") and site.layout.kind(at + 1) in ("end", "}", ")", "in", "else", "|"):
        yield Repair("delete", at, confidence="sure")


def _bound_keywords(site: Site) -> Iterator[Repair]:
    layout, at, expected = site.layout, site.at, site.expected
    if layout.starts_line(at) or site.found == "end":
        return
    if site.found in BASE_TYPES and expected != "name":
        return
    is_bound = expected in ("name", "pattern", "=", "->") or layout.kind(at + 1) == "=>"
    if site.is_keyword(at) and (is_bound or site.found in ("for", "yield")):
        yield Repair("name", at)
    lacks_content = site.before == "Some" and (
        expected == "expression" or layout.kind(at - 2) == "|"
    )
    was_bound = expected in ("name", "pattern", "=", "(") or site.found == "=>"
    if (
        site.is_keyword(at - 1)
        and site.before not in BASE_TYPES
        and was_bound
        and not lacks_content
    ):
        yield Repair("name", at - 1)


def _before_sequences(site: Site) -> Iterator[Repair]:
    """Where `;` also joins steps, one fits in almost any gap, and `=>` for any `=`. So the
    repairs that the names speak for must come first."""
    layout, at = site.layout, site.at
    if not site.language.has(Form.SEQUENCE) or site.before != "name":
        return
    if site.found == "=" and layout.kind(at - 2) in (";", "{", "end"):
        yield Repair("opener", at - 1, (site.language.syntax.binder,))
    if not layout.is_gap(at) or layout.starts_line(at) or site.found in BINDERS:
        return
    if not site.is_known_name(at - 1) or site.found == "{" or layout.kind(at + 1) == "=>":
        yield Repair("link", at, ("=>",))
    elif site.expected == ";" and layout.text(at) != layout.text((site.opener or 0) + 1):
        yield Repair("link", at, ("apply",))


def _mistaken_tokens(site: Site) -> Iterator[Repair]:
    if site.found in ("=", ":") and site.expected in ("=", "->"):
        yield Repair("replace", site.at, (site.expected,), site.opener)
    for meant in filter(site.language.has, _MISTAKEN_FOR.get(site.found, "").split()):
        if (meant != "," or site.expected in OPENER_OF) and (
            meant != "=" or site.language.has(Form.RECORD)
        ):
            yield Repair("replace", site.at, (meant,))


def _missing_here(site: Site) -> Iterator[Repair]:
    layout, at, expected, opener = site.layout, site.at, site.expected, site.opener
    if site.found == "rec":
        yield Repair("opener", at, ("let",))
    if expected in _OPERANDS:
        is_awaited = site.open and site.open[-1].closer == site.found
        if site.found in ("]", ")") and layout.kind(at + 1) != "end" and not is_awaited:
            yield Repair("opener", at, (OPENER_OF[site.found],))
        yield Repair("operand", at, ("hole",))
    elif expected in ("|", "("):
        yield Repair("opener", at, (expected,), confidence="sure" if expected == "|" else "likely")
    elif expected != "end":
        if opener is not None and _is_stray_opener(site, opener):
            yield Repair("delete", opener)
        yield Repair("closer", at, (expected,), opener)


def _wrong_here(site: Site) -> Iterator[Repair]:
    if site.expected in (*_OPERANDS, "|", "(", "end"):
        return
    starts_binding = site.found in BINDERS and site.layout.starts_line(site.at)
    if site.found not in ("end", "name", "number") and not starts_binding:
        yield Repair("replace", site.at, (site.expected,), site.opener)
    if site.expected not in OPENER_OF:
        yield Repair("closer", site.at, (site.expected, "hole"), site.opener)


def _is_stray_opener(site: Site, opener: int) -> bool:
    """Whether a construct has run over lines that were not laid out as part of it."""
    layout = site.layout
    if layout.line(site.at - 1) <= layout.line(opener) + 1 and site.found != "end":
        return False
    following = layout.kind(opener + 1)
    if layout.starts_line(opener + 1):
        return False
    if layout.kind(opener) in ("if", "match"):
        return following in ("let", "match", "if")
    is_binding = following in BINDERS and layout.kind(opener) in OPENER_OF.values()
    return is_binding and layout.indent(site.at - 1) < layout.column(opener) + (opener == 0)


def _links(site: Site) -> Iterator[Repair]:
    """Two operands in a row, where the grammar has no call by juxtaposition."""
    at = site.at
    if not site.layout.is_gap(at):
        return
    if site.language.has(Form.JUXTAPOSITION):
        links = (";", ",") if site.expected == "]" else (",", "::")
        yield from [Repair("link", at, (kind,)) for kind in links]
        return
    layout = site.layout
    stands_apart = layout.starts_line(at) and layout.indent(at) <= layout.indent(at - 1)
    if (stands_apart or site.before == ")") and site.language.has(Form.SEQUENCE):
        yield Repair("link", at, (";",))
    if site.language.has(",") and site.expected in (")", "}"):
        yield Repair("link", at, (",",))
    has_calls = site.language.has(Form.FUNCTION) or site.language.has(Form.DEFINITION)
    if has_calls and site.before in ("name", ")"):
        if not site.is_known_name(at - 1) and site.language.has("=>"):
            yield Repair("link", at, ("=>",))
        if not stands_apart:
            yield Repair("link", at, ("apply",))
        yield Repair("opener", at, ("(",))
    yield Repair("link", at, ("hole",))


def _stray_tokens(site: Site) -> Iterator[Repair]:
    layout, at = site.layout, site.at
    if site.found != "end":
        yield Repair("delete", at)
        wants_operand = site.expected in _OPERANDS
        if not site.is_keyword(at) if wants_operand else not site.language.has(Form.JUXTAPOSITION):
            yield Repair("replace", at, ("hole",))
    # A keyword after an operand would read as an argument, and so almost always fit.
    for index in (at, at - 1):
        is_being_typed = layout.kind(index) in _STARTERS and layout.end_of_line(index) == index + 1
        if is_being_typed and (layout.starts_line(index) or layout.kind(index + 1) != "end"):
            continue
        is_word = site.is_keyword(index) and layout.kind(index) not in BASE_TYPES
        if is_word and layout.kind(index - 1) not in OPERAND_ENDS:
            yield Repair("name", index)
    if site.found == "end":
        return
    # A closer in the middle of a line may have ended its construct too soon.
    for _, closer, index in reversed(site.closed[-40:]):
        if closer == site.found and not layout.starts_line(index + 1):
            yield Repair("delete", index)


def _guesses(site: Site) -> Iterator[Repair]:
    if site.found == "end":
        return
    layout, at = site.layout, site.at
    vocabulary = list(filter(site.language.has, _GRAMMAR_TOKENS.split()))
    nearby = [*range(at, max(at - 12, -1), -1), *([] if site.opener is None else [site.opener])]
    changeable = [index for index in nearby if layout.kind(index) not in ("name", "number")]
    for index in changeable:
        yield Repair("delete", index, confidence="guess")
    for index in dict.fromkeys([at, *islice(layout.starts_before(at), 8)]):
        for kind in vocabulary:
            if _fits(site, kind, index, index):
                role: Role = "opener" if kind in _STARTERS else "link"
                yield Repair(role, index, (kind,), confidence="guess")
    for index in changeable:
        for kind in vocabulary:
            if kind != layout.kind(index) and _fits(site, kind, index, index + 1):
                yield Repair("replace", index, (kind,), confidence="guess")


def _fits(site: Site, kind: str, index: int, following: int) -> bool:
    """A cheap test of a token against its neighbours, to spare most trials."""
    before, follower = site.layout.kind(index - 1), site.layout.kind(following)
    after_operand = before in OPERAND_ENDS
    if kind in OPENER_OF:
        return after_operand or before == OPENER_OF[kind]
    if kind == "with":
        return after_operand and follower == "|"
    before_operand = follower in OPERAND_STARTS or follower in ("-", "!", "rec", "]", ")")
    return before_operand and (after_operand or kind in _STARTERS)
