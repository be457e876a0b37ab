"""The server's commands. Each takes one argument, `{uri, range?}`, and perhaps more keys in it."""

import shutil
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from cose212_server.revision import Revision
from cose212_server.view import View
from cose212_server.worker.messages import (
    ENDED_UNEXPECTEDLY,
    OUT_OF_MEMORY,
    Derive,
    Desugar,
    Evaluate,
    Question,
    Reply,
)
from cose212_server.workspace import Workspace

RUN = "cose212.server.run"
EVALUATE_SELECTION = "cose212.server.evaluateSelection"
DERIVE = "cose212.server.derive"
DESUGAR = "cose212.server.desugar"
SHOW_DERIVATION = "cose212.server.showDerivation"
SHOW_DESUGARED = "cose212.server.showDesugared"
STATUS = "cose212.server.status"
SET_SCOPING = "cose212.server.setScoping"
NAMES = (
    RUN,
    EVALUATE_SELECTION,
    DERIVE,
    DESUGAR,
    SHOW_DERIVATION,
    SHOW_DESUGARED,
    STATUS,
    SET_SCOPING,
)


class _Place(NamedTuple):
    revision: Revision
    view: View
    start: int
    end: int


class Commands:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._folder: Path | None = None

    def close(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    async def execute(self, params: types.ExecuteCommandParams) -> dict[str, object] | None:
        command = params.command
        if command not in NAMES:
            raise JsonRpcInvalidParams(f"Unknown command {command}.")
        argument = params.arguments[0] if params.arguments else None
        if not isinstance(argument, dict) or not isinstance(argument.get("uri"), str):
            raise JsonRpcInvalidParams(f"{command} takes one argument, with the `uri` of a file.")
        if command == SET_SCOPING:
            self._set_scoping(argument["uri"], argument.get("scoping"))
        reply = Reply("This file is not open, or holds no program.", is_error=True)
        try:
            place = await self._place_of(argument)
        except MemoryError:
            place, reply = None, OUT_OF_MEMORY
        if command in (STATUS, SET_SCOPING):
            return _status(place) if place else None
        if place is not None:
            reply = await self._ask(place.revision, _question(command, place, argument))
        if command in (RUN, EVALUATE_SELECTION):
            self._show_message(reply)
        elif command in (SHOW_DERIVATION, SHOW_DESUGARED):
            self._show_document(reply, "derivation" if command == SHOW_DERIVATION else "desugared")
        return {"error" if reply.is_error else "text": reply.text}

    async def _place_of(self, argument: dict[str, Any]) -> _Place | None:
        revision = self._workspace.revision_of(argument["uri"])
        if revision is None:
            return None
        view = await revision.view()
        if argument.get("range") is None:
            return _Place(revision, view, 0, 0)
        try:
            ends = [types.Position(**argument["range"][end]) for end in ("start", "end")]
        except (TypeError, KeyError, ValueError):
            raise JsonRpcInvalidParams("The `range` is not valid.") from None
        return _Place(revision, view, *view.coordinates.span(types.Range(*ends)))

    def _set_scoping(self, uri: str, scoping: Any) -> None:
        if scoping not in ("static", "dynamic"):
            raise JsonRpcInvalidParams('The `scoping` must be "static" or "dynamic".')
        if file := self._workspace.files.get(uri):
            file.scoping = scoping
            self._workspace.renew(file)

    async def _ask(self, revision: Revision, question: Question) -> Reply:
        workers, source = self._workspace.workers, revision.source
        answer = None
        # A derivation is slow for its number of calls, so it never holds up the resident worker.
        if not isinstance(question, Derive):
            answer = await revision.unless_edited(workers.ask_briefly(source, question))
        if answer is None or not answer.is_final:
            answer = await revision.unless_edited(workers.ask_in_full(source, question))
        if answer is None:
            return Reply("The file changed before the answer was ready.", is_error=True)
        return answer.content if isinstance(answer.content, Reply) else ENDED_UNEXPECTEDLY

    def _show_message(self, reply: Reply) -> None:
        kind = types.MessageType.Warning if reply.is_error else types.MessageType.Info
        params = types.ShowMessageParams(kind, reply.text)
        self._workspace.protocol.notify(types.WINDOW_SHOW_MESSAGE, params)

    def _show_document(self, reply: Reply, name: str) -> None:
        """Our own clients show these themselves. Others get a file to open."""
        protocol = self._workspace.protocol
        if reply.is_error or not protocol.client.shows_documents:
            self._show_message(reply)
            return
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="cose212-"))
        path = self._folder / f"{name}.txt"
        path.write_text(reply.text, encoding="utf-8", errors="replace")
        params = types.ShowDocumentParams(path.as_uri(), take_focus=True)
        protocol.request_and_forget(types.WINDOW_SHOW_DOCUMENT, params)


def _question(command: str, place: _Place, argument: dict[str, Any]) -> Question:
    if command == RUN:
        return Evaluate(place.start, place.start)
    if command == EVALUATE_SELECTION:
        return Evaluate(place.start, place.end)
    if command in (DESUGAR, SHOW_DESUGARED):
        return Desugar(place.start, place.end)
    as_page = command == DERIVE and argument.get("format") == "html"
    return Derive(place.start, place.end, "html" if as_page else "text", place.view.client.encoding)


def _status(place: _Place) -> dict[str, object] | None:
    document = place.view.document
    snippet = document.snippet_in(place.start, place.start)
    if snippet is None:
        return None
    # In Scala the call around a program decides its scoping.
    can_switch = document.file_type.host != "scala"
    return {
        "language": snippet.program.language.id,
        "scoping": snippet.scoping,
        "offersDynamicScoping": snippet.program.language.offers_dynamic_scoping and can_switch,
    }
