"""Measuring memory where there is no `/proc`."""

import subprocess
import sys

import pytest

from cose212_interpreter.limits import process_size as memory

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows is asked in its own way")

RUNAWAYS = """
import psutil
from cose212_interpreter.limits import budget
from cose212_interpreter.limits import process_size as memory
from cose212_interpreter import run

memory.linux_sizes = lambda: None
budget._MAX_GROWTH = 100_000_000
process, sizes = psutil.Process(), []
measure = budget.resident_bytes
budget.resident_bytes = lambda: sizes.append(process.memory_info().rss) or measure()
for _ in range(4):
    outcome = run("let rec f n xs = f (n + 1) ((n, n) :: xs) in f 0 []", "minifsharp")
    assert outcome.message.endswith("of memory"), outcome
assert max(sizes) - sizes[0] < 200_000_000, max(sizes)
assert run("def f(n) = if (n == 0) 0 else f(n - 1); f(1000000)", "rfae").value == "0"
"""


def test_the_limit_does_not_grow_with_each_runaway_program():
    child = subprocess.run([sys.executable, "-c", RUNAWAYS], capture_output=True, text=True)
    assert (child.returncode, child.stderr) == (0, "")


def test_macos_is_asked_for_the_footprint(monkeypatch):
    def proc_pid_rusage(pid, flavor, buffer):
        memoryview(buffer).cast("B")[72:80] = (123).to_bytes(8, sys.byteorder)
        return 0

    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(memory, "_proc_pid_rusage", lambda: proc_pid_rusage)
    assert memory.resident_bytes() == 123
