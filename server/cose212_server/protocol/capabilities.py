"""What the client can do."""

from typing import Any, NamedTuple

from lsprotocol import types

_ENCODINGS = ("utf-8", "utf-16", "utf-32")
_FORMATS = ("markdown", "plaintext")


class Client(NamedTuple):
    encoding: str = "utf-16"
    reads_markdown: bool = True
    takes_snippets: bool = False
    nests_symbols: bool = False
    takes_label_offsets: bool = False
    refreshes_hints: bool = False
    gives_configuration: bool = False
    watches_files: bool = False
    shows_documents: bool = False
    announces_configuration: bool = False
    prepares_rename: bool = False
    takes_action_literals: bool = False
    takes_preferred_actions: bool = False
    applies_edits: bool = False
    fades_unused: bool = False
    takes_related_places: bool = False


def read_capabilities(capabilities: object) -> Client:
    """Read only what we use. lsprotocol would refuse the lot over one value that is new to it."""

    def at(path: str) -> Any:
        found = capabilities
        for key in path.split("."):
            found = found.get(key) if isinstance(found, dict) else None
        return found

    def listed(path: str) -> list[object]:
        return found if isinstance(found := at(path), list) else []

    offered = [str(each) for each in listed("general.positionEncodings") if each in _ENCODINGS]
    formats = [each for each in listed("textDocument.hover.contentFormat") if each in _FORMATS]
    diagnostics = "textDocument.publishDiagnostics"
    tags = listed(f"{diagnostics}.tagSupport.valueSet")
    parameters = "textDocument.signatureHelp.signatureInformation.parameterInformation"
    return Client(
        encoding=offered[0] if offered else "utf-16",
        reads_markdown=formats[:1] == ["markdown"],
        takes_snippets=bool(at("textDocument.completion.completionItem.snippetSupport")),
        nests_symbols=bool(at("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")),
        takes_label_offsets=bool(at(f"{parameters}.labelOffsetSupport")),
        refreshes_hints=bool(at("workspace.inlayHint.refreshSupport")),
        gives_configuration=bool(at("workspace.configuration")),
        watches_files=bool(at("workspace.didChangeWatchedFiles.dynamicRegistration")),
        shows_documents=bool(at("window.showDocument.support")),
        announces_configuration=bool(at("workspace.didChangeConfiguration.dynamicRegistration")),
        prepares_rename=bool(at("textDocument.rename.prepareSupport")),
        takes_action_literals=at("textDocument.codeAction.codeActionLiteralSupport") is not None,
        takes_preferred_actions=bool(at("textDocument.codeAction.isPreferredSupport")),
        applies_edits=bool(at("workspace.applyEdit")),
        fades_unused=types.DiagnosticTag.Unnecessary in tags,
        takes_related_places=bool(at(f"{diagnostics}.relatedInformation")),
    )


def capabilities_for_pygls(client: Client) -> types.ClientCapabilities:
    """All that pygls needs to know to build the server's own."""
    return types.ClientCapabilities(
        general=types.GeneralClientCapabilities(position_encodings=[client.encoding]),
        text_document=types.TextDocumentClientCapabilities(
            rename=types.RenameClientCapabilities(prepare_support=client.prepares_rename)
        ),
    )
