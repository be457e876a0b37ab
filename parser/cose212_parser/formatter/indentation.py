"""The indentation of one line, in a program that need not be finished.

Only the text up to that line counts. It is finished with made-up tokens, and the formatter's rules
then say which earlier token the line is measured from. So typing and formatting agree.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace

from cose212_parser.foreign.characters import ExtendedLexer
from cose212_parser.formatter.gaps import Gap, Margin
from cose212_parser.formatter.printer import DEEPEST_INDENT, WIDTH
from cose212_parser.formatter.rules import Rules
from cose212_parser.formatter.trivia import Trivia
from cose212_parser.formatter.unfinished import Finished, Piece, finish
from cose212_parser.languages import Language
from cose212_parser.limits import deep_recursion
from cose212_parser.parsing import unread
from cose212_parser.problems import Edit
from cose212_parser.program import Program
from cose212_parser.tokens import (
    BINDERS,
    BRACKETS,
    CLOSING_BRACKETS,
    OPERAND_ENDS,
    OPERAND_STARTS,
    Token,
)
from cose212_parser.tree import App, path_to
from cose212_parser.widths import display_width

CLOSING_WORDS = ("in", "then", "else", "elif", "with", "and", "case")

_TAB_WIDTH = 4
_LINE_BREAK = Trivia(trailing="//")


def reindent(program: Program, lines: Iterable[int]) -> list[Edit]:
    """The edits that indent these lines, from the top down."""
    indenter, edits = Indenter(program), []
    for line in lines:
        start, old = program.lines.starts[line], _leading_space(program.lines.line_text(line))
        width = indenter.indent(line)
        if width is not None and old != " " * width:
            edits.append(Edit(start, start + len(old), " " * width))
    return edits


def indent_of_last_line(text: str, language: Language) -> int | None:
    """The text is only split into tokens, since its tree would be of no use."""
    lexer = ExtendedLexer(text, language)
    program = replace(unread(text, language), tokens=lexer.tokens, comments=lexer.comments)
    return Indenter(program).indent(len(program.lines.starts) - 1)


def _leading_space(text: str) -> str:
    return text[: len(text) - len(text.lstrip(" \t"))]


class Indenter:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._lines = program.lines
        self._new_indents: dict[int, int] = {}

    def indent(self, line: int) -> int | None:
        """How many spaces this line should start with, or None to leave it alone.

        Later answers take it that the line has been moved there.
        """
        if self._starts_in_comment(line):
            return None
        with deep_recursion():
            width = self._width_of(line)
        if width is not None:
            width = self._new_indents[line] = min(width, DEEPEST_INDENT)
        return width

    def _starts_in_comment(self, line: int) -> bool:
        start, comments = self._lines.starts[line], self._program.comments
        index = bisect_left(comments, start, key=lambda comment: comment.start) - 1
        return index >= 0 and start <= comments[index].end

    def _width_of(self, line: int) -> int | None:
        tokens = self._program.tokens
        first = self._program.token_after(self._lines.starts[line])
        has_code = first < len(tokens) - 1 and self._line(tokens[first]) == line
        if first == 0:
            return 0
        above = self._pieces(self._binding_before(first), first)
        # After `->`, an `in` is the start of `insert`, and must not make the line jump.
        is_half_a_name = tokens[first].kind in CLOSING_WORDS and above[-1].kind not in OPERAND_ENDS
        if has_code and not is_half_a_name:
            own = self._pieces(first, first + 1)
            return self._measure(above + own, own[-1])
        # An empty line is for another case, if one can follow, or else for what is missing.
        bar = Piece("|", Token("|", "|", -1, -1))
        may_be_case = above[-1].kind in OPERAND_ENDS and any(each.kind == "|" for each in above)
        width = self._measure([*above, bar], bar) if may_be_case else None
        return self._measure(above, above[-1], ahead=1) if width is None else width

    def _binding_before(self, index: int) -> int:
        """The nearest binding at the left margin. Nothing above it matters, nor any mistake."""
        tokens = self._program.tokens
        for earlier in range(index - 1, 0, -1):
            is_after_end = tokens[earlier - 1].kind in (*OPERAND_ENDS, "in", ";")
            is_binding = tokens[earlier].kind in BINDERS and is_after_end
            if is_binding and self._starts_line(earlier) and not self._column(tokens[earlier]):
                return earlier
        return 0

    def _pieces(self, start: int, stop: int) -> list[Piece]:
        tokens, pieces = self._program.tokens, []
        for index in range(start, stop):
            token, starts_line = tokens[index], self._starts_line(index)
            if starts_line and self._follows_forgotten_in(index, is_placed=stop > start + 1):
                pieces.append(Piece("in"))
            pieces.append(Piece(token.kind, token, starts_line))
        return pieces

    def _follows_forgotten_in(self, index: int, *, is_placed: bool) -> bool:
        """The grammar would take a `let` for an argument, and a line that stands under one."""
        tokens = self._program.tokens
        token, before = tokens[index], tokens[index - 1]
        if not index or before.kind not in OPERAND_ENDS or token.kind not in OPERAND_STARTS:
            return False
        above = tokens[self._program.token_after(self._lines.starts[self._line(before)])]
        is_under_let = above.kind == "let" and self._column(above) == self._column(token)
        return token.kind == "let" or (is_placed and is_under_let)

    def _measure(self, pieces: list[Piece], mark: Piece, ahead: int = 0) -> int | None:
        """The indentation of `mark`, or of the piece that comes to stand `ahead` of it."""
        finished = finish(self._program, pieces)
        if finished is None or mark not in finished.pieces:
            return None
        index = finished.pieces.index(mark) + ahead
        if index in (0, len(finished.pieces)):
            return 0
        breaks = {at: _LINE_BREAK for at, each in enumerate(finished.pieces) if each.starts_line}
        gaps = Rules(finished.program, {**breaks, index: _LINE_BREAK}).gaps
        if self._may_lack_in(finished, gaps[index], index):
            return None
        margin = gaps[index].margin
        if margin is None or margin.token >= index:
            opener = finished.openers.get(index)
            margin = Margin(index - 1, 2, True) if opener is None else Margin(opener, 0, True)
        return self._resolve(margin, finished.pieces, gaps)

    def _may_lack_in(self, finished: Finished, gap: Gap, index: int) -> bool:
        """Whether a line reads as an argument, but had no need to wrap and is more likely the
        result after a forgotten `in`. To indent it would hide that mistake."""
        pieces, made = finished.pieces, finished.program
        token, before = pieces[index].written, pieces[index - 1].written
        if not (token and before and gap.span and token.kind in OPERAND_STARTS):
            return False
        awaited = [
            pieces[end].kind for end, opener in finished.openers.items() if opener < index <= end
        ]
        path = path_to(made.root, made.tokens[index - 1].start, made.tokens[index].end)
        if awaited[:1] != ["in"] or not isinstance(path[-1], App):
            return False
        earlier = pieces[gap.span.first].written or before
        rest = self._program.text[token.start : self._lines.line_end(self._line(token))]
        joined = self._column(before) + len(before.text) + 1 + display_width(rest)
        goes_on = sum(map(rest.count, BRACKETS)) > sum(map(rest.count, CLOSING_BRACKETS))
        return joined <= WIDTH and self._line(earlier) >= self._line(before) and not goes_on

    def _resolve(self, margin: Margin, pieces: list[Piece], gaps: list[Gap]) -> int:
        """A token that the formatter would move down counts as standing where it would go, so
        the cases of `let f x = match x with` do not hang under that `match`."""
        index, indent = margin.token, margin.indent
        while not (margin.from_line_start or pieces[index].starts_line):
            gap = gaps[index]
            if gap.margin is None or gap.margin.token >= index or not (gap.span or gap.always):
                break
            margin = gap.margin
            index, indent = margin.token, indent + margin.indent
        token = next((each.written for each in pieces[index::-1] if each.written), None)
        if token is None:
            return indent
        return indent + (self._indent_of(token) if margin.from_line_start else self._column(token))

    def _line(self, token: Token) -> int:
        return self._lines.line_of(token.start)

    def _starts_line(self, index: int) -> bool:
        tokens = self._program.tokens
        return index == 0 or self._line(tokens[index - 1]) < self._line(tokens[index])

    def _indent_of(self, token: Token) -> int:
        line = self._line(token)
        if line in self._new_indents:
            return self._new_indents[line]
        return len(_leading_space(self._lines.line_text(line)).expandtabs(_TAB_WIDTH))

    def _column(self, token: Token) -> int:
        before = self._program.text[self._lines.starts[self._line(token)] : token.start]
        return self._indent_of(token) + display_width(before.lstrip(" \t\ufeff"))
