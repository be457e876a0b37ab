"""Starts the server on WebAssembly. `wasm/src/bridge.ts` calls it."""

import gc

from cose212_server.workers.webassembly import Bridge, Thread, WebAssemblyHost


async def serve(bridge: Bridge, first: Thread) -> int:
    """Serve one client. Gives the protocol's exit status."""
    # Loading lsprotocol makes a great many objects, all of which stay.
    gc.disable()
    from cose212_server.server import Server

    server = Server(WebAssemblyHost(bridge, first))
    gc.freeze()
    gc.enable()
    return await server.serve()
