"""From the paths on a command line to the files that they stand for."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cose212_checker.config import CONFIG_NAME, Config, absolute
from cose212_checker.decoding import decode_what_is_readable
from cose212_cli.console import CommandError
from cose212_cli.files import STDIN
from cose212_cli.inputs import config_for, expand_wildcards

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_TOOL_FOLDERS = frozenset(
    {".git", ".hg", ".svn", ".bloop", ".metals", ".scala-build", ".venv", "node_modules"}
)
# What macOS and Emacs leave beside `a.fae`: `._a.fae` and `.#a.fae`.
_COMPANION_PREFIXES = ("._", ".#")


class FoundFile(NamedTuple):
    name: str
    config: Config
    is_named: bool
    """Whether it stood on the command line itself, rather than in a folder that did."""


class _IgnoreFile(NamedTuple):
    folder: Path
    patterns: GitIgnoreSpec


def find_files(
    paths: Sequence[str], is_wanted: Callable[[str], bool]
) -> tuple[list[FoundFile], list[str]]:
    """Each file once, in the same order every time, and what could not be looked at.

    In a folder, `is_wanted` chooses by a file's name, and `.gitignore` and `exclude` hold.
    A path that the user names is taken regardless. No path means the current folder.
    """
    if STDIN in paths and len(paths) > 1:
        raise CommandError("give either paths or - for standard input, not both.")
    found: dict[str, FoundFile] = {}
    problems: list[str] = []
    for name in expand_wildcards(paths) or ["."]:
        if name != STDIN and os.path.isdir(name):  # noqa: PTH112
            for file in _walk(Path(name), is_wanted, problems):
                found.setdefault(os.path.realpath(file.name), file)
        elif name == STDIN or os.path.lexists(name):
            found[os.path.realpath(name)] = FoundFile(name, config_for(Path(name)), True)
        else:
            problems.append(f"{name}: no such file or folder.")
    return list(found.values()), problems


def _walk(root: Path, is_wanted: Callable[[str], bool], problems: list[str]) -> Iterator[FoundFile]:
    config = config_for(root)
    if config.excludes(root, is_folder=True):
        config = config._replace(matches_exclude=None)
    pending = [(root, config, _ignore_files_above(absolute(root)))]
    while pending:
        folder, config, ignore_files = pending.pop()
        try:
            with os.scandir(folder) as listing:
                entries = {entry.name: entry for entry in listing}
        except OSError as error:
            problems.append(f"{folder}: this folder cannot be read: {error.strerror}.")
            continue
        if folder != root and "pyvenv.cfg" in entries:
            continue
        if folder != root and CONFIG_NAME in entries:
            config = config_for(folder)
        place = absolute(folder)
        if ".git" in entries:
            ignore_files = []  # a repository answers to its own rules only
        if ".git" in entries or ".gitignore" in entries:
            ignore_files = ignore_files + _ignore_files_in(place)
        subfolders = []
        for name, entry in sorted(entries.items()):
            is_folder = entry.is_dir(follow_symlinks=False)
            if is_folder and name in _TOOL_FOLDERS:
                continue
            if not is_folder and not (is_wanted(name) and _is_document(entry)):
                continue
            path = place / name
            if _is_ignored(path, is_folder, ignore_files):
                continue
            if config.excludes(path, is_folder=is_folder):
                continue
            if is_folder:
                subfolders.append((folder / name, config, ignore_files))
            else:
                yield FoundFile(str(folder / name), config, False)
        pending += reversed(subfolders)


def _is_document(entry: os.DirEntry[str]) -> bool:
    """Not a pipe or a device, which could block. A broken link counts, so that it is reported."""
    if entry.name.startswith(_COMPANION_PREFIXES):
        return False
    return os.path.isfile(entry) or not os.path.exists(entry)  # noqa: PTH110, PTH113


def _ignore_files_above(root: Path) -> list[_IgnoreFile]:
    """Those up to the top of the repository or, outside one, up to the current folder."""
    lineage = [root, *root.parents]
    tops = [folder for folder in lineage if os.path.lexists(folder / ".git")]
    top = tops[0] if tops else Path.cwd()
    ignore_files: list[_IgnoreFile] = []
    if top in lineage:
        for index in range(lineage.index(top), 0, -1):
            ignore_files += _ignore_files_in(lineage[index])
            if _is_ignored(lineage[index - 1], True, ignore_files):
                ignore_files = []  # the user asked for this folder all the same
    return ignore_files


def _ignore_files_in(folder: Path) -> list[_IgnoreFile]:
    ignore_files = []
    for path in (folder / ".git" / "info" / "exclude", folder / ".gitignore"):
        with suppress(OSError):
            if path.is_file() and (patterns := _read_patterns(path)):
                ignore_files.append(_IgnoreFile(folder, patterns))
    return ignore_files


def _read_patterns(path: Path) -> GitIgnoreSpec | None:
    lines = decode_what_is_readable(path.read_bytes()).splitlines()
    lines = [line for line in lines if line and not line.startswith("#")]
    if not lines:
        return None
    from pathspec import GitIgnoreSpec

    patterns = GitIgnoreSpec.from_lines([])
    for line in lines:
        with suppress(ValueError, re.error):  # git passes over a malformed line too
            patterns += GitIgnoreSpec.from_lines([line])
    return patterns


def _is_ignored(path: Path, is_folder: bool, ignore_files: Sequence[_IgnoreFile]) -> bool:
    """The nearest file with an opinion decides."""
    for folder, patterns in reversed(ignore_files):
        relative = "/".join(path.parts[len(folder.parts) :]) + ("/" if is_folder else "")
        if (verdict := patterns.check_file(relative).include) is not None:
            return verdict
    return False
