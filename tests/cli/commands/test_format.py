import subprocess
import sys

import pytest

MESSY, TIDY = b"val x=1;x", b"val x = 1;\nx\n"


@pytest.fixture
def run_format(tmp_path):
    def run(*words, stdin=b""):
        command = [sys.executable, "-m", "cose212_cli.main", "format", *words]
        return subprocess.run(command, cwd=tmp_path, input=stdin, capture_output=True)

    return run


def test_a_folder_is_formatted_but_not_what_is_ignored_or_foreign(tmp_path, run_format):
    (tmp_path / "과제 1").mkdir()
    (tmp_path / ".gitignore").write_text("ignored.fae\n")
    for name in ("과제 1/a.FAE", "ignored.fae", "notes.md"):
        (tmp_path / name).write_bytes(MESSY)
    (tmp_path / "tidy.fae").write_bytes(TIDY)
    done = run_format()
    assert done.returncode == 0
    assert done.stderr.strip() == b"1 file reformatted, 1 file already formatted."
    assert (tmp_path / "과제 1/a.FAE").read_bytes() == TIDY
    assert (tmp_path / "ignored.fae").read_bytes() == (tmp_path / "notes.md").read_bytes() == MESSY


@pytest.mark.parametrize(
    ("option", "output"), [("--check", b"Would reformat a.fae"), ("--diff", b"+val x = 1;\n+x\n")]
)
def test_check_and_diff_write_nothing(tmp_path, run_format, option, output):
    (tmp_path / "a.fae").write_bytes(MESSY)
    done = run_format(option, "a.fae")
    assert done.returncode == 1
    assert output in done.stdout
    assert (tmp_path / "a.fae").read_bytes() == MESSY
    (tmp_path / "a.fae").write_bytes(TIDY)
    done = run_format(option, "a.fae")
    assert (done.returncode, done.stdout) == (0, b"")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp949"])
def test_the_encoding_and_the_line_ends_stay(tmp_path, run_format, encoding):
    (tmp_path / "a.fae").write_bytes("// 한글\r\nval x=1;x".encode(encoding))
    assert run_format("a.fae").returncode == 0
    assert (tmp_path / "a.fae").read_bytes() == "// 한글\r\nval x = 1;\r\nx\r\n".encode(encoding)


def test_standard_input(run_format):
    done = run_format("-", "-l", "fae", stdin=MESSY)
    assert (done.returncode, done.stdout, done.stderr) == (0, TIDY, b"")
    assert run_format("-", stdin=b"/* AE */ 1+2").stdout == b"/* AE */ 1 + 2\n"
    done = run_format("-", "-l", "fae", stdin=b"1+ ")
    assert (done.returncode, done.stdout) == (1, b"1+ ")


def test_a_broken_file_is_left_alone_and_the_batch_goes_on(tmp_path, run_format):
    (tmp_path / "a.fae").write_bytes(b"val x=1 x")
    (tmp_path / "b.fae").write_bytes(MESSY)
    done = run_format()
    assert done.returncode == 1
    assert b"syntax-error" in done.stderr and b"1 file left alone" in done.stderr
    assert (tmp_path / "a.fae").read_bytes() == b"val x=1 x"
    assert (tmp_path / "b.fae").read_bytes() == TIDY


@pytest.mark.parametrize(
    ("words", "why"),
    [
        (["missing.fae"], b"no such file"),
        (["notes.md", "-l", "fae"], b"this is Markdown"),
        (["notes.txt"], b"cannot tell the language"),
    ],
)
def test_what_cannot_be_done_is_said(tmp_path, run_format, words, why):
    for name in ("notes.md", "notes.txt"):
        (tmp_path / name).write_bytes(MESSY)
    done = run_format(*words)
    assert done.returncode == 2
    assert why in done.stderr
    assert (tmp_path / "notes.md").read_bytes() == MESSY


def test_it_says_when_it_found_nothing(run_format):
    assert b"found no program" in run_format().stderr
