"""The host on CPython: workers are processes, and the client is at the other end of two pipes."""

import asyncio
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from pygls.uris import to_fs_path

from cose212_server.workers.background import Background
from cose212_server.workers.messages import CANCEL, LENGTH_BYTES, framed

if sys.platform == "win32":
    import _winapi

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from cose212_server.worker_loop import main; main()"
)


class NativeHost:
    most_worker_bytes = 60_000_000

    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self.in_background = Background().do
        self._outgoing = outgoing
        self._folder: Path | None = None
        self._bodies: asyncio.Queue[bytes | None] = asyncio.Queue()
        loop = asyncio.get_running_loop()

        def deliver(body: bytes | None) -> None:
            loop.call_soon_threadsafe(self._bodies.put_nowait, body)

        threading.Thread(target=_read_bodies, args=(incoming, deliver), daemon=True).start()

    async def receive(self) -> bytes | None:
        return await self._bodies.get()

    def write(self, data: bytes) -> None:
        self._outgoing.write(b"Content-Length: %d\r\n\r\n%s" % (len(data), data))
        self._outgoing.flush()

    async def start_runner(self) -> "_Process":
        # -I -S and our own path: nothing in the user's folder or packages can take its place.
        process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-I", "-S", "-c", _START, *filter(None, sys.path)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        return _Process(process)

    def is_alive(self, process: int) -> bool:
        if sys.platform == "win32":
            # There `os.kill(process, 0)` would send a Ctrl-C.
            try:
                handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
            except OSError:
                return False
            try:
                return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
            finally:
                _winapi.CloseHandle(handle)
        try:
            os.kill(process, 0)
        except PermissionError:
            return True
        except (OSError, OverflowError):
            return False
        return True

    def path_of(self, uri: str) -> Path | None:
        path = to_fs_path(uri)
        return Path(path) if path else None

    def name_of(self, path: Path) -> str:
        return str(path)

    def write_temporary(self, name: str, text: str) -> str:
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="cose212-"))
        path = self._folder / name
        path.write_text(text, encoding="utf-8", errors="replace")
        return path.as_uri()

    def close(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)


class _Process:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin
        assert process.stdout
        self._process, self._jobs, self._answers = process, process.stdin, process.stdout

    async def ask(self, job: bytes) -> bytes | None:
        try:
            self._jobs.write(framed(job))
            length = int.from_bytes(await self._answers.readexactly(LENGTH_BYTES))
            return await self._answers.readexactly(length)
        except (asyncio.IncompleteReadError, OSError):
            return None

    def cancel(self) -> None:
        self._jobs.write(framed(CANCEL))

    def release(self) -> None:
        self._jobs.close()
        with contextlib.suppress(ProcessLookupError):
            self._process.kill()


def _read_bodies(incoming: BinaryIO, deliver: Callable[[bytes | None], None]) -> None:
    length = None
    try:
        while line := incoming.readline():
            name, _, value = line.partition(b":")
            if name.lower() == b"content-length" and value.strip().isdigit():
                length = int(value)
            elif length is not None and not line.strip():
                deliver(incoming.read(length))
                length = None
    finally:
        deliver(None)
