"""One version of an open file, with what is known of it. An edit replaces it whole, so nothing
that was worked out for an older text can be shown for a newer one."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, TypeVar

from cose212_checker.document import Document
from cose212_checker.finding import Finding
from cose212_server.protocol.capabilities import Client
from cose212_server.protocol.coordinates import Coordinates
from cose212_server.workers.host import Host
from cose212_server.workers.messages import Analysis, Source
from cose212_server.workspace.view import View

_Result = TypeVar("_Result")


class Revision:
    def __init__(
        self, host: Host, uri: str, version: int, source: Source, client: Client, *, may_run: bool
    ) -> None:
        self.uri = uri
        self.version = version
        self.source = source
        self.may_run = may_run
        self.findings: list[Finding] | None = None
        """The last that were published."""
        self.findings_without_run: tuple[list[Finding], int] = ([], 0)
        """Those to show, and how many there are in all."""
        self.analysis: Analysis | None = None
        self.first_run = asyncio.Event()
        """Set once there is an analysis, or none is to come."""
        self.is_current = True
        self.is_too_large = False
        """For the memory that there is. No request then tries to read it again."""
        self.waiting_for_hints = 0
        self._host = host
        self._client = client
        self._view: View | None = None
        self._tasks: set[asyncio.Task[Any]] = set()

    async def look(self, work: Callable[[View], _Result]) -> _Result:
        """Work on the parsed text. Raises `MemoryError` where the system has too little."""
        if not self.source.is_long:
            return work(self._parsed())
        return await self._host.in_background(lambda: work(self._parsed()))

    async def view(self) -> View:
        return self._view or await self.look(lambda view: view)

    def _parsed(self) -> View:
        if self.is_too_large:
            raise MemoryError
        if self._view is None:
            coordinates = Coordinates(self.source.text, self._client.encoding)
            document = Document(*self.source)
            self._view = View(self.uri, self.version, document, coordinates, self._client)
        return self._view

    def start(self, work: Coroutine[Any, Any, _Result]) -> asyncio.Task[_Result]:
        """Begin work that the next edit cancels."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        if not self.is_current:
            task.cancel()
        return task

    async def unless_edited(
        self, work: Coroutine[Any, Any, _Result], seconds: float | None = None
    ) -> _Result | None:
        """The result, or None after an edit or when the time is up."""
        task = self.start(work)
        try:
            await asyncio.wait([task], timeout=seconds)
            return task.result() if task.done() and not task.cancelled() else None
        finally:
            task.cancel()

    async def wait_for_first_run(self, seconds: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self.first_run.wait()

    def retire(self) -> None:
        self.is_current = False
        self.first_run.set()
        for task in self._tasks:
            task.cancel()
