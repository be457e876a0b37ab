"""A change that might mend a program."""

from collections.abc import Sequence
from typing import NamedTuple

from cose212_checker.inference.causes import Cause
from cose212_parser.problems import Edit, Fix
from cose212_parser.tree import Node


class Candidate(NamedTuple):
    title: str
    edits: Sequence[Edit]
    node: Node
    """Where the mistake is, if this is the mistake."""
    reason: str
    """What the message says then."""
    cause: Cause | None = None
    rearranges: bool = False
    """Whether it drops, moves or repeats code, which changes the effects of a program with any."""
    is_long_shot: bool = False
    """Whether it can pass its trial and still be wrong, so a stated result must bear it out."""

    @property
    def fix(self) -> Fix:
        return Fix(self.title, False, self.edits)
