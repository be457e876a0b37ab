"""From a parse that stuck to a whole tree, with one error for each mistake."""

from bisect import bisect_left

from cose212_parser.cursor import Cursor, Obstacle, Stuck
from cose212_parser.doubts import names_around, withhold_values
from cose212_parser.layout import Layout
from cose212_parser.lookalikes import line_numbers
from cose212_parser.messages import Messages, is_certain
from cose212_parser.problems import Problem
from cose212_parser.program import Program
from cose212_parser.repair import Mended, Repairer
from cose212_parser.tokens import BRACKETS, Token

_SAME_MISTAKE_WITHIN = 2
"""Trouble this few tokens after an error is taken for part of it."""


def recover(
    program: Program,
    grammar: type[Cursor],
    first: Cursor,
    obstacle: Obstacle | None,
    restarts: list[int],
) -> list[Problem]:
    """Set the program's tree and its unsure names, and give its errors."""

    def start_trial(tokens: list[Token], start: int) -> Cursor:
        return grammar(program.text, tokens, program.language, start, on_trial=True)

    tokens, errors = program.tokens, []
    if numbered := line_numbers(tokens, program.lines):
        errors.append(numbered)
        numbers = {edit.start for edit in numbered.fixes[0].edits}
        tokens = [token for token in tokens if token.start not in numbers]
        first, obstacle, restarts = start_trial(tokens, 0), None, []
        try:
            first.program()
        except Stuck as stuck:
            obstacle = stuck.obstacle

    repairer = Repairer(tokens, program.lines, program.language, start_trial)
    repairer.mend(first, obstacle, restarts)
    final = grammar(program.text, repairer.tokens, program.language, 0, on_trial=False)
    root = final.program()

    report = _Report(program)
    report.add_repairs(repairer.mended)
    report.add_obstacles(final.obstacles, repairer.tokens)
    program.root = withhold_values(root, report.doubts)
    program.unsure_names = frozenset(report.unsure_names)
    return errors + final.errors + report.errors


class _Report:
    def __init__(self, program: Program) -> None:
        self.errors: list[Problem] = []
        self.doubts: list[int] = []
        self.unsure_names: set[str] = set()
        self._program = program
        self._layout = Layout(program.tokens, program.lines)
        self._messages = Messages(program.text, program.language, program.line_number)
        self._starts = [token.start for token in program.tokens]
        self._troubled: set[int] = set()

    def add_repairs(self, repairs: list[Mended]) -> None:
        keywords: dict[str, list[Token]] = {}
        for mended in repairs:
            role, kinds = mended.repair.role, mended.repair.kinds
            starts_next = role == "opener" or mended.before is None
            if not is_certain(mended):
                self.doubts.append(
                    mended.here.start if starts_next else (mended.before or mended.here).end
                )
                only_closes = role == "closer" and kinds[0] in BRACKETS.values()
                if not only_closes:
                    self._distrust(mended.here, look_back=not starts_next and mended.ends_line)
            if role == "name":
                keywords.setdefault(mended.here.text, []).append(mended.here)
                self._distrust(mended.here, only_if_bound=True)
                self._is_new_trouble(mended.here)
            elif self._is_new_trouble(mended.here, mended.ends_line) and kinds != ("apply",):
                self.errors.append(self._messages.of_repair(mended))
        if keywords:
            taken = {token.text for token in self._program.tokens}
            self.errors += [self._messages.of_keyword(uses, taken) for uses in keywords.values()]

    def add_obstacles(self, obstacles: list[Obstacle], tokens: list[Token]) -> None:
        for at, expected, still_open in obstacles:
            found = tokens[at]
            before = next(
                (token for token in reversed(tokens[max(at - 4, 0) : at]) if token.text), None
            )
            self.doubts.append(before.end if before else found.start)
            self._distrust(found, look_back=True)
            if expected == "end":
                # The parse skips ahead from here, and what follows no longer sees what came before.
                self._distrust_everything()
            if self._is_new_trouble(found):
                opener = tokens[still_open[-1].index_of_opener] if still_open else None
                self.errors.append(self._messages.of_obstacle(expected, before, found, opener))

    def _index_of(self, token: Token) -> int:
        return min(bisect_left(self._starts, token.start), len(self._starts) - 1)

    def _is_new_trouble(self, token: Token, starts_line: bool = False) -> bool:
        index = self._index_of(token)
        reach = 0 if starts_line else _SAME_MISTAKE_WITHIN
        is_new = self._troubled.isdisjoint(range(index - reach, index + 1))
        self._troubled.add(index)
        return is_new

    def _distrust(self, token: Token, look_back: bool = False, only_if_bound: bool = False) -> None:
        index = self._index_of(token)
        if only_if_bound:
            # In `let in x = 1`, the word is a slip and `x` the name.
            if self._layout.kind(index + 1) == "name":
                self.unsure_names.add(self._program.tokens[index + 1].text)
            self.unsure_names.add(token.text)
            return
        self.unsure_names |= names_around(self._layout, index - 1 if look_back and index else index)

    def _distrust_everything(self) -> None:
        if "" not in self.unsure_names:
            self.unsure_names |= {token.text for token in self._program.tokens}
