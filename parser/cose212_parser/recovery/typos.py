"""Slips of the finger: a symbol in two pieces, a misspelt keyword, a word in the wrong shape."""

from collections.abc import Iterator

from cose212_parser.languages import Form
from cose212_parser.problems import Edit, quote
from cose212_parser.repairs import Habit, Repair, Site

_SYMBOLS = frozenset({"=>", "->", "<=", ">=", "==", "!=", "<>", "::", "&&", "||"})
_HOW_FAR_BACK = 60
"""In MiniFSharp a misspelt keyword reads as a name, and the parse sticks only later."""


def _slip(at: int, kinds: tuple[str, ...], message: str, length: int, fix: str | None) -> Repair:
    return Repair("replace", at, kinds, habit=Habit(message, length, fix, "syntax-error"))


def split_symbols(site: Site) -> Iterator[Repair]:
    layout, arrow = site.layout, site.language.syntax.arrow
    for index in (site.at, site.at - 1):
        symbol = layout.text(index) + layout.text(index + 1)
        is_ours = symbol == arrow or (symbol in _SYMBOLS and symbol in site.language.operators)
        if is_ours and len(layout.text(index)) == 1 and not layout.starts_line(index + 1):
            message = f"`{symbol}` is one symbol, so no space may stand inside it."
            # In a condition, `= >` is as likely a `>=` the wrong way round.
            is_certain = symbol != "=>" or not site.is_in_condition()
            habit = Habit(message, 2, symbol, "syntax-error", is_certain=is_certain)
            yield Repair("replace", index, (symbol,), habit=habit)


def half_typed_arrows(site: Site) -> Iterator[Repair]:
    arrow, layout = site.language.syntax.arrow, site.layout
    is_last = layout.kind(site.at + 1) == "end" or layout.starts_line(site.at + 1)
    if site.expected == arrow and site.found == arrow[0] and is_last:
        habit = Habit(f"Expected `{arrow}`, found only its `{arrow[0]}`.", 1, arrow, "syntax-error")
        for kinds in ((arrow,), (arrow, "hole")):
            yield Repair("replace", site.at, kinds, habit=habit, confidence="sure")


def misspelt_keywords(site: Site) -> Iterator[Repair]:
    layout, language = site.layout, site.language
    keywords = sorted(language.reserved - {"true", "false", "None", "for", "yield"})
    for index in range(site.at, max(site.at - _HOW_FAR_BACK, -1), -1):
        if layout.kind(index) != "name" or len(word := layout.text(index)) > 40:
            continue
        for keyword in keywords:
            if word.lower() == keyword.lower() and (index >= site.at - 1 or keyword != "Some"):
                message = f"Expected `{keyword}`, found `{word}`. Letter case matters in keywords."
                yield _slip(index, (keyword,), message, 1, keyword)
            elif layout.counts[word] > 1:
                continue  # a name that is used again was meant as one
            elif _is_typo(word, keyword):
                message = f"Expected `{keyword}`, found {quote(word)}, which looks like a typo."
                yield _slip(index, (keyword,), message, 1, keyword)
            if word.startswith(keyword) and _stands_alone(site, rest := word[len(keyword) :]):
                message = f"{quote(word)} reads as one name. Put a space after `{keyword}`."
                yield _slip(index, (keyword, "hole"), message, 1, f"{keyword} {rest}")


def _stands_alone(site: Site, word: str) -> bool:
    return word.isdigit() or (word.isidentifier() and site.layout.counts[word] > 0)


def _is_typo(word: str, keyword: str) -> bool:
    """Whether one letter is wrong, lacking or extra, or two have changed places."""
    if abs(len(word) - len(keyword)) > 1:
        return False
    if len(word) < 3 or len(keyword) < 3:
        return word == keyword[::-1]
    while word and keyword and word[0] == keyword[0]:
        word, keyword = word[1:], keyword[1:]
    while word and keyword and word[-1] == keyword[-1]:
        word, keyword = word[:-1], keyword[:-1]
    return max(len(word), len(keyword)) == 1 or (len(word) == 2 and word == keyword[::-1])


def misshapen_numbers(site: Site) -> Iterator[Repair]:
    """`1,000`, `1_000`, `0x10`, `2x`."""
    layout, first = site.layout, site.at - 1
    if site.expected == "name":
        first = site.at
    if layout.kind(first) != "number" or not layout.touches_next(first):
        return
    last = first
    while (
        last < first + 40
        and layout.kind(last + 1) == ","
        and layout.touches_next(last + 1)
        and layout.text(last + 2).isdigit()
        and len(layout.text(last + 2)) == 3
    ):
        last += 2
    if last == first and layout.kind(first + 1) == "name":
        last += 1
    written = "".join([layout.text(index) for index in range(first, last + 1)])
    digits, suffix = written.replace(",", "").replace("_", ""), layout.text(last)
    if last == first:
        return
    if site.expected in ("name", "=", "->") and not digits.isdigit():
        message, rewrite = f"{quote(written)} cannot be a name, as it starts with a digit.", None
    elif site.language.has(Form.NAME) and layout.counts[suffix] > 1 and suffix.isidentifier():
        message = f"Expected an operator inside {quote(written)}. To multiply, write `*`."
        rewrite = f"{layout.text(first)} * {suffix}"
    else:
        message = f"{quote(written)} is not a number. A number is made of the digits 0 to 9 only."
        digits = digits.removesuffix("L")
        rewrite = digits if digits.isascii() and digits.isdigit() else None
    yield _slip(first, ("hole",), message, last - first + 1, rewrite)


def hyphenated_names(site: Site) -> Iterator[Repair]:
    layout, first = site.layout, site.at - 1
    if site.expected not in ("=", "(", ")") or site.before != "name":
        return
    last = first
    while last < first + 10 and _is_hyphen(site, last + 1):
        last += 2
    if last == first:
        return
    pieces = [layout.text(index) for index in range(first, last + 1)]
    written = "".join(pieces)
    renamed = written.replace("-", "_")
    uses = [
        Edit(site.tokens[index].start, site.tokens[index].start + len(written), renamed)
        for index in layout.search(last + 1, min(last + 2000, len(site.tokens)))
        if layout.text(index) == pieces[0]
        and all(_is_hyphen(site, index + step) for step in range(1, len(pieces), 2))
        and [token.text for token in site.tokens[index : index + len(pieces)]] == pieces
    ]
    message = f"{quote(written)} cannot be a name: its `-` is a minus sign. Join words with `_`."
    habit = Habit(message, len(pieces), renamed, "syntax-error", _apart(uses))
    yield Repair("replace", first, ("hole",), habit=habit)


def _is_hyphen(site: Site, index: int) -> bool:
    layout = site.layout
    is_tight = layout.touches_next(index - 1) and layout.touches_next(index)
    return is_tight and layout.kind(index) == "-" and layout.text(index + 1).isidentifier()


def _apart(edits: list[Edit]) -> list[Edit]:
    kept: list[Edit] = []
    for edit in edits:
        if not kept or kept[-1].end <= edit.start:
            kept.append(edit)
    return kept
