"""`cose212.toml`, the walk through folders, and comments that silence a code."""

from pathlib import Path

import pytest

from cose212_checker import check
from cose212_checker.project.config import find_config
from cose212_checker.suppression import silencing_fix
from cose212_parser import parse
from cose212_parser.problems import apply_edits


@pytest.fixture
def checked(findings, write):
    """Writes a faulty program at each of some names, and gives those that are reported."""

    def checked(names, *words):
        for name in names.split():
            write(name, "zebra")
        return " ".join(Path(finding["path"]).as_posix() for finding in findings(*words))

    return checked


def test_the_order_is_fixed_and_each_file_comes_once(checked):
    assert checked("b/z.fae b/a/y.mfs c.lfae a.rfae x.txt") == "a.rfae c.lfae b/z.fae b/a/y.mfs"
    assert checked("", "c.lfae", "b/a", "b", "c.lfae") == "c.lfae b/a/y.mfs b/z.fae"


def test_what_tools_leave_behind_is_passed_over(checked, write, link):
    write("env/pyvenv.cfg", "")
    link("loop", ".")
    assert checked(".git/a.fae node_modules/a.fae env/a.fae ._a.fae .a/b.fae") == ".a/b.fae"


def test_wildcards_work_without_a_shell(checked):
    assert checked("[1]/b.fae [1]/a.fae [1]/c.mfs", "[1]/*.fae") == "[1]/a.fae [1]/b.fae"


def test_gitignore(checked, write):
    write(".gitignore", "\ufeffout/\r\n!\r\n*.lfae\r\n/top.fae\r\n!out/back.fae\r\n")
    write("sub/.gitignore", "!keep.lfae\n")
    names = "top.fae out/back.fae sub/top.fae sub/a.lfae sub/keep.lfae sub/out/a.fae"
    assert checked(names) == "sub/keep.lfae sub/top.fae"
    assert checked("", "sub") == "sub/keep.lfae sub/top.fae"
    assert checked("", "top.fae", "out") == "top.fae out/back.fae"


def test_gitignore_holds_from_the_top_of_the_repository(checked, write, monkeypatch):
    write(".gitignore", "*.fae\n")
    write("repo/.git/info/exclude", "b.fae\n")
    write("repo/.gitignore", "sub/c.fae\n")
    assert checked("repo/sub/a.fae repo/sub/b.fae repo/sub/c.fae") == "repo/sub/a.fae"
    monkeypatch.chdir("repo/sub")
    assert checked("") == "a.fae"


def test_exclude_yields_to_a_named_path_except_under_pre_commit(checked, write, monkeypatch):
    write("cose212.toml", 'exclude = ["./drafts/", "*.lfae", "!drafts/a.fae"]')
    assert checked("a.fae b.lfae drafts/a.fae sub/drafts/a.fae") == "a.fae sub/drafts/a.fae"
    assert checked("", "b.lfae", "drafts") == "b.lfae drafts/a.fae"
    monkeypatch.setenv("PRE_COMMIT", "1")
    assert checked("", "a.fae", "b.lfae", "drafts/a.fae") == "a.fae"


def test_the_nearest_configuration_holds_alone(checked, write, monkeypatch):
    write("cose212.toml", 'ignore = ["free-identifier"]')
    write("strict/cose212.toml", "")
    assert checked("a.fae lax/deep/a.fae strict/deep/a.fae") == "strict/deep/a.fae"
    assert checked("", "strict/../a.fae", "strict/deep/a.fae") == "strict/deep/a.fae"
    monkeypatch.chdir("lax/deep")
    assert checked("") == ""
    assert checked("", "--select", "free-identifier") == "a.fae"


