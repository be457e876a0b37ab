"""The limits, each in a process of its own under a cap on memory: a crash would end the tests."""

import json
import subprocess
import sys

import pytest

CHILD = """
import gc, json, sys
from cose212_interpreter import run

if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
source, language, options = json.load(sys.stdin)
settings = lambda: (sys.getrecursionlimit(), gc.isenabled(), sys.get_int_max_str_digits())
before = settings()
outcome = run(source, language, **options)
assert settings() == before
print(json.dumps(outcome.value or outcome.message))
"""

DOUBLED = "let a = (1, 1) in " + "let a = (a, a) in " * 60
FEW = {"call_limit": 100_000}


def outcome(source, language, **options):
    given = json.dumps([source, language, options])
    child = subprocess.run(
        [sys.executable, "-c", CHILD], input=given, capture_output=True, text=True
    )
    assert (child.returncode, child.stderr) == (0, "")
    return json.loads(child.stdout)


MUST_WORK = {
    "a million deep": ("def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)", "rfae", "1000000"),
    "a million deep through a curried argument": (
        "let rec f g n = if n = 0 then 0 else 1 + (g g) (n - 1) in f f 1000000",
        "minifsharp",
        "1000000",
    ),
    "mutual tail calls": (
        "let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1) in even 3000001",
        "minifsharp",
        "false",
    ),
    "deep lists compared": (
        "let rec up n xs = if n = 0 then xs else up (n - 1) [xs] in up 300000 [] = up 300000 []",
        "minifsharp",
        "true",
    ),
    "a deep chain of closures": (
        "def wrap(n) = f => if (n == 0) f else wrap(n - 1)(x => f(x) + 1); wrap(300000)(x => x)(0)",
        "rfae",
        "300000",
    ),
    "a deep chain of delayed sums": (
        "val two = f => x => f(f(x)); val n = two(two)(two)(two); n(k => k + 1)(0) * 1",
        "lfae",
        "65536",
    ),
    "100,000 operators": ("val x = 1; " + "x + " * 100_000 + "0", "fae", "100000"),
    "rows of each operator": (
        "let f x = " + "x * 3 % 7 - x / 2 + " * 50 + "0 = 250 && " + "x > 0 && " * 50 + "x in f 2",
        "minifsharp",
        "2",
    ),
    "20,000 bindings": (
        "let x = 0 in " + "let x = x + 1 in " * 20_000 + "x",
        "minifsharp",
        "20000",
    ),
    "20,000 delayed bindings": (
        "val x = 0; " + "val x = x + 1; " * 20_000 + "x * 1",
        "lfae",
        "20000",
    ),
    "20,000 conses": ("match " + "1 :: " * 20_000 + "[] with | x :: _ -> x", "minifsharp", "1"),
    "5,000 cases and elifs": (
        "let f n = match n with "
        + "".join(f"| {i} -> {i} " for i in range(5000))
        + "in let g n = 1 + if n = 0 then 0 "
        + "".join(f"elif n = {i} then {i} " for i in range(5000))
        + "else 0 in (f 4999, g 4999)",
        "minifsharp",
        "(4999, 5000)",
    ),
    "nested bodies": (
        "let f x = " + "1 + (if x then " * 450 + "0" + " else 0)" * 450 + " in f true",
        "minifsharp",
        "450",
    ),
    "100,000 digits": ("9" * 99_999 + "8 + 1", "ae", "9" * 100_000),
}


@pytest.mark.parametrize("name", MUST_WORK)
def test_within_the_limits(name):
    source, language, value = MUST_WORK[name]
    assert outcome(source, language) == value


def test_a_million_deep_under_dynamic_scoping():
    source = "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)"
    assert outcome(source, "rfae", scoping="dynamic") == "1000000"


STOPPED = {
    "tail calls": ("def f(n) = f(n); f(0)", "rfae", {}, "in `f` after 10,000,000 calls"),
    "nested calls": ("def f(n) = 1 + f(n); f(0)", "rfae", {}, "more than 1,000,000 nested calls"),
    "omega": ("(x => x(x))(x => x(x))", "fae", FEW, "in `x => x(x)` after 100,000 calls"),
    "lazy omega": ("(x => x(x))(x => x(x)) + 1", "lfae", FEW, "100,000 calls"),
    "squaring": ("def f(n) = f(n * n); f(2)", "rfae", {}, "more than 100,000 digits"),
    "doubling": ("def f(n) = f(n + n); f(2)", "rfae", {}, "more than 100,000 digits"),
    "long division": (
        f"val m = {'7' * 4000}; val b = m * m; def f(i) = f(b % (m + i) * 0); f(0)",
        "rfae",
        FEW,
        "100,000 calls",
    ),
    "a long literal": ("1" * 100_001, "ae", {}, "more than 100,000 digits"),
    "one digit too many": ("9" * 100_000 + " + 1", "ae", {}, "more than 100,000 digits"),
    "a growing list": (
        "let rec f n xs = f (n + 1) ((n, n, n, n, n, n, n, n) :: xs) in f 0 []",
        "minifsharp",
        {"call_limit": None},
        "1 GB of memory",
    ),
    "printing": (DOUBLED + "a", "minifsharp", FEW, "printing this value"),
    "comparing": (DOUBLED + "a = a", "minifsharp", FEW, "100,000 calls"),
    "the clock": ("def f(n) = f(n); f(0)", "rfae", {"call_limit": None, "timeout": 0.2}, "0.2 s"),
}


@pytest.mark.parametrize("name", STOPPED)
def test_past_the_limits(name):
    source, language, options, reason = STOPPED[name]
    message = outcome(source, language, **options)
    assert message.startswith("evaluation limit: ")
    assert reason in message
