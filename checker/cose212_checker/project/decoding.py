"""Bytes to text, for files as people save them."""

import codecs
import re
from typing import NamedTuple

from cose212_parser.positions import LineIndex


class Encoding(NamedTuple):
    codec: str = "utf-8"
    mark: bytes = b""
    """The byte-order mark, which is not part of the text."""

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.codec)


# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKED = (
    Encoding("utf-8", codecs.BOM_UTF8),
    Encoding("utf-32-le", codecs.BOM_UTF32_LE),
    Encoding("utf-32-be", codecs.BOM_UTF32_BE),
    Encoding("utf-16-le", codecs.BOM_UTF16_LE),
    Encoding("utf-16-be", codecs.BOM_UTF16_BE),
)
_SAMPLE_SIZE = 4096
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")


def decode(content: bytes) -> tuple[str, Encoding]:
    """Raises `ValueError` with a message for the user. Line ends stay as they are."""
    failures = []
    for encoding in _likely_encodings(content):
        try:
            text = content[len(encoding.mark) :].decode(encoding.codec)
        except UnicodeDecodeError as failure:
            failures.append((failure, encoding))
            continue
        _refuse_binary(text)
        return text, encoding
    _refuse_binary(decode_what_is_readable(content))
    furthest, encoding = max(failures, key=lambda attempt: attempt[0].start)
    before = furthest.object[: furthest.start].decode(encoding.codec)
    line = len(LineIndex(before).starts)
    raise ValueError(
        f"This file is not UTF-8, UTF-16 or CP949 text: line {line} has the byte "
        f"0x{furthest.object[furthest.start]:02X}. Save it as UTF-8."
    )


def decode_what_is_readable(content: bytes) -> str:
    encoding = _likely_encodings(content)[0]
    return content[len(encoding.mark) :].decode(encoding.codec, errors="replace")


def _likely_encodings(content: bytes) -> list[Encoding]:
    for encoding in _MARKED:
        if content.startswith(encoding.mark):
            return [encoding]
    # Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero.
    sample = content[:_SAMPLE_SIZE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) * 8 > len(sample):
        return [Encoding("utf-16-le" if odd > even else "utf-16-be")]
    return [Encoding("utf-8"), Encoding("cp949")]


def _refuse_binary(text: str) -> None:
    """But for NUL, a stray control character is a typing mistake, which the parser points at."""
    sample = text[:_SAMPLE_SIZE]
    has_many_controls = len(_CONTROL.findall(sample)) > 2 + len(sample) // 20
    if (has_many_controls or "\0" in text) and (first := _CONTROL.search(text)):
        line = len(LineIndex(text[: first.start()]).starts)
        raise ValueError(
            f"This file holds binary data, not text: line {line} has U+{ord(first[0]):04X}."
        )
