"""The typing rules that ATFAE adds."""

from typing import Any

from cose212_interpreter.semantics.types import Type
from cose212_interpreter.semantics.typing.checker import Checker, Rule, name_of, variants_statement
from cose212_interpreter.semantics.typing.domains import EnumType, Variant, arrow, unknown
from cose212_interpreter.semantics.typing.relations import free_names
from cose212_interpreter.semantics.typing.violations import Kind, Violation
from cose212_parser.tree import Expr, Match, Node, Pattern, PName
from cose212_parser.type_tree import Constructor, Enum, PVariant

_LOST = ""
"""Stands among the variants if a syntax error took the name of one."""


def type_definition(checker: Checker, e: Enum) -> tuple[str, Type]:
    name, variants = name_of(e.name), dict[str, Variant]()
    enum = EnumType(name, (), e.name, variants=variants)
    is_new = name not in checker.type_names
    checker.require_new_type_name(e.name, e)
    # Which of two enums a use of their one name means is not known.
    own = enum if name and is_new else unknown(e.name)
    checker.extend([(e.name, own)])
    constructors: list[tuple[Pattern, Type]] = []
    for binding in e.bindings:
        if not isinstance(binding.value, Constructor):  # a syntax error took its fields
            constructors.append((binding.pattern, unknown(binding.pattern)))
            variants[_LOST] = Variant(PName(binding.start, binding.end, _LOST), [])
            continue
        fields, binder = [checker.read(each) for each in binding.value.fields], binding.pattern
        checker.typing.types[binding.value] = constructor = arrow(fields, own, binding)
        constructors.append((binder, constructor))
        named = binder if isinstance(binder, PName) else PName(binder.start, binder.end, _LOST)
        variants[named.name] = Variant(named, fields)
    for variant in variants.values():
        for field in variant.fields:
            checker.tell_well_formed(field)
    found = checker.type_under(constructors, e.body)
    checker.retract()
    if name in free_names(found, checker.spend, checker.names_in_types):
        escape = Violation("invalid type name", e.body, e, found, other=e.name, names=[name])
        return "τ-TypeDef", checker.fail(escape)
    checker.tell_well_formed(found)
    return "τ-TypeDef", found


def match(checker: Checker, e: Match) -> tuple[str, Type]:
    enum = checker.type_of(e.subject)
    fitting: dict[Pattern, Variant] = {}
    if isinstance(enum, EnumType):
        if checker.listener:
            checker.given(variants_statement(checker.environment, enum))
        fitting = _fit_cases(checker, e, enum)
    else:
        checker.wrong_form("not a variant", e.subject, e)
    for case in e.cases:
        binders = case.pattern.items if isinstance(case.pattern, PVariant) else [case.pattern]
        variant = fitting.get(case.pattern)
        types = variant.fields if variant else [unknown(each) for each in binders]
        checker.type_under(zip(binders, types, strict=True), case.body)
    return "τ-Match", checker.common_type([case.body for case in e.cases], e)


def _fit_cases(checker: Checker, e: Match, enum: EnumType) -> dict[Pattern, Variant]:
    """Each variant must have one case, with a name for each field. Gives the cases that do."""
    cases: dict[str, list[PVariant]] = {}
    for case in e.cases:
        if isinstance(case.pattern, PVariant):
            cases.setdefault(case.pattern.label.name, []).append(case.pattern)
    checker.spend(len(enum.variants))
    missing = [name for name in enum.variants if name not in cases]
    is_damaged = _LOST in cases or _LOST in enum.variants
    fitting: dict[Pattern, Variant] = {}

    def fail(kind: Kind, node: Node, name: str, **more: Any) -> None:
        checker.fail(Violation(kind, node, e, enum, names=[name], choices=missing, **more))

    for name, patterns in cases.items():
        variant = enum.variants.get(name) if name else None
        if variant is None:
            for pattern in [] if is_damaged else patterns:
                fail("unknown case", pattern.label, name)
            continue
        wanted = len(variant.fields)
        kept = next((each for each in patterns if len(each.items) == wanted), patterns[0])
        if len(kept.items) != wanted:
            fail(
                "arity mismatch", kept, name, other=variant.binder, counts=(len(kept.items), wanted)
            )
        elif len(patterns) == 1 or not missing:  # else it may be the one that has the wrong name
            fitting[kept] = variant
        for pattern in patterns:
            checker.typing.referents[pattern.label] = variant.binder
            checker.typing.types[pattern.label] = arrow(variant.fields, enum, variant.binder)
            if pattern is not kept:
                fail("duplicate case", pattern.label, name, other=kept.label)
    # With as many cases as variants, those of a wrong name were meant for the missing ones.
    if len(e.cases) < len(enum.variants) and not is_damaged:
        checker.fail(Violation("missing case", e, e, enum, names=missing))
    return fitting


RULES: dict[type[Expr], Rule] = {Enum: type_definition, Match: match}
