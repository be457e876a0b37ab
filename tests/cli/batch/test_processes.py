"""`lsp-check` as a real process: workers, signals, pipes, consoles and terminals."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cose212_cli.batch import process_pool
from cose212_cli.terminal import progress_bar

LSP_CHECK = [sys.executable, "-m", "cose212_cli.lsp_check"]
ENDLESS = "def f(n) = f(n);\nf(0)"

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def start(*words, **more):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*LSP_CHECK, *words], **pipes | more)


def wait_until(condition):
    while not (result := condition()):
        time.sleep(0.02)
    return result


def status_fields(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return None


def children(process):
    pids = [int(path.name) for path in Path("/proc").glob("[0-9]*")]
    return [pid for pid in pids if (status_fields(pid) or "00")[1] == str(process.pid)]


def is_running(pid):
    return (status_fields(pid) or "Z")[0] != "Z"


def has_worked(pid):
    """For long enough to be past its start."""
    return int(status_fields(pid)[11]) > os.sysconf("SC_CLK_TCK")


@pytest.fixture
def endless_files(write):
    write("cose212.toml", "call-limit = 1_000_000_000_000")
    write("a.rfae", ENDLESS)
    write("b.rfae", ENDLESS)


def test_workers_give_the_same_output_and_fixes(lint, write):
    def run(jobs):
        paths = [write(f"{n:02}.fae", f"val x = {n}\nx + zebra{n}") for n in range(30)]
        write("bad.fae", b"\0\0")
        return lint("--fix", "--jobs", jobs), [path.read_text() for path in paths]

    result, texts = run(3)
    assert "Checked 31 files: applied 30 fixes, leaving 31 errors" in result.out
    assert (result, texts) == run(1)


def test_a_worker_that_dies_loses_only_its_file(lint, write, monkeypatch):
    sabotage = (
        "import os, cose212_cli.batch.subprocess_main as w; real = w.check_file; "
        "w.check_file = lambda task: os._exit(9) if task.name == 'b.fae' else real(task); serve()"
    )
    monkeypatch.setattr(process_pool, "_START", process_pool._START.replace("serve()", sabotage))
    for name in "abcd":
        write(f"{name}.fae", "zebra")
    result = lint("--jobs", "2", "--output-format=json")
    assert [each["path"] for each in json.loads(result.out)] == ["a.fae", "c.fae", "d.fae"]
    assert result.status == 2
    assert "b.fae: not checked: its process died (status 9)" in result.err


def test_without_room_for_a_process_the_files_are_still_checked(codes, write, monkeypatch):
    monkeypatch.setattr(sys, "executable", "no-such-python")
    write("a.fae", "x")
    write("b.fae", "x")
    assert codes("--jobs", "2") == ["free-identifier"] * 2


@needs_proc
@pytest.mark.parametrize(
    ("jobs", "signal_name", "status"), [(1, "SIGINT", 130), (2, "SIGINT", 130), (2, "SIGKILL", -9)]
)
def test_a_signal_ends_everything_quietly(endless_files, jobs, signal_name, status):
    def hear_interrupts():  # a shell's background job inherits deafness to them
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start("--jobs", str(jobs), preexec_fn=hear_interrupts) as process:
        try:
            wait_until(lambda: jobs == 1 or len(children(process)) == 2)
            workers = children(process)
            wait_until(lambda: any(map(has_worked, workers or [process.pid])))
            process.send_signal(getattr(signal, signal_name))
            assert process.communicate(timeout=60) == (b"", b"")
        finally:
            process.kill()
    assert process.returncode == status
    wait_until(lambda: not any(map(is_running, workers)))


def interrupted_in(function, command, *words):
    """Runs a command that gets its Ctrl-C as it calls a function, such as `os.fsync`."""
    script = (
        "import builtins, os, signal, sys; from cose212_cli import entry\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"def interrupting(*given, real={function}):\n"
        "    signal.raise_signal(signal.SIGINT)\n"
        "    return real(*given)\n"
        f"{function} = interrupting\n"
        f"sys.exit(entry.{command}())"
    )
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("command", ["lsp_check", "cose212"])
def test_ctrl_c_while_a_command_loads_is_quiet(command):
    assert interrupted_in("builtins.__import__", command, "--help") == (130, b"", b"")


@pytest.mark.parametrize("words", [("lsp_check", "--fix"), ("cose212", "format")])
def test_ctrl_c_lets_a_file_be_written_whole(write, tmp_path, words):
    before = "val x = 1\nx\n" if "--fix" in words else "val x=1; x"
    first, second = write("a.fae", before), write("b.fae", before)
    assert interrupted_in("os.fsync", *words) == (130, b"", b"")
    assert (first.read_text(), second.read_text()) == ("val x = 1;\nx\n", before)
    assert sorted(tmp_path.iterdir()) == [first, second]


def test_a_closed_pipe_changes_neither_the_fixes_nor_the_status(write):
    paths = [write(f"{n}.fae", "val x = 1\nval unused = 2;\nx") for n in range(3)]
    with start("--fix") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert all(path.read_text().startswith("val x = 1;") for path in paths)


def test_a_closed_pipe_ends_any_command_quietly():
    command = [sys.executable, "-m", "cose212_cli.main", "explain", "syntax-error"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


@pytest.mark.parametrize("encoding", ["ascii", "cp949"])
def test_output_survives_a_console_that_is_not_utf8(write, encoding):
    write("한😀.fae", "/* 😀 */ 2 × 3")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    out, err = start(env=environment).communicate()
    assert (err, b"\\U0001f600.fae:1:11" in out) == (b"", True)
    out, _ = start("--output-format=json", env=environment).communicate()
    assert json.loads(out)[0]["path"] == "한😀.fae"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_colour_and_a_progress_bar_that_goes_away(lint, write, monkeypatch):
    write("a.fae", "1")
    write("b.fae", "x")
    monkeypatch.setattr(progress_bar, "_QUIET_SECONDS", 0)
    assert lint().err == ""
    screen, terminal = os.openpty()
    with os.fdopen(terminal, "w") as stream, monkeypatch.context() as patch:
        patch.setenv("TERM", "xterm")
        patch.setattr(sys, "stdout", stream)
        patch.setattr(sys, "stderr", stream)
        lint("--output-format=concise")
        shown = b""
        while b"Checked" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"] 1/2 files\r\x1b[K" in shown
    assert b"\x1b[1;31merror" in shown


def test_a_small_file_imports_nothing_heavy(write):
    write("a.fae", "val x = 1;\nx + 1")
    script = (
        # From Python 3.14, any use of argparse loads `dataclasses` for its colours.
        "import argparse; argparse.ArgumentParser(formatter_class=lambda prog: "
        "argparse.HelpFormatter(prog, width=80)); "
        "import sys; before = set(sys.modules); from cose212_cli.lsp_check import main; "
        "main(['a.fae']); print(*set(sys.modules) - before)"
    )
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    heavy = "markdown_it pygls subprocess tomllib wcwidth"
    assert "cose212_checker.document" in imported
    assert set(heavy.split()) & set(imported) == set()
