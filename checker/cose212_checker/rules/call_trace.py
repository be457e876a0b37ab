"""The calls that led to a failure, as notes."""

from cose212_interpreter.outcome import Failure
from cose212_parser.problems import Note, quote
from cose212_parser.tree import Node


def call_notes(failure: Failure) -> list[Note]:
    """Innermost first. A place that a recursion went through many times is shown once."""
    notes: dict[Node, Note] = {}
    for site, text, is_direct in failure.calls:
        lead = "in the call" if is_direct else "this leads to the call"
        notes.setdefault(site, Note(site.start, site.end, f"{lead} {quote(text, 80)}"))
    shown = list(notes.values())
    if shown and failure.depth > len(shown):
        depth = f"{shown[0].message}, the innermost of {failure.depth:,}"
        shown[0] = shown[0]._replace(message=depth)
    return shown
