"""The server's commands. Each takes one argument, `{uri, range?}`, and perhaps more keys in it.

`run` and `evaluateSelection` show a short message. With `quiet: true` they leave the showing to
the client, and answer `{text, failed}` with the values in full. `derive` takes a `format`,
`typing: true` for the typing derivation, and `unfolded`, a list of the paths of cuts to open.
"""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from cose212_checker.manual_page import manual_page
from cose212_checker.rules.registry import RULES
from cose212_parser.formatter.indentation import indent_of_last_line
from cose212_parser.languages import LANGUAGES
from cose212_server.workers import messages
from cose212_server.workers.messages import Derive, Desugar, Evaluate, Question, Reply
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

EVALUATE_SELECTION = "cose212.server.evaluateSelection"
SHOW_DERIVATION = "cose212.server.showDerivation"
SHOW_DESUGARED = "cose212.server.showDesugared"
EXPLAIN = "cose212.server.explain"
APPLY_EDIT = "cose212.server.applyEdit"

_Argument = dict[str, Any]
_Result = dict[str, object] | None
_About = Callable[[int, int], Question]
"""Makes the question about a span."""


def command_at(view: View, range_: types.Range, title: str, command: str) -> types.Command:
    return types.Command(title, command, arguments=[{"uri": view.uri, "range": range_}])


