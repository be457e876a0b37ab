"""Keeps a process short of a cap on its memory, such as `ulimit -v` or a container's.

At the cap, CPython does not fail cleanly. Deep in calls it raises `SystemError` or crashes, and
even an exception needs memory for each frame that it leaves. So we give up while there is room.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from cose212_interpreter.limits.process_size import ADDRESS_SPACE, DATA, RESIDENT, linux_sizes
from cose212_parser.limits import recursion_depth

SECONDS_BETWEEN_LOOKS = 0.01

_CONTAINER_CAPS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_M_ARENA_MAX = -8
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
    """glibc reserves 64 MB for each thread's own heap, and `ulimit -v` counts that as used."""
    if ADDRESS_SPACE in _caps():
        import ctypes

        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


@contextmanager
def watching_the_cap() -> Iterator[None]:
    """Raise `MemoryError` in whatever the block is doing, when it comes near the cap.

    It takes a signal and a timer, so only our own processes use it.
    """
    if sys.platform != "linux" or not has_a_cap():
        yield
        return
    import signal

    was_near = False

    def look(*_: object) -> None:
        nonlocal was_near
        if _runs:
            was_near = True  # and what the run leaves behind is no news
            return
        is_news, was_near = not was_near, is_near_the_cap()
        if was_near and is_news:  # only once, or reporting the error would raise the next
            raise MemoryError

    try:
        handler = signal.signal(signal.SIGPROF, look)
    except ValueError:  # signals go to the main thread only
        yield
        return
    try:
        signal.setitimer(signal.ITIMER_PROF, SECONDS_BETWEEN_LOOKS, SECONDS_BETWEEN_LOOKS)
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)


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
    import resource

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
