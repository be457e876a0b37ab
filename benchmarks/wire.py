"""The least client that will do, so that the times are the server's."""

import json
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import Any

from benchmarks.measuring import ENVIRONMENT

SERVER = (sys.executable, "-m", "cose212_cli.main", "lsp")
URI = "untitled:benchmark"
EVERYTHING = {"start": {"line": 0, "character": 0}, "end": {"line": 10**6, "character": 0}}


class Client:
    def __init__(self, command: Sequence[str] = SERVER) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=ENVIRONMENT)
        self.version = 0
        self._requests = 0
        abilities = {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}
        self.request("initialize", {"processId": None, "rootUri": None, "capabilities": abilities})

    def close(self) -> None:
        with self.process:
            self.process.kill()

    def send(self, method: str, params: object, **more: object) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait_for(self, is_wanted: Callable[[Any], bool]) -> Any:
        pipe = self.process.stdout
        assert pipe
        while True:
            length = int(pipe.readline().removeprefix(b"Content-Length:"))
            while pipe.readline().strip():
                pass
            if is_wanted(message := json.loads(pipe.read(length))):
                return message

    def request(self, method: str, params: object) -> Any:
        self._requests += 1
        self.send(method, params, id=self._requests)
        return self.wait_for(lambda message: message.get("id") == self._requests)["result"]

    def open(self, text: str) -> None:
        self.send("initialized", {})
        item = {"uri": URI, "languageId": "minifsharp", "version": 0, "text": text}
        self.send("textDocument/didOpen", {"textDocument": item})

    def edit(self, line: int, start: int, end: int, text: str) -> None:
        self.version += 1
        span = {
            "start": {"line": line, "character": start},
            "end": {"line": line, "character": end},
        }
        document = {"uri": URI, "version": self.version}
        changes = [{"range": span, "text": text}]
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def diagnostics(self) -> Any:
        return self.wait_for(lambda each: each.get("params", {}).get("version") == self.version)

    def hints(self) -> Any:
        params = {"textDocument": {"uri": URI}, "range": EVERYTHING}
        return self.request("textDocument/inlayHint", params)

    def hover(self, line: int, character: int) -> Any:
        position = {"line": line, "character": character}
        return self.request(
            "textDocument/hover", {"textDocument": {"uri": URI}, "position": position}
        )
