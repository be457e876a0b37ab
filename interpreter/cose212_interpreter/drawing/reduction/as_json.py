"""A reduction for scripts."""

import json

from cose212_interpreter.drawing.reduction.table import Line, Table


def as_json(table: Table) -> str:
    fields: dict[str, object] = {"states": [_state(line) for line in table.lines]}
    if table.outcome.failure:
        fields |= {"error": table.outcome.error, "message": table.outcome.message}
    else:
        fields["value"] = table.outcome.value
    if table.is_cut:
        fields["cut"] = True
    fields |= {"where": table.definitions, "notes": [note.words for note in table.remarks]}
    return json.dumps(fields) + "\n"


def _state(line: Line) -> dict[str, object]:
    text = line.before + line.in_hand + line.after
    fields: dict[str, object]
    if line.stack is None:
        fields = {"expression": text, "redex": line.in_hand if line.source else None}
    else:
        rule = line.rule.replace("_", "") or None
        fields = {"rule": rule, "continuation": text, "stack": line.stack}
    return fields | ({"start": line.source.start, "end": line.source.end} if line.source else {})
