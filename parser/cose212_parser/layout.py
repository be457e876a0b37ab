"""What line breaks and indentation say about a broken program. They never affect a valid one."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from cose212_parser.positions import LineIndex
from cose212_parser.tokens import (
    BINDERS,
    BRACKETS,
    CLOSING_BRACKETS,
    OPERAND_ENDS,
    OPERAND_STARTS,
    PATTERN_PARTS,
    Token,
)

_BEFORE_A_HEAD = BINDERS | {"rec", "and", "fun", "|", "case", "vcc"}


class Layout:
    def __init__(self, tokens: list[Token], lines: LineIndex) -> None:
        self.tokens = tokens
        self._lines = lines
        self._indents: dict[int, int] = {}
        self.effort = 0
        """How many tokens the long searches have looked at, which the budget must pay for."""

    def search(self, start: int, stop: int, step: int = 1) -> Iterator[int]:
        for index in range(start, stop, step):
            self.effort += 1
            yield index

    def kind(self, index: int) -> str:
        return self.tokens[index].kind if 0 <= index < len(self.tokens) else "end"

    def text(self, index: int) -> str:
        return self.tokens[index].text if 0 <= index < len(self.tokens) else ""

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each spelling occurs."""
        return Counter([token.text for token in self.tokens])

    def touches_next(self, index: int) -> bool:
        if not (self.text(index) and self.text(index + 1)):
            return False
        return self.tokens[index].end == self.tokens[index + 1].start

    def line(self, index: int) -> int:
        return self._lines.line_of(self.tokens[index].start)

    def column(self, index: int) -> int:
        return self._lines.position(self.tokens[index].start)[1]

    def starts_line(self, index: int) -> bool:
        return index == 0 or self.line(index) != self.line(index - 1)

    def indent(self, index: int) -> int:
        """The indentation of the line that a token is on."""
        line = self.line(index)
        if line not in self._indents:
            text = self._lines.line_text(line)
            self._indents[line] = len(text[: len(text) - len(text.lstrip())].expandtabs(4))
        return self._indents[line]

    def is_gap(self, index: int) -> bool:
        """Whether one operand ends before this token and another starts with it."""
        return self.kind(index - 1) in OPERAND_ENDS and self.kind(index) in OPERAND_STARTS

    def is_head(self, index: int) -> bool:
        """Whether patterns and a `=` start here, as after a `let`."""
        depth = 0
        for ahead in range(index, index + 40):
            if (kind := self.kind(ahead)) not in PATTERN_PARTS:
                return ahead > index and kind == "=" and depth <= 0
            depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
        return False

    def is_bound_at(self, index: int) -> bool:
        """Whether a name stands in the head of a binding, a function or a case."""
        if self.text(index - 1) in BINDERS:  # perhaps another language's
            return True
        for earlier in range(index - 1, index - 40, -1):
            if (kind := self.kind(earlier)) not in PATTERN_PARTS:
                return kind in _BEFORE_A_HEAD or self.kind(index + 1) in ("=>", ":")
        return False

    def find(self, start: int, *kinds: str) -> int | None:
        """The first of `kinds` that follows soon, outside brackets."""
        depth = 0
        for index in range(start, min(start + 500, len(self.tokens))):
            kind = self.tokens[index].kind
            if depth == 0 and kind in kinds:
                return index
            depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
            if depth < 0:
                break
        return None

    def end_of_line(self, index: int) -> int:
        """The first token of a later line, or the last one that is worth looking at."""
        last = min(index + 500, len(self.tokens) - 1)
        return next((later for later in range(index + 1, last) if self.starts_line(later)), last)

    def first_offside(self, opener: int, stop: int, unfinished: bool = False) -> int | None:
        """The first line before `stop` that starts something new, no deeper than the opener's.

        With `unfinished`, the line before it may end in the middle of an expression.
        """
        limit = self.indent(opener)
        for index in self.search(opener + 1, stop + 1):
            kind = self.tokens[index].kind
            before = self.tokens[index - 1].kind
            if unfinished:
                is_new = kind in OPERAND_STARTS
            else:
                is_new = before in OPERAND_ENDS and (kind in OPERAND_STARTS or kind in ("-", "!"))
            if is_new and self.starts_line(index) and self.indent(index) <= limit:
                return index
        return None

    def starts_before(self, index: int, reach: int = 80) -> Iterator[int]:
        """Where operands start, going back from a token, outside brackets that closed since."""
        depth = 0
        for earlier in range(index - 1, max(index - reach, 0) - 1, -1):
            kind = self.tokens[earlier].kind
            depth += (kind in CLOSING_BRACKETS) - (kind in BRACKETS)
            if depth < 0:
                return
            if depth == 0 and (kind in OPERAND_STARTS or kind in ("-", "!")):
                yield earlier

    def lines_that_lack_in(self) -> list[int]:
        """Each `let` that follows a finished line and lines up with the `let` before it."""
        found, indents = [], set()
        for index, token in enumerate(self.tokens):
            if token.kind == "let" and self.starts_line(index):
                if self.is_gap(index) and self.indent(index) in indents:
                    found.append(index)
                indents.add(self.indent(index))
        return found
