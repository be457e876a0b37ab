"""From the paths on a command line to the files that they stand for."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from cose212_checker.project.config import CONFIG_NAME, Config, ConfigError, absolute, find_config
from cose212_cli.discovery.gitignore import rules_of_named
from cose212_cli.discovery.wildcards import expand_wildcards, identity
from cose212_cli.files.text_file import STDIN
from cose212_cli.terminal.console import CommandError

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


def find_files(
    paths: Sequence[str], is_wanted: Callable[[str], bool]
) -> tuple[list[FoundFile], list[str]]:
    """Each file once, in the same order every time, and what could not be looked at.

    In a folder, `is_wanted` chooses by a file's name, and `.gitignore` and `exclude` hold.
    A path that the user names is taken regardless. No path means the current folder.
    """
    if STDIN in paths and len(paths) > 1:
        raise CommandError("give either paths or - for standard input, not both.")
    found: dict[tuple[str, int], FoundFile] = {}
    problems: list[str] = []
    for name in expand_wildcards(paths) or ["."]:
        if name != STDIN and os.path.isdir(name):  # noqa: PTH112
            for file in _walk(Path(name), is_wanted, problems):
                found.setdefault(identity(file.name), file)
        elif name == STDIN or os.path.lexists(name):
            found[identity(name)] = FoundFile(name, config_for(Path(name)), True)
        else:
            problems.append(f"{name}: no such file or folder.")
    return list(found.values()), problems


def config_for(path: Path) -> Config:
    """For `-` and `-e` this is the configuration of the current folder."""
    try:
        return find_config(path)
    except ConfigError as error:
        raise CommandError(f"{error.path}: {error.reason}") from None
    except FileNotFoundError:
        raise CommandError("the current folder no longer exists.") from None


def _walk(root: Path, is_wanted: Callable[[str], bool], problems: list[str]) -> Iterator[FoundFile]:
    config = config_for(root)
    if config.excludes(root, is_folder=True):
        config = config._replace(exclude=None)
    pending = [(root, config, rules_of_named(absolute(root)))]
    while pending:
        folder, config, rules = pending.pop()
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
        subfolders = []
        for name, entry in sorted(entries.items()):
            is_folder = entry.is_dir(follow_symlinks=False)
            if is_folder and name in _TOOL_FOLDERS:
                continue
            if not is_folder and not (is_wanted(name) and _is_document(entry)):
                continue
            path = place / name
            if rules.ignores(path, is_folder) or config.excludes(path, is_folder=is_folder):
                continue
            if is_folder:
                subfolders.append((folder / name, config, rules.inside(path)))
            else:
                yield FoundFile(str(folder / name), config, False)
        pending += reversed(subfolders)


def _is_document(entry: os.DirEntry[str]) -> bool:
    """Not a pipe or a device, which could block. A broken link counts, so that it is reported."""
    if entry.name.startswith(_COMPANION_PREFIXES):
        return False
    return os.path.isfile(entry) or not os.path.exists(entry)  # noqa: PTH110, PTH113
