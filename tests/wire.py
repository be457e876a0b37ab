"""A client for tests, on pytest-lsp's, that talks to the real `cose212 lsp`.

file = editor.open("val x = 1 + 2; x", "fae")
assert await file.hints() == ["= 3", "⇒ 3"]
"""

import asyncio
import itertools
import json
import re
import subprocess
import sys
from copy import deepcopy
from functools import cache

from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient, client_capabilities

COMMAND = [sys.executable, "-m", "cose212_cli.main", "lsp"]
PATIENCE = 120
"""Seconds. A guard against hangs, not a measure of speed."""

_numbers = itertools.count()
# A converter compiles code for each type of message, so all clients share one.
_converter = cache(default_converter)
_neovim = cache(lambda: client_capabilities("neovim@v0.11.0"))


async def until(condition):
    """Wait for a function, plain or async, to give something true."""
    async with asyncio.timeout(PATIENCE):
        while True:
            found = condition()
            if found := await found if asyncio.iscoroutine(found) else found:
                return found
            await asyncio.sleep(0.01)


def capabilities(encoding):
    found = deepcopy(_neovim())
    found.general.position_encodings = [encoding]
    return found


async def start_editor(
    encoding="utf-16", settings=None, abilities=None, process_id=None, megabytes=None
):
    editor = Editor(encoding)
    cap = ["sh", "-c", f'ulimit -v {megabytes * 1000} && exec "$@"', "sh"] if megabytes else []
    await editor.client.start_io(*cap, *COMMAND)
    editor.initialized = await editor.client.initialize_session(
        types.InitializeParams(
            capabilities=abilities or capabilities(encoding),
            initialization_options=settings,
            process_id=process_id,
        )
    )
    return editor


