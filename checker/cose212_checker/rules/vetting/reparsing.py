"""Trying fixes out: parse the text with them, and look for errors that it did not have.

A parse of the whole text for each fix would take quadratic time. So in all but a short text, only
the top-level bindings around a fix are parsed. Many fixes first share one parse, which clears most.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from cose212_checker.rules.context import Context
from cose212_checker.rules.trials.origins import origins
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, Fix, apply_edits
from cose212_parser.program import Program

_MOST_COMMENTS_MOVED = 50
_FEW = 4
_SHORT_TEXT = 2_000
_BUDGET = 10_000
"""In characters, for all that the shared parse did not clear. What is left counts as harmful."""


class _Span(NamedTuple):
    start: int
    end: int


def harmful_fixes(context: Context, fixes: list[Fix]) -> list[Fix]:
    """Those that add a syntax error, or turn code into a comment."""
    is_few = len(fixes) <= _FEW
    harmful, budget = [], _BUDGET
    for fix in fixes if is_few else _suspects(context, fixes):
        span = _generous_span(context, fix) if is_few else _surroundings(context, fix)
        budget -= 0 if is_few else span.end - span.start
        if budget < 0 or _new_faults(context, span, fix.edits):
            harmful.append(fix)
    return harmful


def wrong_guesses(context: Context, guesses: list[Fix]) -> list[Fix]:
    """Those among the first few that leave more syntax errors than they found."""

    def errors(span: _Span, edits: Sequence[Edit]) -> int:
        return len(_parse(context, span, edits).errors)

    return [
        fix
        for fix in guesses[:_FEW]
        if (after := errors(span := _generous_span(context, fix), fix.edits)) > 1
        and after > errors(span, ())
    ]


def _generous_span(context: Context, fix: Fix) -> _Span:
    size = len(context.text)
    return _Span(0, size) if size <= _SHORT_TEXT else _surroundings(context, fix)


def _parse(context: Context, span: _Span, edits: Sequence[Edit]) -> Program:
    """A part of the text, edited. Bindings that are cut off from their body get one."""
    if not edits and span == (0, len(context.text)):
        return context.program
    body = "" if span.end == len(context.text) else "0"
    text = apply_edits(context.text[span.start : span.end], _within(span, edits))
    return parse_program(text + body, context.program.language)


def _within(span: _Span, edits: Sequence[Edit]) -> list[Edit]:
    moved = (Edit(start - span.start, end - span.start, new) for start, end, new in edits)
    return sorted(moved, key=lambda edit: (edit.start, edit.end))


def _surroundings(context: Context, fix: Fix) -> _Span:
    """The top-level bindings that a fix touches, and the one after them."""
    starts = context.part_starts
    first = bisect_left(starts, min(edit.start for edit in fix.edits)) - 1
    last = bisect_right(starts, max(edit.end for edit in fix.edits)) + 1
    start = starts[first] - len(context.margin(starts[first]) or "") if first > 0 else 0
    return _Span(start, starts[last] if last < len(starts) else len(context.text))


def _suspects(context: Context, fixes: list[Fix]) -> list[Fix]:
    """Try all at once, and give those that are near a fault, or that overlap another."""
    suspects, tried = [], []
    taken = bytearray(len(context.text))
    for fix in fixes:
        if any(taken.find(1, edit.start, edit.end) >= 0 for edit in fix.edits):
            suspects.append(fix)
            continue
        tried.append(fix)
        for edit in fix.edits:
            taken[edit.start : edit.end] = b"\1" * (edit.end - edit.start)
    edits = [edit for fix in tried for edit in fix.edits]
    faults = _new_faults(context, _Span(0, len(context.text)), edits)
    for fix in tried if faults else ():
        start, end = _surroundings(context, fix)
        if bisect_left(faults, start) < bisect_right(faults, end):
            suspects.append(fix)
    return suspects


def _new_faults(context: Context, span: _Span, edits: Sequence[Edit]) -> list[int]:
    """The offsets, in order, at which the edits bring a syntax error or a comment."""
    after, edits = _parse(context, span, edits), _within(span, edits)
    origin = origins(edits)
    faults = [
        start - span.start
        for comment in after.comments
        if _is_new_comment(context, start := origin(comment.start) + span.start, comment.text)
    ]
    if after.errors:
        known = {error.start for error in _parse(context, span, ()).errors}
        places = [origin(error.start) for error in after.errors]
        has_more = len(places) > len(known)
        faults += [place for place in places if place not in known] or places * has_more
    return sorted(fault + span.start for fault in faults)


def _is_new_comment(context: Context, start: int, text: str) -> bool:
    """As when `(×` becomes `(*`. A comment that was there may have moved a little."""
    comments = context.program.comments
    first = bisect_left(comments, start, key=lambda comment: comment.start)
    nearby = comments[first : first + _MOST_COMMENTS_MOVED]
    return not any(old.start == start or old.text == text for old in nearby)
