"""What PowerShell and cmd.exe leave to a command: expanding wildcards, and saving UTF-8."""

from pathlib import Path

import pytest


@pytest.mark.parametrize("command", ["run", "format", "derive", "desugar", "step", "scopes"])
def test_every_command_expands_wildcards(cose212, write, command):
    write("과제/sum.ae", "1 + 2\n")
    result = cose212(command, "과제/*.ae")
    assert result.status == 0
    assert result == cose212(command, "과제/sum.ae")


def test_a_command_on_one_program_needs_one_match(cose212, write):
    write("a.ae", "1")
    write("b.ae", "2")
    several, none = cose212("derive", "?.ae"), cose212("derive", "*.fae")
    assert (several.status, none.status) == (2, 2)
    assert "?.ae matches 2 files, such as a.ae and b.ae" in several.err
    assert "*.fae: no file matches" in none.err


@pytest.mark.parametrize(
    ("name", "form"),
    [("나무.txt", "text"), ("a.HTML", "html"), ("a.tex", "latex"), ("a.json", "json")],
)
def test_derive_saves_what_it_would_print(cose212, write, name, form):
    write("a.fae", "(x => x)(1)")
    assert cose212("derive", "a.fae", "--output", name) == (0, b"", "")
    printed = cose212("derive", "a.fae", "--output-format", form).out
    assert Path(name).read_text(encoding="utf-8") == printed.replace("\r\n", "\n")
    cose212("derive", "a.fae", "--output", name, "--output-format", "latex")
    assert "prooftree" in Path(name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("output", "cause"),
    [("a.txt", "names a program"), ("b.fae", "names a program"), ("no/a.tex", "cannot be written")],
)
def test_derive_damages_no_program(cose212, write, output, cause):
    programs = [write("a.txt", "1"), write("b.fae", "1")]
    result = cose212("derive", "-l", "fae", "a.txt", "--output", output)
    assert result.status == 2
    assert cause in result.err
    assert [program.read_text() for program in programs] == ["1", "1"]
