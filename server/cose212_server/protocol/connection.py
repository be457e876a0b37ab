"""Where pygls and the protocol part ways, this follows the protocol."""

import asyncio
import json
from collections.abc import Awaitable, Callable
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol

from cose212_server.protocol.capabilities import Client, capabilities_for_pygls, read_capabilities

_Codes = types.ErrorCodes

# pygls would keep a copy of each text, with other line ends than the protocol's, and it cannot
# cancel a command.
_REPLACED_BUILT_INS = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_EXECUTE_COMMAND,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS,
)


class Protocol(LanguageServerProtocol):
    client = Client()
    _is_initialized = False
    _last_complaint = ""

    def _register_builtin_features(self) -> None:
        super()._register_builtin_features()  # type: ignore[no-untyped-call]
        for method in _REPLACED_BUILT_INS:
            del self.fm.builtin_features[method]

    async def listen(self, receive: Callable[[], Awaitable[bytes | None]]) -> int:
        """Handle messages until `exit` or the end of the input. Gives the exit status."""
        while (body := await receive()) is not None:
            message = self._decode(body)
            if message.get("method") == types.EXIT:
                break
            self._receive(message)
            if "id" in message:
                # Let the handler take its version of the text before the next edit is read.
                await asyncio.sleep(0)
        return 0 if self._shutdown else 1

    def _decode(self, body: bytes) -> dict[str, Any]:
        try:
            message = json.loads(body)
        except (ValueError, RecursionError):
            self._refuse(None, _Codes.ParseError, "The message is not JSON.")
            return {}
        if isinstance(message, dict) and isinstance(message.get("id"), int | str | None):
            return message
        self._refuse(None, _Codes.InvalidRequest, "The message is no request or notification.")
        return {}

    def _receive(self, message: dict[str, Any]) -> None:
        method, identifier = message.get("method"), message.get("id")
        if not isinstance(method, str):
            self._receive_response(message)
            return
        try:
            self._check_order(method)
            self.handle_message(self._structure(method, message))
        except JsonRpcException as refusal:
            if identifier is not None:
                self._refuse(identifier, refusal.code, refusal.message)

    def _check_order(self, method: str) -> None:
        if self._shutdown:
            raise JsonRpcException("The server is shutting down.", _Codes.InvalidRequest)
        if method == types.INITIALIZE and self._is_initialized:
            raise JsonRpcException("The server is initialized already.", _Codes.InvalidRequest)
        if method != types.INITIALIZE and not self._is_initialized:
            raise JsonRpcException("Send `initialize` first.", _Codes.ServerNotInitialized)

    def _structure(self, method: str, message: dict[str, Any]) -> Any:
        is_handled = method in self.fm.features or method in self.fm.builtin_features
        if not is_handled and method != types.CANCEL_REQUEST:
            raise JsonRpcException(f"Unknown method {method}.", _Codes.MethodNotFound)
        try:
            if method == types.INITIALIZE:
                return self._structure_initialize(message["id"], message["params"])
            return self._converter.structure(message, types.METHOD_TO_TYPES[method][0])
        except Exception as error:
            reason = f"The parameters of {method} are not valid."
            raise JsonRpcException(reason, _Codes.InvalidParams) from error

    def _structure_initialize(self, identifier: int, params: Any) -> types.InitializeRequest:
        self.client = read_capabilities(params.get("capabilities"))
        self._is_initialized = True
        process = params.get("processId")
        return types.InitializeRequest(
            identifier,
            types.InitializeParams(
                capabilities_for_pygls(self.client),
                process_id=process if isinstance(process, int) and 0 < process < 2**31 else None,
                initialization_options=params.get("initializationOptions"),
            ),
        )

    def _receive_response(self, message: dict[str, Any]) -> None:
        """A result stays plain JSON, and a refusal counts as no result."""
        future = self._request_futures.get(message.get("id", ""))
        if future and message.get("id") in self._result_types and not future.done():
            future.set_result(message.get("result"))

    def _refuse(self, identifier: int | str | None, code: int, reason: str) -> None:
        error = {"code": code, "message": reason}
        self._send_data({"jsonrpc": self.VERSION, "id": identifier, "error": error})

    def request_and_forget(self, method: str, params: object = None) -> None:
        """Some clients never answer, and pygls would wait for each answer for ever."""
        self.send_request(method, params).cancel()

    def publish(self, uri: str, version: int | None, diagnostics: list[types.Diagnostic]) -> None:
        params = types.PublishDiagnosticsParams(uri, diagnostics, version)
        self.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def refresh_hints(self) -> None:
        if self.client.refreshes_hints:
            self.request_and_forget(types.WORKSPACE_INLAY_HINT_REFRESH)

    def show(self, message: str, *, is_warning: bool) -> None:
        kind = types.MessageType.Warning if is_warning else types.MessageType.Info
        self.notify(types.WINDOW_SHOW_MESSAGE, types.ShowMessageParams(kind, message))

    def complain(self, message: str) -> None:
        """Once, not at each edit."""
        if message != self._last_complaint:
            self._last_complaint = message
            self.show(message, is_warning=True)
