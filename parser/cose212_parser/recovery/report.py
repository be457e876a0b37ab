"""From a parse that stuck to a whole tree, with one error for each mistake."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate

from cose212_parser.foreign.floor_division import suspects
from cose212_parser.foreign.line_numbers import line_numbers
from cose212_parser.foreign.spellings import SYMBOLS
from cose212_parser.grammar.cursor import Obstacle
from cose212_parser.layout import Layout
from cose212_parser.problems import Edit, Problem
from cose212_parser.program import Program
from cose212_parser.recovery.guesswork import names_around, withhold_values
from cose212_parser.recovery.mended import Mended, written_before
from cose212_parser.recovery.messages import Messages
from cose212_parser.recovery.procedures import Parse, without_procedures
from cose212_parser.recovery.reserved_words import misused_keywords
from cose212_parser.recovery.search import Repairer
from cose212_parser.tokens import BINDERS, CLOSING_BRACKETS, PATTERN_PARTS, Token
from cose212_parser.tree import Expr

_SAME_MISTAKE_WITHIN = 2
"""Trouble this few tokens after an error is taken for part of it."""
_LONGEST_PHRASE = 20


def recover(program: Program, lexer_errors: list[Problem], parse: Parse) -> list[Problem]:
    """Set the program's tree and its unsure names, and give its errors. `parse` tries rewrites."""
    tokens, errors = program.tokens, list(lexer_errors)
    if numbered := line_numbers(tokens, program.lines):
        errors.append(numbered)
        is_number = _within(numbered.fixes[0].edits)
        tokens = [token for token in tokens if not is_number(token.start)]
    tokens, procedures, their_text = without_procedures(program, tokens, parse)
    repairer = Repairer(program, tokens)
    last, root = repairer.mend()
    dividends = {suspect.dividend_end.end for suspect in suspects(program)}
    repairs = [
        mended._replace(may_cut_division=True)
        if mended.repair.role == "closer" and mended.before and mended.before.end in dividends
        else mended
        for mended in repairer.mended
    ]
    report = _Report(program)
    report.add_repairs(repairs, root)
    report.add_obstacles(last.obstacles, repairer.tokens)
    program.root = withhold_values(root, report.doubts)
    program.unsure_names = frozenset(report.unsure_names)
    is_explained = _within(report.explained + their_text)
    forms = list(_credible(last.errors, repairs))
    is_rewritten = _within([edit for form in forms for fix in form.fixes for edit in fix.edits])
    errors = [it for it in errors if not (is_rewritten(it.start) and _is_odd_symbol(program, it))]
    # Of two errors at one place the first is kept, and a form's is the least urgent.
    errors = [error for error in errors if not is_explained(error.start)] + procedures
    return errors + report.errors + [form for form in forms if not is_explained(form.start)]


def _credible(foreign_forms: list[Problem], repairs: list[Mended]) -> Iterator[Problem]:
    """A form with a repair inside is partly made up, so its rewrite cannot be trusted.

    If the repair finished a line, the form itself is only an accident of the unfinished text.
    """
    places, unfinished = [], []
    for mended in repairs:
        if mended.before and mended.repair.kinds != ("apply",) and mended.repair.role != "name":
            places.append(mended.before.end)
            if mended.ends_line and mended.repair.kinds and not mended.is_certain:
                unfinished.append(mended.before.end)
    places.sort()
    unfinished.sort()
    for form in foreign_forms:
        if bisect_right(unfinished, form.start) == bisect_right(unfinished, form.end):
            is_whole = bisect_right(places, form.start) == bisect_right(places, form.end)
            yield form if is_whole else form._replace(fixes=())


def _is_odd_symbol(program: Program, error: Problem) -> bool:
    """Such as the `→` of `λx:num→num.x`, which goes with the rewrite of the form around it."""
    return program.text[error.start : error.end] in SYMBOLS


def _follows_from(earlier: Mended | None, mended: Mended, program: Program) -> bool:
    """Whether a repair only makes up for a doubtful one in the same phrase of the same line."""
    if earlier is None or earlier.is_certain or mended.is_certain or mended.repair.habit:
        return False
    start, end = sorted([earlier.here.start, mended.here.start])
    if program.lines.line_of(start) != program.lines.line_of(end):
        return False
    first = program.token_after(start)
    between = program.tokens[first : min(program.token_after(end), first + _LONGEST_PHRASE)]
    return len(between) < _LONGEST_PHRASE and all(it.kind not in (";", "in") for it in between)


