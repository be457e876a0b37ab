"""Checking files in several processes.

A worker is a plain subprocess that trades pickles over its standard streams. Unlike a
`multiprocessing` pool, one that dies takes only its own file with it.
"""

import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from threading import Lock

from cose212_cli.batch.file_check import Report, Task, check_file, unchecked

# Enough that one slow file does not idle the others, and few enough to bound the memory.
_MOST_FILES_AHEAD = 512
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from cose212_cli.batch.subprocess_main import serve; serve()"
)


def check_in_workers(tasks: Sequence[Task], count: int) -> Generator[Report, None, None]:
    """The reports in the order of the tasks. Closing the generator ends every worker."""
    workers = [_Worker() for _ in range(count)]
    idle: SimpleQueue[_Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def check(task: Task) -> Report:
        worker = idle.get()
        try:
            return worker.check(task)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(count)
    started: deque[Future[Report]] = deque()
    try:
        for task in tasks:
            started.append(threads.submit(check, task))
            if len(started) > _MOST_FILES_AHEAD:
                yield _wait_for(started.popleft())
        while started:
            yield _wait_for(started.popleft())
    finally:
        for worker in workers:
            worker.dismiss()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.reap()


def _wait_for(future: Future[Report]) -> Report:
    while True:
        # On Windows, Ctrl-C does not interrupt a wait without a timeout.
        with suppress(TimeoutError):
            return future.result(timeout=0.1)


class _Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_dismissed = False
        self._lock = Lock()

    def check(self, task: Task) -> Report:
        status = None
        # Twice, because the file may not be what killed the first process.
        for _ in range(2):
            try:
                process = self._running()
            except OSError:
                return check_file(task)  # the system has no process to spare
            if process is None:
                break
            assert process.stdin and process.stdout
            try:
                pickle.dump(task, process.stdin)
                process.stdin.flush()
                report: Report = pickle.load(process.stdout)
                return report
            except (OSError, EOFError, pickle.UnpicklingError):
                status = self.reap()
        return unchecked(task, f"{task.name}: not checked: its process died (status {status}).")

    def _running(self) -> subprocess.Popen[bytes] | None:
        with self._lock:
            if self._is_dismissed:
                return None
            self._process = self._process or _start_process()
            return self._process

    def dismiss(self) -> None:
        with self._lock:
            self._is_dismissed = True
            if self._process:
                self._process.kill()

    def reap(self) -> int | None:
        """End the process, release its pipes, and give its exit status."""
        with self._lock:
            process, self._process = self._process, None
        if process is None:
            return None
        with suppress(OSError), process:
            process.kill()
        return process.returncode


def _start_process() -> subprocess.Popen[bytes]:
    # In a group of its own, a worker does not hear Ctrl-C. It ends quietly when we do.
    return subprocess.Popen(
        [sys.executable, "-P", "-S", "-c", _START, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