def test_scoping_is_a_default_that_a_header_overrides(codes, write):
    program = "val f = y => x + y;\nval x = 1;\nf(x)\n"
    write("cose212.toml", 'scoping = "dynamic"\nselect = ["free-identifier"]')
    write("a.fae", program)
    write("b.fae", "/* FAE (static scoping) */\n" + program)
    assert (codes("a.fae"), codes("b.fae")) == ([], ["free-identifier"])
    assert codes("-", "-l", "fae", stdin=program.encode()) == []


def test_call_limit(codes, write):
    write("a.rfae", "def f(n) = if (n == 0) 0 else f(n - 1);\nf(5000)")
    assert codes() == []
    write("cose212.toml", "call-limit = 1_000".encode("utf-16"))
    assert codes() == ["evaluation-limit"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("call_limit = 5", "unknown key `call_limit`. Did you mean `call-limit`?"),
        ("[lint]", "The keys are select, ignore, exclude, scoping, passing, call-limit."),
        ('ignore = ["unused"]', "unknown code `unused`"),
        ('select = "all"', "`select` must be a list of strings"),
        ("exclude = [1]", "`exclude` must be a list of strings"),
        ('exclude = ["!"]', "not a valid pattern"),
        ("scoping = []", "`scoping` must be"),
        ("call-limit = true", "`call-limit` must be"),
        ("call-limit = 0", "`call-limit` must be"),
        ("\nscoping = dynamic", "line 2"),
        (b"\0\0", "binary"),
    ],
)
def test_a_bad_configuration_names_itself_and_the_cause(lint, write, content, cause):
    path = write("cose212.toml", content)
    result = lint()
    assert result.status == 2
    assert f"{path}: " in result.err
    assert cause in result.err


def test_a_configuration_is_never_stale(write):
    for limit in (1, 2):
        path = write("cose212.toml", f"call-limit = {limit}")
        assert find_config(Path("unsaved/a.fae")).options.call_limit == limit
    path.unlink()
    assert find_config(Path("unsaved/a.fae")).path is None


@pytest.mark.parametrize(
    ("source", "left"),
    [
        ("aa + // cose212: ignore[free-identifier]\nbb", ["bb"]),
        ("aa +\n// cose212: ignore[free-identifier] why\n\n// more\nbb +\ncc", ["aa", "cc"]),
        ("(* cose212: ignore[unused-binding, free-identifier] *) aa +\nbb", ["bb"]),
        ("aa // cose212: ignore[unused-binding]", ["aa"]),
        ("aa // cose212: ignore", ["aa"]),
        ("aa\n// cose212: ignore[free-identifier]", ["aa"]),
    ],
)
def test_a_comment_silences_a_code_for_one_line(source, left):
    assert [source[each.start : each.end] for each in check(source, "minifsharp")] == left


def test_a_misspelt_code_in_a_comment_is_pointed_out(lint, write):
    write("a.fae", "zebra // cose212: ignore[free-identifer]")
    assert "Did you mean `free-identifier`?" in lint("--output-format", "concise").out


@pytest.mark.parametrize(
    ("source", "silenced"),
    [
        ("val a = 1;\r\n2", "val a = 1; // cose212: ignore[unused-binding]\r\n2"),
        ("val a = 1; 2 // => 2", "val a = 1; 2 /* cose212: ignore[unused-binding] */ // => 2"),
        ("val a = 1; /* b\n*/ 2", "val a = 1; /* cose212: ignore[unused-binding] */ /* b\n*/ 2"),
        (
            "val a = 1; 2 // cose212: ignore[course-parser] why",
            "val a = 1; 2 // cose212: ignore[course-parser, unused-binding] why",
        ),
    ],
)
def test_the_silencing_fix(source, silenced):
    [finding] = check(source, "fae")
    assert apply_edits(source, silencing_fix(parse(source, "fae"), finding).edits) == silenced
    assert check(silenced, "fae") == []


def test_silence_is_not_offered_for_a_syntax_error():
    assert silencing_fix(parse("1 + + 2", "ae"), check("1 + + 2", "ae")[0]) is None
