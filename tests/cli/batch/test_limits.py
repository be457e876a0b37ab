"""The limits in each command, as real processes under a cap on their memory."""

import json
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")

MEGABYTE = 1 << 20
DEEP = "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)"
ENDLESS = {
    "nested.rfae": "def f(n) = 1 + f(n); f(0)",
    "lazy.lfae": "(x => x(x) + 1)(x => x(x) + 1) + 1",
    "growing.mfs": "let rec f n xs = f (n + 1) ((n, n, n, n) :: xs) in f 0 []",
}
# It is the walks of this tree that go deep, before any run.
LONG = "1 :: " * 150_000 + "[]"


def capped(megabytes, command, *words, resource_name="RLIMIT_AS"):
    def cap():
        import resource

        resource.setrlimit(getattr(resource, resource_name), (megabytes * MEGABYTE,) * 2)

    script = f"import sys; from cose212_cli.entry import {command} as main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", script, *words], capture_output=True, text=True, preexec_fn=cap
    )
    assert done.returncode in (0, 1, 2) and "Traceback" not in done.stderr, done.stderr[-2000:]
    return done


@pytest.mark.parametrize("resource_name", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_a_run_stops_short_of_the_cap_and_the_next_one_has_room(write, resource_name):
    for name, source in {**ENDLESS, "last.ae": "1 + 2"}.items():
        write(name, source)
    words = ["run", "--timeout=0", "--output-format=json", *ENDLESS, "last.ae"]
    done = capped(250, "cose212", *words, resource_name=resource_name)
    *stopped, last = map(json.loads, done.stdout.splitlines())
    assert [each["path"] for each in stopped] == list(ENDLESS)
    assert all("the memory that the system allows" in each["message"] for each in stopped)
    assert last["value"] == "3"


def test_a_check_names_the_loop_that_used_up_the_memory(write):
    for name, source in ENDLESS.items():
        write(name, source)
    found = json.loads(capped(250, "lsp_check", "--output-format=json").stdout)
    assert [each["code"] for each in found] == ["evaluation-limit"] * len(ENDLESS)


def test_a_derivation_is_drawn_as_far_as_the_memory_went(write):
    write("deep.rfae", DEEP)
    root = json.loads(capped(250, "cose212", "derive", "--output-format=json", "deep.rfae").stdout)
    assert "the memory that the system allows" in root["message"]
    assert root["premises"]


def test_a_million_calls_deep_fit_under_a_modest_cap(write):
    write("deep.rfae", DEEP)
    assert capped(600, "cose212", "run", "--timeout=0", "deep.rfae").stdout == "1000000\n"


@pytest.mark.parametrize("command", ["run", "format", "derive", "desugar"])
def test_a_program_that_does_not_fit_is_refused_in_words(write, command):
    write("long.mfs", LONG)
    done = capped(130, "cose212", command, "long.mfs")
    assert (done.returncode, done.stdout) == (2, "")
    assert "there is not enough memory for" in done.stderr


@pytest.mark.parametrize(
    ("words", "sign_of_the_next"),
    [
        (["lsp_check", "--jobs=1"], "Checked 2 files: 2 errors"),
        (["cose212", "run"], "b.fae: free identifier: x"),
        (["cose212", "format", "--check"], "Would reformat b.fae"),
    ],
)
def test_a_program_that_does_not_fit_ends_no_batch(write, words, sign_of_the_next):
    write("a.mfs", LONG)
    write("b.fae", "x+1")
    done = capped(130, *words, "a.mfs", "b.fae")
    assert "not enough memory" in done.stdout + done.stderr
    assert sign_of_the_next in done.stdout


@pytest.mark.parametrize("command", ["run", "format", "derive", "desugar", "step", "scopes"])
def test_a_whole_file_of_open_brackets_is_refused_unread(write, command):
    write("open.ae", "(" * 5 * MEGABYTE)
    done = capped(130, "cose212", command, "open.ae")
    assert "nested more than 1,000 deep" in done.stderr