class Editor:
    def __init__(self, encoding):
        self.encoding = encoding
        self.client = client = LanguageClient(converter_factory=_converter)
        self.publications = []
        self.messages = []
        self.shown_documents = []
        self.registered = []
        self.refreshes = 0
        self.configuration = None

        @client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def on_diagnostics(params):
            self.publications.append(params)

        @client.feature(types.WINDOW_SHOW_MESSAGE)
        def on_message(params):
            self.messages.append(params.message)

        @client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)
        def on_refresh(params):
            self.refreshes += 1

        @client.feature(types.CLIENT_REGISTER_CAPABILITY)
        def on_registration(params):
            self.registered += [each.method for each in params.registrations]

        @client.feature(types.WORKSPACE_CONFIGURATION)
        def on_configuration(params):
            return [self.configuration]

        @client.feature(types.WINDOW_SHOW_DOCUMENT)
        def on_document(params):
            self.shown_documents.append(params.uri)
            return types.ShowDocumentResult(success=True)

    @property
    def process(self):
        return self.client._server

    async def stop(self):
        if self.process.returncode is None:
            await self.client.shutdown_session()
        await self.client.stop()

    def open(self, text, language, uri=None):
        file = File(self, uri or f"untitled:Untitled-{next(_numbers)}", text)
        item = types.TextDocumentItem(file.uri, language, file.version, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return file

    def configure(self, **settings):
        params = types.DidChangeConfigurationParams({"cose212": settings})
        self.client.workspace_did_change_configuration(params)

    async def request(self, method, params):
        return await self.client.protocol.send_request_async(method, params)


class File:
    def __init__(self, editor, uri, text):
        self.editor = editor
        self.client = editor.client
        self.uri = uri
        self.text = text
        self.version = 1
        self.identifier = types.TextDocumentIdentifier(uri)

    def position(self, offset):
        lines = re.split(r"\r\n|\r|\n", self.text[:offset])
        codec, width = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2)}.get(
            self.editor.encoding, ("utf-32-le", 4)
        )
        return types.Position(len(lines) - 1, len(lines[-1].encode(codec)) // width)

    def at(self, marked):
        """The position of the `‸` in a piece of the text, or else of the piece's start."""
        return self.position(self.text.index(marked.replace("‸", "")) + max(0, marked.find("‸")))

    def range_of(self, piece):
        start = self.text.index(piece)
        return types.Range(self.position(start), self.position(start + len(piece)))

    @property
    def whole(self):
        return types.Range(self.position(0), self.position(len(self.text)))

    def edit(self, start, end, text):
        range_ = types.Range(self.position(start), self.position(end))
        self.text = self.text[:start] + text + self.text[end:]
        self._send(types.TextDocumentContentChangePartial(range_, text))

    def replace(self, old, new):
        start = self.text.index(old)
        self.edit(start, start + len(old), new)

    def rewrite(self, text):
        self.text = text
        self._send(types.TextDocumentContentChangeWholeDocument(text))

    def _send(self, change):
        self.version += 1
        versioned = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))

    def save(self):
        self.client.text_document_did_save(types.DidSaveTextDocumentParams(self.identifier))

    def close(self):
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.identifier))

    @property
    def publications(self):
        return [each for each in self.editor.publications if each.uri == self.uri]

    @property
    def published(self):
        """The last diagnostics of this version, or None if there are none yet."""
        current = [each for each in self.publications if each.version == self.version]
        return list(current[-1].diagnostics) if current else None

    async def diagnostics(self):
        """Those that stand once the first run is over."""
        await self.inlay_hints()
        await until(lambda: self.published is not None)
        return self.published

    async def codes(self):
        return [diagnostic.code for diagnostic in await self.diagnostics()]

    async def diagnostic(self, code):
        """Wait for one, as after a long run."""
        return (await until(lambda: [d for d in self.published or [] if d.code == code]))[0]

    async def inlay_hints(self):
        params = types.InlayHintParams(self.identifier, self.whole)
        return list(await self.client.text_document_inlay_hint_async(params))

    async def hints(self):
        return [hint.label for hint in await self.inlay_hints()]

    async def hover(self, marked):
        params = types.HoverParams(self.identifier, self.at(marked))
        return await self.client.text_document_hover_async(params)

    async def hover_text(self, marked):
        return (await self.hover(marked)).contents.value

    async def code_actions(self, range_, only=None):
        context = types.CodeActionContext([], only=only)
        params = types.CodeActionParams(self.identifier, range_, context)
        return list(await self.client.text_document_code_action_async(params))

    def apply(self, edit):
        """Make a workspace edit, as an editor would."""
        offsets = {}
        for offset in range(len(self.text) + 1):
            position = self.position(offset)
            offsets.setdefault((position.line, position.character), offset)
        text = self.text
        edits = sorted(edit.changes[self.uri], key=lambda each: each.range.start)
        for each in reversed(edits):
            start, end = (offsets[p.line, p.character] for p in (each.range.start, each.range.end))
            text = text[:start] + each.new_text + text[end:]
        self.rewrite(text)

    async def command(self, name, range_=None, **more):
        argument = {"uri": self.uri, "range": range_, **more}
        params = types.ExecuteCommandParams(f"cose212.server.{name}", [argument])
        return await self.client.workspace_execute_command_async(params)


class RawClient:
    """For messages that no typed client would send, and for ends that none would make."""

    def __init__(self, *arguments, command=COMMAND):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([*command, *arguments], stdin=pipe, stdout=pipe)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        with self.process:
            self.process.kill()

    def write(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def send(self, method, params=None, **more):
        message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
        self.write(json.dumps(message).encode())

    def response(self):
        while True:
            length = int(self.process.stdout.readline().removeprefix(b"Content-Length:"))
            while self.process.stdout.readline().strip():
                pass
            if "method" not in (message := json.loads(self.process.stdout.read(length))):
                return message

    def request(self, method, params=None):
        self.send(method, params, id=1)
        return self.response()

    def initialize(self, **params):
        return self.request("initialize", {"capabilities": {}, **params})

    def open(self, text):
        item = {"uri": "untitled:a", "languageId": "rfae", "version": 1, "text": text}
        self.send("textDocument/didOpen", {"textDocument": item})
