"""All that the server needs of the system under it: processes, threads, memory and the disk.

`native.py` is the host on CPython, and `webassembly.py` the one on Pyodide.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeVar

_Result = TypeVar("_Result")


class Runner(Protocol):
    """A second Python, in a process or a thread, which does one job at a time."""

    async def ask(self, job: bytes) -> bytes | None:
        """None if it dies first."""

    def cancel(self) -> None:
        """Ask it to give up its job. It still answers."""

    def release(self) -> None:
        """It is no longer needed, whatever it is doing."""


class Host(Protocol):
    most_worker_bytes: int
    """Python seldom gives memory back, so a worker that holds more is replaced."""

    async def receive(self) -> bytes | None:
        """The body of the client's next message. None when the client has gone."""

    def write(self, data: bytes) -> None:
        """Send the body of one message. This and `close` make a host a writer for pygls."""

    async def start_runner(self) -> Runner: ...

    async def in_background(self, work: Callable[[], _Result]) -> _Result:
        """Where there are threads, the server goes on answering meanwhile."""

    def is_alive(self, process: int) -> bool: ...

    def path_of(self, uri: str) -> Path | None:
        """Where Python can read the file that a `file:` URI names."""

    def name_of(self, path: Path) -> str:
        """What the user calls that path."""

    def write_temporary(self, name: str, text: str) -> str:
        """Gives the URI of the file, which goes when the server ends."""

    def close(self) -> None: ...
