"""Splits the notation into words, for the formats that set each kind in its own type."""

import re
from collections.abc import Iterator
from typing import Literal, TypeAlias, cast

from cose212_interpreter.drawing.notation import LETTERS, SUBSCRIPTS
from cose212_parser.languages import Language

WordKind: TypeAlias = Literal[
    "abbreviation", "indexed", "function", "failure", "keyword", "name", "number", "space", "symbol"
]

# A program may use `FAIL` or `min` as a name, so what stands around ours tells them apart.
_WORD = re.compile(
    rf"""(?P<abbreviation>[{LETTERS}D][{SUBSCRIPTS}]+ | Λ)
    | (?P<indexed>[aα][{SUBSCRIPTS}]+)
    | (?P<failure>(?<=[⇒⇓:=][ ])FAIL$ | (?<=⇒[ ])ERROR$)
    | (?P<function>(?<=[∈∉][ ])[A-Za-z]{{2,}} | min(?=\{{) | (?<=≠[ ])Domain(?=\()
        | ^(unify|inst|gen)(?=\(.*(ψ|∅)[{SUBSCRIPTS}]*\)[ ]=))
    | (?P<name>(?!xⱼ)[A-Za-z_][A-Za-z_0-9]*)
    | (?P<number>[0-9]+)
    | (?P<space>[ ])
    | (?P<symbol>[πx]ⱼ|::|\|\||==|<:|</:|=>|.)""",
    re.VERBOSE,
)


def words(formula: str, language: Language) -> Iterator[tuple[WordKind, str]]:
    for word in _WORD.finditer(formula):
        is_type = language.typing and word[0] in ("num", "bool")
        kind = (
            "keyword" if is_type or word[0] in language.reserved else cast(WordKind, word.lastgroup)
        )
        yield kind, word[0]
