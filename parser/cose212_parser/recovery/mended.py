"""The record of a repair that was made."""

from collections.abc import Sequence
from typing import NamedTuple

from cose212_parser.repairs import Repair
from cose212_parser.tokens import BINDERS, Token


class Mended(NamedTuple):
    """A repair that was made, with the tokens that a message about it needs."""

    repair: Repair
    before: Token | None
    here: Token
    removed: Sequence[Token]
    after: Token
    opener: Token | None
    expected: str
    found: Token
    """What the parse expected, and what it found, where it stuck."""
    ends_line: bool
    may_cut_division: bool = False
    """Whether the comment after it may be the rest of the expression, as in `n // 2`."""

    @property
    def is_certain(self) -> bool:
        """Whether the repaired program is surely the one that was meant."""
        role, kinds, here = self.repair.role, self.repair.kinds, self.here
        if self.repair.habit:
            return self.repair.habit.is_certain
        if self.may_cut_division:
            return False
        if role == "closer":
            starts_binding = here.kind in BINDERS
            by_layout = self.ends_line and (self.repair.confidence == "sure" or here is self.found)
            return kinds in (("in",), (";",)) and (by_layout or starts_binding)
        if role == "delete":
            # A `,` at the very end is as likely the start of a tuple.
            closers = ("]", "}") if here.kind == "," else ("end", "]", "}")
            return here.kind in (";", ";;", ",") and self.after.kind in closers
        if role == "name":
            return here.text not in ("true", "false", "None")
        return (role, *kinds) == ("operand", "hole") or (kinds == ("|",) and self.expected == "|")


def written_before(tokens: list[Token], at: int) -> Token | None:
    """The nearest token that the user wrote. Those that a repair put in take no room."""
    return next((it for it in reversed(tokens[max(at - 4, 0) : at]) if it.start < it.end), None)
