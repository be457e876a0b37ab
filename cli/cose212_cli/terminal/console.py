"""What every command needs from its terminal: clean exits, colour, and safe text."""

import errno
import io
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TextIO, TypeVar

from cose212_cli.terminal.interrupts import INTERRUPTED
from cose212_interpreter.cpython.stack import in_a_large_stack_chunk
from cose212_interpreter.limits.memory_cap import watching_the_cap

FINE = 0
FOUND_ERRORS = 1
COULD_NOT = 2

_Result = TypeVar("_Result")
_COLOURS = {
    "error": "1;31",
    "warning": "1;33",
    "hint": "1;36",
    "frame": "1;34",
    "good": "32",
    "bad": "31",
    "strong": "1",
}


class CommandError(Exception):
    """The command cannot do what was asked. The user sees its text, and the status is 2."""


def run_command(name: str, command: Callable[[], int]) -> int:
    """Give a command's exit status, with a message in place of each foreseeable traceback."""
    _prepare_streams()
    try:
        try:
            return in_a_large_stack_chunk(command)
        finally:
            sys.stdout.flush()
    except CommandError as error:
        complain(name, str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        discard_output(sys.stdout)
        if is_closed_pipe(error):
            discard_output(sys.stderr)
            return FOUND_ERRORS
        place = f"{error.filename}: " if error.filename else ""
        complain(name, f"{place}{error.strerror or error}.")
    return COULD_NOT


def within_memory(work: Callable[[], _Result], subject: str) -> _Result:
    """Raises `CommandError` where the system has too little for the work."""
    with suppress(MemoryError), watching_the_cap():
        return work()
    # Only here has the traceback let go of the memory.
    raise CommandError(f"there is not enough memory for {subject}.")


def attempt(work: Callable[[], _Result], subject: str) -> _Result | None:
    """For one file of several: None once its failure has been reported."""
    try:
        return within_memory(work, subject)
    except CommandError as error:
        complain("cose212", str(error))
        return None


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), encoding="utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def use_utf8(stream: TextIO) -> None:
    """Windows gives a pipe the system's code page, which may have no Korean."""
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8", errors=stream.errors)


def is_closed_pipe(error: OSError) -> bool:
    windows_says_so = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or windows_says_so


def discard_output(stream: TextIO) -> None:
    """Send what is still to come nowhere, or Python would fail again as it flushes on exit."""
    with suppress(OSError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def complain(name: str, message: str, *, kind: str = "error") -> None:
    """One line on standard error, such as `cose212: error: a.fae: no such file.`"""
    label = Style(sys.stderr).paint(kind, kind)
    try:
        print(f"{name}: {label}: {harmless(message)}", file=sys.stderr, flush=True)
    except OSError:
        discard_output(sys.stderr)


def write_content(text: str, encode: Callable[[str], bytes] = str.encode) -> None:
    """For output that is a file's content. A pipe or a file gets its very bytes, and a terminal
    gets it to read, with nothing that it would obey."""
    if sys.stdout.isatty():
        lines = text.replace("\r\n", "\n").split("\n")
        shown = ("\t".join(map(harmless, line.split("\t"))) for line in lines)
        print("\n".join(shown), end="", flush=True)
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(encode(text))
        sys.stdout.buffer.flush()


def harmless(text: str) -> str:
    """Text as one line, with the characters that a terminal would obey or hide spelled out."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def counted(number: int, noun: str) -> str:
    plural = "es" if noun.endswith("x") else "s"
    return f"{number:,} {noun}{'' if number == 1 else plural}"


class Style:
    """What one output stream can show."""

    def __init__(self, stream: TextIO) -> None:
        self.encoding = stream.encoding or "utf-8"
        self.is_terminal = _obeys_escape_sequences(stream)
        is_forced = os.environ.get("FORCE_COLOR", "") not in ("", "0")
        self.has_colour = (self.is_terminal or is_forced) and not os.environ.get("NO_COLOR")
        self.width = os.get_terminal_size(stream.fileno()).columns if self.is_terminal else 0
        """0 when it is not known."""

    def can_show(self, symbol: str) -> bool:
        return bool(symbol.encode(self.encoding, errors="ignore"))

    def paint(self, role: str, text: str) -> str:
        """The role is a severity, `frame`, `good`, `bad` or `strong`."""
        return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if self.has_colour and text else text


def _obeys_escape_sequences(stream: TextIO) -> bool:
    if not stream.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":  # its console does once it is asked to
        import ctypes
        import msvcrt

        virtual_terminal_processing = 4
        kernel = ctypes.windll.kernel32
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        mode = ctypes.c_ulong()
        return bool(
            kernel.GetConsoleMode(handle, ctypes.byref(mode))
            and kernel.SetConsoleMode(handle, mode.value | virtual_terminal_processing)
        )
    return True
