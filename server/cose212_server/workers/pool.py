"""The processes that run programs, as the server sees them.

One worker stays, and gets only runs that are cut after a few calls. A program that needs more
gets a process of its own, which is killed to cancel it. So an endless loop holds nothing up, and
its memory goes back to the system. Long texts, which are slow even to read, share a second worker.
"""

import asyncio
import contextlib
import logging
import pickle
import subprocess
import sys

from cose212_server.workers.messages import (
    CANCEL,
    ENDED_UNEXPECTEDLY,
    LENGTH_BYTES,
    Answer,
    Job,
    Question,
    Source,
    encode,
)

FIRST_CALLS = 200_000

_MOST_LONG_RUNS = 3
_SECONDS_TO_GIVE_UP = 0.3
_MOST_RESIDENT_BYTES = 60_000_000
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from cose212_server.worker_loop import main; main()"
)

logger = logging.getLogger(__name__)


class Worker:
    """It starts when it is needed, and again if it has died."""

    def __init__(self, most_bytes: int | None = None) -> None:
        """Python seldom gives memory back, so past `most_bytes` the process is replaced."""
        self._most_bytes = most_bytes
        self._process: asyncio.subprocess.Process | None = None
        self._turn = asyncio.Lock()
        self._exchange: asyncio.Task[Answer | None] | None = None

    async def ask(self, job: Job) -> Answer:
        async with self._turn:
            if self._exchange and not self._exchange.done():
                await asyncio.wait([self._exchange])  # a cancelled job is winding down
            for _ in range(2):
                self._exchange = exchange = asyncio.create_task(self._send_and_receive(job))
                try:
                    answer = await asyncio.shield(exchange)
                except asyncio.CancelledError:
                    self._call_off(exchange)
                    raise
                if answer is not None:
                    return answer
            logger.error("The process that runs programs ended twice on the same one.")
            return Answer(ENDED_UNEXPECTEDLY)

    async def start(self) -> asyncio.subprocess.Process:
        if self._process is None:
            # -I -S and our own path: nothing in the user's folder or packages can take its place.
            self._process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-I", "-S", "-c", _START, *filter(None, sys.path)),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        return self._process

    async def warm_up(self) -> None:
        async with self._turn:
            await self.start()

    def stop(self) -> None:
        if self._exchange:
            self._exchange.cancel()
        self._end_process()

    def _end_process(self) -> None:
        process, self._process = self._process, None
        if process and process.stdin:
            process.stdin.close()
            with contextlib.suppress(ProcessLookupError):
                process.kill()

    async def _send_and_receive(self, job: Job) -> Answer | None:
        """None if the process ends first."""
        try:
            process = await self.start()
            assert process.stdin
            assert process.stdout
            process.stdin.write(encode(job))
            length = int.from_bytes(await process.stdout.readexactly(LENGTH_BYTES))
            answer: Answer = pickle.loads(await process.stdout.readexactly(length))
        except (asyncio.IncompleteReadError, OSError):
            self._end_process()
            return None
        if self._most_bytes and answer.memory > self._most_bytes:
            self._end_process()
        return answer

    def _call_off(self, exchange: asyncio.Task[Answer | None]) -> None:
        """Ask first. Parsing a huge file cannot be interrupted, so then kill."""
        loop = asyncio.get_running_loop()

        def ask_to_give_up() -> None:
            if not exchange.done() and self._process and self._process.stdin:
                self._process.stdin.write(encode(CANCEL))

        loop.call_soon(ask_to_give_up)
        timer = loop.call_later(_SECONDS_TO_GIVE_UP, self.stop)
        exchange.add_done_callback(lambda _: timer.cancel())


class Workers:
    def __init__(self) -> None:
        self.resident = Worker(_MOST_RESIDENT_BYTES)
        self.for_long_texts = Worker()
        self._long_runs: set[Worker] = set()
        self._room = asyncio.Semaphore(_MOST_LONG_RUNS)

    async def ask_briefly(self, source: Source, question: Question) -> Answer:
        calls = min(FIRST_CALLS, source.options.call_limit)
        worker = self.for_long_texts if source.is_long else self.resident
        return await worker.ask(Job(source, question, calls))

    async def ask_in_full(self, source: Source, question: Question) -> Answer:
        async with self._room:
            worker = Worker()
            self._long_runs.add(worker)
            try:
                return await worker.ask(Job(source, question, source.options.call_limit))
            finally:
                self._long_runs.remove(worker)
                worker.stop()

    def stop(self) -> None:
        for worker in (self.resident, self.for_long_texts, *self._long_runs):
            worker.stop()
