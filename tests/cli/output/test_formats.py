import io
import json

import pytest

from cose212_checker.finding import Finding
from cose212_cli.output.code_frame import render_finding
from cose212_cli.output.formats import Github
from cose212_cli.terminal.console import Style
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Note, replacement

MISSING_SEMICOLON = "/* 한😀 */ val x = 1\nx\n"


def render(text, marked, encoding="utf-8", width=0, message="Wrong.", **more):
    start = text.rindex(marked)
    finding = Finding("syntax-error", "error", message, start, start + len(marked), **more)
    style = Style(io.TextIOWrapper(io.BytesIO(), encoding=encoding))
    style.has_colour, style.width = False, width
    return render_finding("a.fae", LineIndex(text), finding, style).splitlines()


def test_a_finding_with_a_note_and_fixes():
    text = "\n" * 8 + "val total = 1;\ntotl + 1\n"
    fixes = [
        replacement("Use `total`", 23, 27, "total", safe=True),
        replacement("Use `0`", 23, 27, "0", safe=False),
    ]
    assert render(text, "totl", fixes=fixes, notes=[Note(12, 17, "this is near")]) == [
        "error[syntax-error]: Wrong.",
        "  --> a.fae:10:1",
        "   |",
        "10 | totl + 1",
        "   | ^^^^",
        "   = note: this is near",
        " 9 | val total = 1;",
        "   |     -----",
        "   = fix: Use `total`",
        "   | total + 1",
        "   = unsafe fix: Use `0`",
    ]


def test_a_note_on_the_same_line_shares_it():
    assert render("\t(1 + 2;", ";", notes=[Note(1, 2, "opened here")])[3:] == [
        "1 |     (1 + 2;",
        "  |           ^",
        "  |     - opened here",
    ]


@pytest.mark.parametrize(
    ("text", "marked", "shown", "carets"),
    [
        ("\t1 +\tx", "x", "    1 + x", "        ^"),
        ("/* 한😀 */ x", "x", "/* 한😀 */ x", "           ^"),
        ("1 + 합계", "합계", "1 + 합계", "    ^^^^"),
        ("e\u0301 x", "x", "e\u0301 x", "  ^"),
        ("\u1112\u1161\u11ab x", "x", "\u1112\u1161\u11ab x", "   ^"),
        ("\x1b[2J x", "x", "\\x1b[2J x", "        ^"),
        ("1 +\r\n", "\r\n", "1 +", "   ^"),
    ],
)
def test_carets_line_up(text, marked, shown, carets):
    assert render(text, marked)[3:] == [f"1 | {shown}", f"  | {carets}"]


def test_carets_line_up_under_what_the_console_cannot_show():
    assert render("/* λ */ x", "x", "ascii")[3:] == ["1 | /* \\u03bb */ x", "  | " + " " * 13 + "^"]


def test_a_long_line_is_cut_around_the_place():
    source, carets = render("1 + " * 10_000 + "x" + " + 1" * 10_000, "x", width=80)[3:]
    assert len(source) <= 80
    assert source[carets.index("^")] == "x"


def test_a_span_of_many_lines_is_cut():
    text = "f(\n" + "  1 +\n" * 50 + "1)"
    rows = render(text, text)
    assert rows[3:7] == [" 1 | f(", "   | ^^", " 2 |   1 +", "   |   ^^^"]
    assert rows[11:] == ["   | ..."]


def test_a_message_wraps_to_the_terminal():
    rows = render("x", "x", width=60, message="word " * 39 + "end")
    assert max(map(len, rows)) < 60
    assert " ".join(rows).count("word") == 39


def test_colour_follows_the_environment(lint, write, monkeypatch):
    write("a.fae", "x")
    assert "\x1b" not in lint().out
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[1;31merror" in lint().out
    assert "\x1b" not in lint("--output-format=json").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in lint().out


def test_concise_has_one_line_for_each_finding(lint, write):
    write("a.fae", "x +\n y")
    first, second, summary = lint("--output-format=concise").out.splitlines()[:3]
    assert first.startswith("a.fae:1:1: error[free-identifier]: ")
    assert second.startswith("a.fae:2:2: error[free-identifier]: ")
    assert summary == "Checked 1 file: 2 errors."


def test_json_counts_characters_from_one(findings, write):
    write("a.fae", MISSING_SEMICOLON)
    [finding] = findings()
    place = {"line": 1, "column": 19}
    assert list(finding) == ["path", "code", "severity", "message", "start", "end", "fixes"]
    assert (finding["path"], finding["severity"]) == ("a.fae", "error")
    assert finding["fixes"][0] == {
        "title": "Insert `;`",
        "safe": True,
        "edits": [{"start": place, "end": place, "text": ";"}],
    }


def test_github_escapes_what_would_end_a_command():
    finding = Finding("unused-binding", "hint", "5%\n::error::x", 1, 2)
    assert Github(Style(io.StringIO())).finding("a,b:c.fae", LineIndex(" x"), finding) == (
        "::notice file=a%2Cb%3Ac.fae,line=1,endLine=1,col=2,endColumn=3,"
        "title=unused-binding::5%25%0A::error::x\n"
    )


def test_github_prints_only_commands(lint, write):
    write("a.fae", "x + y")
    lines = lint("--output-format=github").out.splitlines()
    assert [line.split(",")[0] for line in lines] == ["::error file=a.fae"] * 2


def test_sarif(lint, write):
    write("내 폴더/a.fae", MISSING_SEMICOLON)
    log = json.loads(lint("--output-format=sarif").out)
    [run] = log["runs"]
    [result] = run["results"]
    [rule] = run["tool"]["driver"]["rules"]
    assert (log["version"], run["columnKind"]) == ("2.1.0", "unicodeCodePoints")
    assert (result["ruleId"], rule["id"]) == ("syntax-error", "syntax-error")
    location = result["locations"][0]["physicalLocation"]
    assert location["artifactLocation"]["uri"] == "%EB%82%B4%20%ED%8F%B4%EB%8D%94/a.fae"
    assert result["fixes"][0]["artifactChanges"][0]["replacements"] == [
        {
            "deletedRegion": {"startLine": 1, "startColumn": 19, "endLine": 1, "endColumn": 19},
            "insertedContent": {"text": ";"},
        }
    ]
