"""Folder checks pass over just what git ignores. Git itself gives the answers."""

import json
import os
import random
import shutil
import subprocess
import unicodedata
from pathlib import Path

import pytest

from cose212_checker.project.ignore_patterns import IgnorePatterns
from cose212_cli.discovery.folder_walk import find_files

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

NAMES = ["a.fae", "b1.fae", "A2.mfs", "a b.fae", "[a].fae", "!a.fae", "#a.fae", "-.fae", "과제.fae"]
FILES = [f"{folder}{name}" for folder in ("", "hw/", "hw/a/", "a/hw/", "과제/") for name in NAMES]
FOLDERS = ["hw", "a", "*", "**", "***", "h?", "[ah]*", "과제", "??????", "HW", ""]
ENDINGS = [
    *NAMES,
    *FOLDERS,
    *("*.fae", "*.[fm]*", "?.fae", "**.fae", "*a*e", "*[[:digit:]].*", "[[:upper:][:punct:]]*"),
    *("[!a]*", "[^a-b]*", "[]a]*", "[b-a]*", "[a-]*", "[[]a].fae", "[[:nope:]]*", "[[:a]*", "[a"),
    *(r"\[a\].fae", r"\!a.fae", r"\#a.fae", r"a\ b.fae", r"[\a-\c]*", "a.fae\\", "[a/]*", " a.fae"),
    *("*[[:space:]]*", "[--b]*", "[[:digit:]-]*", "[!]]*", "[과]*", "[a-a-c]*"),
]
KNOWN = [["*", "!*/", "!*.fae"], ["hw/**", "!hw/a.fae"], ["hw/", "!hw/a.fae"], ["/*", "!/hw"]]


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(home / "gitconfig"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home))
    return home


def git(*words, stdin=None):
    done = subprocess.run(["git", *words], input=stdin, capture_output=True, encoding="utf-8")
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def kept_by_git(names):
    ignored = git("check-ignore", "-z", "--stdin", stdin="\0".join(names))
    return set(names) - set(ignored.split("\0"))


def found(*paths):
    files, problems = find_files(paths, lambda name: name.endswith((".fae", ".mfs")))
    assert not problems
    return {Path(file.name).as_posix() for file in files}


def some_patterns(rng):
    def pattern():
        path = "/".join([*rng.choices(FOLDERS, k=rng.choice([0, 0, 1, 2])), rng.choice(ENDINGS)])
        return rng.choice(["", "", "", "!", "!", "/", "!/"]) + path + rng.choice([*[""] * 5, *"/ "])

    return [pattern() for _ in range(rng.randint(1, 6))]


@pytest.fixture
def repository(write):
    git("init", "--quiet")
    git("config", "core.ignoreCase", "false")

    def fill(sets):
        names = [f"{number}/{file}" for number in range(len(sets)) for file in FILES]
        for name in names:
            write(name, "")
        for number, patterns in enumerate(sets):
            write(f"{number}/.gitignore", "\n".join(patterns))
        return names

    return fill


@needs_git
def test_hundreds_of_pattern_sets_agree_with_git(repository, write):
    rng = random.Random(0)
    sets = KNOWN + [some_patterns(rng) for _ in range(400)]
    names = repository(sets)
    for number in range(len(KNOWN), len(sets), 3):
        write(f"{number}/hw/.gitignore", "\r\n".join(some_patterns(rng)))
    # `check-ignore` would take the name `[a].fae` for a pattern, and find it tracked as `a.fae`.
    tracked = [name for name in rng.sample(names, 400) if not name.endswith("/a.fae")]
    write("tracked", "\0".join(tracked))
    git("--literal-pathspecs", "add", "-f", "--pathspec-from-file=tracked", "--pathspec-file-nul")
    kept = kept_by_git(names)
    assert 0.3 < len(kept) / len(names) < 0.9
    assert {name: sets[int(name.split("/")[0])] for name in found() ^ kept} == {}


@needs_git
def test_exclude_agrees_with_git(repository, write):
    rng = random.Random(1)
    sets = KNOWN + [some_patterns(rng) for _ in range(150)]
    sets = [[each for each in patterns if each[-1:] not in "!\\"] for patterns in sets]
    kept = kept_by_git(repository(sets))
    for number, patterns in enumerate(sets):
        Path(f"{number}/.gitignore").unlink()
        write(f"{number}/cose212.toml", f"exclude = {json.dumps(patterns)}")
    assert {name: sets[int(name.split("/")[0])] for name in found() ^ kept} == {}


@needs_git
@pytest.mark.parametrize("ignore_case", ["true", "false"])
def test_the_settings_of_git_hold(repository, write, home, ignore_case):
    names = repository([["HW/a/", "!b1.fae"]])
    git("config", "core.ignoreCase", ignore_case)
    write(home / "git" / "ignore", "b1.fae\na.fae\n-.fae")
    write(".git/info/exclude", "!a.fae\n*.MFS")
    assert found() == kept_by_git(names)
    git("config", "--global", "core.excludesFile", str(write("mine", "과제/")))
    assert found() == kept_by_git(names)


@needs_git
def test_a_file_in_utf_16_means_nothing_to_git(repository, write):
    names = repository([[]])
    write(".gitignore", "a.fae\r\nhw/\r\n".encode("utf-16"))
    assert found() == kept_by_git(names) == set(names)


def test_patterns_hold_without_git(write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    for name in ("a.fae", "b.fae", "c.fae"):
        write(name, "")
    write(".git/info/exclude", "a.fae")
    write(".gitignore", "b.fae")
    assert found() == {"c.fae"}


@pytest.mark.parametrize(("on_disk", "typed"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_both_forms_of_a_korean_name_are_one(write, on_disk, typed):
    for name in ("초안/a.fae", "연습.fae", "과제1.fae"):
        write(unicodedata.normalize(on_disk, name), "")
    write(".gitignore", unicodedata.normalize(typed, "초안/"))
    write("cose212.toml", unicodedata.normalize(typed, 'exclude = ["연*"]'))
    expected = {unicodedata.normalize(on_disk, "과제1.fae")}
    assert found() == found(unicodedata.normalize(typed, "과제*.fae")) == expected


def test_many_stars_do_not_hang():
    patterns = IgnorePatterns([b"*a" * 30 + b"*b*", b"**/a*/" * 30 + b"b/*"])
    assert patterns.verdict(["a" * 200] * 60, False) is None
