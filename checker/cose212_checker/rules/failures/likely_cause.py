"""What the types say of a failure: which blamed expression brings it about."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cose212_checker.inference.causes import Mistake
from cose212_checker.inference.shapes import bare, lies_in, split_call
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import WRONG_KINDS
from cose212_checker.rules.rule import Advice
from cose212_parser.problems import Note
from cose212_parser.tree import App, Binary, Binding, Match, Node, Unary

if TYPE_CHECKING:
    from cose212_checker.inference.blame import Blame


class LikelyCause(NamedTuple):
    blame: Blame
    is_same_place: bool
    """If so, the failure's finding says it all, and the blame gets no finding of its own."""

    @property
    def is_named(self) -> bool:
        """Whether it is a usual mistake, and more is known of it than that a count is wrong."""
        cause = self.blame.cause
        return cause is not None and (
            bool(cause.operands) or cause.mistake is not Mistake.EXTRA_ARGUMENT
        )


class LikelyCauses:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._blamed_at: dict[Node, Blame] = {}
        self._shown_at: dict[Node, Blame] = {}
        for blame in reversed(context.blames):
            self._blamed_at[blame.node] = blame
            self._shown_at.update(dict.fromkeys(blame.conflict.places, blame))

    def of(self, failing: Node) -> LikelyCause | None:
        """`failing` is as in `Failure`."""
        if not self._blamed_at:
            return None
        parts = self._parts_of(bare(failing))
        for node in parts + self._around(failing):
            if blame := self._blamed_at.get(node):
                return LikelyCause(blame, is_same_place=True)
        if isinstance(failing, Match):
            parts += [bare(case.pattern) for case in failing.cases]
        blames = [self._shown_at[node] for node in parts if node in self._shown_at]
        # A value of the wrong kind comes of some conflict, however far it has travelled.
        failure = self._context.failure
        if failure and failure.node is failing and failure.kind in WRONG_KINDS:
            blames += self._context.blames if len(self._context.blames) == 1 else ()
        return next((LikelyCause(blame, is_same_place=False) for blame in blames), None)

    def advice(self, cause: LikelyCause) -> Advice:
        from cose212_checker.inference.wording import explanation_of, notes_of

        blame, context = cause.blame, self._context
        if cause.is_same_place:
            return Advice(explanation_of(blame, context.code), (), notes_of(blame))
        node = blame.node
        text = f"The likely cause is {context.code.quote(node)}, on line {context.line(node)}."
        return Advice(text, (), [Note(node.start, node.end, "this is the likely cause")])

    def _parts_of(self, node: Node) -> list[Node]:
        """The node, and what gives it the values that it fails on."""
        if isinstance(node, Match):
            return [node, bare(node.subject)]
        if isinstance(node, Binary | Unary):
            return [node, *map(bare, node.children())]
        if isinstance(node, App):
            return [node, *self._context.calls_of(node), bare(split_call(node)[0])]
        owner = self._context.owner_of(node)
        is_bound = isinstance(owner, Binding) and lies_in(node, owner.pattern)
        return [node, bare(owner.value)] if isinstance(owner, Binding) and is_bound else [node]

    def _around(self, node: Node) -> list[Node]:
        """The operator that a misread call stands under, as in `f n - 1 acc`."""
        whole = [node, *self._context.calls_of(node)][-1]
        owner = self._context.parents.get(whole)
        return [owner] if isinstance(owner, Binary) else []
