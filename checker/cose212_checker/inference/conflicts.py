"""A whole program's types and conflicts, inferred one outermost definition at a time.

The work is linear in the program. A definition that has a conflict, a syntax error or a type that
is too large gives its names no type, so that its trouble does not spread to the code that uses it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from cose212_checker.inference.constraints import Conflict, Inference, Setting
from cose212_interpreter.semantics.types import Scheme
from cose212_interpreter.semantics.unification import TooMuchWork
from cose212_parser.limits import deep_recursion
from cose212_parser.tree import Expr, Let, PName, Rec, bindings_of, ungroup

_STEPS_FOR_EACH_PART = 1000
_STEPS_FOR_EACH_CHARACTER = 20
"""Ordinary code takes less than two."""
_LONGEST_ADVISED_PART = 500_000
"""In characters. Inference takes a few frames for each operator in a row."""


@dataclass(slots=True, eq=False, repr=False)
class Part:
    """An outermost definition, or the expression after the last one."""

    node: Expr
    end: int
    """Before the node's own end, for a definition: its body belongs to later parts."""
    conflicts: Sequence[Conflict] = ()
    needs: Sequence[Part] = ()
    """The earlier parts whose names it uses, in the order of the text."""
    is_partial: bool = False
    """Whether a variable in its types may stand for a type that is just not known."""

    @property
    def values(self) -> list[Expr]:
        if link := self._definition():
            return [ungroup(binding.value) for binding in bindings_of(link)]
        return [self.node]

    def infer(self, inference: Inference) -> None:
        if link := self._definition():
            inference.bind(link)
        else:
            inference.type_of(self.node)

    def _definition(self) -> Let | Rec | None:
        node = self.node
        return node if isinstance(node, Let | Rec) and self.end <= node.body.start else None


class Typing:
    def __init__(
        self, root: Expr, setting: Setting, is_damaged: Callable[[int], bool] = lambda _: False
    ) -> None:
        """`is_damaged` tells whether the part at an offset has a syntax error."""
        self.setting = setting
        # Under the strict rules, a later use can solve the variables of an earlier definition.
        self.parts = [Part(ungroup(root), root.end)] if setting.is_strict else list(parts_of(root))
        self.schemes: dict[PName, Scheme] = {}
        self.part_of: dict[PName, Part] = {}
        with deep_recursion():
            for part in self.parts:
                is_short = part.end - part.node.start <= _LONGEST_ADVISED_PART
                if (is_short or setting.is_strict) and not is_damaged(part.node.start):
                    self._infer(part)

    @property
    def conflicts(self) -> list[Conflict]:
        """Cheap: nothing is blamed for them yet."""
        return [conflict for part in self.parts for conflict in part.conflicts]

    def _infer(self, part: Part) -> None:
        steps = _STEPS_FOR_EACH_PART + _STEPS_FOR_EACH_CHARACTER * (part.end - part.node.start)
        inference = Inference(self.setting, self.schemes, steps)
        try:
            part.infer(inference)
        except TooMuchWork:
            return
        needs = {self.part_of[name] for name in inference.used}
        part.needs = sorted(needs, key=lambda each: each.end)
        part.is_partial = inference.is_partial or any(each.is_partial for each in needs)
        part.conflicts = inference.conflicts
        if not part.conflicts:
            self.schemes.update(inference.schemes)
            self.part_of.update(dict.fromkeys(inference.schemes, part))


def parts_of(link: Expr) -> Iterator[Part]:
    while isinstance(link := ungroup(link), Let | Rec):
        yield Part(link, bindings_of(link)[-1].end)
        link = link.body
    yield Part(link, link.end)
