"""How much memory this process holds."""

import sys

ADDRESS_SPACE, RESIDENT, DATA = 0, 1, 5
"""Places among the `linux_sizes`."""


def resident_bytes() -> int:
    """Where the system tells only the peak, as macOS does, that is the answer."""
    if sys.platform == "win32":
        return _working_set()
    if sizes := linux_sizes():
        return sizes[RESIDENT]
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def linux_sizes() -> list[int] | None:
    if sys.platform != "linux":
        return None
    import resource

    try:
        with open("/proc/self/statm", "rb") as sizes:  # noqa: PTH123 - pathlib is slow to import
            return [int(pages) * resource.getpagesize() for pages in sizes.read().split()]
    except OSError:
        return None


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
