"""Ties each method of the protocol to its handler, and sees to the server's start and end."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable, Coroutine
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

from cose212_checker.project.config import CONFIG_NAME
from cose212_parser import __version__
from cose212_server.features import code_actions, commands, handlers
from cose212_server.features.diagnostics import analyse
from cose212_server.protocol.connection import Protocol
from cose212_server.protocol.settings import SECTION, Channel, Channels, read_settings
from cose212_server.workers.host import Host
from cose212_server.workers.messages import OUT_OF_MEMORY
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

_SECONDS_FOR_CONFIGURATION = 10
_SECONDS_BETWEEN_CHECKS = 1
_WATCHED = (f"**/{CONFIG_NAME}", "**/*.scala")


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self, host: Host, client_process: int | None = None) -> None:
        super().__init__("cose212", __version__, protocol_cls=Protocol)
        self._host = host
        self._client_process = client_process
        self._files = Workspace(host, self.protocol, analyse)
        self._commands = commands.Commands(self._files)
        self._channels = Channels()
        self._fetches = 0
        self._chores: set[asyncio.Task[None]] = set()
        self._register_handlers()

    async def serve(self) -> int:
        """Gives the exit status."""
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_worth_logging)
        self.protocol.set_writer(self._host, include_headers=False)
        self._listening = asyncio.create_task(self.protocol.listen(self._host.receive))
        try:
            return await self._listening
        except (asyncio.CancelledError, BrokenPipeError):
            return 1
        finally:
            self._files.workers.stop()
            self._host.close()

    def report_server_error(self, error: Exception, source: object) -> None:
        """To the log. A pop-up at each keystroke would help nobody."""
        if _is_unexpected(error):
            logging.getLogger(__name__).error("%s %s", error, getattr(error, "data", ""))

    def _register_handlers(self) -> None:
        """Not through `feature`, whose check of the options costs a tenth of the start-up time."""
        files, manager = self._files, self.protocol.fm
        notifications: dict[str, Callable[[Any], None]] = {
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
        manager.features.update(notifications)
        for method, on_view in handlers.WITHOUT_A_RUN.items():
            self._on(method, partial(_look, on_view, files))
        for method, handler in handlers.WITH_A_RUN.items():
            self._on(method, partial(handler, files))
        self._on(types.WORKSPACE_EXECUTE_COMMAND, self._commands.execute)
        manager.commands.update(dict.fromkeys(self._commands.table, self._commands.execute))
        manager.feature_options.update(handlers.OPTIONS)

    def _on(self, method: str, handler: Callable[[Any], Awaitable[object]]) -> None:
        async def handle(params: Any) -> object:
            try:
                return await handler(params)
            except MemoryError:
                self.protocol.complain(OUT_OF_MEMORY.text)
                return None

        self.protocol.fm.features[method] = handle

    def _initialize(self, params: types.InitializeParams) -> None:
        if self.protocol.client.takes_action_literals:
            self.protocol.fm.feature_options[types.TEXT_DOCUMENT_CODE_ACTION] = code_actions.OPTIONS
        self._apply("initialization", params.initialization_options)
        if process := params.process_id or self._client_process:
            self._start_chore(self._end_with(process))

    def _initialized(self, _: types.InitializedParams) -> None:
        if self._files.settings.evaluation != "never":
            self._start_chore(self._files.workers.resident.warm_up())
        self._start_chore(self._fetch_settings())
        client = self.protocol.client
        if client.watches_files:
            watchers = {"watchers": [{"globPattern": pattern} for pattern in _WATCHED]}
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
            self.protocol.complain(" ".join(complaints))
        files.renew_all()
        if files.files and files.settings.inline_results != before.inline_results:
            self.protocol.refresh_hints()

    async def _end_with(self, process: int) -> None:
        """A process that we cannot see, as from inside a container, is never taken for dead."""
        if self._host.is_alive(process):
            while self._host.is_alive(process):
                await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)
            self._listening.cancel()

    def _start_chore(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._chores.add(task)
        task.add_done_callback(self._chores.discard)


async def _look(handler: Callable[[View, Any], object], files: Workspace, params: Any) -> object:
    revision = files.revision_of(params.text_document.uri)
    return await revision.look(lambda view: handler(view, params)) if revision else None


def _is_unexpected(error: BaseException | None) -> bool:
    """A refused rename, say, is an answer and no fault."""
    return not isinstance(error, JsonRpcException) or error.code == types.ErrorCodes.InternalError


def _is_worth_logging(record: logging.LogRecord) -> bool:
    error = record.exc_info[1] if record.exc_info else None
    return record.levelno >= logging.ERROR and _is_unexpected(error)
