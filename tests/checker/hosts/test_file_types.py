from dataclasses import replace
from pathlib import Path

import pytest

from cose212_checker.document import FileType
from cose212_checker.project.file_types import file_type_of
from cose212_parser.languages import FAE, LANGUAGES
from support import ROOT

SPEC = "src/test/scala/kuplrg/Spec.scala"


def make_project(root, *names):
    package = root / "src/main/scala/kuplrg"
    package.mkdir(parents=True)
    for name in ("Implementation", *names):
        (package / f"{name}.scala").touch()


@pytest.mark.parametrize(
    ("names", "language"),
    [
        (["AE"], "ae"),
        (["LFAE", "Template"], "lfae"),
        (["MiniFSharp"], "minifsharp"),
        (["BFAE"], "bfae"),
        (["BMFAE"], None),
        (["AE", "FAE"], None),
        ([], None),
    ],
)
def test_an_assignment_tells_its_language(tmp_path, names, language):
    root = tmp_path / "src" / "과제 1"
    make_project(root, *names)
    for name in (SPEC, "src/main/scala/kuplrg/Implementation.scala"):
        assert file_type_of(root / name, "// RFAE\n") == (language and FileType("scala", language))


def test_a_relative_path_finds_its_assignment(tmp_path, monkeypatch):
    make_project(tmp_path, "RFAE")
    monkeypatch.chdir(tmp_path / "src/main/scala/kuplrg")
    assert file_type_of(Path("Implementation.scala"), "") == FileType("scala", "rfae")


def test_other_scala_files_are_left_alone_unless_a_language_is_given(tmp_path):
    make_project(tmp_path, "FAE")
    for path in (tmp_path / "project/Build.scala", tmp_path / "other" / SPEC, Path("\0/A.scala")):
        assert file_type_of(path, "/* FAE */") is None
        assert file_type_of(path, "", language="ae") == FileType("scala", "ae")
    assert file_type_of(None, "", editor_id="scala") is None


@pytest.mark.parametrize(
    ("name", "text", "given", "expected"),
    [
        ("README.MD", "/* FAE */", {}, FileType("markdown")),
        ("a.markdown", "", {"language": "fae"}, FileType("markdown")),
        (None, "", {"editor_id": "markdown"}, FileType("markdown")),
        ("a.md", "", {"editor_id": "fae"}, FileType("program", "fae")),
        ("a.fae", "/* RFAE */", {"language": "ae"}, FileType("program", "ae")),
        ("a.fae", "/* RFAE */", {"editor_id": "ae"}, FileType("program", "rfae")),
        ("a.MFS", "", {"editor_id": "plaintext"}, FileType("program", "minifsharp")),
        ("a.txt", "", {}, None),
    ],
)
def test_the_order_of_choice(name, text, given, expected):
    assert file_type_of(name and Path(name), text, **given) == expected


@pytest.mark.parametrize("name", [f"scala/{SPEC}", "markdown/lecture.md"])
def test_the_examples_hold_programs_and_no_problem(checked, name):
    path = ROOT / "examples" / name
    text = path.read_text(encoding="utf-8")
    result = checked(text, *file_type_of(path, text))
    assert len(result.programs) >= 4
    assert result.problems == []


def test_a_language_without_an_assignment_is_told_by_no_scala_file(tmp_path, monkeypatch):
    monkeypatch.setitem(LANGUAGES, "face", replace(FAE, name="FACE", helpers=()))
    make_project(tmp_path, "FACE")
    assert file_type_of(tmp_path / SPEC, "") is None


def test_the_picture_of_an_account_is_no_program(monkeypatch):
    monkeypatch.setitem(LANGUAGES, "face", replace(FAE, name="FACE", helpers=()))
    assert file_type_of(Path("home/.face"), "") is None
    assert file_type_of(Path("home/a.face"), "") == FileType("program", "face")
