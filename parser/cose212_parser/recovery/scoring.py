"""How good a repair is, by what became of the parse that tried it."""

from cose212_parser.grammar.cursor import Cursor, Obstacle
from cose212_parser.layout import Layout
from cose212_parser.repairs import Repair
from cose212_parser.tokens import BINDERS

Score = tuple[int, int, int]
"""Higher is better."""

_USELESS = (0, 0, 0)
_STOPPED, _BACK_IN_STEP, _THROUGH = 1, 2, 3
BACK_IN_STEP = (_BACK_IN_STEP, 0, 0)
SETTLED = (_THROUGH, 0, 0)


def score_of_stopping(layout: Layout, obstacle: Obstacle, shift: int) -> Score:
    """How far a parse came. At the end of the text, fewer things left open is further."""
    is_at_end = layout.kind(obstacle.at) == "end"
    return _STOPPED, obstacle.at - shift, -len(obstacle.open) if is_at_end else 0


def judge(
    layout: Layout, repair: Repair, shift: int, was_at: int, trial: Cursor, now: Obstacle | None
) -> Score:
    """The repair moved the later tokens by `shift`, and so the old obstacle to `was_at`."""
    if now is None or _is_back_in_step(layout, repair, trial, was_at):
        complaints = _complaints(layout, repair, trial, was_at)
        if now and _is_out_of_balance(layout, now):
            return _BACK_IN_STEP, -complaints, -1
        return _BACK_IN_STEP if now or complaints else _THROUGH, -complaints, 0
    if _is_to_blame(repair, now):
        return _USELESS
    if repair.confidence == "sure":
        # These are right even if the obstacle has another cause, or the word is used again.
        if repair.role == "name" and now.at > was_at:
            return SETTLED
        is_before_let = repair.kinds == ("in",) and layout.kind(repair.at + 1) == "let"
        if is_before_let and now.at >= was_at > repair.at + 1:
            return SETTLED
    return score_of_stopping(layout, now, shift)


def _is_out_of_balance(layout: Layout, obstacle: Obstacle) -> bool:
    """An `in` too few or too many, of which the repair itself may be the cause."""
    return (layout.kind(obstacle.at), obstacle.expected) in (("end", "in"), ("in", "end"))


def _is_back_in_step(layout: Layout, repair: Repair, trial: Cursor, was_at: int) -> bool:
    """Whether a binding around the repair ended where its indentation does.

    What stops the parse after that is another mistake, and no reason to prefer another repair.
    """
    first_untouched = repair.at + (repair.role in ("opener", "replace"))
    for opener, closer, end in trial.closed:
        if opener >= first_untouched or end < repair.at or closer not in ("in", ";"):
            continue
        if not was_at - 1 <= end < trial.index - 1:
            continue
        is_between_lines = layout.starts_line(end) or layout.starts_line(end + 1)
        is_between_lines = is_between_lines and layout.indent(end + 1) == layout.indent(opener)
        is_ours = layout.text(end) != "" or layout.kind(end + 1) in BINDERS
        if is_between_lines and is_ours and layout.first_offside(opener, end) is None:
            return True
    return False


def _complaints(layout: Layout, repair: Repair, trial: Cursor, was_at: int) -> int:
    """How many forms of other languages a trial read next to its repair, perhaps wrongly."""
    if repair.habit or repair.kinds == ("apply",) or repair.confidence == "sure":
        return 0
    tokens = layout.tokens
    start = tokens[max(repair.at - 1, 0)].start
    end = tokens[min(repair.at + 3, len(tokens) - 1)].start
    # The `=>` that showed a `fun` to be missing is part of the same mistake.
    arrow = tokens[was_at].start if repair.kinds == ("fun",) else -1
    return sum(arrow != error.start < end and start < error.end for error in trial.errors)


def _is_to_blame(repair: Repair, now: Obstacle) -> bool:
    """Whether a repair only put the trouble off: it sticks, or opened what never closes."""
    if now.at < repair.at + max(len(repair.kinds), repair.role == "name"):
        return True
    if not now.open or repair.role not in ("opener", "replace") or repair.habit:
        return False
    opener, closer = now.open[-1]
    return opener == repair.at and closer == now.expected and repair.confidence != "sure"
