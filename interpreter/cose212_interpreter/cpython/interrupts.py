"""Breaks into code that never looks at its memory, such as the parser, before it meets a cap."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def calling_every(seconds: float, look: Callable[..., None]) -> Iterator[None]:
    """CPython runs a signal's handler between two instructions of the main thread, and what the
    handler raises is raised there. In another thread, and on Windows, this does nothing."""
    if sys.platform == "win32":
        yield
        return
    try:
        handler = signal.signal(signal.SIGPROF, look)
    except ValueError:
        yield
        return
    try:
        signal.setitimer(signal.ITIMER_PROF, seconds, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)


def raise_in_thread(thread: int, error: type[Exception]) -> None:
    """A signal reaches only the main thread. This is CPython's way to reach another."""
    import ctypes  # slow to import

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error))
