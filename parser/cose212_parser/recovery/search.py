"""Error recovery by trial: find the one small edit after which the most of the text parses.

The idea is Burke and Fisher's (A Practical Method for LR and LL Syntactic Error Diagnosis and
Recovery, 1987). In

    let x = 1
    let y = 2 in
    x + y

the parse only sticks at the very end, still waiting for the first `in`. Layout suggests an `in`
after the `1`; with it the whole text parses, so that is the mistake, and its fix.

Trials are paid from a budget in proportion to the text. What is left when it runs out gets the
grammar's own, rougher recovery.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cose212_parser.foreign.grammars import extended_parser
from cose212_parser.grammar.cursor import Cursor, Obstacle, Stuck, TooDeep
from cose212_parser.languages import Form
from cose212_parser.layout import Layout
from cose212_parser.program import Program
from cose212_parser.recovery.candidates import candidates
from cose212_parser.recovery.mended import Mended, written_before
from cose212_parser.recovery.scoring import BACK_IN_STEP, SETTLED, judge, score_of_stopping
from cose212_parser.repairs import Repair, Site
from cose212_parser.tokens import Cut, Token
from cose212_parser.tree import Expr

_BASE_BUDGET = 10_000
_BUDGET_PER_TOKEN = 3
_BONUS_PER_TOKEN, _TOKENS_WITH_BONUS = 60, 2000
"""A text of the size that people write by hand can afford many more trials."""
_COST_OF_A_TRIAL = 15
_MANY_MISSING_TERMINATORS = 4
_FEW_MISTAKES = 3
_LONGEST_COMPLETION = 8


class FarEnough(Exception):
    """A trial has come far enough past its repair to trust it."""


class _Trial(NamedTuple):
    cursor: Cursor
    obstacle: Obstacle | None
    root: Expr | None = None
    is_too_deep: bool = False


def _is_rival(repair: Repair, best: Repair) -> bool:
    """Whether a repair could explain both the obstacle and the next: it changes the same token."""
    return repair.role == "replace" and repair.at == best.at


class Repairer:
    def __init__(self, program: Program, tokens: list[Token]) -> None:
        self.tokens = list(tokens)
        self.mended: list[Mended] = []
        self._layout = Layout(self.tokens, program.lines)
        self._program = program
        self._restarts = [0]
        self._keywords_as_names: set[str] = set()
        self._budget = _BASE_BUDGET + _BUDGET_PER_TOKEN * len(tokens)
        self._budget += _BONUS_PER_TOKEN * min(len(tokens), _TOKENS_WITH_BONUS)

    def mend(self) -> tuple[Cursor, Expr]:
        """Repair the tokens until they parse. Gives the last parse and its tree."""
        budget, trial = self._budget, self._parse_from_start()
        self._budget = budget  # the first parse is no trial
        if trial.root is None and self._end_lines_in_bulk():
            trial = self._parse_from_start()
        elif trial.is_too_deep:
            self._budget = 0
        while trial.obstacle is not None and self._has_budget():
            best = self._best_repair(trial.cursor, trial.obstacle)
            if best is None:
                break
            self._commit(*best, trial.obstacle)
            if best[1].root is not None:
                trial = best[1]
            elif len(self.mended) == 1:
                trial = self._parse_from_start()  # mostly the only mistake, and so the last parse
            else:
                trial = self._try(self._restarts[-1], self._restarts.append)
        if trial.root is not None:
            return trial.cursor, trial.root
        last = extended_parser(self._program, self.tokens)
        last.on_trial = False
        return last, last.program()

    def _has_budget(self) -> bool:
        return self._budget > self._layout.effort // 2

    def _end_lines_in_bulk(self) -> bool:
        """F# needs no `in`. Each missing one nests the rest of the file, so find them at once."""
        kinds = [token.kind for token in self.tokens]
        lacking = kinds.count("let") - kinds.count("in")
        places = self._layout.lines_that_lack_in() if lacking >= _MANY_MISSING_TERMINATORS else []
        if not places or len(places) > lacking:
            return False
        tokens, done, opener = list[Token](), 0, None
        for place in places:
            line = self.tokens[done:place]
            opener = next((token for token in line if token.kind == "let"), opener)
            for index in range(place - 1, done - 1, -1):
                is_let = kinds[index] == "let"
                if is_let and self._layout.indent(index) <= self._layout.indent(place):
                    opener = self.tokens[index]
                    break
            repair, here = Repair("closer", place, ("in",)), self.tokens[place]
            self.mended.append(Mended(repair, line[-1], here, (), here, opener, "in", here, True))
            tokens += line + self._new_tokens(repair)
            done = place
        self.tokens[:done] = tokens
        return True

    def _parse_from_start(self) -> _Trial:
        del self._restarts[1:]
        return self._try(0, self._restarts.append)

    def _try(self, start: int, on_top_level: Callable[[int], None]) -> _Trial:
        cursor = extended_parser(self._program, self.tokens, start)
        cursor.on_top_level = on_top_level
        obstacle = root = None
        try:
            root = cursor.program()
        except Stuck as stuck:
            obstacle = stuck.obstacle
        except FarEnough:
            pass
        except TooDeep:
            self._budget = 0
            return _Trial(cursor, Obstacle(start, "end", ()), is_too_deep=True)
        self._budget -= cursor.index - start + _COST_OF_A_TRIAL + len(self.tokens) // 2000
        return _Trial(cursor, obstacle, root if start == 0 else None)

    def _best_repair(self, stuck: Cursor, obstacle: Obstacle) -> tuple[Repair, _Trial] | None:
        """The first repair that settles the matter, or else the one that does best."""
        site = Site(
            self._layout, self._program.language, obstacle, stuck.closed, self._keywords_as_names
        )
        best, best_score = None, score_of_stopping(self._layout, obstacle, 0)
        for repair in candidates(site, self._completions):
            has_sure_one = best is not None and best[0].confidence == "sure"
            if not self._has_budget() or (repair.confidence == "guess" and has_sure_one):
                break
            if best and best_score == BACK_IN_STEP and not _is_rival(repair, best[0]):
                continue
            at, added = repair.at, self._new_tokens(repair)
            removed = self.tokens[at : at + self._removes(repair)]
            shift = len(added) - len(removed)
            self.tokens[at : at + len(removed)] = added
            trial = self._try_repair(at, obstacle.at + shift)
            score = judge(self._layout, repair, shift, obstacle.at + shift, *trial[:2])
            self.tokens[at : at + len(added)] = removed
            if score == SETTLED or (score == BACK_IN_STEP > best_score and repair.role != "delete"):
                return repair, trial
            if score > best_score:
                best, best_score = (repair, trial), score
        return best

    def _completions(self, site: Site) -> Iterator[Repair]:
        """Finish a line with whatever the grammar asks for, until it accepts the next one."""
        is_in_bracket = site.ends_around_binding()
        if not site.at or not (is_in_bracket or self._layout.starts_line(site.at)):
            return
        stops = ("end",) if is_in_bracket else ("end", site.terminator)
        at, expected, kinds = site.at, site.expected, tuple[str, ...]()
        while expected not in stops and len(kinds) < _LONGEST_COMPLETION:
            kinds += (
                "hole" if expected in ("expression", "pattern", "name", "type") else expected,
            )
            repair = Repair("operand", at, kinds, site.opener)
            self.tokens[at:at] = self._new_tokens(repair)
            obstacle = self._try_repair(at, at + len(kinds)).obstacle
            del self.tokens[at : at + len(kinds)]
            if obstacle is None or obstacle.at != at + len(kinds):
                yield repair
                return
            expected = obstacle.expected
            if expected in ("end", "}") and site.language.has(Form.SEQUENCE):
                yield repair._replace(kinds=(*kinds, ";"))
                return

    def _removes(self, repair: Repair) -> int:
        takes_over = repair.role == "cut" and self.tokens[repair.at].kind == repair.kinds[0]
        return repair.removes or takes_over

    def _try_repair(self, at: int, obstacle_at: int) -> _Trial:
        layout = self._layout
        must_pass = at if obstacle_at >= len(self.tokens) - 2 else obstacle_at
        margin = layout.indent(0)
        bindings_to_pass = 3 if len(self.mended) < _FEW_MISTAKES else 1

        def stop_when_trusted(index: int) -> None:
            nonlocal bindings_to_pass
            # A binding that is indented may be an inner one, which the repair let out.
            if index > must_pass and layout.indent(index) <= margin:
                bindings_to_pass -= 1
                if bindings_to_pass == 0:
                    raise FarEnough

        return self._try(self._restarts[self._restarts_before(at) - 1], stop_when_trusted)

    def _restarts_before(self, at: int) -> int:
        """How many still hold after a change here. A definition with no `;` may now go on."""
        is_ended = self._layout.kind(at - 1) == self._program.language.syntax.terminator
        return bisect_right(self._restarts, at if is_ended else max(at - 1, 0))

    def _new_tokens(self, repair: Repair) -> list[Token]:
        here = self.tokens[repair.at]
        if repair.role == "name":
            # A keyword that an earlier repair put in has no spelling to be a name with.
            return [Token("name" if here.text else "hole", here.text, here.start, here.end)]
        if repair.role == "replace":
            end = self.tokens[repair.at + repair.removes - 1].end
            spans = [(here.start, end)] + [(end, end)] * len(repair.kinds)
            return [Token(kind, "", *span) for kind, span in zip(repair.kinds, spans, strict=False)]
        if self._removes(repair) and repair.role == "cut":
            return [Cut(here.kind, here.text, here.start, here.end)]
        starts_next = repair.role == "opener" or repair.at == 0
        offset = here.start if starts_next else self.tokens[repair.at - 1].end
        make = Cut if repair.role == "cut" else Token
        return [make(kind, "", offset, offset) for kind in repair.kinds]

    def _commit(self, repair: Repair, trial: _Trial, obstacle: Obstacle) -> None:
        tokens, at = self.tokens, repair.at
        expected, found = obstacle.expected, tokens[obstacle.at]
        opener = repair.opener
        if repair.role == "cut":
            cut_short = [entry for entry in trial.cursor.cut_short if entry.at == at]
            expected = cut_short[0].expected if cut_short else repair.kinds[0]
            if cut_short and cut_short[0].open:
                opener = cut_short[0].open[-1].index_of_opener
        elif repair.role == "name":
            self._keywords_as_names.add(tokens[at].text)
        elif opener is None and obstacle.open and repair.role in ("delete", "replace"):
            opener = obstacle.open[-1].index_of_opener
        self.mended.append(
            Mended(
                repair,
                before=written_before(tokens, at),
                here=tokens[at],
                removed=tokens[at : at + repair.removes],
                after=tokens[min(at + max(repair.removes, 1), len(tokens) - 1)],
                opener=None if opener is None else tokens[opener],
                expected=expected,
                found=found,
                ends_line=self._layout.starts_line(at),
            )
        )
        tokens[at : at + self._removes(repair)] = self._new_tokens(repair)
        del self._restarts[self._restarts_before(at) :]
