"""The server's commands. Each takes one argument, `{uri, range?}`, and perhaps more keys in it.

`run` and `evaluateSelection` show a short message. With `quiet: true` they leave the showing to
the client, and answer `{text, failed}` with the values in full. `derive` takes a `format`, and
`unfolded`, a list of the paths of cuts to open.
"""

import shutil
import tempfile
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from cose212_checker.manual_page import manual_page
from cose212_checker.rules.registry import RULES
from cose212_parser.formatter.indentation import indent_of_last_line
from cose212_parser.languages import LANGUAGES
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
EXPLAIN = "cose212.server.explain"
APPLY_EDIT = "cose212.server.applyEdit"
INDENT = "cose212.server.indent"
NAMES = (
    RUN,
    EVALUATE_SELECTION,
    DERIVE,
    DESUGAR,
    SHOW_DERIVATION,
    SHOW_DESUGARED,
    STATUS,
    SET_SCOPING,
    EXPLAIN,
    APPLY_EDIT,
    INDENT,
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
        if command == EXPLAIN:
            return self._explain(argument.get("code"))
        if command == INDENT:
            return self._indent(argument["uri"], argument.get("text"))
        if command == APPLY_EDIT:
            return self._apply_edit(argument)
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
        if command in (RUN, EVALUATE_SELECTION) and argument.get("quiet"):
            if not reply.is_error:
                return {"text": reply.whole or reply.text, "failed": reply.has_failed}
        elif command in (RUN, EVALUATE_SELECTION):
            self._show_message(reply)
        elif command in (SHOW_DERIVATION, SHOW_DESUGARED):
            self._show_document(reply, "derivation" if command == SHOW_DERIVATION else "desugared")
        return {"error" if reply.is_error else "text": reply.text}

    def _explain(self, code: object) -> dict[str, object]:
        if not isinstance(code, str) or code not in RULES:
            raise JsonRpcInvalidParams("The `code` is not that of a finding.")
        page = Reply(manual_page(code) + "\n")
        self._show_document(page, code)
        return {"text": page.text}

    def _apply_edit(self, argument: dict[str, Any]) -> dict[str, object] | None:
        """A fix, for a client whose code actions can only be commands."""
        revision = self._workspace.revision_of(argument["uri"])
        if revision is None or revision.version != argument.get("version"):
            return {"error": "The file has changed since this fix was offered."}
        try:
            edits = [types.TextEdit(_range(it["range"]), it["newText"]) for it in argument["edits"]]
        except (TypeError, KeyError):
            raise JsonRpcInvalidParams("The `edits` are not valid.") from None
        params = types.ApplyWorkspaceEditParams(types.WorkspaceEdit({revision.uri: edits}))
        self._workspace.protocol.request_and_forget(types.WORKSPACE_APPLY_EDIT, params)
        return None

    def _indent(self, uri: str, text: object) -> dict[str, object] | None:
        """Of the last line of a text, for Neovim, which asks before it sends its edit."""
        revision = self._workspace.revision_of(uri)
        language = LANGUAGES.get(revision.source.file_type.language or "") if revision else None
        width = indent_of_last_line(text, language) if language and isinstance(text, str) else None
        return None if width is None else {"width": width}

    async def _place_of(self, argument: dict[str, Any]) -> _Place | None:
        revision = self._workspace.revision_of(argument["uri"])
        if revision is None:
            return None
        view = await revision.view()
        if argument.get("range") is None:
            return _Place(revision, view, 0, 0)
        return _Place(revision, view, *view.coordinates.span(_range(argument["range"])))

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
        is_bad = reply.is_error or reply.has_failed
        kind = types.MessageType.Warning if is_bad else types.MessageType.Info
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


def _range(given: Any) -> types.Range:
    try:
        return types.Range(*[types.Position(**given[end]) for end in ("start", "end")])
    except (TypeError, KeyError, ValueError):
        raise JsonRpcInvalidParams("The `range` is not valid.") from None


def _question(command: str, place: _Place, argument: dict[str, Any]) -> Question:
    if command == RUN:
        return Evaluate(place.start, place.start)
    if command == EVALUATE_SELECTION:
        return Evaluate(place.start, place.end)
    if command in (DESUGAR, SHOW_DESUGARED):
        return Desugar(place.start, place.end)
    asked: Any = argument.get("format") if command == DERIVE else None
    format: Literal["text", "html", "latex"] = asked if asked in ("html", "latex") else "text"
    unfolded = _paths(argument.get("unfolded", []))
    return Derive(place.start, place.end, format, place.view.client.encoding, unfolded)


def _paths(paths: object) -> tuple[tuple[int, ...], ...]:
    if not isinstance(paths, list) or not all(
        isinstance(path, list) and all(isinstance(step, int) for step in path) for path in paths
    ):
        raise JsonRpcInvalidParams("`unfolded` must be a list of lists of whole numbers.")
    return tuple(map(tuple, paths))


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
