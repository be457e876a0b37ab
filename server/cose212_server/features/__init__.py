"""The requests that need no run. Each handler is a pure function of a view and its parameters.

Completion stands apart, in `completion`, since it also takes the values of a run.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from lsprotocol import types

from cose212_server.features import (
    folding,
    formatting,
    navigation,
    renaming,
    selection,
    semantic_tokens,
    signatures,
    symbols,
)
from cose212_server.view import View


class Feature(NamedTuple):
    method: str
    handler: Callable[[View, Any], object]
    """It refuses by raising a `JsonRpcException` that says why."""
    options: object = None


FEATURES = [
    Feature(types.TEXT_DOCUMENT_DEFINITION, navigation.definition),
    Feature(types.TEXT_DOCUMENT_REFERENCES, navigation.references),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, navigation.highlights),
    Feature(types.TEXT_DOCUMENT_PREPARE_RENAME, renaming.prepare_rename),
    Feature(types.TEXT_DOCUMENT_RENAME, renaming.rename),
    Feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, signatures.signature_help, signatures.OPTIONS),
    Feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, symbols.document_symbols),
    Feature(types.TEXT_DOCUMENT_FOLDING_RANGE, folding.folding_ranges),
    Feature(types.TEXT_DOCUMENT_SELECTION_RANGE, selection.selection_ranges),
    Feature(
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
        semantic_tokens.semantic_tokens,
        semantic_tokens.LEGEND,
    ),
    Feature(types.TEXT_DOCUMENT_FORMATTING, formatting.formatting),
    Feature(types.TEXT_DOCUMENT_RANGE_FORMATTING, formatting.range_formatting),
    Feature(
        types.TEXT_DOCUMENT_ON_TYPE_FORMATTING, formatting.on_type_formatting, formatting.ON_TYPE
    ),
]
