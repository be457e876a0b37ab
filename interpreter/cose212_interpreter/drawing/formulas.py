"""Splits the notation into words, for the formats that set each kind in its own type."""

import re
from collections.abc import Iterator
from typing import Literal, TypeAlias, cast

from cose212_interpreter.drawing.notation import SUBSCRIPTS
from cose212_parser.languages import Language

WordKind: TypeAlias = Literal[
    "abbreviation", "function", "failure", "keyword", "name", "number", "space", "symbol"
]

# A program may use `FAIL` or `min` as a name, so what stands around ours tells them apart.
_WORD = re.compile(
    rf"""(?P<abbreviation>[σevD][{SUBSCRIPTS}]+)
    | (?P<failure>(?<=[⇒⇓][ ])FAIL$)
    | (?P<function>(?<=[∈∉][ ])\w+ | min(?=\{{))
    | (?P<name>[A-Za-z_][A-Za-z_0-9]*)
    | (?P<number>[0-9]+)
    | (?P<space>[ ])
    | (?P<symbol>πⱼ|::|==|.)""",
    re.VERBOSE,
)


def words(formula: str, language: Language) -> Iterator[tuple[WordKind, str]]:
    for word in _WORD.finditer(formula):
        kind = "keyword" if word[0] in language.reserved else cast(WordKind, word.lastgroup)
        yield kind, word[0]
