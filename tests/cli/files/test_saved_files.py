"""Files as people save them, read and fixed."""

import codecs
import os
import random
import stat
from pathlib import Path

import pytest

from cose212_checker import fixing
from cose212_checker.document import Document, FileType
from cose212_checker.finding import Finding
from cose212_checker.options import Options
from cose212_cli.files.text_file import read_file, rewrite_file
from cose212_cli.terminal.console import CommandError
from cose212_parser.limits import MAX_FILE_BYTES
from cose212_parser.problems import replacement

BROKEN = "// 똠방각하의 합\nval x = 1\n/* 둘 */ x + zebra\n"
MENDED = BROKEN.replace("1", "1;")
ENCODINGS = [
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (b"", "utf-16-le"),
    (b"", "utf-16-be"),
    (b"", "cp949"),
]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("mark", "codec"), ENCODINGS)
def test_every_form_has_the_same_findings_and_survives_a_fix(
    findings, lint, write, mark, codec, newline
):
    def saved(text):
        return mark + text.replace("\n", newline).encode(codec)

    write("과제 1/A.FAE", BROKEN)
    expected = findings()
    assert [finding["code"] for finding in expected] == ["syntax-error", "free-identifier"]
    path = write("과제 1/A.FAE", saved(BROKEN))
    assert findings() == expected
    assert lint("--fix", "-", "-l", "fae", stdin=saved(BROKEN)).raw == saved(MENDED)
    assert "applied 1 fix, leaving 1 error" in lint("--fix").out
    assert path.read_bytes() == saved(MENDED)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("content", "code", "cause"),
    [
        (b"", "syntax-error", ""),
        (codecs.BOM_UTF8, "syntax-error", ""),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "input-limit", "binary"),
        (random.Random(1).randbytes(3000), "input-limit", "binary"),
        (bytes(range(1, 32)) * 4, "input-limit", "binary"),
        (b"1 +\n2 + 3 + 4 + 5\0\n", "input-limit", "line 2 has U+0000"),
        (b"1 +\n2 // caf\xe9\n", "input-limit", "line 2 has the byte 0xE9"),
        ("// 합\n1\n".encode("cp949") + b"\xff", "input-limit", "line 3 has the byte 0xFF"),
        ("1 + 2".encode("utf-16")[:-1], "input-limit", "line 1"),
        (b" " * MAX_FILE_BYTES + b"1", "input-limit", "5 MB"),
    ],
    ids=range(10),
)
def test_a_bad_file_gets_one_finding_and_the_batch_goes_on(findings, write, content, code, cause):
    path = write("a.fae", content)
    write("b.fae", "x")
    bad, following = findings("--fix")
    assert (bad["code"], following["path"]) == (code, "b.fae")
    assert cause in bad["message"]
    assert path.read_bytes() == content


def test_a_file_that_cannot_be_opened_gets_one_finding(findings, link):
    link("a.fae", "gone.fae")
    [finding] = findings()
    assert finding["code"] == "input-limit"
    assert "cannot be read" in finding["message"]


def test_an_unreadable_host_file_matters_only_if_it_holds_a_program(findings, write):
    write("latin.md", b"# caf\xe9\n")
    write("Other.scala", b"object Caf\xe9\n")
    write("huge.md", b"x" * (MAX_FILE_BYTES + 1))
    write("ours.md", b"# caf\xe9\n```fae\n1\n```\n")
    assert [(each["path"], each["code"]) for each in findings()] == [("ours.md", "input-limit")]
    assert [each["path"] for each in findings("huge.md", "Other.scala")] == ["huge.md"]


def test_unsafe_fixes_need_their_option(lint, write):
    path = write("a.fae", "val total = 1;\ntotal + totl\n")
    result = lint("--fix")
    assert result.status == 1
    assert "1 can be fixed with --fix --unsafe-fixes" in result.out
    assert lint("--unsafe-fixes").status == 1
    assert "totl" in path.read_text()
    assert lint("--fix", "--unsafe-fixes").status == 0
    assert path.read_text() == "val total = 1;\ntotal + total\n"


def test_diff_changes_no_file(lint, write):
    path = write("a.fae", "val x = 1\nx")
    result = lint("--diff", "--fix")
    assert result.status == 1
    assert result.out == (
        "--- a.fae\n+++ a.fae\n@@ -1,2 +1,2 @@\n-val x = 1\n+val x = 1;\n x\n"
        "\\ No newline at end of file\n"
    )
    assert "would apply 1 fix" in result.err
    assert path.read_text() == "val x = 1\nx"
    write("a.fae", "1")
    assert lint("--diff")[:2] == (0, b"")


