"""glibc reserves 64 MB for each thread's own heap, and `ulimit -v` counts that as used."""

from contextlib import suppress

_M_ARENA_MAX = -8


def limit_to_one_heap() -> None:
    import ctypes  # slow to import

    with suppress(AttributeError):  # another C library
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
