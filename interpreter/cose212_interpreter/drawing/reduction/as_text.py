"""A reduction for a terminal."""

from cose212_interpreter.drawing.as_text import closing_text, in_ascii, joined
from cose212_interpreter.drawing.reduction.table import Table


def as_text(table: Table, width: int, *, ascii_only: bool = False) -> str:
    """Of states, with their `||` aligned."""
    transcribe = in_ascii if ascii_only else str
    rules = [line.rule.replace("_", "") for line in table.lines]
    rules = [transcribe(rule.replace("λ", "fun") if ascii_only else rule) for rule in rules]
    tasks = [transcribe(f"⟨{line.in_hand}{line.after}") for line in table.lines]
    arrow = transcribe(" → ")
    rule_width, tasks_width = max(map(len, rules)), max(map(len, tasks))
    rows = [
        (rule.ljust(rule_width) + arrow if rule else " " * (rule_width + len(arrow)))
        + f"{continuation.ljust(tasks_width)} || {transcribe(f'{line.stack}⟩')}"
        for rule, continuation, line in zip(rules, tasks, table.lines, strict=True)
    ]
    closing = closing_text(table.definitions, {}, table.remarks, width, transcribe)
    return joined([rows, *closing])
