"""The big-step rules that ATFAE, PTFAE and STFAE add. They ignore the written types."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from cose212_interpreter.semantics.semantic_domains import (
    ConstructorValue,
    Environment,
    RecordValue,
    TypeClosure,
    Value,
    VariantValue,
)
from cose212_parser.tree import App, Expr, Match, Pattern, PName, PTuple, TupleOf
from cose212_parser.type_tree import Access, Enum, Exit, PVariant, Record, TypeAbs, TypeApp

if TYPE_CHECKING:
    from cose212_interpreter.semantics.big_steps import Goal, Rules, RuleTable


@dataclass(eq=False)
class Exited(Exception):
    """`exit` has no rule. The run ends there, and the course prints `ERROR` for its value."""

    expression: Expr
    environment: Environment


def application(rules: Rules, e: App, env: Environment) -> Value | Goal:
    """σ ⊢ e₀(e₁, …) ⇒ x(v₁, …)  if  σ ⊢ e₀ ⇒ ⟨x⟩,  σ ⊢ e₁ ⇒ v₁, …  A closure is called."""
    rules.by("App")
    callee = rules.derive(e.callee, env)
    arguments = e.argument.items if isinstance(e.argument, TupleOf) else [e.argument]
    rules.allowance.note_work(len(arguments))
    if type(callee) is ConstructorValue:
        rules.by("App_⟨−⟩")
        return VariantValue(callee.name, [rules.derive(each, env) for each in arguments])
    closure = rules.closure(callee, e, env)
    rules.by("App_λ")
    values = [rules.derive(each, env) for each in arguments]
    rules.allowance.count_call()
    [given] = closure.function.parameters
    parameters = given.items if isinstance(given, PTuple) else [given]
    bindings = _paired(rules, parameters, values, (e, env))
    return closure.function.body, closure.environment.bind_all(bindings)


def type_definition(rules: Rules, e: Enum, env: Environment) -> Goal:
    """σ ⊢ enum t { case x₁(…); … }; e ⇒ v  if  σ[x₁ ↦ ⟨x₁⟩, …] ⊢ e ⇒ v"""
    rules.by("TypeDef")
    rules.allowance.note_work(len(e.bindings))
    names = [_name(binding.pattern) for binding in e.bindings]
    return e.body, env.bind_all({name: ConstructorValue(name) for name in names})


def matching(rules: Rules, e: Match, env: Environment) -> Goal:
    """σ ⊢ e match {…} ⇒ v  if  σ ⊢ e ⇒ xᵢ(v₁, …),  σ[xᵢ₁ ↦ v₁, …] ⊢ eᵢ ⇒ v,  i least"""
    rules.by("Match")
    value = rules.derive(e.subject, env)
    if type(value) is not VariantValue:
        raise rules.stuck("not a variant", e, env, ("{} ∉ VariantV", value), value)
    rules.allowance.note_work(len(e.cases))
    for number, case in enumerate(e.cases, start=1):
        assert isinstance(case.pattern, PVariant)
        if case.pattern.label.name == value.name:
            rules.given(("1 ≤ {} ≤ {}", number, len(e.cases)), is_first=True)
            rules.given(("∀j < {}. xⱼ ≠ {}", number, value.name))
            return case.body, env.bind_all(
                _paired(rules, case.pattern.items, value.items, (e, env))
            )
    raise rules.stuck("no such case", e, env, ("∀j. xⱼ ≠ {}", value.name), value.name)


def _paired(rules: Rules, names: list[Pattern], values: list[Value], at: Goal) -> dict[str, Any]:
    if len(names) != len(values):
        counts = len(values), len(names)
        raise rules.stuck("arity mismatch", *at, ("{} ≠ {}", *counts), "{} != {}".format(*counts))
    return dict(zip(map(_name, names), values, strict=True))


def _name(binder: Pattern) -> str:
    assert isinstance(binder, PName)
    return binder.name


def type_abstraction(rules: Rules, e: TypeAbs, env: Environment) -> Value:
    """σ ⊢ ∀α.e ⇒ ⟨∀α.e, σ⟩"""
    rules.by("TypeAbs")
    return TypeClosure(e, env)


def type_application(rules: Rules, e: TypeApp, env: Environment) -> Goal:
    """σ ⊢ e[τ] ⇒ v  if  σ ⊢ e ⇒ ⟨∀α.e′, σ′⟩,  σ′ ⊢ e′ ⇒ v"""
    rules.by("TypeApp")
    callee = rules.derive(e.callee, env)
    if type(callee) is not TypeClosure:
        raise rules.stuck("not a type abstraction", e, env, ("{} ∉ TypeAbsV", callee), callee)
    rules.allowance.count_call()
    return callee.function.body, callee.environment


def record(rules: Rules, e: Record, env: Environment) -> Value:
    """σ ⊢ {x₁ = e₁, …} ⇒ {x₁ = v₁, …}  if  σ ⊢ e₁ ⇒ v₁, …"""
    rules.by("Record")
    rules.allowance.note_work(len(e.fields))
    return RecordValue({field.label.name: rules.derive(field.value, env) for field in e.fields})


def access(rules: Rules, e: Access, env: Environment) -> Value:
    """σ ⊢ e.xᵢ ⇒ vᵢ  if  σ ⊢ e ⇒ {x₁ = v₁, …, xₙ = vₙ},  1 ≤ i ≤ n"""
    rules.by("Access")
    value, name = rules.derive(e.record, env), e.label.name
    if type(value) is not RecordValue:
        raise rules.stuck("not a record", e, env, ("{} ∉ RecordV", value), value)
    if name not in value.fields:
        raise rules.stuck("no such field", e, env, ("{} ∉ Domain({})", name, value), name)
    rules.given(("1 ≤ {} ≤ {}", list(value.fields).index(name) + 1, len(value.fields)))
    return value.fields[name]


def exit_(_: Rules, e: Exit, env: Environment) -> Value:
    raise Exited(e, env)


VARIANT_RULES: RuleTable = {App: application, Enum: type_definition, Match: matching}
POLYMORPHISM_RULES: RuleTable = {TypeAbs: type_abstraction, TypeApp: type_application}
RECORD_RULES: RuleTable = {Record: record, Access: access, Exit: exit_}
