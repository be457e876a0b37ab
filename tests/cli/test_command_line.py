"""`cose212` itself, and how its commands get their programs."""

import re

import pytest

from cose212_cli.command_line.argument_parser import Parser
from cose212_cli.command_line.program_argument import add_input_arguments, read_source
from cose212_parser import __version__
from cose212_parser.languages import LANGUAGES
from support import ROOT

COMMANDS = [path.stem for path in (ROOT / "cli/cose212_cli/commands").glob("[a-z]*.py")]


def test_version(cose212, lint):
    assert cose212("--version").out.split() == ["cose212", __version__]
    assert lint("--version").out.split() == ["lsp-check", __version__]


def test_help_names_every_language(cose212, lint):
    for text in (cose212("--help").out, lint("--help").out):
        assert {each.name for each in LANGUAGES.values()} <= set(re.findall(r"[\w-]+", text))


@pytest.mark.parametrize("name", sorted(COMMANDS))
def test_each_command_is_listed_and_has_help(cose212, name):
    assert f"\n  {name} " in cose212("--help").out
    result = cose212(name, "--help")
    assert result.status == 0
    assert result.out.startswith(f"usage: cose212 {name}")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "name a command"),
        (["walk"], "'walk'"),
        (["run"], "give a file"),
        (["run", "a.fae", "-e", "1"], "not both"),
        (["run", "-e", "1"], "cannot tell the language"),
        (["run", "."], "this is a folder"),
        (["run", "missing.fae"], "missing.fae: This file cannot be read"),
        (["run", "-l", "lfae", "--scoping", "dynamic", "-e", "1"], "dynamic scoping is for FAE"),
    ],
)
def test_misuse_has_status_2_and_a_cause(cose212, words, cause):
    result = cose212(*words)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_a_program_may_start_with_a_minus(cose212):
    assert cose212("run", "-l", "rfae", "-e", "-7/2").out == "-3\n"


@pytest.mark.parametrize(
    ("words", "language", "scoping"),
    [
        (["a.fae"], "fae", "dynamic"),
        (["a.fae", "-l", "lfae"], "lfae", "static"),
        (["a.fae", "--scoping", "static"], "fae", "static"),
        (["-e", "/* RFAE (static scoping) */ 1"], "rfae", "static"),
        (["-e", "/* RFAE (static scoping) */ 1", "--scoping", "dynamic"], "rfae", "dynamic"),
    ],
)
def test_the_choice_of_language_and_scoping(write, words, language, scoping):
    write("cose212.toml", 'scoping = "dynamic"')
    write("a.fae", "1")
    parser = Parser("test", "")
    add_input_arguments(parser, scoping=True)
    source = read_source(parser.read(words))
    assert (source.language.id, source.scoping) == (language, scoping)
