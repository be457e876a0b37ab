"""The small edits that might get a parse past an obstacle, the likeliest first."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from cose212_parser.cursor import Obstacle
from cose212_parser.language import Language
from cose212_parser.layout import Layout
from cose212_parser.tokens import BRACKETS, OPERAND_ENDS, OPERAND_STARTS, PATTERN_PARTS

Role = Literal["closer", "cut", "opener", "operand", "link", "delete", "replace", "name"]


class Repair(NamedTuple):
    role: Role
    """`closer` and `cut` end what comes before, `opener` starts what comes after, `operand` is a
    hole, and `link` joins two operands. The others change the token that is there."""
    at: int
    kinds: tuple[str, ...] = ()
    """The tokens that it adds."""
    opener: int | None = None
    """The construct that a closer belongs to."""

    @property
    def removes(self) -> int:
        return int(self.role in ("delete", "replace", "name"))


_OPENER_OF = {closer: opener for opener, closer in BRACKETS.items()}
_MISTAKEN_FOR = {
    "=": ("==", "->", "=>"),
    "==": ("=",),
    ":=": ("=",),
    "->": ("=",),
    "=>": ("=",),
    ":": ("::",),
    ",": (";",),
    ";": ("in",),
    ";;": ("in", ";"),
    "|": ("||",),
    "&": ("&&",),
    "and": ("&&",),
}
_GRAMMAR_TOKENS = {
    "fae": ("(", ")", "=>", ";", "=", "if", "else", "val", "def", "{", "}"),
    "fsharp": (
        *("(", ")", ",", ";", "::", "[", "]", "->", "=", "|", "in", "then", "else"),
        *("with", "let", "if", "elif", "match", "fun", "and"),
    ),
}
_STARTERS = frozenset({"(", "[", "{", "if", "elif", "val", "def", "let", "match", "fun", "|"})
_BEFORE_A_STATEMENT = frozenset({"in", "=", "->", "then", "else", "(", "end"})


class Candidates:
    def __init__(
        self,
        layout: Layout,
        language: Language,
        obstacle: Obstacle,
        closed: Sequence[tuple[int, str, int]],
        keywords_used_as_names: set[str],
    ) -> None:
        self._layout = layout
        self._tokens = layout.tokens
        self._language = language
        self._at, self._expected, self._open = obstacle
        self._found = self._tokens[self._at].kind
        self._before = layout.kind(self._at - 1)
        self._closed = closed
        self._known_names = keywords_used_as_names
        self._vocabulary = _GRAMMAR_TOKENS[language.grammar]
        self._terminator = "in" if language.grammar == "fsharp" else ";"

    def __iter__(self) -> Iterator[Repair]:
        seen = set()
        for source in (
            self._stutters,
            self._bound_keywords,
            self._closers_by_layout,
            self._missing_rec,
            self._mistaken_tokens,
            self._ends_of_heads,
            self._missing_here,
            self._missing_openers,
            self._links,
            self._unfinished_bindings,
            self._stray_tokens,
            self._anything_nearby,
        ):
            for repair in source():
                if repair[:3] not in seen:
                    seen.add(repair[:3])
                    yield repair

    def _is_keyword(self, index: int) -> bool:
        return index >= 0 and self._tokens[index].text in self._language.reserved

    def _stutters(self) -> Iterator[Repair]:
        """A doubled token, a separator with nothing after it, or a character that means nothing."""
        at, found = self._at, self._found
        for index in range(at, max(at - 4, -1), -1):
            if self._tokens[index].kind in self._known_names:
                yield Repair("name", index)
        if found == self._before and found not in OPERAND_ENDS:
            yield Repair("delete", at)
        if self._before in (";", ",") and found in ("]", ")"):
            yield Repair("delete", at - 1)
        if found in (";", ";;") and self._layout.kind(at + 1) in ("end", "}", ")", "in"):
            yield Repair("delete", at)

    def _bound_keywords(self) -> Iterator[Repair]:
        at = self._at
        if self._layout.starts_line(at) or self._found == "end":
            return
        if self._is_keyword(at) and self._expected in ("name", "pattern", "=", "->"):
            yield Repair("name", at)
        if self._found in ("for", "yield") or (
            self._is_keyword(at) and self._layout.kind(at + 1) == "=>"
        ):
            yield Repair("name", at)
        lacks_content = self._before == "Some" and (
            self._expected == "expression" or self._layout.kind(at - 2) == "|"
        )
        if self._is_keyword(at - 1) and not lacks_content:
            if self._expected in ("name", "pattern", "=", "(") or self._found == "=>":
                yield Repair("name", at - 1)

    def _closers_by_layout(self) -> Iterator[Repair]:
        """A closer belongs at the end of the line that lacks it.

        That line may be in an inner construct, which then took the closer of an outer one.
        """
        if not self._open or self._open[-1].closer != self._expected:
            return
        layout, closer = self._layout, self._expected
        outermost = next(entry for entry in self._open if entry.closer == closer)
        suspects = [(opener, self._at) for opener, kind in self._open if kind == closer][:8]
        suspects += [
            (opener, end)
            for opener, kind, end in self._closed
            if kind == closer and opener > outermost.index_of_opener
        ]
        places: dict[int, int] = {}
        for opener, end in sorted(suspects):
            if len(places) < 6 and (offside := layout.first_offside(opener, end)) is not None:
                places[offside] = opener
        for offside in sorted(places):
            yield Repair("closer", offside, (closer,), places[offside])
        if closer in ("then", "else"):
            yield from self._branches_without_keyword(suspects)
        elif closer in _OPENER_OF:
            yield from self._brackets_by_column()

    def _branches_without_keyword(self, suspects: list[tuple[int, int]]) -> Iterator[Repair]:
        layout, closer = self._layout, self._expected
        # An `else` that lines up with an outer `if` was meant for that one.
        robbed = [
            (opener, end)
            for opener, end in suspects
            if end != self._at and layout.indent(end) < layout.indent(opener)
        ]
        for opener, end in [*robbed[:2], (self._open[-1].index_of_opener, self._at)]:
            gaps = [index for index in range(opener + 1, end) if layout.is_gap(index)]
            for index in islice(filter(self._cannot_be_a_call, gaps), 4):
                yield Repair("closer", index, (closer,), opener)
            if end != self._at:
                yield Repair("closer", end, (closer, "hole"), opener)

    def _cannot_be_a_call(self, gap: int) -> bool:
        layout = self._layout
        return (
            layout.starts_line(gap)
            or layout.kind(gap) in ("if", "let", "match", "fun", "Some")
            or (layout.kind(gap - 1) not in ("name", ")") and not layout.is_gap(gap - 1))
        )

    def _brackets_by_column(self) -> Iterator[Repair]:
        """Lines that continue a bracket stand to the right of it."""
        layout, opener = self._layout, self._open[-1].index_of_opener
        if layout.starts_line(opener + 1):
            return
        for index in range(opener + 1, self._at):
            continues = self._tokens[index - 1].kind not in OPERAND_ENDS
            if not continues and layout.starts_line(index):
                if layout.column(index) <= layout.column(opener) and layout.kind(index) != "|":
                    yield Repair("closer", index, (self._expected,), opener)
                    return

    def _missing_rec(self) -> Iterator[Repair]:
        if self._found == "and" and self._expected == "in" and self._is_head(self._at + 1):
            yield Repair("opener", self._open[-1].index_of_opener + 1, ("rec",))

    def _is_head(self, index: int) -> bool:
        """Whether patterns and a `=` start here, as after a `let`."""
        for ahead in range(index, index + 40):
            if self._layout.kind(ahead) not in PATTERN_PARTS:
                return ahead > index and self._layout.kind(ahead) == "="
        return False

    def _mistaken_tokens(self) -> Iterator[Repair]:
        for meant in _MISTAKEN_FOR.get(self._tokens[self._at].text, ()):
            if meant in self._vocabulary or meant in self._language.operators:
                yield Repair("replace", self._at, (meant,))

    def _ends_of_heads(self) -> Iterator[Repair]:
        """Without its `=` or `->`, a function's body reads as more parameters for a while."""
        if self._language.grammar != "fsharp":
            return
        layout = self._layout
        start = self._at
        while start > self._at - 60 and layout.kind(start - 1) in PATTERN_PARTS | {";"}:
            start -= 1
        closer = {"let": "=", "rec": "=", "and": "=", "fun": "->"}.get(layout.kind(start - 1))
        if closer is None:
            return
        gaps = [index for index in range(self._at, start, -1) if layout.is_gap(index)]
        for index in sorted(gaps, key=lambda gap: not layout.starts_line(gap))[:10]:
            yield Repair("closer", index, (closer,), start - 1)

    def _missing_here(self) -> Iterator[Repair]:
        at, expected = self._at, self._expected
        opener = self._open[-1].index_of_opener if self._open else None
        if self._found == "rec":
            yield Repair("opener", at, ("let",))
        if expected in ("expression", "pattern", "name"):
            if self._found in ("]", ")") and self._layout.kind(at + 1) != "end":
                if not self._open or self._open[-1].closer != self._found:
                    yield Repair("opener", at, (_OPENER_OF[self._found],))
            yield Repair("operand", at, ("hole",))
        elif expected in ("|", "("):
            yield Repair("opener", at, (expected,))
        elif expected != "end":
            yield Repair("closer", at, (expected,), opener)
            if self._found not in ("end", "name", "number"):
                yield Repair("replace", at, (expected,), opener)
            if expected not in _OPENER_OF:
                yield Repair("closer", at, (expected, "hole"), opener)

    def _missing_openers(self) -> Iterator[Repair]:
        found, layout = self._found, self._layout
        if found == "in":
            yield from self._missing_lets()
        elif found in _OPENER_OF:
            if self._at and layout.starts_line(self._at):
                yield from self._opener_by_indentation()
            yield Repair("delete", self._at)
        else:
            after_gap, otherwise = {
                "->": ("|", "fun"),
                "then": ("elif", "if"),
                "with": ("match", "match"),
                "=": ("val", "val"),
                ";": ("[", "["),
            }.get(found, ("", ""))
            if otherwise not in self._vocabulary:
                return
            for index in self._likely_starts():
                kind = after_gap if layout.is_gap(index) else otherwise
                is_def = kind == "val" and layout.kind(index + 1) == "("
                yield Repair("opener", index, ("def" if is_def else kind,))

    def _likely_starts(self) -> list[int]:
        """Where the phrase before the obstacle may begin: a line's start, else its own."""
        layout, starts = self._layout, []
        for index in layout.starts_before(self._at):
            starts.append(index)
            before = layout.kind(index - 1)
            is_operator = before in self._language.operators or before == ","
            is_comparison = before == "=" and self._found == "then"
            if not (before in OPERAND_ENDS or before == "Some" or is_operator) or (
                before == "=" and not is_comparison
            ):
                break
        return sorted(
            starts, key=lambda index: (not layout.starts_line(index), index != starts[-1])
        )[:8]

    def _missing_lets(self) -> Iterator[Repair]:
        layout = self._layout
        heads = [
            index
            for index in range(self._at - 1, max(self._at - 3000, 0) - 1, -1)
            if layout.kind(index - 1) in _BEFORE_A_STATEMENT and self._is_head(index)
        ]
        wanted = layout.indent(self._at + 1)
        for index in sorted(heads[:6], key=lambda head: abs(layout.indent(head) - wanted)):
            yield Repair("opener", index, ("let",))

    def _opener_by_indentation(self) -> Iterator[Repair]:
        """A bracket alone on its line closes the block that began at its indentation."""
        layout = self._layout
        for index in range(self._at - 1, max(self._at - 3000, 0), -1):
            if layout.indent(index - 1) <= layout.indent(self._at) and layout.starts_line(index):
                yield Repair("opener", index, (_OPENER_OF[self._found],))
                return

    def _links(self) -> Iterator[Repair]:
        """Two operands in a row, where the grammar has no call by juxtaposition."""
        at = self._at
        if not self._layout.is_gap(at):
            return
        if self._language.grammar == "fsharp":
            yield from [Repair("link", at, (kind,)) for kind in (",", "::", ";")]
            return
        if self._language.has_names and self._before in ("name", ")"):
            yield Repair("opener", at, ("(",))
            links = ["apply"] if self._is_known_name(at - 1) else ["=>", "apply"]
            yield from [Repair("link", at, (kind,)) for kind in links]
        yield Repair("link", at, ("hole",))

    def _is_known_name(self, index: int) -> bool:
        word, in_same_binding = self._tokens[index].text, True
        for earlier in range(index - 1, max(index - 3000, -1), -1):
            in_same_binding &= self._tokens[earlier].kind != ";"
            if self._tokens[earlier].text == word:
                if in_same_binding or self._layout.kind(earlier - 1) in ("val", "def"):
                    return True
        return self._before != "name"

    def _unfinished_bindings(self) -> Iterator[Repair]:
        """A line that is still being typed: end all that it left open."""
        bindings = [opener for opener, closer in self._open if closer == self._terminator]
        for opener in bindings[:2] + bindings[-1:]:
            offside = self._layout.first_offside(opener, self._at, unfinished=True)
            if offside is not None:
                yield Repair("cut", offside, (self._terminator,), opener)
        if bindings and self._found == self._terminator:
            yield Repair("cut", self._at, (self._terminator,), bindings[-1])

    def _stray_tokens(self) -> Iterator[Repair]:
        at = self._at
        if self._found != "end":
            yield Repair("delete", at)
            if self._expected in ("expression", "pattern", "name") and not self._is_keyword(at):
                yield Repair("replace", at, ("hole",))
            if self._is_keyword(at):
                yield Repair("name", at)
            if self._language.grammar == "fae":
                yield Repair("replace", at, ("hole",))
        if self._is_keyword(at - 1) and not self._layout.starts_line(at - 1):
            yield Repair("name", at - 1)
        if self._found == "end":
            return
        if self._open:
            yield Repair("delete", self._open[-1].index_of_opener)
        # A closer in the middle of a line may have ended its construct too soon.
        for _, closer, index in reversed(self._closed[-40:]):
            if closer == self._found and not self._layout.starts_line(index + 1):
                yield Repair("delete", index)

    def _anything_nearby(self) -> Iterator[Repair]:
        if self._found == "end":
            return
        layout, at = self._layout, self._at
        nearby = range(at, max(at - 12, -1), -1)
        changeable = [index for index in nearby if layout.kind(index) not in ("name", "number")]
        for index in changeable:
            yield Repair("delete", index)
        for index in dict.fromkeys([at, *islice(layout.starts_before(at), 8)]):
            for kind in self._vocabulary:
                if self._fits(kind, index, index):
                    yield Repair("opener" if kind in _STARTERS else "link", index, (kind,))
        for index in changeable:
            for kind in self._vocabulary:
                if kind != layout.kind(index) and self._fits(kind, index, index + 1):
                    yield Repair("replace", index, (kind,))

    def _fits(self, kind: str, index: int, following: int) -> bool:
        """A cheap test of a token against its neighbours, to spare most trials."""
        after_operand = self._layout.kind(index - 1) in OPERAND_ENDS
        if kind in _OPENER_OF:
            return after_operand or self._layout.kind(index - 1) == _OPENER_OF[kind]
        follower = self._layout.kind(following)
        before_operand = follower in OPERAND_STARTS or follower in ("-", "!", "rec", "]", ")")
        if kind == "with":
            return after_operand and follower == "|"
        return before_operand and (after_operand or kind in _STARTERS)
