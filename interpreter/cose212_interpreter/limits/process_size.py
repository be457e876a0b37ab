"""How much memory this process holds. `ctypes` is slow to import, so only who needs it does."""

import os
import sys
from collections.abc import Callable
from functools import cache

if sys.platform != "win32" and sys.platform != "emscripten":
    import resource

ADDRESS_SPACE, RESIDENT, DATA = 0, 1, 5
"""Places among the `linux_sizes`."""

_BYTES_AN_OBJECT = 64

_last_peak = 0


def resident_bytes() -> int:
    """Now, and not at the peak, so that what one run took is not allowed the next on top."""
    if sys.platform == "win32":
        return _working_set()
    if sys.platform == "emscripten":
        return _sbrk()(0)
    if sizes := linux_sizes():
        return sizes[RESIDENT]
    return _footprint() or _estimate()


def linux_sizes() -> list[int] | None:
    if sys.platform != "linux":
        return None
    try:
        with open("/proc/self/statm", "rb") as sizes:  # noqa: PTH123 - pathlib is slow to import
            return [int(pages) * resource.getpagesize() for pages in sizes.read().split()]
    except OSError:
        return None


def _footprint() -> int:
    """What macOS charges this process, with what it has compressed. 0 on other systems."""
    ask = _proc_pid_rusage() if sys.platform == "darwin" else None
    if ask is None:
        return 0
    import ctypes

    # `struct rusage_info_v0`: a UUID of two words, then ten, of which the eighth is the footprint.
    words = (ctypes.c_uint64 * 12)()
    return int(words[9]) if ask(os.getpid(), 0, words) == 0 else 0


@cache
def _proc_pid_rusage() -> Callable[..., int] | None:
    import ctypes

    return getattr(ctypes.CDLL(None), "proc_pid_rusage", None)


@cache
def _sbrk() -> Callable[[int], int]:
    """On WebAssembly the heap starts near address 0 and never shrinks, so its end is its size."""
    import ctypes

    return ctypes.CFUNCTYPE(ctypes.c_size_t, ctypes.c_ssize_t)(("sbrk", ctypes.CDLL(None)))


def _estimate() -> int:
    """A peak that has just risen is the present size. Below the peak, count Python's objects."""
    global _last_peak
    assert sys.platform != "win32"
    counted = sys.getallocatedblocks() * _BYTES_AN_OBJECT
    unit = 1 if sys.platform == "darwin" else 1024
    before, _last_peak = _last_peak, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
    return _last_peak if _last_peak > before else min(counted, _last_peak)


if sys.platform == "win32":

    def _working_set() -> int:
        import ctypes

        class Counters(ctypes.Structure):
            """PROCESS_MEMORY_COUNTERS, whose second size is the working set."""

            _fields_ = (("header", ctypes.c_uint32 * 2), ("sizes", ctypes.c_size_t * 8))

        counters = Counters()
        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.K32GetProcessMemoryInfo(
            this_process, ctypes.byref(counters), ctypes.sizeof(counters)
        )
        return int(counters.sizes[1])
