"""The name in scope that a mistyped one was meant to be.

Comparing each unbound name with each bound one would take quadratic time. So only a few are
compared: the names bound just before, and those that become equal when each loses a letter.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from cose212_checker.scopes import Definition
from cose212_parser.tree import Name

_LONGEST_NAME = 60
_MOST_RECENT = 30
_MOST_ALIKE = 10


class NearNames:
    def __init__(self, definitions: Iterable[Definition]) -> None:
        self._definitions = sorted(definitions, key=lambda definition: definition.scope_start)
        self._outermost: dict[str, list[Definition]] = {}
        """For each name, the definitions that hide no other. Their scopes do not overlap."""
        for definition in self._definitions:
            if definition.shadows is None and len(definition.name) <= _LONGEST_NAME:
                self._outermost.setdefault(definition.name, []).append(definition)
        self._by_variant: dict[str, list[str]] = {}
        for name in self._outermost:
            for variant in _variants(name):
                self._by_variant.setdefault(variant, []).append(name)

    def nearest(self, use: Name) -> Definition | None:
        if len(use.name) > _LONGEST_NAME:
            return None
        typed = _plain(use.name)
        best, best_rank = None, (0, 0)
        # The likeliest come first, and cut short the comparison of the rest.
        for name in self._candidates(use):
            definition = self._visible(name, use.start)
            if definition is None:
                continue
            meant = _plain(name)
            allowed = _slips_allowed(typed, meant)
            allowed = allowed if best is None else min(allowed, best_rank[0])
            distance = _distance(typed, meant, allowed)
            rank = (distance, -definition.scope_start)
            if distance <= allowed and (best is None or rank < best_rank):
                best, best_rank = definition, rank
        return best

    def _candidates(self, use: Name) -> Iterable[str]:
        names = []
        for variant in _variants(use.name):
            names += self._by_variant.get(variant, [])[:_MOST_ALIKE]
        end = bisect_right(self._definitions, use.start, key=lambda found: found.scope_start)
        recent = self._definitions[max(end - _MOST_RECENT, 0) : end]
        names += [found.name for found in reversed(recent) if found.name[0] == use.name[0]]
        return dict.fromkeys(names)

    def _visible(self, name: str, offset: int) -> Definition | None:
        definitions = self._outermost.get(name, [])
        index = bisect_left(definitions, offset + 1, key=lambda found: found.scope_start) - 1
        return definitions[index] if index >= 0 and offset < definitions[index].scope_end else None


def nearest_word(word: str, choices: Iterable[str]) -> str | None:
    """Of a few fields, variants or types, the one that was meant."""
    typed, near = _plain(word), {}
    for choice in choices if len(word) <= _LONGEST_NAME else ():
        allowed = _slips_allowed(typed, meant := _plain(choice))
        if (distance := _distance(typed, meant, allowed)) <= allowed:
            near[choice] = distance
    return min(near, key=near.__getitem__, default=None)


def _slips_allowed(typed: str, meant: str) -> int:
    """One letter is not near another letter, and a long name may have more slips."""
    return min(max(len(typed), len(meant)) - 1, max(len(typed) // 3, 1))


def _plain(name: str) -> str:
    return name.lower().replace("_", "")


def _variants(name: str) -> Iterable[str]:
    """The name, and the name less each letter. No set, so that ties fall the same way each time."""
    plain = _plain(name)
    return dict.fromkeys([plain[:cut] + plain[cut + 1 :] for cut in range(len(plain), -1, -1)])


def _distance(first: str, second: str, limit: int) -> int:
    """How many letters to add, drop, change or swap with the next. Past `limit`, any more."""
    same = 0
    while same < min(len(first), len(second)) and first[same] == second[same]:
        same += 1
    first, second = first[same:], second[same:]
    if not first or not second:
        return len(first) + len(second)
    limit = min(limit, 3)
    if limit <= 0 or abs(len(first) - len(second)) > limit:
        return _LONGEST_NAME
    rests = [(first[1:], second[1:]), (first[1:], second), (first, second[1:])]
    if first[:2] == second[1::-1]:
        rests.append((first[2:], second[2:]))
    return 1 + min([_distance(one, other, limit - 1) for one, other in rests])
