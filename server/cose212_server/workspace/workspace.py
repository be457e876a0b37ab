"""The open files. Each gets a new revision whenever its findings could change."""

from collections.abc import Callable, Coroutine
from typing import Any

from lsprotocol import types

from cose212_server.protocol.connection import Protocol
from cose212_server.protocol.settings import Settings
from cose212_server.workers.host import Host
from cose212_server.workers.pool import Workers
from cose212_server.workspace.open_file import OpenFile
from cose212_server.workspace.revision import Revision

Analyser = Callable[["Workspace", Revision], Coroutine[Any, Any, None]]


class Workspace:
    def __init__(self, host: Host, protocol: Protocol, analyse: Analyser) -> None:
        self.host = host
        self.protocol = protocol
        self.settings = Settings()
        self.workers = Workers(host)
        self.files: dict[str, OpenFile] = {}
        self._analyse = analyse

    def revision_of(self, uri: str) -> Revision | None:
        file = self.files.get(uri)
        return file.revision if file else None

    def open(self, params: types.DidOpenTextDocumentParams) -> None:
        self._forget(params.text_document.uri)
        self.files[params.text_document.uri] = file = OpenFile(self.host, params.text_document)
        self.renew(file)
        self._renew_project_of(file)

    def change(self, params: types.DidChangeTextDocumentParams) -> None:
        if file := self.files.get(params.text_document.uri):
            file.version = params.text_document.version
            file.edit(params.content_changes, self.protocol.client.encoding)
            self.renew(file)
            self._renew_project_of(file)

    def save(self, params: types.DidSaveTextDocumentParams) -> None:
        if file := self.files.get(params.text_document.uri):
            file.is_saved = True
        self.renew_all()  # it may have been a `cose212.toml`

    def close(self, params: types.DidCloseTextDocumentParams) -> None:
        if file := self._forget(params.text_document.uri):
            self.protocol.publish(params.text_document.uri, None, [])
            self._renew_project_of(file)

    def shut_down(self) -> None:
        for uri in list(self.files):
            self._forget(uri)
        self.workers.stop()

    def _forget(self, uri: str) -> OpenFile | None:
        file = self.files.pop(uri, None)
        if file and file.revision:
            file.revision.retire()
        self._release_memory()
        return file

    def _release_memory(self) -> None:
        if not any(file.revision and file.revision.source.is_long for file in self.files.values()):
            self.workers.for_long_texts.stop()

    def renew_all(self) -> None:
        for file in self.files.values():
            self.renew(file)

    def _renew_project_of(self, changed: OpenFile) -> None:
        """A Scala file's strings and tests bear on the other files of its project."""
        for file in self.files.values() if changed.is_scala else ():
            if file.is_scala and file is not changed:
                self.renew(file)

    def renew(self, file: OpenFile) -> None:
        """Analyse a file again, if its text or anything else that counts has changed."""
        source = file.source(self.settings, self.protocol.complain, self.files.values())
        evaluation = self.settings.evaluation
        may_run = evaluation == "onType" or (evaluation == "onSave" and file.is_saved)
        old = file.revision
        if old and (old.source, old.version, old.may_run) == (source, file.version, may_run):
            return
        if old:
            old.retire()
        if source is None:
            file.revision = None
            if old:
                self.protocol.publish(file.uri, file.version, [])
            return
        client = self.protocol.client
        file.revision = Revision(self.host, file.uri, file.version, source, client, may_run=may_run)
        file.revision.start(self._analyse(self, file.revision))
        self._release_memory()
        if old and old.version == file.version and not may_run:
            self.protocol.refresh_hints()
