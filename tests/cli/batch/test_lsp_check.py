"""The options and exit statuses of `lsp-check`."""

import re

import pytest

from cose212_checker.project.file_types import HOST_EXTENSIONS
from cose212_cli.batch import file_check
from cose212_parser.languages import LANGUAGES
from support import ROOT

WITH_WARNING = "match [1] with\n| x :: _ -> x\n"
WITH_HINT = "val unused = 1;\n2\n"
SHADOWING = "val x = 1;\nval x = x + 1;\nx\n"


@pytest.mark.parametrize(
    ("name", "source", "status", "strict_status", "summary"),
    [
        ("a.fae", "1 + 2", 0, 0, "no findings"),
        ("a.fae", WITH_HINT, 0, 0, "1 hint"),
        ("a.mfs", WITH_WARNING, 0, 1, "1 warning"),
        ("a.fae", "x + y", 1, 1, "2 errors"),
    ],
)
def test_status_and_summary(lint, write, name, source, status, strict_status, summary):
    write(name, source)
    result = lint(name)
    assert (result.status, result.err) == (status, "")
    assert f"Checked 1 file: {summary}.\n" in result.out
    assert lint("--strict", name).status == strict_status


def test_the_summary_counts_each_severity(lint, write):
    write("a.fae", "x")
    write("b.fae", WITH_HINT)
    write("c.mfs", WITH_WARNING)
    assert "Checked 3 files: 1 error, 1 warning and 1 hint." in lint().out


def test_no_eval_leaves_out_what_needs_a_run(codes, write):
    write("a.rfae", "def f(n) = 10 / n;\nf(0)")
    assert codes() == ["invalid-operation"]
    assert codes("--no-eval") == []


def test_select_and_ignore(codes, lint, write):
    write("a.fae", "val unused = 1;\n2 + zebra\n")
    write("b.fae", SHADOWING)
    assert codes() == ["unused-binding", "free-identifier"]
    assert codes("--select", "shadowed-binding") == ["shadowed-binding"]
    assert codes("--select", "all", "--ignore", "unused-binding,free-identifier") == [
        "shadowed-binding"
    ]
    assert codes("--ignore", "unused-binding", "--ignore", "free-identifier") == []
    assert lint("--ignore", "free-identifier").status == 0


def test_select_does_not_hide_that_a_file_was_not_checked(codes, write):
    write("a.fae", b"\0\0\0\0")
    assert codes("--select", "unused-binding") == ["input-limit"]
    assert codes("--ignore", "input-limit") == []


def test_the_option_wins_over_the_header_and_the_header_over_the_extension(codes, write):
    write("a.fae", "/* RFAE */ 3 - 1")
    write("b.txt", "/* rfae */ 3 - 1")
    assert codes("a.fae", "b.txt") == []
    assert codes("a.fae", "-l", "FAE") == ["foreign-syntax"]


def test_standard_input(findings):
    [finding] = findings("-", "-l", "fae", stdin=b"1 + x")
    assert (finding["path"], finding["start"]) == ("-", {"line": 1, "column": 5})


def test_options_may_stand_between_paths(codes, write):
    write("a.fae", "x")
    write("-b.fae", "y")
    write("c.fae", "z")
    assert len(codes("a.fae", "--strict", "c.fae")) == 2
    assert len(codes("--", "-b.fae")) == 1


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--select", "free-identifer"], "Did you mean `free-identifier`?"),
        (["--ignore", ""], "at least one code"),
        (["--jobs", "0"], "1 or more"),
        (["-l", "scheme"], "unknown language 'scheme'"),
        (["--output-format", "xml"], "xml"),
        (["--fi"], "--fi"),
        (["missing.fae"], "missing.fae: no such file"),
        (["notes.txt"], "cannot tell the language of notes.txt"),
        (["-"], "cannot tell the language of standard input"),
        (["-", "notes.txt"], "not both"),
    ],
)
def test_what_cannot_be_done_has_status_2_and_a_cause(lint, write, words, cause):
    write("notes.txt", "1")
    result = lint(*words)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_a_missing_file_does_not_end_the_batch(lint, write):
    write("a.fae", "x")
    result = lint("missing.fae", "a.fae")
    assert result.status == 2
    assert "a.fae:1:1" in result.out


@pytest.mark.parametrize(
    ("fault", "status", "message"),
    [(RecursionError, 2, "a.fae: not checked"), (MemoryError, 1, "not enough memory")],
)
def test_a_fault_in_one_file_does_not_end_the_batch(
    lint, write, monkeypatch, fault, status, message
):
    def faulty(text, *rest, real=file_check.Document):
        if text == "1":
            raise fault
        return real(text, *rest)

    monkeypatch.setattr(file_check, "Document", faulty)
    write("a.fae", "1")
    write("b.fae", "x")
    result = lint()
    assert result.status == status
    assert message in result.out + result.err
    assert "b.fae:1:1" in result.out


def test_it_says_so_when_there_is_nothing_to_check(lint, write):
    write("README.md", "# No program here\n")
    result = lint()
    assert (result.status, result.out) == (0, "")
    assert "no file to check" in result.err
    assert lint("--output-format=json").out == "[]\n"


def test_many_findings_give_a_hundred_and_the_count(lint, findings, write):
    write("a.fae", "".join(f"val unused{n} = 1;\n" for n in range(150)) + "zebra")
    shown = findings()
    assert len(shown) == 100
    assert [shown[0]["start"]["line"], shown[-1]["code"]] == [1, "free-identifier"]
    assert "showing 100 of 151" in lint("--output-format=json").err
    assert "showing 100 of 151" in lint().out
    assert "1 error and 150 hints" in lint().out


def test_the_pre_commit_hook_takes_every_file_that_a_walk_takes():
    hook = (ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8")
    pattern = re.search(r"files: (.*)", hook)[1]
    ours = [extension for language in LANGUAGES.values() for extension in language.extensions]
    for extension in [*ours, *HOST_EXTENSIONS]:
        assert re.search(pattern, f"a{extension.upper()}")
    assert not re.search(pattern, "a.py")
