"""The host on Pyodide, in Node or in a browser: workers are threads with a Pyodide each.

Its other half is `wasm/src/bridge.ts`.
"""

import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Protocol, TypeVar

_Result = TypeVar("_Result")

_SECONDS_TO_WIND_DOWN = 2
_SECONDS_AS_A_SPARE = 120


class Bytes(Protocol):
    def to_bytes(self) -> bytes: ...


class Thread(Protocol):
    isAlive: bool
    isBusy: bool
    heapBytes: int

    def ask(self, job: bytes) -> Awaitable[Bytes | None]: ...
    def cancel(self) -> None: ...
    def finished(self) -> Awaitable[None]: ...
    def end(self) -> None: ...


class Bridge(Protocol):
    def receive(self) -> Awaitable[Bytes | None]: ...
    def send(self, body: str) -> None: ...
    def spawn(self) -> Thread: ...
    def isAlive(self, process: int) -> bool: ...
    def pathOf(self, uri: str) -> str | None: ...
    def nameOf(self, path: str) -> str: ...
    def writeTemporary(self, name: str, text: str) -> str: ...


class WebAssemblyHost:
    """A thread takes seconds to boot. So one that is released is not killed as a process is, but
    kept as a spare, if it gives up its job in time and has not grown."""

    most_worker_bytes = 128_000_000

    def __init__(self, bridge: Bridge, first: Thread) -> None:
        """`first` began to boot together with the server."""
        self._bridge = bridge
        self._spares: list[tuple[Thread, asyncio.TimerHandle]] = []
        self._winding_down: set[asyncio.Task[None]] = set()
        self._keep(first)

    async def receive(self) -> bytes | None:
        body = await self._bridge.receive()
        return None if body is None else body.to_bytes()

    def write(self, data: bytes) -> None:
        self._bridge.send(data.decode())

    async def start_runner(self) -> "_Loan":
        while self._winding_down and not self._spares:
            await asyncio.wait(self._winding_down, return_when=asyncio.FIRST_COMPLETED)
        if not self._spares:
            return _Loan(self._bridge.spawn(), self._take_back)
        thread, expiry = self._spares.pop()
        expiry.cancel()
        return _Loan(thread, self._take_back)

    def _take_back(self, thread: Thread) -> None:
        thread.cancel()
        task = asyncio.ensure_future(self._wind_down(thread))
        self._winding_down.add(task)
        task.add_done_callback(self._winding_down.discard)

    async def _wind_down(self, thread: Thread) -> None:
        await asyncio.wait(
            [asyncio.ensure_future(thread.finished())], timeout=_SECONDS_TO_WIND_DOWN
        )
        if thread.isAlive and not thread.isBusy and thread.heapBytes <= self.most_worker_bytes:
            self._keep(thread)
        else:
            thread.end()

    def _keep(self, thread: Thread) -> None:
        def expire() -> None:
            self._spares.remove(spare)
            thread.end()

        spare = thread, asyncio.get_event_loop().call_later(_SECONDS_AS_A_SPARE, expire)
        self._spares.append(spare)

    async def in_background(self, work: Callable[[], _Result]) -> _Result:
        """Pyodide has no threads that share its objects, so a long text holds up the server."""
        return work()

    def is_alive(self, process: int) -> bool:
        return self._bridge.isAlive(process)

    def path_of(self, uri: str) -> Path | None:
        path = self._bridge.pathOf(uri)
        return Path(path) if path else None

    def name_of(self, path: Path) -> str:
        return self._bridge.nameOf(str(path))

    def write_temporary(self, name: str, text: str) -> str:
        return self._bridge.writeTemporary(name, text)

    def close(self) -> None:
        """JavaScript ends the threads and removes the files, even if Python is stuck."""


class _Loan:
    def __init__(self, thread: Thread, give_back: Callable[[Thread], None]) -> None:
        self._thread, self._give_back = thread, give_back

    async def ask(self, job: bytes) -> bytes | None:
        # A promise cannot be cancelled, and must find its future still waiting.
        answer = await asyncio.shield(self._thread.ask(job))
        return None if answer is None else answer.to_bytes()

    def cancel(self) -> None:
        self._thread.cancel()

    def release(self) -> None:
        self._give_back(self._thread)
