"""Which values no pattern takes, and which patterns take no value.

After Luc Maranget, "Warnings for pattern matching" (Journal of Functional Programming, 2007).
The patterns are the rows of a matrix. Choose a part of the value and split on its constructor:
each branch keeps the rows that ask for that constructor, or for nothing there. A branch with no
rows is a missing value, and a branch whose first row asks for nothing more reaches that row.

    | Some 0 -> …      None:    no rows, so `None` is missing
    | Some n -> …      Some _:  rows 1, 2;  Some 0: row 1 is reached;  other numbers: row 2 is
                       a value of another kind: no rows, which does not count as missing

There are no types. So only the kinds that the rows mention at a part can be missing there, but
a value of any kind can reach a row, except that the tail of a list is always a list. The paper
asks about one row at a time; here one search answers for all, so that long matches stay linear.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cose212_parser.integers import show_integer
from cose212_parser.tree import Pattern, PBool, PCons, PGroup, PList, PNum, POption, PTuple

Constructor = tuple[str, int]
"""A name, with the value of a number or the size of a tuple."""
_TRUE, _FALSE = ("true", 0), ("false", 0)
_NIL, _CONS = ("[]", 0), ("::", 2)
_NONE, _SOME = ("None", 0), ("Some", 1)
_SIBLING = {_TRUE: _FALSE, _FALSE: _TRUE, _NIL: _CONS, _CONS: _NIL, _NONE: _SOME, _SOME: _NONE}

_Tests = dict[int, tuple[Constructor, "_Tests"]]
"""What a row asks of each numbered part of the value: a constructor, and more of its parts."""
_Row = tuple[int, _Tests]
_Choices = tuple[int, Constructor, "_Choices"] | None
"""The constructor that each part has in a branch, as a linked list."""

_WHOLE = 0
_MOST_MISSING = 8
_MOST_PARTS_SHOWN = 60
_BASIC_WORK, _WORK_PER_TEST = 5000, 100


class Missing(NamedTuple):
    pattern: str
    example: str
    """The pattern with a number in place of each `_` that stands for the other numbers."""


class Coverage(NamedTuple):
    missing: list[Missing]
    """In an order in which they can be added as cases."""
    is_all: bool
    """Whether nothing else is missing."""
    unreachable: list[int]
    impossible: list[int]
    """The patterns that ask for a tail that is no list."""


def coverage_of(patterns: Sequence[Pattern]) -> Coverage:
    """Past the work limit, only what is proved by then. Call it inside `deep_recursion`."""
    return _Search(patterns).run()


class _OutOfWork(Exception):
    pass


class _Search:
    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self._parts: dict[tuple[int, Constructor, int], int] = {}
        self._tails: set[int] = set()
        self._work = _BASIC_WORK
        self._rows: list[_Row] = []
        self._impossible: list[int] = []
        self._missing: list[_Choices] = []
        for index, pattern in enumerate(patterns):
            self._is_possible = True
            tests = self._simplify(pattern, _WHOLE)
            if self._is_possible:
                self._rows.append((index, tests))
            else:
                self._impossible.append(index)
        self._unreached = {index for index, _ in self._rows}

    def run(self) -> Coverage:
        is_all = True
        try:
            self._explore(self._rows, None, counts=True)
        except _OutOfWork:
            is_all = False
            self._unreached = self._after_catch_all()
        is_all = is_all and len(self._missing) <= _MOST_MISSING
        missing = []
        for choices in self._missing[:_MOST_MISSING]:
            if shown := self._show_missing(choices):
                missing.append(shown)
            else:
                is_all = False
        return Coverage(missing, is_all, sorted(self._unreached), self._impossible)

    def _after_catch_all(self) -> set[int]:
        for place, (_, tests) in enumerate(self._rows):
            if not tests:
                return {index for index, _ in self._rows[place + 1 :]}
        return set()

    # From patterns to tests

    def _part(self, whole: int, constructor: Constructor, index: int) -> int:
        part = self._parts.setdefault((whole, constructor, index), len(self._parts) + 1)
        if index == 1 and constructor == _CONS:
            self._tails.add(part)
        return part

    def _simplify(self, pattern: Pattern, part: int) -> _Tests:
        inner: Sequence[Pattern] = ()
        if isinstance(pattern, PCons):
            constructor, inner = _CONS, (pattern.head, pattern.tail)
        elif isinstance(pattern, PList):
            return self._simplify_items(pattern.items, 0, part)
        elif isinstance(pattern, PGroup):
            return self._simplify(pattern.inner, part)
        elif isinstance(pattern, PTuple):
            constructor, inner = ("tuple", len(pattern.items)), pattern.items
        elif isinstance(pattern, POption):
            constructor, inner = (_SOME, (pattern.content,)) if pattern.content else (_NONE, ())
        elif isinstance(pattern, PNum):
            constructor = ("number", pattern.value)
        elif isinstance(pattern, PBool):
            constructor = _TRUE if pattern.value else _FALSE
        else:
            return {}
        if part in self._tails and constructor != _CONS:
            self._is_possible = False
        self._work += _WORK_PER_TEST
        tests: _Tests = {}
        for index, item in enumerate(inner):
            tests |= self._simplify(item, self._part(part, constructor, index))
        return {part: (constructor, tests)}

    def _simplify_items(self, items: list[Pattern], first: int, part: int) -> _Tests:
        self._work += _WORK_PER_TEST
        if first == len(items):
            return {part: (_NIL, {})}
        head = self._simplify(items[first], self._part(part, _CONS, 0))
        tail = self._simplify_items(items, first + 1, self._part(part, _CONS, 1))
        return {part: (_CONS, head | tail)}

    # The search

    def _explore(self, rows: list[_Row], choices: _Choices, counts: bool) -> None:
        """`counts` is false for values of a kind that no row mentions: those are not missing."""
        counts = counts and len(self._missing) <= _MOST_MISSING
        if not rows:
            if counts:
                self._missing.append(choices)
            return
        first, tests = rows[0]
        if not tests:
            self._unreached.discard(first)
            return
        self._spend(len(rows))
        if not counts and self._unreached.isdisjoint([index for index, _ in rows]):
            return
        part = next(iter(tests))
        branches, others = self._split(rows, part)
        absent = [_SIBLING[c] for c in branches if c in _SIBLING and _SIBLING[c] not in branches]
        for constructor in absent:
            self._explore(others, (part, constructor, choices), counts)
        numbers = {value for name, value in branches if name == "number"}
        if not (absent or numbers or part in self._tails):
            self._explore(others, choices, counts=False)
        for constructor, branch in branches.items():
            self._explore(branch, (part, constructor, choices), counts)
        if numbers:
            other = min(set(range(len(numbers) + 1)) - numbers)
            self._explore(others, (part, ("other number", other), choices), counts)

    def _split(
        self, rows: list[_Row], part: int
    ) -> tuple[dict[Constructor, list[_Row]], list[_Row]]:
        """The rows left for each constructor that is asked of a part, and for any other."""
        branches: dict[Constructor, list[_Row]] = {}
        others: list[_Row] = []
        for row in rows:
            index, tests = row
            if part not in tests:
                self._spend(len(branches))
                for branch in (others, *branches.values()):
                    branch.append(row)
                if not tests:
                    break
                continue
            constructor, inner = tests[part]
            if constructor not in branches:
                self._spend(len(others))
                branches[constructor] = others.copy()
            rest = inner | tests
            del rest[part]
            self._spend(len(rest))
            branches[constructor].append((index, rest))
        return branches, others

    def _spend(self, work: int) -> None:
        self._work -= work
        if self._work < 0:
            raise _OutOfWork

    # From choices back to patterns

    def _show_missing(self, choices: _Choices) -> Missing | None:
        """None for a pattern too long to be of help."""
        chosen: dict[int, Constructor] = {}
        while choices:
            part, chosen[part], choices = choices
        sizes = [size if name == "tuple" else 1 for name, size in chosen.values()]
        if sum(sizes) > _MOST_PARTS_SHOWN:
            return None
        general = {part: c for part, c in chosen.items() if c[0] != "other number"}
        return Missing(self._show(_WHOLE, general), self._show(_WHOLE, chosen))

    def _show(self, part: int, chosen: dict[int, Constructor], is_operand: bool = False) -> str:
        if part not in chosen:
            return "_"
        name, number = constructor = chosen[part]
        if name == "tuple":
            items = [self._show(self._part(part, constructor, i), chosen) for i in range(number)]
            return f"({', '.join(items)})"
        if constructor == _SOME:
            shown = f"Some {self._show(self._part(part, _SOME, 0), chosen, is_operand=True)}"
        elif constructor == _CONS:
            heads = []
            while chosen.get(part) == _CONS:
                heads.append(self._part(part, _CONS, 0))
                part = self._part(part, _CONS, 1)
            if part in chosen:
                return f"[{'; '.join([self._show(head, chosen) for head in heads])}]"
            shown = " :: ".join([self._show(head, chosen, is_operand=True) for head in heads])
            shown += " :: _"
        else:
            return show_integer(number) if name.endswith("number") else name
        return f"({shown})" if is_operand else shown
