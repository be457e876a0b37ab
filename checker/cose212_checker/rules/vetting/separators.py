"""Where a definition needs no `;`, a `(` that a fix puts after it would make a call."""

from cose212_checker.rules.context import Context
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix
from cose212_parser.tree import Let, Rec
from cose212_parser.type_tree import Enum


def keeping_definitions_apart(context: Context, fix: Fix) -> Fix:
    if not context.language.has(Form.OPTIONAL_SEMICOLON):
        return fix
    open_ends = context.shared(_ends_without_semicolon)
    opened = [edit.start for edit in fix.edits if edit.text.startswith("(")]
    added = [Edit(open_ends[at], open_ends[at], ";") for at in opened if at in open_ends]
    return fix._replace(edits=[*added, *fix.edits]) if added else fix


def _ends_without_semicolon(context: Context) -> dict[int, int]:
    """By the start of the expression that follows."""
    links: list[Let | Rec] = [*context.every(Let), *context.every(Rec), *context.every(Enum)]
    lasts = {link.body.start: context.token_before(link.body.start) for link in links}
    return {at: it.end for at, it in lasts.items() if it and it.kind != ";" and it.end < at}
