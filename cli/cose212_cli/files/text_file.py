"""Reading a file in whatever encoding it has, and writing it back in the same."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from cose212_checker.project.decoding import Encoding, decode
from cose212_cli.files.unified_diff import label_of, patch
from cose212_cli.terminal.console import CommandError, write_content
from cose212_cli.terminal.interrupts import postponed
from cose212_parser.limits import MAX_FILE_BYTES

STDIN = "-"


class TextFile(NamedTuple):
    name: str
    """Its path as the user gave it, or `-`."""
    text: str
    """Without a byte-order mark, with its own line ends."""
    encoding: Encoding


class UnreadableFile(CommandError):
    def __init__(self, name: str, reason: str, content: bytes = b"") -> None:
        super().__init__(f"{name}: {reason}")
        self.reason = reason
        self.content = content
        """As much as was read."""


def read_file(name: str) -> TextFile:
    """Read a path, or standard input for `-`."""
    try:
        content = _read_bytes(name)
    except OSError as error:
        reason = f"This file cannot be read: {error.strerror or error}."
        raise UnreadableFile(name, reason) from None
    if len(content) > MAX_FILE_BYTES:
        reason = f"This file is larger than the limit of {MAX_FILE_BYTES >> 20} MB."
        raise UnreadableFile(name, reason, content)
    try:
        return TextFile(name, *decode(content))
    except ValueError as error:
        raise UnreadableFile(name, str(error), content) from None


def _read_bytes(name: str) -> bytes:
    """At most one byte more than the limit: a device or a pipe may never end."""
    if name != STDIN:
        with Path(name).open("rb") as stream:
            return stream.read(MAX_FILE_BYTES + 1)
    if sys.stdin is None:
        raise OSError("standard input is closed")
    return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)


def encode_like(file: TextFile, text: str) -> bytes:
    try:
        return file.encoding.encode(text)
    except UnicodeEncodeError as error:
        raise CommandError(
            f"{file.name}: left as it was, because {file.encoding.codec.upper()} cannot hold "
            f"`{text[error.start]}`. Save it as UTF-8."
        ) from None


def rewrite_file(file: TextFile, text: str) -> None:
    """Replace a file's text, all at once or not at all. A link stays a link."""
    content = encode_like(file, text)
    try:
        path = Path(file.name).resolve()
        if not path.is_file():
            raise OSError("it is not a regular file")
        if not os.access(path, os.W_OK):
            raise OSError("it is read-only")
        if decode(path.read_bytes())[0] != file.text:
            raise OSError("something else changed it meanwhile")
        with postponed():
            _replace(path, content)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise CommandError(f"{file.name}: cannot be written: {reason}.") from None


def _replace(path: Path, content: bytes) -> None:
    import tempfile  # slow to load, for the three compression modules behind it

    old = path.stat()
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".cose212-", suffix=".tmp")
    draft = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(descriptor)
        if sys.platform != "win32":
            with suppress(OSError):  # only root may give a file away
                os.chown(draft, old.st_uid, old.st_gid)
        draft.chmod(stat.S_IMODE(old.st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def print_like(file: TextFile, text: str) -> None:
    write_content(text, lambda text: encode_like(file, text))


def print_diff(file: TextFile, text: str) -> None:
    """A patch from the file to a new text."""

    def encode(diff: str) -> bytes:
        if file.encoding.codec != "cp949":
            return diff.encode()  # `patch` and git cannot work on UTF-16 in any case
        # The lines must be the file's own bytes, and the name is UTF-8 all the same.
        *header, hunks = diff.split("\n", 2)
        return "".join(f"{line}\n" for line in header).encode() + encode_like(file, hunks)

    has_mark = file.encoding.codec == "utf-8" and file.encoding.mark and not sys.stdout.isatty()
    mark = "\ufeff" if has_mark else ""
    write_content(patch(label_of(file.name), mark + file.text, mark + text), encode)
