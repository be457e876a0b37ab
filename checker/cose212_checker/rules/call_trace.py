"""The calls that led to a failure, as notes."""

from cose212_interpreter.outcome import Failure
from cose212_parser.problems import Note, quote


def call_notes(failure: Failure) -> list[Note]:
    """Innermost first. A place that a recursion went through many times is shown once."""
    notes: list[Note] = []
    sites = set()
    for site, text, is_direct in failure.calls:
        if site not in sites:
            sites.add(site)
            lead = "in the call" if is_direct else "this leads to the call"
            notes.append(Note(site.start, site.end, f"{lead} {quote(text, 80)}"))
    if notes and failure.depth > len(notes):
        innermost = notes[0]
        depth = f"{innermost.message}, the innermost of {failure.depth:,}"
        notes[0] = innermost._replace(message=depth)
    return notes
