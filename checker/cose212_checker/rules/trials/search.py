"""Where to look for a mistake, in which order, and how the candidates that survive are ranked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from cose212_checker.inference.causes import MISREADINGS, Mistake
from cose212_checker.inference.shapes import bare
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import WRONG_KINDS, Fault
from cose212_checker.rules.trials import brackets, operators, usual_mistakes
from cose212_checker.rules.trials.candidate import Candidate
from cose212_checker.rules.trials.trial import CONFLICT, Result, Trials, Trouble
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Fun,
    Name,
    Node,
    Unary,
    final_expression,
    ungroup,
)

if TYPE_CHECKING:
    from cose212_checker.inference.blame import Blame

_MOST_TRIALS = 24
"""For one finding, so that a hopeless one leaves some of the budget to the others."""
_MOST_FIXES = 3
_MOST_SITES = 30
_MOST_NEIGHBOURS = 4
_NEED_NEW_CODE = (Mistake.INDEXING, Mistake.ITEM_AT_THE_END, Mistake.JOINED_LISTS)
"""No small edit mends these, so one that happens to survive would only hide them."""

_Generator = Callable[[Context, Node], Iterator[Candidate]]
_REGROUPINGS: tuple[_Generator, ...] = (
    brackets.around_function,
    brackets.around_signed_argument,
    brackets.around_split_argument,
    brackets.around_comparison,
)
_GENERATORS = (
    *_REGROUPINGS,
    operators.between_items,
    operators.between_factors,
    usual_mistakes.in_call,
    usual_mistakes.items_for_lists,
    brackets.moved_in_call,
    operators.between_comparisons,
    operators.cons_for_plus,
)


class _Rank(NamedTuple):
    """Less is better."""

    misses_stated_result: bool
    troubles_left: int
    gives_a_function: bool


class Search:
    """All the findings of a program share one, and so one budget: ask `context.shared` for it."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._trials = Trials(context)
        self.overruling: tuple[Fault, list[Candidate]] | None = None
        """A fault whose best fix ends every conflict, at another place than the types blame."""

    def for_fault(
        self, fault: Fault, blame: Blame | None, first: Iterable[Candidate] = ()
    ) -> list[Candidate]:
        """`blame` is its cause, if the types know one. The `first` candidates are the likeliest."""

        def candidates() -> Iterator[Candidate]:
            yield from first
            yield from operators.semicolons_for_commas(self._context, fault)
            # Brackets keep every part that the student wrote, so they come before other values.
            sites = list(islice(self._sites_of(fault, blame), _MOST_SITES))
            if blame and not (blame.cause and blame.cause.mistake in MISREADINGS):
                yield from self._around(sites, _REGROUPINGS)
            for likely in [blame] if blame else self._blames_among(sites):
                yield from self._of_blame(likely)
            yield from _doubted(blame, self._around(sites))
            yield from _doubted(blame, operators.for_culprit(self._context, fault))
            # A wrong value can travel far from the conflict that shows where it was made.
            for other in self._context.blames[:_MOST_NEIGHBOURS]:
                yield from self._of_blame(other)
                if other.cause:
                    yield from usual_mistakes.other_base_cases(self._context, other.cause)

        def is_gone(result: Result) -> bool:
            has_ended = Trouble(fault.kind, fault.node.start) not in result.troubles
            # A value of the wrong kind comes of a conflict. If that stays, the run only avoids it.
            is_conflict = blame or (self._context.blames and fault.kind in WRONG_KINDS)
            return has_ended and (not is_conflict or self._has_fewer_conflicts(result))

        survivors = [] if self._trials.is_spent else self.survivors(candidates(), is_gone)
        if survivors and self._overrules_the_types(survivors[0]):
            self.overruling = fault, survivors
        return survivors

    def _overrules_the_types(self, best: Candidate) -> bool:
        result, blames = self._trials.attempt(best.edits), self._context.blames
        if result is None or any(each.kind == CONFLICT for each in result.troubles):
            return False
        return bool(blames) and not any(best.node is each.node for each in blames)

    def only_puts_off(self, blame: Blame) -> bool:
        """Whether undoing its cause ends the failure just by leaving a call unmade."""
        is_on = blame.cause and self._context.failure and not self._context.in_a_hurry
        for candidate in self._of_blame(blame) if is_on else ():
            if not candidate.is_long_shot and (result := self._trials.attempt(candidate.edits)):
                return self._rank(candidate, result) is None
        return False

    def for_blame(self, blame: Blame) -> list[Candidate]:
        def candidates() -> Iterator[Candidate]:
            yield from self._of_blame(blame)
            for each in self._around(self._neighbourhood(blame.node)):
                # The message has named another cause, unless this is that one over again.
                yield each._replace(is_long_shot=True) if blame.cause else each

        return self.survivors(candidates(), self._has_fewer_conflicts)

    def survivors(
        self, candidates: Iterable[Candidate], is_gone: Callable[[Result], bool]
    ) -> list[Candidate]:
        """Best first, and of two as good, the earlier. None in a hurry: the worker tries them."""
        context = self._context
        if context.in_a_hurry:
            context.snippet.has_work_put_off = True
            return []
        ranks: list[tuple[_Rank, Candidate]] = []
        trials_left = _MOST_TRIALS
        for candidate in self._worth_trying(candidates):
            result = self._trials.attempt(candidate.edits)
            if result and is_gone(result) and (rank := self._rank(candidate, result)):
                ranks.append((rank, candidate))
                if not (rank.misses_stated_result or rank.gives_a_function):
                    # The next candidate may be the same one in more places, and mend more.
                    trials_left = min(trials_left, 2 if rank.troubles_left else 1)
            trials_left -= 1
            if not trials_left or self._trials.is_spent:
                break
        ranks.sort(key=lambda pair: pair[0])
        return [candidate for _, candidate in ranks[:_MOST_FIXES]]

    def _blames_among(self, sites: list[Node]) -> list[Blame]:
        nodes = set(map(self._whole, sites))
        return [each for each in self._context.blames if each.node in nodes]

    def _of_blame(self, blame: Blame) -> Iterator[Candidate]:
        yield from usual_mistakes.unused_neighbour(self._context, blame.node)
        if blame.cause:
            yield from usual_mistakes.undoing(self._context, blame.cause)

    def _worth_trying(self, candidates: Iterable[Candidate]) -> Iterator[Candidate]:
        context, seen = self._context, set()
        can_be_borne_out = context.is_expected and context.outcome
        for candidate in candidates:
            if candidate.rearranges and context.language.has_effects:
                continue
            key = tuple(sorted(candidate.edits))
            if key not in seen and (can_be_borne_out or not candidate.is_long_shot):
                seen.add(key)
                yield candidate

    def _rank(self, candidate: Candidate, result: Result) -> _Rank | None:
        """None for one that ends the trouble in a way that cannot have been meant."""
        old, outcome = self._context, result.context.outcome
        holds = bool(outcome and old.is_expected and old.is_expected(outcome))
        gives_a_function = outcome is not None and "<function>" in (outcome.value or "")
        # A call that is left waiting for an argument does not fail, as it does not run.
        is_written_so = isinstance(ungroup(final_expression(old.program.root)), Fun | Name)
        is_in_doubt = old.failure is not None or candidate.cause is None
        is_put_off = gives_a_function and is_in_doubt and not is_written_so
        if (candidate.is_long_shot or is_put_off) and not holds:
            return None
        misses = bool(outcome and old.is_expected) and not holds
        return _Rank(misses, result.troubles.total(), gives_a_function and not holds)

    def _has_fewer_conflicts(self, result: Result) -> bool:
        return any(each.kind == CONFLICT for each in self._trials.troubles - result.troubles)

    def _around(
        self, sites: Iterable[Node], generators: Iterable[_Generator] = _GENERATORS
    ) -> Iterator[Candidate]:
        nodes = dict.fromkeys(map(self._whole, sites))
        for generator in generators:
            for node in nodes:
                yield from generator(self._context, node)

    def _whole(self, node: Node) -> Node:
        """Without its brackets, and of a call, all of `f a b`."""
        node = bare(node)
        return [node, *islice(self._context.calls_of(node), _MOST_SITES)][-1]

    def _sites_of(self, fault: Fault, blame: Blame | None) -> Iterator[Node]:
        """The failing code, and then what may have given it the wrong value."""
        context, failure = self._context, self._context.failure
        yield from self._neighbourhood(fault.node)
        if blame:
            yield from self._neighbourhood(blame.node)
        if fault.culprit and (source := context.scopes.definition_of(bare(fault.culprit))):
            yield source.owner.value if isinstance(source.owner, Binding) else fault.culprit
        if failure and failure.node.start == fault.node.start:
            for call in [*self._callers(fault.node), *[call.site for call in failure.calls]]:
                yield call
                yield from filter(None, [context.owner_of(self._whole(call))])

    def _neighbourhood(self, node: Node) -> Iterator[Node]:
        """The node, its parts, and the operators and calls that it stands under."""
        node = self._whole(node)
        yield node
        yield from node.children()[:_MOST_NEIGHBOURS]
        for _ in range(_MOST_NEIGHBOURS):
            outer = self._context.owner_of(node)
            if not isinstance(outer, Binary | Unary | App):
                return
            yield (node := self._whole(outer))

    def _callers(self, node: Node | None) -> list[Name]:
        """The uses of the function around a node. A tail call leaves no trace on the stack."""
        context = self._context
        while node and not (isinstance(node, Binding) and isinstance(ungroup(node.value), Fun)):
            node = context.parents.get(node)
        definition = isinstance(node, Binding) and context.scopes.definition_of(node.pattern)
        return definition.uses[-_MOST_NEIGHBOURS:][::-1] if definition else []


def _doubted(blame: Blame | None, candidates: Iterator[Candidate]) -> Iterator[Candidate]:
    if blame and blame.cause and blame.cause.mistake in _NEED_NEW_CODE:
        return (each._replace(is_long_shot=True) for each in candidates)
    return candidates
