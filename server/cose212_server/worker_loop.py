"""What a worker runs. In a process, one thread listens while the other works."""

import gc
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from queue import SimpleQueue

from cose212_interpreter.cpython.stack import in_a_large_stack_chunk
from cose212_interpreter.limits.memory_cap import share_one_heap, watching_the_cap
from cose212_interpreter.limits.process_size import resident_bytes
from cose212_interpreter.outcome import Cancelled
from cose212_interpreter.runtime.code_cache import keep_recent_chunks
from cose212_server.features.session import Session
from cose212_server.workers.messages import CANCEL, LENGTH_BYTES, OUT_OF_MEMORY, Answer, framed


def answerer(is_cancelled: Callable[[], bool]) -> Callable[[bytes], bytes]:
    """From each pickled job to its pickled answer. On WebAssembly, JavaScript has the loop."""
    keep_recent_chunks()
    session = Session(is_cancelled)
    gc.freeze()

    def answer_to(job: bytes) -> bytes:
        try:
            with watching_the_cap():
                answer = in_a_large_stack_chunk(lambda: session.answer(pickle.loads(job)))
        except Cancelled:
            answer = Answer(None)
        except MemoryError:
            session.forget()
            answer = Answer(OUT_OF_MEMORY)
        except Exception:
            traceback.print_exc()  # to the editor's log
            answer = Answer(None)
        return pickle.dumps(answer._replace(memory=resident_bytes()))

    return answer_to


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    share_one_heap()
    in_a_large_stack_chunk(_answer_each_job)


def _answer_each_job() -> None:
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    jobs: SimpleQueue[bytes] = SimpleQueue()
    cancelled = threading.Event()
    threading.Thread(target=_listen, args=(jobs, cancelled), daemon=True).start()
    answer_to = answerer(cancelled.is_set)
    while True:
        answer = answer_to(jobs.get())
        try:
            answers.write(framed(answer))
            answers.flush()
        except OSError:
            os._exit(0)


def _listen(jobs: SimpleQueue[bytes], cancelled: threading.Event) -> None:
    """The pipe closes when the server ends, however it ends, and then so does this process."""
    pipe = sys.stdin.buffer
    try:
        while length := int.from_bytes(pipe.read(LENGTH_BYTES)):
            message = pipe.read(length)
            if message == CANCEL:
                cancelled.set()
            else:
                cancelled.clear()
                jobs.put(message)
    finally:
        os._exit(0)
