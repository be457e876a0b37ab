"""Scala's string literals, and the two methods that tidy them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cose212_checker.hosts.embedding import Piece, Style
from cose212_checker.hosts.scala.scanner import Token, splice_end

_ESCAPE = re.compile(
    r"\\u++(?P<high>[dD][89abAB][0-9a-fA-F]{2})\\u++(?P<low>[dD][c-fC-F][0-9a-fA-F]{2})"
    r"|\\u++(?P<code>[0-9a-fA-F]{4})|\\(?P<letter>.?)",
    re.DOTALL,
)
_ESCAPED = dict(zip("btnfr\"'\\", "\b\t\n\f\r\"'\\", strict=True))
_DOLLAR = re.compile(r'\$(?:(?P<escaped>[$"])|(?P<name>[^\W\d]\w*+)|(?P<brace>\{))?')


class Splice(NamedTuple):
    """The code of a `$name` or a `${…}`."""

    code: str
    start: int


def text_of(pieces: Sequence[Piece]) -> str:
    return "".join([piece.text for piece in pieces])


def read_literal(token: Token, file: str, newline: str) -> list[list[Piece] | Splice] | None:
    """Its text and its splices in turn, with text first and last."""
    interpolator = token.text.partition('"')[0]
    if interpolator not in ("", "s", "raw"):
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
    style = style._replace(file=file)

    parts: list[list[Piece] | Splice] = []
    pieces: list[Piece] = []
    done = 0
    while True:
        dollar = _DOLLAR.search(source, done) if interpolator else None
        plain = source[done : dollar.start() if dollar else len(source)]
        if (read := _text(plain, start + done, style, has_escapes)) is None:
            return None
        pieces += read
        if dollar is None:
            return [*parts, pieces]
        done = dollar.end()
        if dollar["escaped"]:
            pieces.append(Piece(dollar["escaped"], start + dollar.start(), start + done, style))
            continue
        if dollar["brace"]:
            done = splice_end(source, done)
            splice = Splice(source[dollar.end() : done - 1], start + dollar.end())
        else:
            splice = Splice(dollar["name"] or "", start + dollar.start() + 1)
        parts += [pieces, splice]
        pieces = []


def _text(source: str, start: int, style: Style, has_escapes: bool) -> list[Piece] | None:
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


def strip_margin(pieces: Sequence[Piece], mark: str) -> list[Piece]:
    text = text_of(pieces)
    margins = list(re.finditer(rf"(?<![^\r\n])[ \t\f]*+{re.escape(mark)}", text))
    bounds = [0, *[offset for margin in margins for offset in margin.span()], len(text)]
    kept = list(zip(bounds[::2], bounds[1::2], strict=True))
    if margins and margins[0].start() == 0:
        del kept[0]
    # A new line gets a margin too, or it would lose the `|` of a case.
    margin = margins[-1][0] if margins else mark
    bars = {margin.end() for margin in margins if mark == "|"}
    stripped = []
    for (start, _), line in zip(kept, _keep(pieces, kept), strict=True):
        line[0] = line[0]._replace(follows_bar=line[0].follows_bar or start in bars)
        for piece in line:
            style = piece.style._replace(line_break=piece.style.line_break + margin)
            stripped.append(piece._replace(style=style))
    return stripped


def trim(pieces: Sequence[Piece]) -> list[Piece]:
    text = text_of(pieces)
    end = len(text.rstrip(" \t\f\r\n"))
    return _keep(pieces, [(end - len(text[:end].lstrip(" \t\f\r\n")), end)])[0]


def _keep(pieces: Sequence[Piece], spans: Sequence[tuple[int, int]]) -> list[list[Piece]]:
    """For each span of their text, the parts of the pieces that lie in it. An empty span keeps
    its place as an empty piece."""
    kept = []
    index = offset = 0
    for start, end in spans:
        while index + 1 < len(pieces) and offset + len(pieces[index].text) <= start:
            offset += len(pieces[index].text)
            index += 1
        kept.append([_slice(pieces[index], start - offset, end - offset)])
        while offset + len(pieces[index].text) < end:
            offset += len(pieces[index].text)
            index += 1
            kept[-1].append(_slice(pieces[index], 0, end - offset))
    return kept


def _slice(piece: Piece, start: int, end: int) -> Piece:
    text = piece.text[start:end]
    if text == piece.text:
        return piece
    host_start = piece.host_start + start if piece.is_verbatim or not start else piece.host_end
    follows_bar = piece.follows_bar and not start
    return Piece(text, host_start, host_start + len(text), piece.style, follows_bar)