def test_fixing_standard_input_prints_the_program_even_if_unchanged(lint):
    assert lint("--fix", "-l", "ae", "-", stdin=b"1 + 2")[:2] == (0, b"1 + 2")


def test_a_fix_keeps_permissions_and_links(lint, write, link):
    path = write("real/a.fae", "val x = 1\nx")
    path.chmod(0o750)
    mode = stat.S_IMODE(path.stat().st_mode)
    link("link.fae", path)
    assert "Checked 1 file" in lint("--fix").out
    assert Path("link.fae").is_symlink()
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("val x = 1;\nx", mode)


def test_a_file_without_a_fix_is_not_written(lint, write):
    path = write("a.fae", "zebra")
    os.utime(path, (1, 1))
    lint("--fix")
    assert path.stat().st_mtime == 1


def test_a_failed_write_leaves_the_file_and_reports_what_it_still_has(lint, write, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    path = write("a.fae", "val x = 1\nx")
    result = lint("--fix")
    assert result.status == 2
    assert "a.fae: cannot be written: No space left" in result.err
    assert "Checked 1 file: 1 error." in result.out
    assert (list(path.parent.iterdir()), path.read_text()) == ([path], "val x = 1\nx")


def test_an_edit_made_meanwhile_is_not_overwritten(write):
    path = write("a.fae", "1")
    file = read_file("a.fae")
    write("a.fae", "2")
    with pytest.raises(CommandError, match="changed it meanwhile"):
        rewrite_file(file, "3")
    assert path.read_text() == "2"


def test_text_that_the_encoding_cannot_hold_is_refused(write):
    write("a.fae", "1 // 합".encode("cp949"))
    with pytest.raises(CommandError, match="CP949 cannot hold"):
        rewrite_file(read_file("a.fae"), "1 // 😀")


def mend_by_rules(monkeypatch, text, rules):
    """Mend a text whose only findings are these replacements, wherever they apply."""

    def findings(document, outcomes):
        found = []
        for old, new, severity in rules:
            if (start := document.text.find(old)) >= 0:
                fix = replacement("", start, start + len(old), new, safe=True)
                found.append(Finding("syntax-error", severity, "", start, start, [fix]))
        return found

    monkeypatch.setattr(Document, "findings", findings)
    document = Document(text, FileType("program", "ae"), Options())
    return fixing.mend(document, unsafe=False, evaluate=False).text


@pytest.mark.parametrize(
    ("text", "rules", "mended"),
    [
        ("12", [("12", "3", "error"), ("2", "4", "error")], "3"),
        ("1", [("1", "2", "error"), ("2", "3", "error")], "3"),
        ("1", [("1", "2", "error"), ("2", "1", "error")], "2"),
        ("1 + 2", [("1", "3", "error"), ("2", "(", "error")], "3 + 2"),
        ("1 + 2", [("1", "(", "error"), ("2", "3", "error")], "1 + 3"),
        ("1 + 2", [("1 + 2", "4", "hint"), ("2", "3", "error")], "1 + 3"),
        ("1 + 2", [("1", "(", "error"), ("2", "3", "hint")], "1 + 3"),
        ("1\r\n", [("1", "2 +\n3", "error")], "2 +\r\n3\r\n"),
    ],
    ids=["overlap", "chain", "cycle", "bad last", "bad first", "urgency", "bad error", "crlf"],
)
def test_fixes_settle_and_never_break_a_program(monkeypatch, text, rules, mended):
    assert mend_by_rules(monkeypatch, text, rules) == mended


def test_fixes_reach_programs_in_markdown_and_scala_and_nothing_else(lint, write):
    notes = "val x = 1\r\n> ```fae\r\n> val x = 1%s\r\n> x\r\n> ```\r\n"
    spec = 'val x = 1\ntest(eval("2 %s 3"), "6")\n'
    write("hw/src/main/scala/kuplrg/FAE.scala", "")
    paths = [
        write("NOTES.MD", notes % ""),
        write("hw/src/test/scala/kuplrg/Spec.scala", spec % "×"),
        write("other/Spec.scala", spec % "×"),
    ]
    assert "Checked 2 files: applied 2 fixes, leaving no findings." in lint("--fix").out
    assert [path.read_bytes().decode() for path in paths] == [notes % ";", spec % "*", spec % "×"]
