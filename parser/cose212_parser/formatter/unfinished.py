"""The start of a program, finished with whatever the grammar asks for, so that it has a tree."""

from dataclasses import replace
from typing import NamedTuple

from cose212_parser.foreign.grammars import extended_parser
from cose212_parser.grammar.cursor import Obstacle, Stuck, TooDeep
from cose212_parser.program import Program
from cose212_parser.tokens import OPERAND_STARTS, Token

_MOST_TOKENS_TO_PARSE = 200_000


class Piece(NamedTuple):
    kind: str
    written: Token | None = None
    """None for a token that is made up."""
    starts_line: bool = False


class Finished(NamedTuple):
    program: Program
    """It has a token for each piece, and then the end."""
    pieces: list[Piece]
    openers: dict[int, int]
    """For each token that ends a construct, the one that began it."""


def finish(program: Program, pieces: list[Piece]) -> Finished | None:
    """Add what is missing and drop what fits nowhere. None if that takes too long."""
    pieces, budget = list(pieces), _MOST_TOKENS_TO_PARSE
    while (budget := budget - len(pieces) - 20) > 0:
        made = _spelt_out(program, pieces)
        cursor = extended_parser(made, made.tokens)
        try:
            made.root = cursor.program()
        except Stuck as stuck:
            _get_past(stuck.obstacle, pieces)
        except TooDeep:
            break
        else:
            return Finished(made, pieces, {end: opener for opener, _, end in cursor.closed})
    return None


def _get_past(obstacle: Obstacle, pieces: list[Piece]) -> None:
    at, expected, still_open = obstacle
    found = pieces[at] if at < len(pieces) else Piece("end")
    if expected in ("expression", "pattern", "name", "type"):
        # After an optional `;` that is left out, a hole would be taken for an operator.
        pieces.insert(at, Piece("literal" if expected == "expression" else "hole"))
    elif expected == "end":
        # With nothing open, a new line or the end of a binding starts afresh.
        if found.starts_line and found.kind in OPERAND_STARTS:
            del pieces[:at]
        else:
            del pieces[0 if found.kind in ("in", ";") else at : at + 1]
    elif found.kind in ("end", *[each.closer for each in still_open]) or (
        found.starts_line and (found.kind in OPERAND_STARTS or found.kind == "|")
    ):
        pieces.insert(at, Piece(expected))
    else:
        del pieces[at]


def _spelt_out(program: Program, pieces: list[Piece]) -> Program:
    """Tokens that touched still touch, since `-1` is not `- 1`."""
    parts, tokens, offset, previous = [], [], 0, None
    for kind, written, _ in pieces:
        space = "" if written and previous and previous.end == written.start else " "
        text = written.text if written else kind
        start = offset + len(space)
        offset, previous = start + len(text), written
        parts.append(space + text)
        tokens.append(Token(kind, text, start, offset))
    end = Token("end", "", offset + 1, offset + 1)
    return replace(program, text="".join(parts) + " ", tokens=[*tokens, end])
