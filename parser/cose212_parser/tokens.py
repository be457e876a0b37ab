"""Tokens, and the classes of them that the grammars and the repairs share."""

from dataclasses import dataclass


@dataclass(slots=True, eq=False, repr=False)
class Token:
    kind: str
    """A symbol or reserved word is its own kind. The others are `name`, `number`, `literal`
    (a string or a decimal), `unknown` and `end`; a repair may add `hole` and `apply`."""
    text: str
    """Empty for a token that a repair added, which also has no width."""
    start: int
    end: int


class Cut(Token):
    """A `;` or `in` from a repair, at which everything left open inside its binding ends too."""

    __slots__ = ()


@dataclass(slots=True, eq=False, repr=False)
class Comment:
    text: str
    """With its delimiters."""
    start: int
    end: int


BRACKETS = {"(": ")", "[": "]", "{": "}"}
OPENER_OF = {closer: opener for opener, closer in BRACKETS.items()}
CLOSING_BRACKETS = frozenset(OPENER_OF)
OPERANDS = frozenset({"name", "number", "literal", "hole", "true", "false", "None", "exit"})
BASE_TYPES = frozenset({"Number", "Boolean", "Top", "Bot"})
BINDERS = frozenset({"let", "val", "var", "def", "enum"})
"""The keywords that start a definition."""
OPERAND_ENDS = OPERANDS | BASE_TYPES | CLOSING_BRACKETS
_FORM_STARTS = frozenset({"Some", "if", "fun", "match", "λ", "Box", "vcc", "forall", "∀"})
OPERAND_STARTS = OPERANDS | BINDERS | _FORM_STARTS | frozenset(BRACKETS)
PATTERN_STARTS = OPERANDS | {"(", "[", "Some"}
PATTERN_PARTS = PATTERN_STARTS | {")", "]", ",", "::"}


def fresh_name(wanted: str, taken: set[str]) -> str:
    """`wanted`, or the first numbered form of it that is not taken."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}{number}"
    return name
