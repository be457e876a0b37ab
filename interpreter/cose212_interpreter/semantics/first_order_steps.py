"""The big-step rules that F1VAE adds. Its judgment is `σ, Λ ⊢ e ⇒ n`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cose212_parser.tree import App, Fun, Name, PName, Rec

if TYPE_CHECKING:
    from cose212_interpreter.semantics.big_steps import Goal, Rules, RuleTable
    from cose212_interpreter.semantics.semantic_domains import Environment


def repeated_name(e: Rec) -> PName | None:
    seen = set()
    for binding in e.bindings:
        assert isinstance(binding.pattern, PName)
        if binding.pattern.name in seen:
            return binding.pattern
        seen.add(binding.pattern.name)
    return None


def definitions(rules: Rules, e: Rec, env: Environment) -> Goal:
    """This is no rule: it makes Λ, before anything runs."""
    for binding in e.bindings:
        assert isinstance(binding.pattern, PName)
        rules.store.functions.setdefault(binding.pattern.name, binding)
    if name := repeated_name(e):
        raise rules.stuck("duplicate function", e, env, ("{} ∈ Domain(Λ)", name), name)
    return e.body, env


def call(rules: Rules, e: App, env: Environment) -> Goal:
    """σ, Λ ⊢ f(e₁) ⇒ n₂  if  σ, Λ ⊢ e₁ ⇒ n₁,  Λ(f) = (def f(x) = e₂),  [x ↦ n₁], Λ ⊢ e₂ ⇒ n₂

    The course looks for the function before the argument runs.
    """
    rules.by("App")
    assert isinstance(e.callee, Name)
    definition = rules.store.functions.get(e.callee.name)
    if definition is None:
        raise rules.stuck("unknown function", e, env, ("{} ∉ Domain(Λ)", e.callee), e.callee)
    argument = rules.derive(e.argument, env)
    rules.given(("{} ∈ Domain(Λ)", e.callee))
    rules.given(("Λ({}) = ({})", e.callee, definition))
    assert isinstance(definition.value, Fun)
    return rules.call(definition.value, env.emptied(), argument, (e, env))


RULES: RuleTable = {Rec: definitions, App: call}
