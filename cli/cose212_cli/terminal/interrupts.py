"""Ctrl-C. An exception would take seconds to climb out of a million calls, so none is raised."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

INTERRUPTED = 130


def ending_at_once(last_words: Callable[[], None] = lambda: None) -> AbstractContextManager[None]:
    """Workers need no telling: each ends when its pipe closes."""

    def end() -> None:
        try:
            last_words()
        finally:
            os._exit(INTERRUPTED)

    return _handled_by(end)


@contextmanager
def postponed() -> Iterator[None]:
    """For a step that must not be left half done."""
    heard = []
    try:
        with _handled_by(lambda: heard.append(True)):
            yield
    finally:
        if heard:
            signal.raise_signal(signal.SIGINT)


@contextmanager
def _handled_by(handler: Callable[[], None]) -> Iterator[None]:
    before = signal.getsignal(signal.SIGINT)
    # A shell makes its background jobs deaf to Ctrl-C, and they should stay so.
    if before is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, lambda *_: handler())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
