"""Ties each method of the protocol to its handler, and sees to the server's start and end."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, BinaryIO

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer

from cose212_checker.project.config import CONFIG_NAME
from cose212_server import actions, commands, results
from cose212_server.client import wait_for_end_of
from cose212_server.features import FEATURES, completion
from cose212_server.protocol import Protocol
from cose212_server.settings import SECTION, Channel, Channels, read_settings
from cose212_server.view import View
from cose212_server.worker.messages import OUT_OF_MEMORY
from cose212_server.workspace import Workspace

VERSION = "0.1.0"

_SECONDS_FOR_CONFIGURATION = 10


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, client_process: int | None) -> None:
        super().__init__("cose212", VERSION, protocol_cls=Protocol)
        self._client_process = client_process
        self._files = Workspace(self.protocol, self._complain)
        self._commands = commands.Commands(self._files)
        self._channels = Channels()
        self._fetches = 0
        self._last_complaint = ""
        self._chores: set[asyncio.Task[None]] = set()
        self._register_notifications()
        self._register_requests()

    async def serve(self, incoming: BinaryIO, outgoing: BinaryIO) -> int:
        """Gives the exit status."""
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_worth_logging)
        self.protocol.set_writer(StdoutWriter(outgoing))
        self._listening = asyncio.create_task(self.protocol.listen(incoming))
        try:
            return await self._listening
        except (asyncio.CancelledError, BrokenPipeError):
            return 1
        finally:
            self._files.workers.stop()
            self._commands.close()

    def report_server_error(self, error: Exception, source: object) -> None:
        """To the log. A pop-up at each keystroke would help nobody."""
        if _is_unexpected(error):
            logging.getLogger(__name__).error("%s %s", error, getattr(error, "data", ""))

    def _register_notifications(self) -> None:
        files = self._files
        handlers: dict[str, Callable[[Any], None]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._initialized,
            types.SHUTDOWN: lambda _: files.shut_down(),
            types.TEXT_DOCUMENT_DID_OPEN: files.open,
            types.TEXT_DOCUMENT_DID_CHANGE: files.change,
            types.TEXT_DOCUMENT_DID_SAVE: files.save,
            types.TEXT_DOCUMENT_DID_CLOSE: files.close,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._configuration_changed,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: lambda _: files.renew_all(),
        }
        for method, handler in handlers.items():
            self.protocol.fm.features[method] = handler

    def _register_requests(self) -> None:
        for method, handler, options in FEATURES:
            self._on_view(method, handler, options)
        self._on_view(types.TEXT_DOCUMENT_CODE_LENS, actions.code_lenses)
        self._on(types.TEXT_DOCUMENT_HOVER, results.hover)
        self._on(types.TEXT_DOCUMENT_INLAY_HINT, results.inlay_hints)
        self._on(types.INLAY_HINT_RESOLVE, results.resolve_inlay_hint)
        self._on(types.TEXT_DOCUMENT_COMPLETION, results.completion, completion.OPTIONS)
        self._on(types.TEXT_DOCUMENT_CODE_ACTION, actions.code_actions)
        self._on(types.WORKSPACE_EXECUTE_COMMAND, lambda _, params: self._commands.execute(params))
        self.protocol.fm.commands.update(dict.fromkeys(commands.NAMES, self._commands.execute))

    def _on(
        self,
        method: str,
        handler: Callable[[Workspace, Any], Awaitable[object]],
        options: object = None,
    ) -> None:
        async def handle(params: Any) -> object:
            try:
                return await handler(self._files, params)
            except MemoryError:
                self._complain(OUT_OF_MEMORY.text)
                return None

        # Not through `feature`, whose check of the options costs a tenth of the start-up time.
        self.protocol.fm.features[method] = handle
        if options:
            self.protocol.fm.feature_options[method] = options

    def _on_view(
        self, method: str, handler: Callable[[View, Any], object], options: object = None
    ) -> None:
        async def handle(files: Workspace, params: Any) -> object:
            revision = files.revision_of(params.text_document.uri)
            return await revision.look(lambda view: handler(view, params)) if revision else None

        self._on(method, handle, options)

    def _initialize(self, params: types.InitializeParams) -> None:
        if self.protocol.client.takes_action_literals:
            self.protocol.fm.feature_options[types.TEXT_DOCUMENT_CODE_ACTION] = actions.OPTIONS
        self._apply("initialization", params.initialization_options)
        if process := params.process_id or self._client_process:
            self._start_chore(self._end_with(process))

    def _initialized(self, _: types.InitializedParams) -> None:
        if self._files.settings.evaluation != "never":
            self._start_chore(self._files.workers.resident.warm_up())
        self._start_chore(self._fetch_settings())
        client = self.protocol.client
        if client.watches_files:
            watchers = {"watchers": [{"globPattern": f"**/{CONFIG_NAME}"}]}
            self._register_for(types.WORKSPACE_DID_CHANGE_WATCHED_FILES, watchers)
        if client.announces_configuration:
            self._register_for(types.WORKSPACE_DID_CHANGE_CONFIGURATION, {"section": SECTION})

    def _register_for(self, method: str, options: object) -> None:
        params = types.RegistrationParams([types.Registration(method, method, options)])
        self.protocol.request_and_forget(types.CLIENT_REGISTER_CAPABILITY, params)

    def _configuration_changed(self, params: types.DidChangeConfigurationParams) -> None:
        """What comes with the notification may be anything, so a client that can be asked is."""
        if params.settings is not None:
            self._apply("notification", params.settings)
        self._start_chore(self._fetch_settings())

    async def _fetch_settings(self) -> None:
        if self.protocol.client.gives_configuration:
            params = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
            self._fetches = fetch = self._fetches + 1
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_SECONDS_FOR_CONFIGURATION):
                    sections = await self.workspace_configuration_async(params)
                if isinstance(sections, list) and sections and fetch == self._fetches:
                    self._apply("request", sections[0])

    def _apply(self, channel: Channel, given: object) -> None:
        if (section := self._channels.section(channel, given)) is None:
            return
        files = self._files
        before = files.settings
        files.settings, complaints = read_settings(section, before)
        if complaints:
            self._complain(" ".join(complaints))
        files.renew_all()
        if files.files and files.settings.inline_results != before.inline_results:
            files.refresh_hints()

    def _complain(self, message: str) -> None:
        """Once, not at each edit."""
        if message != self._last_complaint:
            self._last_complaint = message
            self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    async def _end_with(self, process: int) -> None:
        await wait_for_end_of(process)
        self._listening.cancel()

    def _start_chore(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._chores.add(task)
        task.add_done_callback(self._chores.discard)


def _is_unexpected(error: BaseException | None) -> bool:
    """A refused rename, say, is an answer and no fault."""
    return not isinstance(error, JsonRpcException) or error.code == types.ErrorCodes.InternalError


def _is_worth_logging(record: logging.LogRecord) -> bool:
    error = record.exc_info[1] if record.exc_info else None
    return record.levelno >= logging.ERROR and _is_unexpected(error)
