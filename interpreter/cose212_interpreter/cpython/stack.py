"""CPython keeps frames in 16 KB chunks, and frees a chunk as soon as it is empty. A loop that
happens to straddle two makes system calls at every turn, and runs 50 times slower."""

from _thread import get_ident
from collections.abc import Callable
from typing import TypeVar

_Result = TypeVar("_Result")
_threads_in_a_chunk: set[int] = set()


def in_a_large_stack_chunk(run: Callable[[], _Result]) -> _Result:
    """A chunk costs more than a short run, so a process that makes many takes one around all."""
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
