"""The values of those Scala expressions that are plainly strings."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cose212_checker.hosts.embedding import Piece, Style
from cose212_checker.hosts.scala_tokens import Token

_ESCAPE = re.compile(
    r"\\u++(?P<high>[dD][89abAB][0-9a-fA-F]{2})\\u++(?P<low>[dD][c-fC-F][0-9a-fA-F]{2})"
    r"|\\u++(?P<code>[0-9a-fA-F]{4})|\\(?P<letter>.?)",
    re.DOTALL,
)
_ESCAPED = dict(zip("btnfr\"'\\", "\b\t\n\f\r\"'\\", strict=True))
_MAX_BRACKETS = 20


class String(NamedTuple):
    pieces: Sequence[Piece]
    following: int
    """The index of the token after the expression."""


class StringReader:
    """Reads literals, names of strings, `+` between literals, `.stripMargin` and `.trim`."""

    def __init__(
        self, tokens: list[Token], newline: str, look_up: Callable[[str], Sequence[Piece] | None]
    ) -> None:
        self._tokens = tokens
        self._newline = newline
        self._look_up = look_up

    def read(self, index: int, brackets: int = 0) -> String | None:
        """The string that starts at a token. None if only a run of the file could tell it."""
        first = self._tokens[index]
        pieces: list[Piece] = []
        while operand := self._operand(index, brackets):
            is_last = self._tokens[operand.following].text != "+"
            if is_last and not pieces:
                return operand
            if operand.pieces[0].host_start < first.start:
                break  # the string of a name could stand in many different programs at once
            pieces += operand.pieces
            if is_last:
                return String(pieces, operand.following)
            index = operand.following + 1
        return None

    def _operand(self, index: int, brackets: int) -> String | None:
        token = self._tokens[index]
        pieces: Sequence[Piece] | None = None
        if token.kind == "string":
            pieces = _literal(token, self._newline)
        elif token.kind == "name":
            pieces = self._look_up(token.text)
        elif token.kind == "(" and brackets < _MAX_BRACKETS:
            inner = self.read(index + 1, brackets + 1)
            if inner and self._tokens[inner.following].kind == ")":
                pieces, index = inner
        return self._after_methods(pieces, index + 1) if pieces else None

    def _after_methods(self, pieces: Sequence[Piece], index: int) -> String | None:
        applied = set()
        while self._tokens[index].kind == ".":
            method, *rest = [token.text for token in self._tokens[index + 1 : index + 5]]
            if method in applied:
                return None
            applied.add(method)
            index += 2
            if method == "stripMargin" and re.fullmatch(r"\('.'\)", "".join(rest)):
                pieces = _strip_margin(pieces, rest[1][1])
                index += 3
            elif method == "stripMargin":
                pieces = _strip_margin(pieces, "|")
            elif method in ("trim", "strip"):
                pieces = _trim(pieces)
                index += 2 if rest[:2] == ["(", ")"] else 0
            else:
                return None
        return String(pieces, index)


def text_of(pieces: Sequence[Piece]) -> str:
    return "".join([piece.text for piece in pieces])


def _literal(token: Token, newline: str) -> list[Piece] | None:
    interpolator = token.text.partition('"')[0]
    if interpolator not in ("", "s", "raw") or (interpolator and "$" in token.text):
        return None
    quotes = 3 if token.text.startswith('"""', len(interpolator)) else 1
    start = token.start + len(interpolator) + quotes
    source = token.text[len(interpolator) + quotes : -quotes]
    has_escapes = interpolator == "s" or (quotes == 1 and not interpolator)
    forbidden = "$" if interpolator else ""
    if quotes == 3:
        style = Style(token.start, newline, tuple(forbidden + '"'), "\\" if has_escapes else "")
    elif has_escapes:
        style = Style(token.start, "\\n", tuple(forbidden), '\\"')
    else:
        style = Style(token.start, "", tuple(forbidden + '"\\\r\n'))

    pieces = []
    done = 0
    for escape in _ESCAPE.finditer(source) if has_escapes else ():
        char = _unescape(escape)
        if char is None:
            return None
        if done < escape.start():
            plain = source[done : escape.start()]
            pieces.append(Piece(plain, start + done, start + escape.start(), style))
        pieces.append(Piece(char, start + escape.start(), start + escape.end(), style))
        done = escape.end()
    return [*pieces, Piece(source[done:], start + done, start + len(source), style)]


def _unescape(escape: re.Match[str]) -> str | None:
    if escape["high"]:
        return bytes.fromhex(escape["high"] + escape["low"]).decode("utf-16-be")
    if escape["code"]:
        code = int(escape["code"], 16)
        # Half of a pair is no character, and could not be shown.
        return "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)
    return _ESCAPED.get(escape["letter"])


def _strip_margin(pieces: Sequence[Piece], mark: str) -> list[Piece]:
    text = text_of(pieces)
    margins = list(re.finditer(rf"(?<![^\r\n])[ \t\f]*+{re.escape(mark)}", text))
    bounds = [0, *[offset for margin in margins for offset in margin.span()], len(text)]
    kept = list(zip(bounds[::2], bounds[1::2], strict=True))
    if margins and margins[0].start() == 0:
        del kept[0]
    # A new line gets a margin too, or it would lose the `|` of a case.
    margin = margins[-1][0] if margins else mark
    return [
        piece._replace(style=piece.style._replace(line_break=piece.style.line_break + margin))
        for piece in _keep(pieces, kept)
    ]


def _trim(pieces: Sequence[Piece]) -> list[Piece]:
    text = text_of(pieces)
    end = len(text.rstrip(" \t\f\r\n"))
    return _keep(pieces, [(end - len(text[:end].lstrip(" \t\f\r\n")), end)])


def _keep(pieces: Sequence[Piece], spans: Sequence[tuple[int, int]]) -> list[Piece]:
    """The parts of the pieces that lie in these spans of their text. An empty span keeps its
    place as an empty piece."""
    kept = []
    index = offset = 0
    for start, end in spans:
        while index + 1 < len(pieces) and offset + len(pieces[index].text) <= start:
            offset += len(pieces[index].text)
            index += 1
        kept.append(_slice(pieces[index], start - offset, end - offset))
        while offset + len(pieces[index].text) < end:
            offset += len(pieces[index].text)
            index += 1
            kept.append(_slice(pieces[index], 0, end - offset))
    return kept


def _slice(piece: Piece, start: int, end: int) -> Piece:
    text = piece.text[start:end]
    if text == piece.text:
        return piece
    host_start = piece.host_start + start if piece.is_verbatim or not start else piece.host_end
    return Piece(text, host_start, host_start + len(text), piece.style)
