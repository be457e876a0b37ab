"""The thread that works on long texts, so that the server goes on answering."""

import asyncio
import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

from cose212_interpreter.cpython.interrupts import raise_in_thread
from cose212_interpreter.limits.memory_cap import SECONDS_BETWEEN_LOOKS, has_a_cap, is_near_the_cap

_Result = TypeVar("_Result")


class Background:
    """Near a cap on memory its work ends with `MemoryError`. At the cap itself the error could
    strike any thread, and the server might lose an edit."""

    def __init__(self) -> None:
        self._executor = ThreadPoolExecutor(max_workers=1)
        self._working_thread: int | None = None
        self._lock = threading.Lock()

    async def do(self, work: Callable[[], _Result]) -> _Result:
        future = self._executor.submit(self._interruptibly, work)
        if has_a_cap():
            self._watch(future)
        return await asyncio.wrap_future(future)

    def _interruptibly(self, work: Callable[[], _Result]) -> _Result:
        with suppress(MemoryError):
            try:
                self._working_thread = threading.get_ident()
                return work()
            finally:
                with self._lock:
                    self._working_thread = None
        # A new error, since the traceback of the first holds on to the memory.
        gc.collect()
        raise MemoryError

    def _watch(self, future: Future[Any]) -> None:
        if future.running() and is_near_the_cap():
            self._interrupt()
        if not future.done():
            asyncio.get_running_loop().call_later(SECONDS_BETWEEN_LOOKS, self._watch, future)

    def _interrupt(self) -> None:
        with self._lock:
            thread, self._working_thread = self._working_thread, None
            if thread is not None:
                raise_in_thread(thread, MemoryError)
