"""What a user wrote or named reaches terminals, editors and other tools as it is."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from cose212_checker.project.config import ConfigError, find_config

NAMES = ["a b.fae", "과제 1/내 답.fae", "wide\u3000space.fae", " lead.fae"]
if sys.platform != "win32":
    NAMES += ['"q" \\.fae', "tab\tand\nline.fae", "escape\x1b[2J.fae"]


@pytest.mark.parametrize("tool", [["patch", "--binary", "-p0"], ["git", "apply", "-p0"]])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp949"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_diff_applies(lint, write, tool, encoding, newline):
    if not shutil.which(tool[0]):
        pytest.skip(f"{tool[0]} is not installed")
    text = f"val x = 1; // 하나{newline}val y = 2%s{newline}x + y{newline}"
    paths = [write(name, (text % "").encode(encoding)) for name in NAMES]
    diff = lint("--diff", paths[0], f"./{NAMES[1]}", ".").raw
    subprocess.run(tool, input=diff, check=True)
    assert {path.read_bytes() for path in paths} == {(text % ";").encode(encoding)}


def test_a_terminal_gets_no_escape_sequence(lint, cose212, write, monkeypatch):
    program = "val  x = 1 // \x1b]0;title\x07\t\x9b2J\r\nx\r\n"
    write("a.fae", program)
    write("b.fae", program.replace("1", "1;"))
    assert "\x1b]0;title\x07" in lint("--diff", "a.fae").out
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    for result in (
        lint("--diff", "a.fae"),
        lint("--fix", "-l", "fae", "-", stdin=program.encode()),
        cose212("format", "--diff", "b.fae"),
        cose212("format", "-l", "fae", "-", stdin=program.encode()),
    ):
        assert "// \\x1b]0;title\\x07\t\\x9b2J\n" in result.out


def test_sarif_doubles_braces(lint, findings, write):
    write("a.fae", "{ 1 + 2")
    [finding] = findings()
    [result] = json.loads(lint("--output-format=sarif").out)["runs"][0]["results"]
    assert "{" in finding["message"]
    assert result["message"]["text"].format() == finding["message"]
    assert result["fixes"][0]["description"]["text"].format() == finding["fixes"][0]["title"]
    [change] = result["fixes"][0]["artifactChanges"]
    assert change["replacements"][0]["insertedContent"]["text"].strip() == "}"


def test_github_gets_the_whole_path_in_any_code_page(write, monkeypatch):
    write("과제\u30001/a,\xa0b%.fae", "zebra")
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    command = [sys.executable, "-m", "cose212_cli.lsp_check", "--output-format=github"]
    out = subprocess.run(command, capture_output=True).stdout.decode()
    assert out.startswith("::error file=과제\u30001/a%2C\xa0b%25.fae,line=1,")


@pytest.mark.parametrize(
    "link",
    ["[Fix](command:cose212.showLog)", "`[a](file:b)`", "`<command:a>`", "https://a.example"],
)
@pytest.mark.parametrize("content", ['"%s" = 1', 'ignore = ["%s"]', '["%s"]\n["%s"]'])
def test_a_message_about_the_configuration_holds_no_link(write, link, content):
    write("[a](b)/cose212.toml", content.replace("%s", link))
    with pytest.raises(ConfigError) as raised:
        find_config(Path("[a](b)"))
    message = str(raised.value)
    assert not re.search(r"\]\(|://", message)
    assert "<a " not in MarkdownIt().render(message)
