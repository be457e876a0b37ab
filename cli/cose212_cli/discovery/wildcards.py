"""Doing for `*.fae` what the shells of Windows leave to each program."""

import os
import unicodedata
from collections.abc import Iterable
from glob import glob


def expand_wildcards(names: Iterable[str]) -> list[str]:
    """A pattern that matches nothing stays as it is."""
    return [match for name in names for match in (is_pattern(name) and _matches(name)) or [name]]


def is_pattern(name: str) -> bool:
    return ("*" in name or "?" in name) and not os.path.lexists(name)


def identity(name: str) -> tuple[str, int]:
    """The same for each spelling of one path. macOS takes a Korean name in two forms, which
    elsewhere are two files."""
    path = os.path.realpath(name)
    try:
        inode = os.lstat(path).st_ino
    except OSError:
        inode = 0
    return unicodedata.normalize("NFC", os.path.normcase(path)), inode


def _matches(pattern: str) -> list[str]:
    pattern = pattern.replace("[", "[[]")
    forms = [pattern, unicodedata.normalize("NFC", pattern), unicodedata.normalize("NFD", pattern)]
    found: dict[tuple[str, int], str] = {}
    for form in dict.fromkeys(forms):
        for name in sorted(glob(form, recursive=True)):  # noqa: PTH207
            found.setdefault(identity(name), name)
    return sorted(found.values())
