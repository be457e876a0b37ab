"""The process that `process_pool` starts: tasks come in, reports go out."""

import os
import pickle
import sys
from queue import SimpleQueue
from threading import Thread

from cose212_cli.batch.file_check import Task, check_file
from cose212_interpreter.cpython.stack import in_a_large_stack_chunk


def serve() -> None:
    in_a_large_stack_chunk(_check_each_task)


def _check_each_task() -> None:
    tasks: SimpleQueue[Task] = SimpleQueue()
    Thread(target=_listen, args=(tasks,), daemon=True).start()
    # Under PYTHONUNBUFFERED, one write to `sys.stdout.buffer` may send only part of its bytes.
    reports = os.fdopen(sys.stdout.fileno(), "wb")
    while True:
        report = check_file(tasks.get())
        try:
            pickle.dump(report, reports)
            reports.flush()
        except OSError:
            os._exit(0)


def _listen(tasks: SimpleQueue[Task]) -> None:
    """In a thread, so that a worker ends with its parent even in the middle of a long run."""
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
