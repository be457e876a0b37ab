"""The workers that run programs, as the server sees them.

One worker stays, and gets only runs that are cut after a few calls. A program that needs more
gets a worker of its own, which is released when it ends. So an endless loop holds nothing up, and
its memory goes back to the system. Long texts, which are slow even to read, share a second worker.
"""

import asyncio
import logging
import pickle

from cose212_server.workers.host import Host, Runner
from cose212_server.workers.messages import ENDED_UNEXPECTEDLY, Answer, Job, Question, Source

FIRST_CALLS = 200_000

_MOST_LONG_RUNS = 3
_SECONDS_TO_GIVE_UP = 0.3

logger = logging.getLogger(__name__)


class Worker:
    """It starts when it is needed, and again if it has died."""

    def __init__(self, host: Host, most_bytes: int | None = None) -> None:
        self._host = host
        self._most_bytes = most_bytes
        self._runner: Runner | None = None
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
            logger.error("The worker that runs programs ended twice on the same one.")
            return Answer(ENDED_UNEXPECTEDLY)

    async def start(self) -> Runner:
        self._runner = self._runner or await self._host.start_runner()
        return self._runner

    async def warm_up(self) -> None:
        async with self._turn:
            await self.start()

    def stop(self) -> None:
        if self._exchange:
            self._exchange.cancel()
        self._release()

    def _release(self) -> None:
        runner, self._runner = self._runner, None
        if runner:
            runner.release()

    async def _send_and_receive(self, job: Job) -> Answer | None:
        """None if the runner dies first."""
        try:
            pickled = await (await self.start()).ask(pickle.dumps(job))
        except OSError:
            pickled = None
        if pickled is None:
            self._release()
            return None
        answer: Answer = pickle.loads(pickled)
        if self._most_bytes and answer.memory > self._most_bytes:
            self._release()
        return answer

    def _call_off(self, exchange: asyncio.Task[Answer | None]) -> None:
        """Ask first. Parsing a huge file cannot be interrupted, so then let it go."""
        loop = asyncio.get_running_loop()

        def ask_to_give_up() -> None:
            if not exchange.done() and self._runner:
                self._runner.cancel()

        loop.call_soon(ask_to_give_up)
        timer = loop.call_later(_SECONDS_TO_GIVE_UP, self.stop)
        exchange.add_done_callback(lambda _: timer.cancel())


class Workers:
    def __init__(self, host: Host) -> None:
        self._host = host
        self.resident = Worker(host, host.most_worker_bytes)
        self.for_long_texts = Worker(host)
        self._long_runs: set[Worker] = set()
        self._room = asyncio.Semaphore(_MOST_LONG_RUNS)

    async def ask_briefly(self, source: Source, question: Question) -> Answer:
        calls = min(FIRST_CALLS, source.options.call_limit)
        worker = self.for_long_texts if source.is_long else self.resident
        return await worker.ask(Job(source, question, calls))

    async def ask_in_full(self, source: Source, question: Question) -> Answer:
        async with self._room:
            worker = Worker(self._host)
            self._long_runs.add(worker)
            try:
                return await worker.ask(Job(source, question, source.options.call_limit))
            finally:
                self._long_runs.remove(worker)
                worker.stop()

    def stop(self) -> None:
        for worker in (self.resident, self.for_long_texts, *self._long_runs):
            worker.stop()
