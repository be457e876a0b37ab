"""Keeps the open files analysed, and their diagnostics published."""

import asyncio
from collections.abc import Callable

from lsprotocol import types

from cose212_checker.finding import Finding, first_hundred
from cose212_server.diagnostics import diagnostics_of, lack_of_memory
from cose212_server.open_files import OpenFile
from cose212_server.protocol import Protocol
from cose212_server.revision import Revision
from cose212_server.settings import Settings
from cose212_server.worker.messages import Analyse, Analysis, Answer, Prepare, Reply
from cose212_server.workers import Workers

# Hovers read from a slower run, which is made ahead once the typing pauses.
_SECONDS_BEFORE_PREPARING = 0.15


class Workspace:
    def __init__(self, protocol: Protocol, complain: Callable[[str], None]) -> None:
        self.protocol = protocol
        self.settings = Settings()
        self.workers = Workers()
        self.files: dict[str, OpenFile] = {}
        self._complain = complain

    def revision_of(self, uri: str) -> Revision | None:
        file = self.files.get(uri)
        return file.revision if file else None

    def open(self, params: types.DidOpenTextDocumentParams) -> None:
        self._forget(params.text_document.uri)
        self.files[params.text_document.uri] = file = OpenFile(params.text_document)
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
            self._send(params.text_document.uri, None, [])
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
        source = file.source(self.settings, self._complain, self.files.values())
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
                self._send(file.uri, file.version, [])
            return
        client = self.protocol.client
        file.revision = Revision(file.uri, file.version, source, client, may_run=may_run)
        file.revision.start(self._analyse(file.revision))
        self._release_memory()
        if old and old.version == file.version and not may_run:
            self.refresh_hints()

    def refresh_hints(self) -> None:
        if self.protocol.client.refreshes_hints:
            self.protocol.request_and_forget(types.WORKSPACE_INLAY_HINT_REFRESH)

    async def _analyse(self, revision: Revision) -> None:
        try:
            is_program = revision.source.file_type.host == "program"
            if revision.may_run and (is_program or (await revision.view()).document.snippets):
                await self._check_and_run(revision)
            else:
                await self._check(revision)
        except MemoryError:
            self._refuse(revision)
        finally:
            revision.first_run.set()

    def _refuse(self, revision: Revision) -> None:
        revision.is_too_large = True
        revision.analysis = None
        is_reported = "input-limit" in revision.source.options.codes
        self._send(revision.uri, revision.version, [lack_of_memory()] if is_reported else [])

    async def _check(self, revision: Revision) -> None:
        findings = await revision.look(lambda view: view.document.findings())
        revision.findings_without_run = first_hundred(findings)
        await self._publish(revision, *revision.findings_without_run)

    async def _check_and_run(self, revision: Revision) -> None:
        first = revision.start(self.workers.ask_briefly(revision.source, Analyse()))
        # Two turns of the loop get the job on its way, so that both processes work at once.
        await asyncio.sleep(0)
        await asyncio.sleep(0)
        try:
            await self._check(revision)
            answer = await first
        finally:
            first.cancel()
        await self._take(revision, answer)
        if not answer.is_final:
            await self._take(revision, await self.workers.ask_in_full(revision.source, Analyse()))
            return
        if revision.analysis:
            await asyncio.sleep(_SECONDS_BEFORE_PREPARING)
            await self.workers.ask_briefly(revision.source, Prepare())

    async def _take(self, revision: Revision, answer: Answer) -> None:
        analysis = answer.content
        if isinstance(analysis, Reply):
            self._complain(analysis.text)
        if not isinstance(analysis, Analysis):
            return
        revision.analysis = analysis
        await self._publish(revision, *(analysis.findings or revision.findings_without_run))
        if not revision.waiting_for_hints:
            self.refresh_hints()
        revision.first_run.set()

    async def _publish(self, revision: Revision, findings: list[Finding], total: int) -> None:
        if findings != revision.findings:
            diagnostics = diagnostics_of(await revision.view(), findings, total)
            revision.findings = findings
            self._send(revision.uri, revision.version, diagnostics)

    def _send(self, uri: str, version: int | None, diagnostics: list[types.Diagnostic]) -> None:
        params = types.PublishDiagnosticsParams(uri, diagnostics, version)
        self.protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
