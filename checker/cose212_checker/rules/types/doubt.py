"""Which code a syntax error leaves in doubt, so that no type error may rest on it."""

from bisect import bisect_left, bisect_right

from cose212_checker.rules.context import Context
from cose212_interpreter.semantics.types import Constructed
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser.problems import Problem
from cose212_parser.tree import Hole, Node
from cose212_parser.type_tree import THole

_PLACEHOLDERS = ("???", "...")
_AFTER_A_GAP = (";", ")", "}", ",", "else", "case", "val", "def")
"""Before any other token, what seems to be missing may be something else."""


class Doubt:
    """A hole leaves the code around it as it was meant. Any other repair is a guess, and puts
    its outermost definition in doubt."""

    def __init__(self, context: Context) -> None:
        self._context = context
        holes = [*[it for it in context.every(Hole) if not it.parts], *context.every(THole)]
        self._holes = sorted(hole.start for hole in holes)
        guesses = [error for error in context.syntax_errors if not self._is_only_a_hole(error)]
        places = [error.start for error in guesses]
        places += [note.start for error in guesses for note in error.notes]
        places += [edit.start for error in guesses for fix in error.fixes for edit in fix.edits]
        self._parts = {self._part_at(at) for place in places for at in (place - 1, place)}

    def covers(self, node: Node) -> bool:
        return self._part_at(node.start) in self._parts and self._context.is_damaged(node.start)

    def touches(self, violation: Violation) -> bool:
        """Whether it, or the code that gave one of its types, is in doubt."""
        sides = (violation.found, violation.wanted, *(violation.difference or ())[:2])
        origins = [side.origin for side in sides if isinstance(side, Constructed)]
        nodes = [violation.node, *filter(None, origins)]
        return bool(self._parts) and any(map(self.covers, nodes))

    def _is_only_a_hole(self, error: Problem) -> bool:
        before = self._context.token_before(error.start)
        index = bisect_left(self._holes, before.end if before else 0)
        if error.fixes or index == len(self._holes) or self._holes[index] > error.end:
            return False
        gap = self._context.token_after(self._holes[index])
        if gap.text in _PLACEHOLDERS:
            following = self._context.token_after(gap.end).kind
            return following in _AFTER_A_GAP or following in (
                *self._context.language.operators,
                "end",
            )
        return gap.kind in _AFTER_A_GAP

    def _part_at(self, offset: int) -> int:
        return max(bisect_right(self._context.part_starts, offset), 1)
