"""Tokens and gaps to text, in one pass.

The idea is Oppen's (Prettyprinting, 1980): at the first gap of a span, break it unless all the
rest of the span fits on the line. Running totals answer that without looking ahead.
"""

from array import array
from functools import cache
from itertools import accumulate
from operator import add

from cose212_parser.formatter.gaps import Gap, Span
from cose212_parser.formatter.trivia import Trivia
from cose212_parser.tokens import CLOSING_BRACKETS, Token
from cose212_parser.widths import display_width

WIDTH = 80
DEEPEST_INDENT = 40
"""Past this, nesting would leave no room for code, and the output would grow quadratically."""
_NO_TRIVIA = Trivia()


class Printer:
    def __init__(self, tokens: list[Token], gaps: list[Gap], trivia: dict[int, Trivia]) -> None:
        self._tokens = tokens
        self._gaps = gaps
        self._trivia = trivia
        join = cache(add)  # equal pieces share one string
        self._joined = [join(gap.space, each.text) for gap, each in zip(gaps, tokens, strict=True)]
        """Each token with all that is before it, when the line goes on."""
        self._must_break = [gap.always for gap in gaps]
        for index, between in trivia.items():
            self._make_room_for(between, index)
        self._must_break[-1] = True
        self._width_before = array("q", accumulate(map(display_width, self._joined), initial=0))
        splits = [
            must or gap.splits_spans for must, gap in zip(self._must_break, gaps, strict=True)
        ]
        self._splits_before = array("i", accumulate(splits, initial=0))
        self._next_chance = self._find_next_chances()

        self._is_broken: dict[Span, bool] = {}
        self._pieces: list[str] = []
        self._columns: list[int] = []
        self._indents: list[int] = []
        """For each token that is printed, its column and its line's indentation."""
        self._column = self._indent = self._first_on_line = 0

    def _make_room_for(self, between: Trivia, index: int) -> None:
        gap, token = self._gaps[index], self._tokens[index]
        if between.ends_line or (between.lines and gap.keeps_blank_line):
            self._must_break[index] = True
        if between.leading and not gap.space and token.kind in (*CLOSING_BRACKETS, ",", ";"):
            self._joined[index] = f" {between.leading}{token.text}"
        elif between.leading:
            self._joined[index] = f"{gap.space}{between.leading} {token.text}"

    def _find_next_chances(self) -> list[int]:
        """For each token, the first gap after it at which the line can end."""
        chances = [0] * len(self._gaps)
        chance = len(self._gaps) - 1
        for index in reversed(range(len(self._gaps))):
            chances[index] = chance
            if self._must_break[index] or self._gaps[index].span:
                chance = index
        return chances

    def text(self) -> str:
        for index, gap in enumerate(self._gaps):
            breaks = gap.span is not None and self._breaks(gap.span, index)
            if breaks or self._must_break[index] or index == 0:
                self._start_line(index)
            else:
                self._pieces.append(self._joined[index])
                self._column += self._width_before[index + 1] - self._width_before[index]
            column = self._column - len(self._tokens[index].text)
            self._columns.append(self._indent if self._first_on_line == index else column)
            self._indents.append(self._indent)
        return "".join(self._pieces).strip("\n") + "\n"

    def _breaks(self, span: Span, index: int) -> bool:
        if span not in self._is_broken:
            self._is_broken[span] = (
                self._must_break[index]
                or (span.breaks_with is not None and self._is_broken.get(span.breaks_with, False))
                or (span.breaks_unless is not None and not self._is_broken.get(span.breaks_unless))
                or not self._fits(span, index)
            )
        return self._is_broken[span]

    def _fits(self, span: Span, index: int) -> bool:
        if self._first_on_line > span.first:
            return False
        if self._splits_before[span.last + 1] > self._splits_before[span.first + 1]:
            return False
        room = WIDTH - self._column + self._width_before[index]
        end = self._next_chance[span.last]
        while self._width_before[end] <= room and self._stays_closed(end):
            end = self._next_chance[end]
        return self._width_before[end] <= room

    def _stays_closed(self, index: int) -> bool:
        """A closing bracket is no chance to end the line once its span was found to fit."""
        span = self._gaps[index].span
        return span is not None and not (self._must_break[index] or self._is_broken.get(span, True))

    def _start_line(self, index: int) -> None:
        gap, token = self._gaps[index], self._tokens[index]
        between = self._trivia.get(index, _NO_TRIVIA)
        if between.looks_back and between.leading:
            between = Trivia(trailing=between.leading)
        self._indent = min(self._indent_at(index), DEEPEST_INDENT)
        self._first_on_line = index
        margin = " " * self._indent
        if between.trailing:
            self._pieces.append(" " + between.trailing)
        if gap.keeps_blank_line or any(between.lines):
            # A comment before a closing bracket belongs to what is inside.
            inset = "  " if token.kind in CLOSING_BRACKETS else ""
            self._pieces += [f"\n{margin}{inset}{line}" if line else "\n" for line in between.lines]
        start = f"{margin}{between.leading} " if between.leading else margin
        self._pieces.append(f"\n{start}{token.text}")
        self._column = display_width(start) + len(token.text)

    def _indent_at(self, index: int) -> int:
        if index == 0 or index == len(self._tokens) - 1:
            return 0
        margin = self._gaps[index].margin
        if margin is None:
            return self._indent + 2
        starts = self._indents if margin.from_line_start else self._columns
        return starts[margin.token] + margin.indent
