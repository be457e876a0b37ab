"""A derivation for scripts."""

import json
from collections.abc import Iterator

from cose212_interpreter.drawing.figure import Inference, figure_of
from cose212_interpreter.printing import enclosed, pieces
from cose212_interpreter.semantics.derivation import Derivation
from cose212_interpreter.semantics.typing_derivation import TypingDerivation


def as_json(derivation: Derivation | TypingDerivation) -> str:
    figure = figure_of(derivation, abbreviates=False)
    error = {}
    if failure := derivation.failure:
        error = {"error": failure.kind, "message": f"{failure.kind}: {failure.detail}"}

    # `json.dumps` would recurse through C, which a deep tree overflows.
    def parts(inference: Inference) -> Iterator[str | Inference]:
        fields: dict[str, object] = {
            "rule": inference.rule,
            **inference.fields,
            "conditions": [item for item in inference.above if isinstance(item, str)],
        }
        if inference.is_cut:
            fields["cut"] = True
        if inference.is_stuck or inference is figure.root:
            fields |= error
        if inference is figure.root:
            fields["where"] = figure.definitions
            fields["notes"] = [f"{note.words} {note.formula}".strip() for note in figure.remarks]
        opening = json.dumps(fields).removesuffix("}") + ', "premises": ['
        premises = [item for item in inference.above if not isinstance(item, str)]
        return enclosed(opening, premises, ", ", "]}")

    return "".join(pieces(figure.root, parts)) + "\n"
