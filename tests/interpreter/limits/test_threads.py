"""Calls from several threads, in a process of their own: a crash would end the tests."""

import subprocess
import sys

PRELUDE = """
import gc, sys, threading, weakref
from concurrent.futures import ThreadPoolExecutor
from cose212_checker import check
from cose212_interpreter import run
from cose212_parser.limits import deep_recursion

before = sys.getrecursionlimit(), gc.isenabled()
pool = ThreadPoolExecutor(4)
ENDLESS = "def f(n) = 1 + f(n); f(0)"
"""


def passes(script):
    script = PRELUDE + script + "assert (sys.getrecursionlimit(), gc.isenabled()) == before"
    child = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (child.returncode, child.stderr) == (0, "")


def test_checks_beside_deep_runs_change_no_result():
    passes("""
deep = pool.submit(run, "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)", "rfae")
endless = pool.submit(run, ENDLESS, "rfae")
while not (deep.done() and endless.done()):
    assert [each.code for each in check("1 + " * 300 + "x", "fae")] == ["free-identifier"]
assert deep.result().value == "1000000"
assert "more than 1,000,000 nested calls" in endless.result().message
""")


def test_the_limit_does_not_drop_under_a_deep_thread():
    passes("""
meeting = threading.Barrier(2)

def descend(calls):
    if calls:
        return descend(calls - 1)
    meeting.wait()
    meeting.wait()
    return (lambda: "alive")()

def work():
    with deep_recursion(10):
        return descend(5000)

with deep_recursion():
    result = pool.submit(work)
    meeting.wait()
meeting.wait()
assert result.result() == "alive"
""")


def test_garbage_is_collected_while_threads_keep_overlapping():
    passes("""
class Cycle:
    def __init__(self):
        self.itself = self

with deep_recursion():
    garbage = weakref.ref(Cycle())
    pool.submit(lambda: [run("1", "ae") for _ in range(1000)]).result()
    assert garbage() is None
""")
