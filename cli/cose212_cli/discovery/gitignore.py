"""Which files git ignores, followed folder by folder."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from cose212_checker.project.ignore_patterns import IgnorePatterns, comparable, lines_of
from cose212_cli.discovery.git_repository import Repository


class IgnoreRules(NamedTuple):
    """Those that hold in one folder. Paths are absolute."""

    repository: Repository | None = None
    files: tuple[tuple[int, IgnorePatterns], ...] = ()
    """Each with the number of parts in the path of its folder."""
    is_in_ignored_folder: bool = False
    """No pattern brings anything back from there."""

    def ignores(self, path: Path, is_folder: bool) -> bool:
        if not self.matches(path, is_folder):
            return False
        return self.repository is None or not self.repository.tracks(path)

    def inside(self, folder: Path) -> IgnoreRules:
        """The rules of a folder in this one."""
        if os.path.lexists(folder / ".git"):  # a repository answers to its own rules only
            repository = Repository(folder)
            rules = IgnoreRules(repository)._with(folder, *repository.exclude_files())
        else:
            rules = self._replace(is_in_ignored_folder=self.matches(folder, True))
        own = folder / ".gitignore"
        return rules if os.path.islink(own) else rules._with(folder, own)  # noqa: PTH114

    def _with(self, folder: Path, *paths: Path) -> IgnoreRules:
        ignore_case = self.repository is not None and self.repository.ignores_case
        files = [
            (len(folder.parts), IgnorePatterns(lines, ignore_case=ignore_case))
            for lines in map(_read_lines, paths)
            if lines
        ]
        return self._replace(files=(*self.files, *files))

    def matches(self, path: Path, is_folder: bool) -> bool:
        """The nearest file with an opinion decides."""
        if self.is_in_ignored_folder:
            return True
        for depth, patterns in reversed(self.files):
            if (verdict := patterns.verdict(path.parts[depth:], is_folder)) is not None:
                return verdict
        return False


def rules_of_named(root: Path) -> IgnoreRules:
    """From the top of the repository or, outside one, from the current folder."""
    lineage = [root, *root.parents]
    tops = [folder for folder in lineage if os.path.lexists(folder / ".git")]
    if not tops:
        current = comparable(os.path.normcase(Path.cwd()))
        tops = [folder for folder in lineage if comparable(os.path.normcase(folder)) == current]
    rules = IgnoreRules()
    for folder in lineage[lineage.index(tops[0]) if tops else 0 :: -1]:
        if rules.matches(folder, True):  # the user asked for it, so those rules are set aside
            rules = IgnoreRules(rules.repository)
        rules = rules.inside(folder)
    return rules


def _read_lines(path: Path) -> list[bytes]:
    try:
        return lines_of(path.read_bytes()) if path.is_file() else []
    except OSError:
        return []
