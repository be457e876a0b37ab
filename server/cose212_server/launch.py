"""Starts the server on standard input and output."""

import gc
import os
import signal
import sys
from typing import NoReturn

from cose212_interpreter.limits.memory_cap import share_one_heap

_OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""Several edits' worth. At the default, each tree is scanned before its findings are sent."""


def serve(client_process: int | None = None) -> NoReturn:
    """Serve one client. The process ends with the protocol's exit status."""
    # Ctrl-C goes to asyncio, which lets the server end its workers and remove its files.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    # The protocol gets private copies, so that no stray `print` or child process can break it.
    incoming = os.fdopen(os.dup(0), "rb")
    outgoing = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    share_one_heap()

    # Loading lsprotocol makes a great many objects, all of which stay.
    gc.disable()
    import asyncio

    from cose212_server.server import Server
    from cose212_server.workers.native import NativeHost

    async def serve_and_exit() -> None:
        server = Server(NativeHost(incoming, outgoing), client_process)
        gc.freeze()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        gc.enable()
        status = await server.serve()
        sys.stderr.flush()
        # A thread may be waiting on the client's pipe, or reading a huge file.
        os._exit(status)

    try:
        asyncio.run(serve_and_exit())
    finally:
        os._exit(130)
