import json
import signal
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "cose212_cli.main", "run"]
ENDLESS = "def f(n) = f(n); f(0)"


def run(*arguments, stdin="", cwd=None):
    done = subprocess.run(
        [*COMMAND, *arguments], input=stdin, capture_output=True, encoding="utf-8", cwd=cwd
    )
    return done.returncode, done.stdout, done.stderr


def test_a_value_from_the_command_line_or_standard_input():
    assert run("-l", "rfae", "-e", "-7 / 2") == (0, "-3\n", "")
    assert run("-", stdin="/* MiniFSharp */ Some [1; 2]") == (0, "(Some [1; 2])\n", "")


def test_scoping():
    source = "val x = 1; val f = y => x; val x = 2; f(0)"
    assert run("-l", "fae", "--scoping", "dynamic", "-e", source)[1] == "2\n"


def test_passing_by_the_flag_or_the_configuration(tmp_path):
    source = "-l", "mfae", "-e", "var x = 1; (p => p = 2)(x); x"
    (tmp_path / "cose212.toml").write_text('passing = "reference"')
    assert run(*source, cwd=tmp_path)[1] == "2\n"
    assert run(*source, "--passing", "value", cwd=tmp_path)[1] == "1\n"
    assert "is for MFAE, not FAE" in run("-l", "fae", "--passing", "reference", "-e", "1")[2]


def test_a_failure_is_the_courses_words_and_then_an_explanation():
    status, output, errors = run("-l", "rfae", "-e", "def f(n) = 1 / n; 1 + f(0)")
    assert (status, output) == (1, "invalid operation: 1 / 0\n")
    assert "^^^^^" in errors
    assert "f(0)" in errors


def test_json_has_a_line_for_each_file_and_a_bad_one_ends_nothing(tmp_path):
    texts = {"a.ae": "1 +", "b.rfae": ENDLESS, "c.fae": "x", "d.lfae": "val x = 1; x"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    options = "--output-format", "json", "--timeout", "0.2"
    status, output, errors = run(*options, "missing.ae", *texts, cwd=tmp_path)
    *failed, last = map(json.loads, output.splitlines())
    assert [each["error"] for each in failed] == [
        "parse error",
        "evaluation limit",
        "free identifier",
    ]
    assert all(each["message"].startswith(each["error"] + ": ") for each in failed)
    assert last == {"path": "d.lfae", "value": "<expr>"}
    assert status == 2
    assert "missing.ae" in errors


@pytest.mark.parametrize("timeout", ["-1", "soon", "nan"])
def test_a_wrong_timeout_is_refused(timeout):
    status, _, errors = run("--timeout", timeout, "-l", "ae", "-e", "1")
    assert status == 2
    assert "seconds" in errors


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_ends_a_run_without_a_limit(tmp_path):
    (tmp_path / "first.ae").write_text("1")
    (tmp_path / "loop.rfae").write_text(ENDLESS)
    with subprocess.Popen(
        [*COMMAND, "--timeout", "0", "first.ae", "loop.rfae"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"first.ae: 1\n"
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)


@pytest.mark.parametrize("source", ["1 / 0", "if (1) 2 else 3", "true + 1"])
def test_a_failure_without_the_type_check_is_shown_in_the_code(cose212, source):
    result = cose212("run", "--no-type-check", "-l", "trfae", "-e", source)
    assert result.err.startswith("error[") and f"1 | {source}" in result.err
