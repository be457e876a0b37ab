"""When one type fits another: `≡`, `<:`, and the substitution that `≡` needs.

An unknown type fits everything. All of these recurse as deep as the types are, and visit a
shared part once.
"""

from collections.abc import Callable

from cose212_interpreter.semantics.types import FUNCTION, UNKNOWN, Constructed, Type
from cose212_interpreter.semantics.typing.domains import (
    BOTTOM,
    FORALL,
    TOP,
    RecordType,
    record_type,
)
from cose212_interpreter.semantics.typing.listener import Listener
from cose212_interpreter.semantics.typing.violations import Difference, Step
from cose212_parser.type_tree import Label

Spend = Callable[[int], None]


def constructed(type_: Type) -> Constructed:
    """Only inference makes variables."""
    assert isinstance(type_, Constructed)
    return type_


def bound_name(forall: Constructed) -> str:
    return constructed(forall.parts[0]).constructor


def free_names(type_: Type, spend: Spend, known: dict[Type, set[str]]) -> set[str]:
    """The enums and the free type variables in a type."""
    if type_ not in known:
        whole, names = constructed(type_), set[str]()
        if not whole.constructor.startswith("<"):
            names.add(whole.constructor)
        for part in whole.parts:
            names |= free_names(part, spend, known)
        if whole.constructor == FORALL:
            names.discard(bound_name(whole))
        spend(1 + len(names))
        known[type_] = names
    return known[type_]


class Substitution:
    """`[α ← τ]` as the course has it: it never renames a binder."""

    def __init__(self, name: str, replacement: Type, spend: Spend) -> None:
        self._name, self._replacement, self._spend = name, replacement, spend
        self._free = free_names(replacement, spend, {})
        self._done: dict[Type, Type] = {}
        self.captor: Constructed | None = None
        """The variable of a `∀` that captured a free variable of τ."""

    def apply(self, type_: Type) -> Type:
        assert isinstance(type_, Constructed)
        if not type_.parts:
            return self._replacement if type_.constructor == self._name else type_
        if type_ not in self._done:
            self._spend(len(type_.parts))
            self._done[type_] = self._rewrite(type_)
        return self._done[type_]

    def _rewrite(self, type_: Constructed) -> Type:
        if type_.constructor == FORALL and bound_name(type_) == self._name:
            return type_
        parts = [self.apply(part) for part in type_.parts]
        if parts == list(type_.parts):
            return type_
        if type_.constructor == FORALL and bound_name(type_) in self._free:
            self.captor = constructed(type_.parts[0])
        return Constructed(type_.constructor, parts, type_.origin)


def _step(arrow: Constructed, index: int) -> Step:
    if index == len(arrow.parts) - 1:
        return Step("result")
    return Step("parameter", str(index + 1) if len(arrow.parts) > 2 else "")


