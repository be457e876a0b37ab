"""The patterns of `.gitignore`, read as git reads them. `exclude` has them too.

As in git, they match bytes of UTF-8. Both sides are composed first, because macOS gives Korean
names decomposed.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_CLASSES = {
    b"alnum": rb"0-9A-Za-z",
    b"alpha": rb"A-Za-z",
    b"blank": rb" \t",
    b"cntrl": rb"\x00-\x1f\x7f",
    b"digit": rb"0-9",
    b"graph": rb"!-~",
    b"lower": rb"a-z",
    b"print": rb" -~",
    b"punct": rb"!-/:-@\[-`{-~",
    b"space": rb" \t\n\r",
    b"upper": rb"A-Z",
    b"xdigit": rb"0-9A-Fa-f",
}
# In brackets: a class such as `[:digit:]`, a range, or one character. The first may be a `]`.
_MEMBER = rb"\[:([^\]]*):\]|(\\.|[^\\])(?:-(\\.|[^\\\]]))?"
_TOKEN = rb"\[(?P<negation>[!^]?+)(?P<members>(?>%b)(?:(?!\])(?>%b))*+)\]|\\?." % (_MEMBER, _MEMBER)
_NOTHING = rb"(?!)"


class _Pattern(NamedTuple):
    segments: list[re.Pattern[bytes] | None]
    """One for each name in a path. None is `**`, which stands for any number of them."""
    is_negated: bool
    is_for_folders: bool

    def matches(self, names: Sequence[bytes]) -> bool:
        last = self.segments[-1]
        if last is None or not last.fullmatch(names[-1]):
            return False
        taken = {0}  # how many names the segments so far can stand for
        for segment in self.segments[:-1]:
            if segment is None:
                taken = set(range(min(taken, default=len(names)), len(names)))
            else:
                taken = {n + 1 for n in taken if n < len(names) and segment.fullmatch(names[n])}
        return len(names) - 1 in taken


class IgnorePatterns:
    def __init__(self, lines: Iterable[bytes], *, ignore_case: bool = False) -> None:
        flags = re.DOTALL | (re.IGNORECASE if ignore_case else 0)
        self._patterns = [
            _read_pattern(comparable(line.decode(errors="surrogateescape")), flags)
            for line in lines
            if line and not line.startswith(b"#")
        ]

    def verdict(self, parts: Sequence[str], is_folder: bool) -> bool | None:
        """Whether the last pattern that matches ignores this path, or None if none does.

        The folders above it are for the caller to ask about.
        """
        names = [comparable(part) for part in parts]
        for pattern in reversed(self._patterns):
            if (is_folder or not pattern.is_for_folders) and pattern.matches(names):
                return not pattern.is_negated
        return None


def comparable(name: str) -> bytes:
    return unicodedata.normalize("NFC", name).encode(errors="surrogateescape")


def lines_of(content: bytes) -> list[bytes]:
    """Git knows no other encoding, so to it a file in UTF-16 ends each line at the first zero."""
    lines = content.removeprefix(codecs.BOM_UTF8).split(b"\n")
    return [line.removesuffix(b"\r").partition(b"\0")[0] for line in lines]


def _read_pattern(line: bytes, flags: int) -> _Pattern:
    trimmed = line.rstrip(b" ")
    if (len(trimmed) - len(trimmed.rstrip(b"\\"))) % 2:
        trimmed = line[: len(trimmed) + 1]  # the first of the spaces is escaped
    text = trimmed.removeprefix(b"!").removesuffix(b"/")
    is_anchored = b"/" in text
    pieces: list[list[bytes]] = [[]]
    for token in re.finditer(_TOKEN, text.removeprefix(b"/"), re.DOTALL):
        if token[0] in (b"/", b"\\/"):
            pieces.append([])
        else:
            pieces[-1].append(_translate(token))
    segments = [_segment(each, flags) for each in pieces]
    if segments[-1] is None:  # `hw/**` is all that is inside `hw`, and not `hw` itself
        segments.append(_segment([b"*"], flags))
    if not is_anchored:
        segments.insert(0, None)
    return _Pattern(segments, trimmed.startswith(b"!"), trimmed.endswith(b"/"))


def _translate(token: re.Match[bytes]) -> bytes:
    """A regular expression for one character, or `*`. What is malformed matches nothing."""
    if token["members"] is None:
        special = {b"*": b"*", b"?": b".", b"[": _NOTHING, b"\\": _NOTHING}
        return special.get(token[0]) or re.escape(token[0][-1:])
    members = b""
    for member in re.finditer(_MEMBER, token["members"], re.DOTALL):
        name, first, last = member.groups()
        if name is None:
            low = first[-1:]
            members += re.escape(low) + b"-" + re.escape(max(low, (last or low)[-1:]))
        elif name in _CLASSES:
            members += _CLASSES[name]
        else:
            return _NOTHING
    return b"[%b%b]" % (b"^" if token["negation"] else b"", members)


def _segment(pieces: list[bytes], flags: int) -> re.Pattern[bytes] | None:
    if len(pieces) > 1 and set(pieces) == {b"*"}:
        return None
    runs = [b""]
    for piece in pieces:
        if piece == b"*":
            runs.append(b"")
        else:
            runs[-1] += piece
    # The first place where a run fits is the best, and trying no other keeps `*a*a*a*b` fast.
    middle = b"".join(b"(?>.*?%b)" % run for run in runs[1:-1])
    return re.compile(runs[0] + middle + (b".*" + runs[-1] if runs[1:] else b""), flags)
