import signal
import sys

import pytest

from cose212_interpreter import run
from cose212_interpreter.limits import memory_cap
from cose212_interpreter.limits.process_size import resident_bytes

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux's caps are known")


@pytest.fixture
def container(tmp_path, monkeypatch):
    def cap_at(content):
        (tmp_path / "memory.max").write_text(f"{content}\n")
        memory_cap._container_cap.cache_clear()

    monkeypatch.setattr(memory_cap, "_CONTAINER_CAPS", [tmp_path / "memory.max"])
    yield cap_at
    memory_cap._container_cap.cache_clear()


def test_a_run_stays_inside_its_container(container):
    container(resident_bytes() + 150_000_000)
    outcome = run("let rec f xs = f (1 :: xs) in f []", "minifsharp", call_limit=None)
    assert outcome.message.endswith("the memory that the system allows")


@pytest.mark.parametrize("no_cap", ["max", 9223372036854771712])
def test_a_container_without_a_cap(container, no_cap):
    container(no_cap)
    assert memory_cap.RESIDENT not in memory_cap._caps()


def test_the_watch_interrupts_once_and_leaves_no_timer(container):
    container(1)
    handler = signal.getsignal(signal.SIGPROF)
    with memory_cap.watching_the_cap():
        with pytest.raises(MemoryError):
            while True:
                pass
        signal.raise_signal(signal.SIGPROF)
    assert signal.getitimer(signal.ITIMER_PROF) == (0, 0)
    assert signal.getsignal(signal.SIGPROF) == handler


def test_the_watch_leaves_a_run_to_stop_by_itself(container):
    container(1)
    with memory_cap.watching_the_cap():
        signal.setitimer(signal.ITIMER_PROF, 0)
        with memory_cap.unwatched():
            signal.raise_signal(signal.SIGPROF)
        signal.raise_signal(signal.SIGPROF)
        container("max")
        signal.raise_signal(signal.SIGPROF)
        container(1)
        with pytest.raises(MemoryError):
            signal.raise_signal(signal.SIGPROF)