class Comparison:
    """One question about two types. Its answer is their difference, or None if they fit."""

    def __init__(self, spend: Spend, listener: Listener | None = None) -> None:
        self._spend, self._listener = spend, listener
        self._fitting: set[tuple[Type, Type]] = set()
        self._path: list[Step] = []
        self.renamed: list[Constructed] = []
        """The bound variables whose names `≡` put in for others."""
        self.linked_fields: list[tuple[Label, Label]] = []

    def equivalent(
        self, found: Type, wanted: Type, *, avoids_capture: bool = False
    ) -> Difference | None:
        """`found ≡ wanted`. Without type variables, that is being the same type."""
        found, wanted = constructed(found), constructed(wanted)
        if self._is_settled(found, "≡", wanted):
            return None
        if found.constructor != wanted.constructor or len(found.parts) != len(wanted.parts):
            return Difference(found, wanted, self._path)
        if found.constructor == FORALL:
            pairs = [(Step("body"), *self._bodies(found, wanted, avoids_capture))]
        else:
            pairs = [(_step(found, n), part, wanted.parts[n]) for n, part in enumerate(found.parts)]
        for step, left, right in pairs:
            self._path.append(step)
            if difference := self.equivalent(left, right, avoids_capture=avoids_capture):
                return difference
            self._path.pop()
        self._conclude(found, "≡", wanted)
        return None

    def _bodies(self, found: Constructed, wanted: Constructed, fresh: bool) -> tuple[Type, Type]:
        (variable, left), right = found.parts, wanted.parts[1]
        if bound_name(found) == bound_name(wanted):
            return left, right
        self.renamed.append(constructed(variable))
        if fresh:
            variable = Constructed(f"#{len(self.renamed)}")
            left = Substitution(bound_name(found), variable, self._spend).apply(left)
        return left, Substitution(bound_name(wanted), variable, self._spend).apply(right)

    def subtype(self, found: Type, wanted: Type) -> Difference | None:
        """`found <: wanted`."""
        difference = self._subtype(constructed(found), constructed(wanted))
        if difference and difference.is_reversed:
            return difference._replace(found=difference.wanted, wanted=difference.found)
        return difference

    def _subtype(self, lower: Constructed, upper: Constructed) -> Difference | None:
        if self._is_settled(lower, "<:", upper):
            return None
        pairs: list[tuple[Step, Type, Type]] = []
        if lower.constructor == BOTTOM or upper.constructor == TOP:
            pass
        elif lower.constructor != upper.constructor:
            return Difference(lower, upper, self._path)
        elif self._listener and self._are_same(lower, upper):
            pass
        elif lower.constructor == FUNCTION:
            pairs.append((Step("parameter"), upper.parts[0], lower.parts[0]))
            pairs.append((Step("result"), lower.parts[1], upper.parts[1]))
        elif isinstance(lower, RecordType) and isinstance(upper, RecordType):
            for label, part in zip(upper.labels, upper.parts, strict=True):
                if (index := lower.fields.get(label.name)) is None:
                    return Difference(lower, upper, self._path, label.name)
                self.linked_fields.append((lower.labels[index], label))
                pairs.append((Step("field", label.name), lower.parts[index], part))
            if self._listener and list(lower.fields) != list(upper.fields):
                return self._through_a_nearer_record(lower, upper)
        for step, left, right in pairs:
            self._path.append(step)
            if difference := self._subtype(constructed(left), constructed(right)):
                return difference
            self._path.pop()
        self._conclude(lower, "<:", upper)
        return None

    def _through_a_nearer_record(self, lower: RecordType, upper: RecordType) -> Difference | None:
        """The course's rules permute the fields, drop the last one, or compare them one by one.
        So a derivation takes such a step at a time, and joins the steps by transitivity."""
        assert self._listener
        names = [*upper.fields, *[name for name in lower.fields if name not in upper.fields]]
        if names == list(lower.fields):
            names.pop()
        order = [lower.fields[name] for name in names]
        labels, parts = [lower.labels[n] for n in order], [lower.parts[n] for n in order]
        nearer = record_type(labels, parts, lower.origin)
        if not self._are_same(nearer, upper):
            self._listener.begin(("{} <: {}", lower, nearer))
            self._conclude(lower, "<:", nearer)
            if difference := self._subtype(nearer, upper):
                return difference
        self._conclude(lower, "<:", upper)
        return None

    def _are_same(self, left: Type, right: Type) -> bool:
        """Letter for letter, as `τ <: τ` asks."""
        self._spend(1)
        left, right = constructed(left), constructed(right)
        if left.constructor != right.constructor:
            return False
        if list(getattr(left, "fields", ())) != list(getattr(right, "fields", ())):
            return False
        pairs = zip(left.parts, right.parts, strict=True)
        return left is right or False not in [self._are_same(one, other) for one, other in pairs]

    def _is_settled(self, left: Constructed, relation: str, right: Constructed) -> bool:
        self._spend(1)
        if self._listener:
            self._listener.begin((f"{{}} {relation} {{}}", left, right))
            return False
        is_unknown = UNKNOWN in (left.constructor, right.constructor)
        return left is right or is_unknown or (left, right) in self._fitting

    def _conclude(self, left: Type, relation: str, right: Type) -> None:
        self._fitting.add((left, right))
        if self._listener:
            self._listener.conclude("", (f"{{}} {relation} {{}}", left, right))
