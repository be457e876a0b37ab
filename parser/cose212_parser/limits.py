"""How much text we take, and the room that walking a deep tree needs."""

import gc
import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager

MAX_FILE_BYTES = 5 * 1024 * 1024
MAX_NESTING = 1000
MAX_DIGITS = 100_000

_ROOM_FOR_ANY_TREE = 50_000_000

_lock = allocate_lock()
_requests: list[int] = []
_found = (0, False)


@contextmanager
def deep_recursion(frames: int = _ROOM_FOR_ANY_TREE) -> Iterator[None]:
    """Raise the recursion limit and pause the cycle collector, then put both back.

    A call from one plain Python function to another uses no C stack, so it can go millions
    deep. Recursion through C cannot: inside this block, never recurse through a generator,
    `map`, `*args`, a property or a dunder method.

    The collector would scan a growing tree again and again, and trees have no cycles.
    """
    global _found
    with _lock:
        if not _requests:
            _found = (sys.getrecursionlimit(), gc.isenabled())
            gc.disable()
        _requests.append(frames)
        sys.setrecursionlimit(_found[0] + max(_requests))
    try:
        yield
    finally:
        with _lock:
            _requests.remove(frames)
            sys.setrecursionlimit(_found[0] + max(_requests, default=0))
            if not _requests and _found[1]:
                gc.enable()
