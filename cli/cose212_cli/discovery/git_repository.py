"""What only git can tell of a repository. Without git, or if it refuses, the defaults hold."""

import os
import sys
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from cose212_checker.project.ignore_patterns import comparable

# A hook sets these for its own repository, and we may be asking about another.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE")


class Repository:
    def __init__(self, top: Path) -> None:
        self.top = top
        self.ignores_case = self._ask("config", "--type=bool", "core.ignoreCase") == "true"

    def exclude_files(self) -> list[Path]:
        """The user's patterns, then the repository's own."""
        settings = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")  # noqa: PTH111
        users = self._ask("config", "--type=path", "core.excludesFile") or f"{settings}/git/ignore"
        own = self._ask("rev-parse", "--git-path", "info/exclude") or ".git/info/exclude"
        return [self.top / users, self.top / own]

    def tracks(self, path: Path) -> bool:
        """Whether it is a tracked file, or a folder that holds one."""
        return self._key(path.parts[len(self.top.parts) :]) in self._tracked

    @cached_property
    def _tracked(self) -> set[bytes]:
        paths = (name.split("/") for name in self._ask("ls-files", "-z").split("\0"))
        return {self._key(parts[: depth + 1]) for parts in paths for depth in range(len(parts))}

    def _key(self, parts: Sequence[str]) -> bytes:
        key = comparable("/".join(parts))
        return key.lower() if self.ignores_case else key

    def _ask(self, *words: str) -> str:
        import subprocess  # slow to load, and only a folder in a repository needs it

        if (git := _find_git()) is None:
            return ""
        variables = {name: text for name, text in os.environ.items() if name not in _HOOK_VARIABLES}
        try:
            answer = subprocess.run(
                # A monitor is a program that the repository names, and it may be a stranger's.
                [git, "-c", "core.fsmonitor=", *words],
                cwd=self.top,
                env=variables | {"GIT_CEILING_DIRECTORIES": str(self.top.parent)},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=True,
            )
        except (OSError, subprocess.CalledProcessError):
            return ""
        return answer.stdout.decode(errors="surrogateescape").removesuffix("\n")


def _find_git() -> Path | None:
    """Left to itself, Windows would look in the folder that is being checked first."""
    name = "git.exe" if sys.platform == "win32" else "git"
    candidates = (Path(folder, name) for folder in os.get_exec_path())
    return next((git for git in candidates if git.is_absolute() and os.access(git, os.X_OK)), None)
