"""The state of one check, and the premises that many rules share.

A premise that fails is noted, and the check goes on. What cannot be known then, or in a hole, has
the unknown type, which fits everywhere: so no error follows from another.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeAlias

from cose212_interpreter.semantics.types import Constructed, Scheme, Type, constructor_of
from cose212_interpreter.semantics.typing.domains import (
    BASE_TYPES,
    FORALL,
    Entry,
    EnumType,
    TypeEnvironment,
    arrow,
    is_unknown,
    record_type,
    unknown,
)
from cose212_interpreter.semantics.typing.listener import Listener, Solution, Statement, Thing
from cose212_interpreter.semantics.typing.relations import Comparison
from cose212_interpreter.semantics.typing.violations import Capture, Difference, Kind, Violation
from cose212_interpreter.semantics.unification import Unifier
from cose212_parser import tree
from cose212_parser.languages import Form, Language
from cose212_parser.tree import Expr, Group, Node, Pattern, PName, bound_names
from cose212_parser.type_tree import Label, TArrow, TBase, TForall, TGroup, TName, TRecord

Rule: TypeAlias = Callable[["Checker", Any], tuple[str, Type]]
"""It checks the premises, and gives its own name and the type in its conclusion."""

_MOST_CHOICES = 200


@dataclass(eq=False, repr=False)
class Typing:
    """All that a check finds out."""

    type: Type = field(default_factory=unknown)
    types: dict[Node, Type] = field(default_factory=dict)
    """Of each expression, binder, label and written type."""
    schemes: dict[PName, Scheme] = field(default_factory=dict)
    """Of each name whose type was generalised."""
    referents: dict[Label | TName, Label | PName] = field(default_factory=dict)
    """The field that an access reads, the variant of a case, and the binder of a type's name."""
    linked_fields: list[tuple[Label, Label]] = field(default_factory=list)
    """Fields that `<:` matched with each other, so that they must keep one name."""
    violations: list[Violation] = field(default_factory=list)
    captures: list[Capture] = field(default_factory=list)
    too_large: Node | None = None
    """Where the check gave up, because a type grew beyond the limit."""
    steps: int = 0
    """How much work it took."""


