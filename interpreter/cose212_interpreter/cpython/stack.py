"""Python's own stack, on which a program's calls go a million deep."""

import re
import sys
from _thread import get_ident
from collections.abc import Callable
from typing import TypeVar

_Result = TypeVar("_Result")
_threads_in_a_chunk: set[int] = set()


def recursion_depth() -> int:
    """Of this thread, for the limits on depth and memory. Counting a million frames is slow.
    Python knows the number, but tells it only in refusing a recursion limit that is below it."""
    try:
        sys.setrecursionlimit(1)
    except RecursionError as refusal:
        if told := re.search(r"depth (\d+)", str(refusal)):
            return int(told[1])
    return 0


def in_a_large_stack_chunk(run: Callable[[], _Result]) -> _Result:
    """CPython keeps frames in 16 KB chunks, and frees a chunk as soon as it is empty. A loop that
    straddles two makes system calls at every turn, and meets a time limit that it should not.

    A chunk costs more than a short run, so a process that makes many takes one around all."""
    thread = get_ident()
    if thread in _threads_in_a_chunk:
        return run()
    try:
        _threads_in_a_chunk.add(thread)
        return _in_a_new_chunk(run)
    finally:
        _threads_in_a_chunk.discard(thread)


def _in_a_new_chunk(run: Callable[[], _Result]) -> _Result:
    """This frame claims just over 4 MB, so it gets a chunk of 8 MB, and the run gets the rest."""
    return run()


_in_a_new_chunk.__code__ = _in_a_new_chunk.__code__.replace(co_stacksize=1 << 19)
