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
from collections.abc import Callable
from typing import NamedTuple

from cose212_parser.cursor import Cursor, FarEnough, Obstacle, Stuck, TooDeep
from cose212_parser.language import Language
from cose212_parser.positions import LineIndex
from cose212_parser.recovery.candidates import candidates
from cose212_parser.recovery.layout import Layout
from cose212_parser.recovery.repairs import Mended, Repair
from cose212_parser.recovery.site import Site
from cose212_parser.tokens import Cut, Token
from cose212_parser.tree import Expr

_BASE_BUDGET = 60_000
_BUDGET_PER_TOKEN = 3
_COST_OF_A_TRIAL = 15
_MANY_MISSING_TERMINATORS = 4
_FEW_MISTAKES = 3


class _Trial(NamedTuple):
    cursor: Cursor
    obstacle: Obstacle | None
    root: Expr | None = None


class Repairer:
    def __init__(
        self,
        tokens: list[Token],
        lines: LineIndex,
        language: Language,
        start_parse: Callable[[list[Token], int], Cursor],
    ) -> None:
        self.tokens = list(tokens)
        self.mended: list[Mended] = []
        self._layout = Layout(self.tokens, lines)
        self._language = language
        self._start_parse = start_parse
        self._restarts = [0]
        self._keywords_as_names: set[str] = set()
        self._budget = _BASE_BUDGET + _BUDGET_PER_TOKEN * len(tokens)

    def mend(
        self, first: Cursor, obstacle: Obstacle | None, restarts: list[int]
    ) -> tuple[Cursor, Expr]:
        """Go on from the first parse, which met `obstacle` or nested too deep. Give the last."""
        trial = _Trial(first, obstacle)
        self._restarts += restarts
        if self._end_lines_in_bulk():
            trial = self._parse_from_start()
        while trial.obstacle is not None and self._budget > 0:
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
        last = self._start_parse(self.tokens, 0)
        last.on_trial = False
        return last, last.program()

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
        cursor = self._start_parse(self.tokens, start)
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
            obstacle = Obstacle(start, "end", ())
        self._budget -= cursor.index - start + _COST_OF_A_TRIAL + len(self.tokens) // 2000
        return _Trial(cursor, obstacle, root if start == 0 else None)

    def _best_repair(self, stuck: Cursor, obstacle: Obstacle) -> tuple[Repair, _Trial] | None:
        """The first repair that leaves nothing to complain of, else the one that gets furthest."""
        site = Site(self._layout, self._language, obstacle, stuck.closed, self._keywords_as_names)
        best, best_progress = None, self._progress(obstacle, obstacle.at)
        for repair in candidates(site):
            has_sure_one = best is not None and best[0].confidence == "sure"
            if self._budget <= 0 or (repair.confidence == "guess" and has_sure_one):
                break
            added = self._new_tokens(repair)
            shift = len(added) - self._removes(repair)
            trial = self._try_with(repair, added, obstacle.at + shift)
            if trial.obstacle is None:
                complaints = self._complaints(trial.cursor, repair, obstacle)
                if complaints == 0:
                    return repair, trial
                progress = len(self.tokens), -complaints
            elif self._is_to_blame(repair, len(added), trial.obstacle):
                continue
            else:
                progress = self._progress(trial.obstacle, trial.obstacle.at - shift)
                if (
                    repair.role == "name"
                    and repair.confidence == "sure"
                    and progress > best_progress
                ):
                    return repair, trial  # the next use of the word stops it again
            if progress > best_progress:
                best, best_progress = (repair, trial), progress
        return best

    def _complaints(self, cursor: Cursor, repair: Repair, obstacle: Obstacle) -> int:
        """How many forms of other languages a trial read next to its repair, perhaps wrongly."""
        if repair.habit or repair.kinds == ("apply",) or repair.confidence == "sure":
            return 0
        start = self.tokens[max(repair.at - 1, 0)].start
        end = self.tokens[min(repair.at + 3, len(self.tokens) - 1)].start
        arrow = self.tokens[obstacle.at].start if repair.kinds == ("fun",) else -1
        errors = [error for error in cursor.errors if error.start != arrow]
        return sum(error.start < end and start < error.end for error in errors)

    def _is_to_blame(self, repair: Repair, added: int, obstacle: Obstacle) -> bool:
        """Whether a repair only put the trouble off: it sticks, or opened what never closes."""
        if obstacle.at < repair.at + added:
            return True
        if not obstacle.open or repair.role not in ("opener", "replace") or repair.habit:
            return False
        opener, closer = obstacle.open[-1]
        return opener == repair.at and closer == obstacle.expected and repair.confidence != "sure"

    def _progress(self, obstacle: Obstacle, at: int) -> tuple[int, int]:
        """How far a parse came. At the end of the text, fewer things left open is further."""
        return at, -len(obstacle.open) if at == len(self.tokens) - 1 else 0

    def _removes(self, repair: Repair) -> int:
        takes_over = repair.role == "cut" and self.tokens[repair.at].kind == repair.kinds[0]
        return repair.removes or takes_over

    def _try_with(self, repair: Repair, added: list[Token], obstacle_at: int) -> _Trial:
        layout, at = self._layout, repair.at
        must_pass = at if obstacle_at >= len(self.tokens) - 2 else obstacle_at
        margin = layout.indent(0)
        bindings_to_pass = 3 if len(self.mended) < _FEW_MISTAKES else 1

        def stop_when_trusted(index: int) -> None:
            nonlocal bindings_to_pass
            # The `in` may lead its line, and a `let` that is indented may be an inner one.
            if index > must_pass and layout.indent(index) <= margin:
                bindings_to_pass -= 1
                if bindings_to_pass == 0:
                    raise FarEnough

        removed = self.tokens[at : at + self._removes(repair)]
        self.tokens[at : at + len(removed)] = added
        start = self._restarts[bisect_right(self._restarts, at) - 1]
        trial = self._try(start, stop_when_trusted)
        self.tokens[at : at + len(added)] = removed
        return trial

    def _new_tokens(self, repair: Repair) -> list[Token]:
        here = self.tokens[repair.at]
        if repair.role == "name":
            return [Token("name", here.text, here.start, here.end)]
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
                before=next(
                    (token for token in reversed(tokens[max(at - 4, 0) : at]) if token.text), None
                ),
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
        del self._restarts[bisect_right(self._restarts, at) :]