class Checker:
    """It recurses as deep as the tree is, and raises `TooMuchWork` when its steps are spent."""

    def __init__(
        self,
        language: Language,
        rules: Mapping[type[Expr], Rule],
        steps: int,
        listener: Listener | None,
        assumed: Mapping[Node, Type],
    ) -> None:
        self.language = language
        self.listener = listener
        self.typing = Typing()
        self.unifier = Unifier(steps)
        self.spend = self.unifier.spend
        self.environment = TypeEnvironment()
        self.variables: dict[str, list[Entry]] = {}
        self.type_names: dict[str, list[Entry]] = {}
        """These two index the environment. The last entry of a name is the one in scope."""
        self.names_in_types: dict[Type, set[str]] = {}
        """What `free_names` has worked out."""
        self.is_inferring = language.typing == "inferred"
        self.latest_binder: Node | None = None
        self._has_type_names = language.has(Form.VARIANT) or language.has(Form.POLYMORPHISM)
        self._rules = rules
        self._assumed = assumed
        self._undecided: dict[Type, tuple[Violation, Sequence[Expr]]] = {}

    # Γ ⊢ e : τ

    def type_of(self, e: Expr) -> Type:
        self.unifier.steps_left -= 1
        if isinstance(e, Group):
            found = self.type_of(e.inner)
        elif self.listener:
            found = self._tell_type_of(e, self.listener)
        else:
            found = self._rules[type(e)](self, e)[1]
        self.typing.types[e] = found = self._assumed.get(e, found)
        return found

    def _tell_type_of(self, e: Expr, listener: Listener) -> Type:
        if self.is_inferring:
            before = self.solution()
            listener.begin(("{}, {} ⊢ {} : ?", self.environment, before, e))
            rule, found = self._rules[type(e)](self, e)
            after = self.solution()
            listener.conclude(
                rule, ("{}, {} ⊢ {} : {}, {}", self.environment, before, e, found, after)
            )
        else:
            listener.begin(("{} ⊢ {} : ?", self.environment, e))
            rule, found = self._rules[type(e)](self, e)
            listener.conclude(rule, ("{} ⊢ {} : {}", self.environment, e, found))
        return found

    def solution(self) -> Solution:
        made, solved = self.unifier.variables, self.unifier.solved
        return Solution(len(made), len(solved), made, solved)

    def given(self, condition: Statement) -> None:
        if self.listener:
            self.listener.given(condition)

    def fail(self, violation: Violation) -> Type:
        self.typing.violations.append(violation)
        if self.listener:
            self.listener.fail(violation)
        return unknown(violation.node)

    def wrong_form(self, kind: Kind, e: Expr, place: Expr) -> Type:
        """`e` is called, matched or the like, and its type does not allow that."""
        found = self.typing.types[e]
        return found if is_unknown(found) else self.fail(Violation(kind, e, place, found))

    # Γ[…]

    def extend(self, bindings: Iterable[tuple[Pattern, Type | Scheme]]) -> None:
        """Until `retract`."""
        entries = []
        for pattern, meaning in bindings:
            for binder in [pattern] if isinstance(pattern, PName) else bound_names(pattern):
                entry = Entry(binder, meaning if binder is pattern else unknown(binder))
                entries.append(entry)
                self._index_of(binder).setdefault(binder.name, []).append(entry)
                own = entry.type
                self.typing.types[binder] = own.body if isinstance(own, Scheme) else own
        self.environment = TypeEnvironment(self.environment, entries)

    def retract(self) -> None:
        for binder, _ in self.environment.entries:
            index = self._index_of(binder)
            index[binder.name].pop()
            if not index[binder.name]:
                del index[binder.name]
        self.environment = self.environment.outer or self.environment

    def type_under(self, bindings: Iterable[tuple[Pattern, Type | Scheme]], e: Expr) -> Type:
        self.extend(bindings)
        found = self.type_of(e)
        self.retract()
        return found

    def _index_of(self, binder: PName) -> dict[str, list[Entry]]:
        return self.type_names if binder.namespace == "type" else self.variables

    def require_new_type_name(self, binder: Pattern, place: Expr) -> None:
        """t ∉ Domain(Γ)"""
        if isinstance(binder, PName) and binder.name in self.type_names:
            earlier = self.type_names[binder.name][-1].binder
            self.fail(
                Violation("already defined type", binder, place, other=earlier, names=[binder.name])
            )
        self.given(("{} ∉ Domain({})", name_of(binder), self.environment))

    # Γ ⊢ τ

    def annotation(self, written: tree.Type | None) -> Type:
        """The type that is written, with the premise that it is well formed."""
        found = self.read(written)
        self.tell_well_formed(found)
        return found

    def read(self, written: tree.Type | None) -> Type:
        if written is None:
            return unknown()
        self.typing.types[written] = found = self._assumed.get(written) or self._read(written)
        return found

    def _read(self, written: tree.Type) -> Type:
        match written:
            case TBase():
                return Constructed(BASE_TYPES[written.name], (), written)
            case TGroup():
                return self.read(written.inner)
            case TArrow():
                parameters = [self.read(each) for each in written.parameters]
                return arrow(parameters, self.read(written.result), written)
            case TRecord():
                labels = [each.label for each in written.fields]
                parts = [self.read(each.type) for each in written.fields]
                self.typing.types.update(zip(labels, parts, strict=True))
                return (
                    record_type(labels, parts, written) if are_whole(labels) else unknown(written)
                )
            case TForall(binder=PName() as binder):
                variable = Constructed(binder.name, (), binder)
                self.extend([(binder, variable)])
                body = self.read(written.body)
                self.retract()
                return Constructed(FORALL, (variable, body), written)
            case TName():
                return self._read_name(written)
        return unknown(written)

    def _read_name(self, written: TName) -> Type:
        if written.name not in self.type_names:
            kind: Kind = "invalid type name" if self.language.has(Form.VARIANT) else "unknown type"
            nearest = list(islice(reversed(self.type_names), _MOST_CHOICES))
            return self.fail(Violation(kind, written, names=[written.name], choices=nearest))
        binder, meaning = self.type_names[written.name][-1]
        self.typing.referents[written] = binder
        if isinstance(meaning, EnumType):
            return EnumType(written.name, (), written, variants=meaning.variants)
        is_lost = isinstance(meaning, Constructed) and is_unknown(meaning)
        return unknown(written) if is_lost else Constructed(written.name, (), written)

    def tell_well_formed(self, type_: Type) -> None:
        """Reading a type has checked its names already."""
        if not (self.listener and self._has_type_names and isinstance(type_, Constructed)):
            return
        self.spend(1)
        judgment: Statement = ("{} ⊢ {}", self.environment, type_)
        self.listener.begin(judgment)
        if type_.constructor == FORALL:
            variable, body = type_.parts
            assert isinstance(variable, Constructed) and isinstance(variable.origin, PName)
            self.extend([(variable.origin, variable)])
            self.tell_well_formed(body)
            self.retract()
        elif isinstance(type_, EnumType):
            self.given(variants_statement(self.environment, type_))
        elif type_.constructor in self.type_names:
            self.given(("{} ∈ Domain({})", type_, self.environment))
        else:
            for part in type_.parts:
                self.tell_well_formed(part)
        self.listener.conclude("", judgment)

    # Two types

    def check(self, e: Expr, wanted: Type, place: Node) -> None:
        self.require(e, self.type_of(e), wanted, place)

    def require(
        self, e: Expr, found: Type, wanted: Type, place: Node, *, is_told: bool = False
    ) -> None:
        """That the type of `e` fits. `<:` is always a premise of its own, `≡` if it `is_told`."""
        if not self.listener and _are_one_name(found, wanted):
            return
        if found in self._undecided:
            self._decide(found, wanted)
        comparison = Comparison(self.spend, self.listener if is_told or self.has_subtypes else None)
        difference = self.difference(found, wanted, comparison)
        self.typing.linked_fields += comparison.linked_fields
        is_due_to_capture = False
        if comparison.renamed:
            proper = Comparison(self.spend).equivalent(found, wanted, avoids_capture=True)
            is_due_to_capture = proper is None
            if proper and not difference:
                parts = {constructor_of(proper.found), constructor_of(proper.wanted)}
                captors = [it for it in comparison.renamed if it.constructor in parts]
                captor = (captors or comparison.renamed)[0]
                self.typing.captures.append(
                    Capture(e, captor.constructor, captor.origin, found, wanted, True)
                )
        if difference:
            violation = Violation("type mismatch", e, place, found, wanted, difference)
            violation.is_due_to_capture = is_due_to_capture
            self.fail(violation)

    @property
    def has_subtypes(self) -> bool:
        return self.language.typing == "subtyped"

    def difference(
        self, found: Type, wanted: Type, comparison: Comparison | None = None
    ) -> Difference | None:
        comparison = comparison or Comparison(self.spend)
        compare = comparison.subtype if self.has_subtypes else comparison.equivalent
        return compare(found, wanted)

    def common_type(self, branches: Sequence[Expr], place: Expr) -> Type:
        """The one type of all branches. If they disagree, those of the commonest type are right,
        until a use of the result shows better."""
        types = self.typing.types
        known = [branch for branch in branches if not is_unknown(types[branch])]
        if not known:
            return unknown(place)
        if not any(self.difference(types[branch], types[known[0]]) for branch in known[1:]):
            return types[known[0]]
        forms = Counter(constructor_of(types[branch]) for branch in known)
        model = max(known, key=lambda branch: forms[constructor_of(types[branch])])
        violation = Violation("type mismatch", place, place)
        self._blame_branch(violation, known, model)
        result = self.fail(violation)
        self._undecided[result] = violation, known
        return result

    def _decide(self, result: Type, wanted: Type) -> None:
        violation, branches = self._undecided.pop(result)
        for branch in branches:
            if not is_unknown(wanted) and not self.difference(self.typing.types[branch], wanted):
                self._blame_branch(violation, branches, branch)
                return

    def _blame_branch(self, violation: Violation, branches: Sequence[Expr], model: Expr) -> None:
        types = self.typing.types
        for branch in branches:
            if difference := self.difference(types[branch], types[model]):
                violation.node, violation.other, violation.difference = branch, model, difference
                violation.found, violation.wanted = types[branch], types[model]
                return


def _are_one_name(left: Type, right: Type) -> bool:
    """The commonest case by far, such as `Number` for `Number`."""
    if type(left) is not Constructed or type(right) is not Constructed:
        return False
    return left.constructor == right.constructor and not left.parts


def name_of(binder: Pattern) -> str:
    return binder.name if isinstance(binder, PName) else ""


def are_whole(labels: Sequence[Label]) -> bool:
    """A syntax error can leave a field without a name, or two with one."""
    return len({label.name for label in labels} - {""}) == len(labels)


def variants_statement(environment: TypeEnvironment, enum: EnumType) -> Statement:
    """Γ(t) = x1(τ11, …) + …"""
    texts, things = [], list[str | Type]()
    for name, variant in enum.variants.items():
        texts.append(f"{{}}({', '.join(['{}'] * len(variant.fields))})")
        things += [name, *variant.fields]
    mentioned: tuple[Thing, ...] = (environment, enum, *things)
    return ("{}({}) = " + " + ".join(texts), *mentioned)