def _within(spans: Iterable[Edit]) -> Callable[[int], bool]:
    """A test of whether an offset lies in one of these spans."""
    ordered = sorted(spans)
    starts = [span.start for span in ordered]
    reaches = [0, *accumulate([span.end for span in ordered], max)]
    return lambda offset: offset < reaches[bisect_right(starts, offset)]


class _Report:
    def __init__(self, program: Program) -> None:
        self.errors: list[Problem] = []
        self.explained: list[Edit] = []
        """Text that an error accounts for, so that nothing else in it is worth reporting."""
        self.doubts: list[int] = []
        self.unsure_names: set[str] = set()
        self._program = program
        self._layout = Layout(program.tokens, program.lines)
        self._messages = Messages(program.text, program.language, program.line_number)
        self._troubled: set[int] = set()

    def add_repairs(self, repairs: list[Mended], root: Expr) -> None:
        keywords: dict[str, list[Token]] = {}
        previous = None
        for mended in repairs:
            if not mended.is_certain:
                self._doubt(mended)
            if mended.repair.role == "name":
                keywords.setdefault(mended.here.text, []).append(mended.here)
                self._distrust_binding(mended.here)
                self._is_new_trouble(mended.here)
            elif mended.repair.habit and mended.is_certain:
                self._add_error(mended)  # a mere respelling, from which no other trouble follows
            elif self._is_new_trouble(mended.here, mended.ends_line) and not _follows_from(
                previous, mended, self._program
            ):
                self._add_error(mended)
            previous = mended
        self.errors += misused_keywords(self._program, root, keywords)

    def _add_error(self, mended: Mended) -> None:
        if mended.repair.kinds == ("apply",):
            return  # the grammar reads the call, and reports it
        error = self._messages.of_repair(mended)
        self.errors.append(error)
        if error.code == "foreign-syntax" or mended.repair.habit:
            self.explained.append(Edit(error.start, error.end, ""))
            self.explained += [edit for fix in error.fixes for edit in fix.edits]

    def _doubt(self, mended: Mended) -> None:
        role, kinds, here = mended.repair.role, mended.repair.kinds, mended.here
        is_keyword_of_binding = len(kinds) == 1 and kinds[0] in BINDERS
        starts_next = role == "opener" or is_keyword_of_binding or mended.before is None
        if role == "replace" and kinds:
            self.doubts.append(here.start)
        self.doubts.append(here.start if starts_next else (mended.before or here).end)
        if role == "closer" and kinds[0] in CLOSING_BRACKETS:
            return  # it moves no name
        self._distrust(here, look_back=not starts_next and mended.ends_line and not mended.removed)
        if habit := mended.repair.habit:
            self.unsure_names |= {token.text for token in mended.removed}
            self.unsure_names |= set((habit.rewrite or "").split())
        if mended.repair.confidence == "guess" or role == "delete":
            self._distrust(mended.found)

    def add_obstacles(self, obstacles: list[Obstacle], tokens: list[Token]) -> None:
        for at, expected, still_open in obstacles:
            found = tokens[at]
            before = written_before(tokens, at)
            self.doubts.append(before.end if before else found.start)
            self._distrust(found, look_back=True)
            if expected == "end":
                # The parse skips ahead from here, and what follows no longer sees what came before.
                self._distrust_everything()
            if self._is_new_trouble(found):
                opener = tokens[still_open[-1].index_of_opener] if still_open else None
                self.errors.append(self._messages.of_obstacle(expected, before, found, opener))

    def _is_new_trouble(self, token: Token, starts_line: bool = False) -> bool:
        index = self._program.token_after(token.start)
        reach = 0 if starts_line else _SAME_MISTAKE_WITHIN
        is_new = self._troubled.isdisjoint(range(index - reach, index + 1))
        self._troubled.add(index)
        return is_new

    def _distrust(self, token: Token, look_back: bool = False) -> None:
        index = self._program.token_after(token.start)
        self.unsure_names |= names_around(self._layout, index - 1 if look_back and index else index)

    def _distrust_binding(self, keyword: Token) -> None:
        """In `let in x = 1`, the word may be a slip, and `x` the name that is bound."""
        self.unsure_names.add(keyword.text)
        index = self._program.token_after(keyword.start) + 1
        for later in range(index, index + 20):
            if self._layout.kind(later) not in PATTERN_PARTS:
                break
            self.unsure_names.add(self._layout.text(later))

    def _distrust_everything(self) -> None:
        if "" not in self.unsure_names:
            self.unsure_names |= {token.text for token in self._program.tokens}
