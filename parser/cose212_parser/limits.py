"""How much text we take, and the room that walking a deep tree needs."""

import gc
import sys
from _thread import allocate_lock, get_ident
from collections.abc import Iterator
from contextlib import contextmanager

MAX_FILE_BYTES = 5 * 1024 * 1024
MAX_NESTING = 1000
MAX_DIGITS = 100_000

_ROOM_FOR_ANY_TREE = 50_000_000
_EXITS_BETWEEN_COLLECTIONS = 2000

_lock = allocate_lock()
_requests: list[tuple[int, int]] = []
"""The thread and the frames of each block that is open."""
_found = (0, False)
_exits_among_others = 0


@contextmanager
def deep_recursion(frames: int = _ROOM_FOR_ANY_TREE) -> Iterator[None]:
    """Raise the recursion limit and pause the cycle collector, then put both back.

    A call from one plain Python function to another uses no C stack, so it can go millions
    deep. Recursion through C cannot: inside this block, never recurse through a generator,
    `map`, `*args`, a property or a dunder method.

    The collector would scan a growing tree again and again, and trees have no cycles.

    Both settings belong to the whole process. CPython 3.11 aborts if the limit drops under a
    thread that is deep in calls, so it stays up while another thread is in such a block.
    """
    request = (get_ident(), frames)
    _enter(request)
    try:
        yield
    finally:
        if _leave(request):
            gc.collect()


def _enter(request: tuple[int, int]) -> None:
    global _found, _exits_among_others
    with _lock:
        if not _requests:
            _found, _exits_among_others = (sys.getrecursionlimit(), gc.isenabled()), 0
            gc.disable()
        _requests.append(request)
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _found[0] + request[1]))


def _leave(request: tuple[int, int]) -> bool:
    """Whether to collect now: threads that keep overlapping would pause the collector for good."""
    global _exits_among_others
    limit, was_collecting = _found
    with _lock:
        _requests.remove(request)
        if {thread for thread, _ in _requests} - {request[0]}:
            _exits_among_others += 1
            return was_collecting and _exits_among_others % _EXITS_BETWEEN_COLLECTIONS == 0
        sys.setrecursionlimit(limit + max([frames for _, frames in _requests], default=0))
        if was_collecting and not _requests:
            gc.enable()
    return False
