"""Keeps a process short of a cap on its memory, such as `ulimit -v` or a container's.

At the cap, CPython does not fail cleanly. Deep in calls it raises `SystemError` or crashes, and
even an exception needs memory for each frame that it leaves. So we give up while there is room.
"""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import cache

from cose212_interpreter.cpython.heap import limit_to_one_heap
from cose212_interpreter.cpython.interrupts import calling_every
from cose212_interpreter.cpython.stack import recursion_depth
from cose212_interpreter.limits.process_size import ADDRESS_SPACE, DATA, RESIDENT, linux_sizes

if sys.platform == "linux":
    import resource

SECONDS_BETWEEN_LOOKS = 0.01

_CONTAINER_CAPS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_NO_REAL_CAP = 1 << 60
_BYTES_TO_LEAVE_A_FRAME = 200
_MOST_GROWTH_BETWEEN_LOOKS = 64_000_000

_runs: list[None] = []
"""An item for each that is going on. Threads can share a list without a lock."""


def has_a_cap() -> bool:
    return bool(_caps())


def is_near_the_cap() -> bool:
    caps = _caps()
    held = linux_sizes() if caps else None
    if held is None:
        return False
    room = min(
        cap - held[size] - min(_MOST_GROWTH_BETWEEN_LOOKS, cap // 6) for size, cap in caps.items()
    )
    return room < recursion_depth() * _BYTES_TO_LEAVE_A_FRAME


def share_one_heap() -> None:
    """For a process that starts threads."""
    if ADDRESS_SPACE in _caps():
        limit_to_one_heap()


def watching_the_cap() -> AbstractContextManager[None]:
    """Raise `MemoryError` in whatever the block is doing, when it comes near the cap.

    It takes a signal and a timer, so only our own processes use it.
    """
    was_near = False

    def look(*_: object) -> None:
        nonlocal was_near
        if _runs:
            was_near = True  # and what the run leaves behind is no news
            return
        is_news, was_near = not was_near, is_near_the_cap()
        if was_near and is_news:  # only once, or reporting the error would raise the next
            raise MemoryError

    return calling_every(SECONDS_BETWEEN_LOOKS, look) if has_a_cap() else nullcontext()


@contextmanager
def unwatched() -> Iterator[None]:
    """For a run, which looks for itself. The watch would strike it again as it is stopping."""
    _runs.append(None)
    try:
        yield
    finally:
        _runs.pop()


def runs_going_on() -> int:
    return len(_runs)


def _caps() -> dict[int, int]:
    """In bytes, by the size that each one bounds. Only Linux is asked."""
    if sys.platform != "linux":
        return {}
    caps = {
        ADDRESS_SPACE: resource.getrlimit(resource.RLIMIT_AS)[0],
        DATA: resource.getrlimit(resource.RLIMIT_DATA)[0],
        RESIDENT: _container_cap(),
    }
    return {size: cap for size, cap in caps.items() if 0 < cap < _NO_REAL_CAP}


@cache
def _container_cap() -> int:
    for path in _CONTAINER_CAPS:
        with suppress(OSError, ValueError), open(path, "rb") as cap:  # noqa: PTH123
            return int(cap.read())
    return _NO_REAL_CAP
