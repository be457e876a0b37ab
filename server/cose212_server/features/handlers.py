"""The handler of each request. One refuses by raising a `JsonRpcException` that says why."""

from collections.abc import Awaitable, Callable
from typing import Any

from lsprotocol import types

from cose212_server.features import (
    code_actions,
    code_lens,
    completion,
    folding,
    formatting,
    navigation,
    outline,
    rename,
    selection_ranges,
    semantic_tokens,
    signature_help,
)
from cose212_server.features.hover.hover_request import hover
from cose212_server.features.inline_results.inlay_hints import inlay_hints, resolve_inlay_hint
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

WITHOUT_A_RUN: dict[str, Callable[[View, Any], object]] = {
    types.TEXT_DOCUMENT_DEFINITION: navigation.definition,
    types.TEXT_DOCUMENT_REFERENCES: navigation.references,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: navigation.highlights,
    types.TEXT_DOCUMENT_PREPARE_RENAME: rename.prepare_rename,
    types.TEXT_DOCUMENT_RENAME: rename.rename,
    types.TEXT_DOCUMENT_SIGNATURE_HELP: signature_help.signature_help,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: outline.document_symbols,
    types.TEXT_DOCUMENT_FOLDING_RANGE: folding.folding_ranges,
    types.TEXT_DOCUMENT_SELECTION_RANGE: selection_ranges.selection_ranges,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.semantic_tokens,
    types.TEXT_DOCUMENT_FORMATTING: formatting.formatting,
    types.TEXT_DOCUMENT_RANGE_FORMATTING: formatting.range_formatting,
    types.TEXT_DOCUMENT_ON_TYPE_FORMATTING: formatting.on_type_formatting,
    types.TEXT_DOCUMENT_CODE_LENS: code_lens.code_lenses,
}
WITH_A_RUN: dict[str, Callable[[Workspace, Any], Awaitable[object]]] = {
    types.TEXT_DOCUMENT_HOVER: hover,
    types.TEXT_DOCUMENT_INLAY_HINT: inlay_hints,
    types.INLAY_HINT_RESOLVE: resolve_inlay_hint,
    types.TEXT_DOCUMENT_COMPLETION: completion.completion,
    types.TEXT_DOCUMENT_CODE_ACTION: code_actions.code_actions,
}
OPTIONS = {
    types.TEXT_DOCUMENT_SIGNATURE_HELP: signature_help.OPTIONS,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.LEGEND,
    types.TEXT_DOCUMENT_ON_TYPE_FORMATTING: formatting.ON_TYPE,
    types.TEXT_DOCUMENT_COMPLETION: types.CompletionOptions(trigger_characters=["."]),
}