class Commands:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.table: dict[str, Callable[[_Argument], Awaitable[_Result]]] = {
            "cose212.server.run": partial(self._tell, lambda start, _: Evaluate(start, start)),
            EVALUATE_SELECTION: partial(self._tell, Evaluate),
            "cose212.server.derive": self._derive,
            "cose212.server.desugar": self._desugar,
            SHOW_DERIVATION: partial(self._open, "derivation", Derive),
            SHOW_DESUGARED: partial(self._open, "desugared", Desugar),
            "cose212.server.status": self._status,
            "cose212.server.setScoping": self._set_scoping,
            "cose212.server.setPassing": self._set_passing,
            EXPLAIN: self._explain,
            APPLY_EDIT: self._apply_edit,
            "cose212.server.indent": self._indent,
        }

    async def execute(self, params: types.ExecuteCommandParams) -> _Result:
        command = params.command
        if command not in self.table:
            raise JsonRpcInvalidParams(f"Unknown command {command}.")
        argument = params.arguments[0] if params.arguments else None
        if not isinstance(argument, dict) or not isinstance(argument.get("uri"), str):
            raise JsonRpcInvalidParams(f"{command} takes one argument, with the `uri` of a file.")
        return await self.table[command](argument)

    async def _tell(self, about: _About, argument: _Argument) -> _Result:
        reply = await self._ask(about, argument)
        if not argument.get("quiet"):
            self._show_message(reply)
        elif not reply.is_error:
            return {"text": reply.whole or reply.text, "failed": reply.has_failed}
        return _result_of(reply)

    async def _open(self, name: str, about: _About, argument: _Argument) -> _Result:
        return self._show_document(await self._ask(about, argument), name)

    async def _desugar(self, argument: _Argument) -> _Result:
        return _result_of(await self._ask(Desugar, argument))

    async def _derive(self, argument: _Argument) -> _Result:
        about = partial(
            Derive,
            format=argument["format"] if argument.get("format") in ("html", "latex") else "text",
            encoding=self._workspace.protocol.client.encoding,
            unfolded=_paths(argument.get("unfolded", [])),
            typing=argument.get("typing") is True,
        )
        return _result_of(await self._ask(about, argument))

    async def _explain(self, argument: _Argument) -> _Result:
        code = argument.get("code")
        if not isinstance(code, str) or code not in RULES:
            raise JsonRpcInvalidParams("The `code` is not that of a finding.")
        return self._show_document(Reply(manual_page(code) + "\n"), code)

    async def _apply_edit(self, argument: _Argument) -> _Result:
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

    async def _indent(self, argument: _Argument) -> _Result:
        """Of the last line of a text, for Neovim, which asks before it sends its edit."""
        revision, text = self._workspace.revision_of(argument["uri"]), argument.get("text")
        language = LANGUAGES.get(revision.source.file_type.language or "") if revision else None
        width = indent_of_last_line(text, language) if language and isinstance(text, str) else None
        return None if width is None else {"width": width}

    async def _status(self, argument: _Argument) -> _Result:
        revision = self._workspace.revision_of(argument["uri"])
        if revision is None or revision.is_too_large:
            return None
        view = await revision.view()
        start, _ = _span(view, argument)
        if (snippet := view.document.snippet_in(start, start)) is None:
            return None
        # In Scala the call around a program decides its mode.
        can_switch = view.document.file_type.host != "scala"
        language = snippet.program.language
        status: dict[str, object] = {
            "language": language.id,
            "scoping": "dynamic" if snippet.scoping == "dynamic" else "static",
            "offersDynamicScoping": language.offers_dynamic_scoping and can_switch,
        }
        if language.offers_call_by_reference:
            status["passing"] = "reference" if snippet.scoping == "reference" else "value"
            status["offersCallByReference"] = can_switch
        return status

    async def _set_scoping(self, argument: _Argument) -> _Result:
        if argument.get("scoping") not in ("static", "dynamic"):
            raise JsonRpcInvalidParams('The `scoping` must be "static" or "dynamic".')
        if file := self._workspace.files.get(argument["uri"]):
            file.scoping = argument["scoping"]
            self._workspace.renew(file)
        return await self._status(argument)

    async def _set_passing(self, argument: _Argument) -> _Result:
        if argument.get("passing") not in ("value", "reference"):
            raise JsonRpcInvalidParams('The `passing` must be "value" or "reference".')
        if file := self._workspace.files.get(argument["uri"]):
            file.passing = argument["passing"]
            self._workspace.renew(file)
        return await self._status(argument)

    async def _ask(self, about: _About, argument: _Argument) -> Reply:
        revision = self._workspace.revision_of(argument["uri"])
        if revision is None:
            return Reply("This file is not open, or holds no program.", is_error=True)
        try:
            question = about(*_span(await revision.view(), argument))
        except MemoryError:
            return messages.OUT_OF_MEMORY
        workers, source = self._workspace.workers, revision.source
        answer = None
        # A derivation is slow for its number of calls, so it never holds up the resident worker.
        if not isinstance(question, Derive):
            answer = await revision.unless_edited(workers.ask_briefly(source, question))
        if answer is None or not answer.is_final:
            answer = await revision.unless_edited(workers.ask_in_full(source, question))
        if answer is None:
            return Reply("The file changed before the answer was ready.", is_error=True)
        return answer.content if isinstance(answer.content, Reply) else messages.ENDED_UNEXPECTEDLY

    def _show_message(self, reply: Reply) -> None:
        self._workspace.protocol.show(reply.text, is_warning=reply.is_error or reply.has_failed)

    def _show_document(self, reply: Reply, name: str) -> _Result:
        """Our own clients show these themselves. Others get a file to open."""
        protocol = self._workspace.protocol
        if reply.is_error or not protocol.client.shows_documents:
            self._show_message(reply)
        else:
            uri = self._workspace.host.write_temporary(f"{name}.txt", reply.text)
            params = types.ShowDocumentParams(uri, take_focus=True)
            protocol.request_and_forget(types.WINDOW_SHOW_DOCUMENT, params)
        return _result_of(reply)


def _result_of(reply: Reply) -> _Result:
    return {"error" if reply.is_error else "text": reply.text}


def _span(view: View, argument: _Argument) -> tuple[int, int]:
    given = argument.get("range")
    return (0, 0) if given is None else view.coordinates.span(_range(given))


def _range(given: Any) -> types.Range:
    try:
        return types.Range(*[types.Position(**given[end]) for end in ("start", "end")])
    except (TypeError, KeyError, ValueError):
        raise JsonRpcInvalidParams("The `range` is not valid.") from None


def _paths(paths: object) -> tuple[tuple[int, ...], ...]:
    if not isinstance(paths, list) or not all(
        isinstance(path, list) and all(isinstance(step, int) for step in path) for path in paths
    ):
        raise JsonRpcInvalidParams("`unfolded` must be a list of lists of whole numbers.")
    return tuple(map(tuple, paths))
