"""Each fails if Python, or its C library, stops doing what `cpython/` leans on."""

import platform
import subprocess
import sys
import threading
import time

import pytest

from cose212_interpreter.cpython.interrupts import calling_every, raise_in_thread
from cose212_interpreter.cpython.stack import in_a_large_stack_chunk, recursion_depth

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it asks Linux what happened")

GROWTH_BY_A_THREAD = """
import sys, threading
from cose212_interpreter.cpython.heap import limit_to_one_heap
from cose212_interpreter.limits.process_size import ADDRESS_SPACE, linux_sizes

if sys.argv[1] == "one heap":
    limit_to_one_heap()
threading.stack_size(1 << 20)
before = linux_sizes()[ADDRESS_SPACE]
thread = threading.Thread(target=lambda: bytearray(10_000))
thread.start()
thread.join()
print(linux_sizes()[ADDRESS_SPACE] - before)
"""


def descend(calls, at_the_bottom):
    return descend(calls - 1, at_the_bottom) if calls else at_the_bottom()


def spin():
    """Until it is interrupted, or for long enough to show that it was not."""
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline:
        pass


def test_python_tells_its_depth():
    limit = sys.getrecursionlimit()
    assert descend(300, recursion_depth) - descend(0, recursion_depth) == 300
    assert sys.getrecursionlimit() == limit


@on_linux
def test_calls_in_a_large_chunk_ask_the_system_for_nothing():
    import resource

    def page_faults():
        before = resource.getrusage(resource.RUSAGE_THREAD).ru_minflt
        for _ in range(500):
            descend(600, int)
        return resource.getrusage(resource.RUSAGE_THREAD).ru_minflt - before

    assert in_a_large_stack_chunk(page_faults) < 500 < page_faults()


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the heaps are glibc's")
def test_a_thread_reserves_no_heap_of_its_own():
    def growth(way):
        return int(subprocess.check_output([sys.executable, "-c", GROWTH_BY_A_THREAD, way]))

    assert growth("one heap") < 32_000_000 < growth("as it comes")


@on_linux
def test_the_timer_breaks_into_a_loop():
    errors = [MemoryError]

    def look(*_):
        if errors:
            raise errors.pop()

    with pytest.raises(MemoryError), calling_every(0.01, look):
        spin()


def test_an_error_reaches_another_thread():
    started, caught = threading.Event(), []

    def work():
        try:
            started.set()
            spin()
        except MemoryError as error:
            caught.append(error)

    thread = threading.Thread(target=work)
    thread.start()
    started.wait()
    raise_in_thread(thread.ident, MemoryError)
    thread.join()
    assert caught
