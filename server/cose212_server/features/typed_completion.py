"""What completion offers where no expression is due: types, fields, variants and box operations.

The text before the cursor is finished with made-up tokens, and its tree says what stands there.
"""

from typing import NamedTuple

from lsprotocol import types

from cose212_checker.scopes import Scopes
from cose212_checker.type_scopes import TypeScopes
from cose212_interpreter.semantics.types import resolve
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_interpreter.semantics.typing.domains import EnumType, RecordType
from cose212_interpreter.semantics.typing.notation import show
from cose212_parser.formatter.unfinished import Piece, finish
from cose212_parser.languages import Form
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tokens import BASE_TYPES
from cose212_parser.tree import Match, PHole, walk
from cose212_parser.type_tree import Access, Constructor, Label, PVariant, THole

Kind = types.CompletionItemKind

_BEFORE_NO_EXPRESSION = frozenset({".", ":", "case", "=>", "(", "[", "]", ",", "{"})
_WIDEST_TYPE = 60


class Offer(NamedTuple):
    label: str
    kind: types.CompletionItemKind
    text: str
    detail: str | None = None


def offers_in_place_of_expression(program: Program, offset: int) -> list[Offer] | None:
    """None where an expression is due, or may be."""
    language, before = program.language, program.tokens[: program.token_after(offset)]
    if not before or before[-1].kind not in _BEFORE_NO_EXPRESSION:
        return None
    if language.has(Form.BOX) and before[-1].kind == ".":
        return [Offer(word, Kind.Method, word) for word in ("get", "set")]
    if not language.has(Form.ANNOTATION):
        return None
    lines = [program.lines.line_of(token.start) for token in before]
    starts = [line != above for line, above in zip(lines, [-1, *lines], strict=False)]
    pieces = [Piece(token.kind, token, first) for token, first in zip(before, starts, strict=True)]
    with deep_recursion():
        finished = finish(program, [*pieces, Piece("hole")])
    if finished is None or pieces[-1] not in finished.pieces:
        return None
    made = finished.program
    return _offers_at(made, made.tokens[finished.pieces.index(pieces[-1]) + 1].end)


def _offers_at(program: Program, end: int) -> list[Offer] | None:
    """For the made-up token that ends at this offset. A name that is missing has no width."""
    for node in walk(program.root):
        if isinstance(node, Access) and node.label.end == end:
            return _fields(program, node)
        if isinstance(node, Match) and node.start < end:
            labels = [it.pattern.label for it in node.cases if isinstance(it.pattern, PVariant)]
            if any(label.end == end for label in labels):
                return _variants(program, node, {label.name for label in labels})
        if isinstance(node, THole) and node.end == end:
            names = TypeScopes(program).visible_at(end)
            words = sorted(BASE_TYPES & program.language.reserved)
            offers = [Offer(name, Kind.Class, name) for name in names]
            return offers + [Offer(word, Kind.Keyword, word) for word in words]
        if isinstance(node, PHole | Label) and node.end == end:
            return []
    return None


def _fields(program: Program, access: Access) -> list[Offer]:
    known = check_types(program).types.get(access.record)
    if not isinstance(record := known and resolve(known), RecordType):
        return []
    return [
        Offer(name, Kind.Field, name, show(record.parts[index], _WIDEST_TYPE))
        for name, index in record.fields.items()
    ]


def _variants(program: Program, match: Match, taken: set[str]) -> list[Offer]:
    """Those that have no case yet. If the matched type is not known, of all the enums."""
    known = check_types(program).types.get(match.subject)
    if isinstance(enum := known and resolve(known), EnumType):
        names = list(enum.variants)
    else:
        visible = Scopes(program).visible_at(match.end)
        names = [
            name for name, it in visible.items() if isinstance(it.owner.children()[-1], Constructor)
        ]
    return [Offer(name, Kind.Constructor, name) for name in names if name not in taken]
