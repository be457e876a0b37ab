import io
import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest

from cose212_cli import lsp_check, main


class Result(NamedTuple):
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Moves into an empty folder, and gives a function that writes a file there."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def link(write):
    def link(name, target):
        with suppress(OSError):
            Path(name).symlink_to(target, target_is_directory=Path(target).is_dir())
        if not Path(name).is_symlink():
            pytest.skip("Windows lets few users make links")

    return link


@pytest.fixture
def in_process(write, capsysbinary, monkeypatch):
    for name in ("NO_COLOR", "FORCE_COLOR", "PRE_COMMIT"):
        monkeypatch.delenv(name, raising=False)

    def wrap(entry_point):
        def run(*words, stdin=b""):
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
            try:
                status = entry_point([str(word) for word in words])
            except SystemExit as exit:
                status = exit.code
            out, err = capsysbinary.readouterr()
            return Result(status, out, err.decode())

        return run

    return wrap


@pytest.fixture
def lint(in_process):
    return in_process(lsp_check.main)


@pytest.fixture
def cose212(in_process):
    return in_process(main.main)


@pytest.fixture
def findings(lint):
    return lambda *words, **more: json.loads(lint("--output-format=json", *words, **more).out)


@pytest.fixture
def codes(findings):
    return lambda *words, **more: [finding["code"] for finding in findings(*words, **more)]
