"""CPython keeps frames in 16 KB chunks, and frees a chunk as soon as it is empty. A loop that
happens to straddle two makes system calls at every turn, and runs 50 times slower."""

from collections.abc import Callable
from typing import TypeVar

_Result = TypeVar("_Result")


def in_a_large_stack_chunk(run: Callable[[], _Result]) -> _Result:
    """This frame claims just over 4 MB, so it gets a chunk of 8 MB, and the run gets the rest."""
    return run()


in_a_large_stack_chunk.__code__ = in_a_large_stack_chunk.__code__.replace(co_stacksize=1 << 19)
