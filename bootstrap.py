"""Install this clone into `.venv`, then check the examples or run the tests.

It is the same in every shell, and an old Python such as Apple's 3.9 can run it: it looks for a
newer one. So this file keeps to what Python 3.8 has.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

CLONE = Path(__file__).absolute().parent
VENV = CLONE / ".venv"
SCRIPTS = VENV / ("Scripts" if sys.platform == "win32" else "bin")

# An installer does not always put its Python on the PATH, or before Apple's.
USUAL_FOLDERS = (
    "/opt/homebrew/bin",
    "/usr/local/bin",
    "/Library/Frameworks/Python.framework/Versions/Current/bin",
    "~/.local/bin",
)
NO_PYTHON = """\
cose212-lsp needs Python 3.11 or later. This is Python {}.{}, and no newer one was found.
Install one from https://www.python.org/downloads/ (or with `brew install python`), and
run this command again."""


def main() -> int:
    parser = argparse.ArgumentParser(description="Install into .venv, and check the examples.")
    parser.add_argument("task", nargs="?", choices=["test"], help="run the tests instead")
    is_test = parser.parse_args().task == "test"
    if not succeeds(
        SCRIPTS / "python", "-c", "import pip, sys; assert sys.version_info >= (3, 11)"
    ):
        step("create .venv", *find_python(), "-m", "venv", "--clear", VENV)
    # An editable install notes the clone's path in UTF-8. Python 3.11 reads that note in the
    # system's code page, and no longer starts if the path is Korean.
    editable = ["--editable"] if str(CLONE).isascii() else []
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", *editable]
    step("install into .venv", SCRIPTS / "python", *install, ".[test]" if is_test else ".")
    if is_test:
        os.environ["PYTHONUTF8"] = "1"  # or pytest's workers misread a Korean path too
        return run(SCRIPTS / "python", "-m", "pytest", "-n", "auto")
    return run(SCRIPTS / "lsp-check", "examples/programs")


def find_python() -> list[str]:
    for command in candidates():
        if succeeds(*command, "-c", "import sys; assert sys.version_info >= (3, 11)"):
            return command
    sys.exit(NO_PYTHON.format(*sys.version_info))


def candidates() -> Iterator[list[str]]:
    yield [sys.executable]
    if sys.platform == "win32":
        yield from (["py", "-3"], ["python"])
        return
    for folder in (*os.get_exec_path(), *USUAL_FOLDERS):
        for pattern in ("python3", "python3.[1-9][0-9]"):
            yield from ([str(path)] for path in sorted(Path(folder).expanduser().glob(pattern)))


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def step(purpose: str, *command: str | Path) -> None:
    if run(*command) != 0:
        sys.exit(f"Could not {purpose}. The cause is above.")


def run(*command: str | Path) -> int:
    return subprocess.run(command, cwd=CLONE).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
