"""The big-step rules that BFAE and MFAE add. Their judgment is `σ, M ⊢ e ⇒ v, M′`.

Each premise starts from the memory that the one before it left, so the rules keep just the latest
one, in their store. The rules that only pass it on are those of FAE.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cose212_interpreter.semantics.semantic_domains import Address, Environment, Value
from cose212_parser.effect_tree import Assign, GetBox, NewBox, Seq, SetBox
from cose212_parser.tree import App, Let, Name, PName

if TYPE_CHECKING:
    from cose212_interpreter.semantics.big_steps import Goal, Rules, RuleTable


def sequence(rules: Rules, e: Seq, env: Environment) -> Goal:
    """σ, M ⊢ e₁; e₂ ⇒ v₂, M₂  if  σ, M ⊢ e₁ ⇒ _, M₁,  σ, M₁ ⊢ e₂ ⇒ v₂, M₂"""
    rules.by("Seq")
    rules.derive(e.items[0], env)
    return e.items[1], env


def new_box(rules: Rules, e: NewBox, env: Environment) -> Value:
    """σ, M ⊢ Box(e) ⇒ a, M₁[a ↦ v]  if  σ, M ⊢ e ⇒ v, M₁,  a ∉ Domain(M₁)"""
    rules.by("NewBox")
    return _allocate(rules, rules.derive(e.content, env))


def get_box(rules: Rules, e: GetBox, env: Environment) -> Value:
    """σ, M ⊢ e.get ⇒ M₁(a), M₁  if  σ, M ⊢ e ⇒ a, M₁"""
    rules.by("GetBox")
    address = _box(rules, e, env)
    return rules.store.memory.read(address)


def set_box(rules: Rules, e: SetBox, env: Environment) -> Value:
    """σ, M ⊢ e₁.set(e₂) ⇒ v, M₂[a ↦ v]  if  σ, M ⊢ e₁ ⇒ a, M₁,  σ, M₁ ⊢ e₂ ⇒ v, M₂"""
    rules.by("SetBox")
    address = _box(rules, e, env)
    return _write(rules, address, rules.derive(e.content, env))


def identifier(rules: Rules, e: Name, env: Environment) -> Value:
    """σ, M ⊢ x ⇒ M(σ(x)), M  if  x ∈ Domain(σ)"""
    rules.by("Id")
    return rules.store.memory.read(_address_of(rules, e, (e, env)))


def variable(rules: Rules, e: Let, env: Environment) -> Goal:
    """σ, M ⊢ var x = e₁; e₂ ⇒ v₂, M₂
    if  σ, M ⊢ e₁ ⇒ v₁, M₁,  a ∉ Domain(M₁),  σ[x ↦ a], M₁[a ↦ v₁] ⊢ e₂ ⇒ v₂, M₂"""
    rules.by("Var")
    assert isinstance(e.binding.pattern, PName)
    address = _allocate(rules, rules.derive(e.binding.value, env))
    return e.body, env.bind(e.binding.pattern.name, address)


def assignment(rules: Rules, e: Assign, env: Environment) -> Value:
    """σ, M ⊢ x = e ⇒ v, M′[σ(x) ↦ v]  if  σ, M ⊢ e ⇒ v, M′,  x ∈ Domain(σ)"""
    rules.by("Assign")
    value = rules.derive(e.value, env)
    return _write(rules, _address_of(rules, e.target, (e, env)), value)


def application(rules: Rules, e: App, env: Environment) -> Goal:
    """The parameter gets a new cell. By reference, it shares that of an argument that is a name."""
    shared = e.argument if rules.is_by_reference and isinstance(e.argument, Name) else None
    rules.by("App_x" if shared else "App")
    callee = rules.closure(rules.derive(e.callee, env), e, env)
    if shared:
        address = _address_of(rules, shared, (e, env))
    else:
        if rules.is_by_reference:
            rules.given(("{} ∉ 𝕏", e.argument))
        address = _allocate(rules, rules.derive(e.argument, env))
    return rules.call(callee.function, callee.environment, address, (e, env))


def _allocate(rules: Rules, value: Value) -> Address:
    address = rules.store.memory.new_address()
    rules.given(("{} ∉ Domain({})", address, rules.store.memory))
    _write(rules, address, value)
    return address


def _write(rules: Rules, address: Address, value: Value) -> Value:
    rules.allowance.note_work(1)
    rules.store.memory = rules.store.memory.write(address, value)
    return value


def _box(rules: Rules, e: GetBox | SetBox, env: Environment) -> Address:
    box = rules.derive(e.box, env)
    if type(box) is not Address:
        raise rules.stuck("not a box", e, env, ("{} ∉ BoxV", box), box)
    return box


def _address_of(rules: Rules, name: Name, at: Goal) -> Address:
    address = rules.look_up(name, at)
    assert isinstance(address, Address)
    return address


BOX_RULES: RuleTable = {Seq: sequence, NewBox: new_box, GetBox: get_box, SetBox: set_box}
VARIABLE_RULES: RuleTable = {
    Seq: sequence,
    Name: identifier,
    Let: variable,
    Assign: assignment,
    App: application,
}
