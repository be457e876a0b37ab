"""The server on WebAssembly, against Pyodide alone and against the native server."""

import subprocess
import time
from functools import partial
from statistics import median

from benchmarks import editing, memory
from benchmarks.measuring import HERE, compare, median_pair, row
from benchmarks.texts import valid_program
from benchmarks.wire import Client

_WASM = HERE.parent / "wasm"
_SERVER = ("node", str(_WASM / "dist" / "server.mjs"), "--stdio")
_BARE = "require('pyodide').loadPyodide()"
_BARE_FROM_BYTECODE = "require('pyodide').loadPyodide({stdLibURL: 'dist/python_stdlib.zip'})"


def report() -> None:
    if not (_WASM / "dist").exists():
        row("not built", "run `npm --prefix wasm run package` first")
        return
    for name, script in ("a bare boot", _BARE), ("one from bytecode", _BARE_FROM_BYTECODE):
        ours, bare = median_pair(5, [_first_value, partial(_boot, script)])
        compare(f"first value / {name}", ours, bare, 2.5)

    clients = Client(_SERVER), Client()
    for client in clients:
        _open(client, valid_program(200))
    for name, edits in editing.EDITS.items():
        # In turns of a few edits, so that a busy moment of the machine hits both.
        times: tuple[list[float], list[float]] = [], []
        for start in range(0, len(edits), 10):
            for client, taken in zip(clients, times, strict=True):
                taken += editing.time_edits(client, edits[start : start + 10])[1]
        compare(f"{name} / native", median(times[0]), median(times[1]), 4)

    before = memory.megabytes(clients[0])
    memory.edit(clients[0], 1000)
    after = memory.megabytes(clients[0])
    row("memory held", f"{before:9.1f} MB, and {after:.1f} MB after 1,000 more edits")
    for client in clients:
        client.close()


def _boot(script: str) -> None:
    subprocess.run(["node", "-e", script], cwd=_WASM, check=True)


def _first_value() -> None:
    client = Client(_SERVER)
    _open(client, "6 * 7")
    client.close()


def _open(client: Client, text: str) -> None:
    client.open(text)
    while not client.hints():
        time.sleep(0.01)
