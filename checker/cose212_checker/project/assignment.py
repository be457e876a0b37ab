"""The other Scala files of an assignment, whose strings and tests bear on the one at hand."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path

from cose212_checker.hosts.scala import Project
from cose212_checker.project.config import absolute
from cose212_checker.project.decoding import decode
from cose212_parser.limits import MAX_FILE_BYTES

PACKAGE = "main/scala/kuplrg"

# An assignment has about ten.
_MOST_FILES = 200


def source_folder(path: Path) -> Path | None:
    """The `src/` of the assignment that a file belongs to."""
    with suppress(OSError, ValueError):  # an editor can name a path that the system refuses
        for folder in absolute(path).parents:
            if folder.name == "src" and (folder / PACKAGE).is_dir():
                return folder
    return None


def read_project(path: Path, unsaved: Mapping[Path, str] | None = None) -> Project:
    """The texts in `unsaved` win over those on disk. A file that cannot be read is left out."""
    folder = source_folder(path)
    if folder is None:
        return Project()
    own = absolute(path)
    opened = {absolute(each): text for each, text in (unsaved or {}).items()}
    paths = {each for each in opened if each.suffix == ".scala" and each.is_relative_to(folder)}
    with suppress(OSError):
        paths.update(islice(folder.rglob("*.scala"), _MOST_FILES))
    others = []
    room = MAX_FILE_BYTES
    for other in sorted(paths - {own}):
        text = opened[other] if other in opened else _read(other, room)
        if text and len(text) <= room:
            others.append((other.relative_to(folder).as_posix(), text))
            room -= len(text)
    return Project(own.relative_to(folder).as_posix(), tuple(others))


def _read(path: Path, most_bytes: int) -> str | None:
    with suppress(OSError, ValueError):
        if path.is_file() and path.stat().st_size <= most_bytes:
            return decode(path.read_bytes())[0]
    return None
