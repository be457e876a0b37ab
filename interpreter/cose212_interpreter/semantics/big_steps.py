"""The big-step rules of the specifications, a method for each form of the core language.

A rule derives its premises with `self.derive`. When its value is that of its last premise, it
returns that premise as a `Goal` instead, so that a tail call needs no room. The rules that only
some languages have are in the other `…_steps` modules.

`by` and `given` state the rule's name and side conditions. They do nothing here:
`proof_tree.TreeBuilder` listens to them to build a derivation. In a name, `_` starts a subscript.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from cose212_interpreter.limits.budget import Allowance, Exhausted
from cose212_interpreter.outcome import ErrorKind
from cose212_interpreter.semantics import first_order_steps, mutation_steps, typed_steps
from cose212_interpreter.semantics.auxiliary import eq, extend, quotient, remainder
from cose212_interpreter.semantics.desugaring import Repeated
from cose212_interpreter.semantics.memory import Memory
from cose212_interpreter.semantics.semantic_domains import (
    Closure,
    Cons,
    Definition,
    Delayed,
    Environment,
    Nil,
    OptionValue,
    TupleValue,
    Value,
)
from cose212_parser.integers import is_too_large
from cose212_parser.languages import Form, Language, Mode
from cose212_parser.limits import MAX_DIGITS
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Expr,
    Fun,
    If,
    Let,
    ListOf,
    Match,
    Name,
    Node,
    Num,
    Option,
    Pattern,
    PName,
    Rec,
    TupleOf,
    Unary,
)

Goal: TypeAlias = tuple[Expr, Environment]
Thing: TypeAlias = Value | Environment | Definition | Memory | Node | str
Statement: TypeAlias = tuple[str, *tuple[Thing, ...]]
"""A text with `{}` for each thing that it mentions, and then those things. A `str` is a name."""
RuleTable: TypeAlias = dict[type[Expr], Callable[["Rules", Any, Environment], Value | Goal]]

_RULE_NAMES = {
    "+": "Add",
    "*": "Mul",
    "/": "Div",
    "%": "Mod",
    "==": "Eq",
    "=": "Eq",
    "<": "Lt",
    "::": "Cons",
}
_ON_NUMBERS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "*": operator.mul,
    "/": quotient,
    "%": remainder,
    "==": operator.eq,
    "<": operator.lt,
}
_SMALL_BITS = 512


@dataclass(eq=False)
class Stuck(Exception):
    """No rule derives a value for `expression` in `environment`."""

    kind: ErrorKind
    expression: Expr
    environment: Environment
    reason: Statement


@dataclass(eq=False)
class Store:
    """What a judgment has besides σ: the memory at this moment, and F1VAE's Λ."""

    memory: Memory = field(default_factory=Memory)
    functions: dict[str, Binding] = field(default_factory=dict)


class Rules:
    def __init__(
        self, language: Language, scoping: Mode, allowance: Allowance, store: Store | None = None
    ) -> None:
        self.rule_for = dict(_COMMON_RULES)
        for form, added in _RULES_OF_FORMS.items():
            if language.has(form):
                self.rule_for |= added
        self.store = store or Store()
        self.is_by_reference = scoping == "reference"
        self.is_lazy = language.lazy
        self.is_dynamic = scoping == "dynamic"
        self.let_rule = language.binding_rule or "Val"  # where the reader asks to keep `val`
        self.negation_rule = language.negation_rule or ""
        self.allowance = allowance

    def by(self, rule: str) -> None:
        """The judgment in hand follows by this rule."""

    def given(self, condition: Statement, *, is_first: bool = False) -> None:
        """The rule in hand has this side condition, next in order unless it `is_first`."""

    def stuck(
        self, kind: ErrorKind, e: Expr, env: Environment, condition: Statement, culprit: Thing
    ) -> Stuck:
        """The condition says why the rule in hand does not apply."""
        self.given(condition)
        return Stuck(kind, e, env, ("{}", culprit))

    def derive(self, e: Expr, env: Environment) -> Value:
        """The v of σ ⊢ e ⇒ v."""
        try:
            while type(result := self.rule_for[type(e)](self, e, env)) is tuple:
                e, env = result
        except BaseException as error:
            # A traceback would keep each of millions of frames alive.
            error.__traceback__ = None
            raise
        return result  # type: ignore[return-value]

    def force(self, value: Value) -> Value:
        """The v' of v ⇓ v'. Remembering it changes no result."""
        if type(value) is not Delayed:
            return value
        if value.forced is None:
            value.forced = self.strict(value)
        return value.forced

    def delay(self, e: Expr, env: Environment) -> Value:
        return Delayed(e, env)

    def repeated(self, e: Repeated, env: Environment) -> Value:
        """The second copy of an operand has the value of the first."""
        if env.repeated is None:
            env.repeated = {}
        if e not in env.repeated:
            env.repeated[e] = self.derive(e.inner, env)
        return env.repeated[e]

    def enter(self, body_env: Environment) -> None:
        if self.is_dynamic:
            # Or each call of a loop would keep the environments of all the calls before it.
            body_env.parent = None

    def strict(self, value: Value) -> Value:
        """⟨⟨e, σ⟩⟩ ⇓ v′  if  σ ⊢ e ⇒ v,  v ⇓ v′.  Any other value gives itself."""
        if type(value) is not Delayed:
            self.by("StrictNum" if type(value) is int else "StrictClo")
            return value
        self.by("StrictExpr")
        self.allowance.note_work(1)
        return self.force(self.derive(value.expression, value.environment))

    def number(self, e: Num, env: Environment) -> Value:
        self.by("Num")
        return e.value if e.value.bit_length() < _SMALL_BITS else self._large(e.value)

    def boolean(self, e: Bool, env: Environment) -> Value:
        self.by("Bool")
        return e.value

    def identifier(self, e: Name, env: Environment) -> Value:
        """σ ⊢ x ⇒ σ(x)  if  x ∈ Domain(σ)"""
        self.by("Id")
        return self.look_up(e, (e, env))

    def look_up(self, name: Name, at: Goal) -> Value:
        env = at[1]
        value = env.lookup(name.name)
        if value is None:
            raise self.stuck("free identifier", *at, ("{} ∉ Domain({})", name, env), name)
        self.given(("{} ∈ Domain({})", name, env))
        return value

    def negation(self, e: Unary, env: Environment) -> Value:
        self.by(self.negation_rule)
        value = self.derive(e.operand, env)
        if type(value) is not int:
            raise self._not_a_number(value, e, env)
        return -value if value.bit_length() < _SMALL_BITS else self._large(-value)

    def binary(self, e: Binary, env: Environment) -> Value:
        """σ ⊢ e₁ + e₂ ⇒ n₁ + n₂  if  σ ⊢ e₁ ⇒ n₁,  σ ⊢ e₂ ⇒ n₂.  Both run before any check."""
        self.by(_RULE_NAMES[e.operator])
        if self.is_lazy:
            left = self.force(self.derive(e.left, env))
            right = self.force(self.derive(e.right, env))
        else:
            left = self.derive(e.left, env)
            right = self.derive(e.right, env)
        if e.operator in _ON_NUMBERS:
            return self._on_numbers(e, env, left, right)
        if e.operator == "::":
            return self._cons(e, env, left, right)
        return eq(left, right, self.allowance)

    def _on_numbers(self, e: Binary, env: Environment, left: Value, right: Value) -> Value:
        if type(left) is not int or type(right) is not int:
            raise self._not_a_number(right if type(left) is int else left, e, env)
        if e.operator in "/%":
            if right == 0:
                self.given(("0 = 0",))
                raise Stuck("invalid operation", e, env, ("{} is divided by zero", left))
            self.given(("{} ≠ 0", right))
            self.allowance.note_work(left.bit_length() // _SMALL_BITS)
        result = _ON_NUMBERS[e.operator](left, right)
        return result if result.bit_length() < _SMALL_BITS else self._large(result)

    def _cons(self, e: Binary, env: Environment, head: Value, tail: Value) -> Value:
        if not isinstance(tail, Cons | Nil):
            raise self.stuck("not a list", e, env, ("{} ∉ ListV", tail), tail)
        return Cons(head, tail)

    def conditional(self, e: If, env: Environment) -> Goal:
        """σ ⊢ if (e₀) e₁ else e₂ ⇒ v  if  σ ⊢ e₀ ⇒ true,  σ ⊢ e₁ ⇒ v.  With false, e₂."""
        self.by("If")
        condition = self.derive(e.condition, env)
        if type(condition) is not bool:
            raise self.stuck("not a boolean", e, env, ("{} ∉ BoolV", condition), condition)
        self.by("If_T" if condition else "If_F")
        return e.then if condition else e.otherwise, env

    def function(self, e: Fun, env: Environment) -> Value:
        """σ ⊢ λx.e ⇒ ⟨λx.e, σ⟩"""
        self.by("Fun")
        return Closure(e, env)

    def application(self, e: App, env: Environment) -> Goal:
        """σ ⊢ e₀(e₁) ⇒ v₂  if  σ ⊢ e₀ ⇒ ⟨λx.e₂, σ′⟩,  σ ⊢ e₁ ⇒ v₁,  σ′[x ↦ v₁] ⊢ e₂ ⇒ v₂"""
        self.by("App")
        callee = self.derive(e.callee, env)
        callee = self.closure(self.force(callee) if self.is_lazy else callee, e, env)
        argument = self.delay(e.argument, env) if self.is_lazy else self.derive(e.argument, env)
        return self.call(callee.function, callee.environment, argument, (e, env))

    def closure(self, callee: Value, e: App, env: Environment) -> Closure:
        if type(callee) is not Closure:
            raise self.stuck("not a function", e, env, ("{} ∉ CloV", callee), callee)
        return callee

    def call(self, function: Fun, captured: Environment, argument: Value, at: Goal) -> Goal:
        """The last premise of App."""
        self.allowance.count_call()
        outer = at[1] if self.is_dynamic else captured
        body_env = self._bind(outer, function.parameters[0], argument, at)
        self.enter(body_env)
        return function.body, body_env

    def let(self, e: Let, env: Environment) -> Goal:
        """σ ⊢ val x = e₁; e₂ ⇒ v₂  if  σ ⊢ e₁ ⇒ v₁,  σ[x ↦ v₁] ⊢ e₂ ⇒ v₂"""
        self.by("Val_τ" if e.binding.type else self.let_rule)
        bound = e.binding.value
        value = self.delay(bound, env) if self.is_lazy else self.derive(bound, env)
        self.allowance.note_work(1)
        return e.body, self._bind(env, e.binding.pattern, value, (e, env))

    def recursion(self, e: Rec, env: Environment) -> Goal:
        """σ ⊢ def f(x) = e₁; e₂ ⇒ v  if  σ′ = σ[f ↦ ⟨λx.e₁, σ′⟩],  σ′ ⊢ e₂ ⇒ v"""
        self.by("Rec")
        closures: dict[str, Any] = {}
        for binding in e.bindings:
            assert isinstance(binding.pattern, PName) and isinstance(binding.value, Fun)
            closures[binding.pattern.name] = Closure(binding.value, env)
        extended = env.bind_all(closures)
        for closure in closures.values():
            closure.environment = extended
        self.allowance.note_work(len(closures))
        self.given(("{} = {}", extended, Definition(extended)))
        return e.body, extended

    def empty_list(self, e: ListOf, env: Environment) -> Value:
        self.by("Nil")
        return Nil()

    def tuple_of(self, e: TupleOf, env: Environment) -> Value:
        self.by("Tuple")
        self.allowance.note_work(len(e.items))
        return TupleValue([self.derive(item, env) for item in e.items])

    def option(self, e: Option, env: Environment) -> Value:
        self.by("None" if e.content is None else "Some")
        return OptionValue(None if e.content is None else self.derive(e.content, env))

    def matching(self, e: Match, env: Environment) -> Goal:
        """σ ⊢ match e with πⱼ → eⱼ ⇒ vᵢ  if  σ ⊢ e ⇒ v,  extend(σ, πᵢ, v) ⊢ eᵢ ⇒ vᵢ,  i least"""
        self.by("Match")
        value = self.derive(e.subject, env)
        self.allowance.note_work(len(e.cases))
        for number, case in enumerate(e.cases, start=1):
            if (extended := extend(env, case.pattern, value)) is not None:
                self.given(("{} = min{{j | ({}, πⱼ, {}) ∈ extend}}", number, env, value))
                return case.body, extended
        condition = ("{{j | ({}, πⱼ, {}) ∈ extend}} = ∅", env, value)
        raise self.stuck("unmatched value", e, env, condition, value)

    def _bind(self, outer: Environment, pattern: Pattern, value: Value, at: Goal) -> Environment:
        extended = extend(outer, pattern, value)
        if extended is None:
            self.given(("({}, {}, {}) ∉ extend", outer, pattern, value))
            reason = ("the pattern {} does not match {}", pattern, value)
            raise Stuck("invalid pattern match", *at, reason)
        return extended

    def _not_a_number(self, value: Value, e: Expr, env: Environment) -> Stuck:
        self.given(("{} ∉ NumV", value))
        return Stuck("invalid operation", e, env, ("{} is not a number", value))

    def _large(self, number: int) -> int:
        self.allowance.note_work(number.bit_length() // _SMALL_BITS)
        return checked(number)


def checked(number: int) -> int:
    if is_too_large(number):
        raise Exhausted(f"reaching a number of more than {MAX_DIGITS:,} digits")
    return number


_COMMON_RULES: RuleTable = {
    Num: Rules.number,
    Bool: Rules.boolean,
    Name: Rules.identifier,
    Unary: Rules.negation,
    Binary: Rules.binary,
    If: Rules.conditional,
    Fun: Rules.function,
    App: Rules.application,
    Let: Rules.let,
    Rec: Rules.recursion,
    ListOf: Rules.empty_list,
    TupleOf: Rules.tuple_of,
    Option: Rules.option,
    Match: Rules.matching,
    Repeated: Rules.repeated,
}
_RULES_OF_FORMS = {
    Form.DEFINITION: first_order_steps.RULES,
    Form.BOX: mutation_steps.BOX_RULES,
    Form.ASSIGNMENT: mutation_steps.VARIABLE_RULES,
    Form.VARIANT: typed_steps.VARIANT_RULES,
    Form.POLYMORPHISM: typed_steps.POLYMORPHISM_RULES,
    Form.RECORD: typed_steps.RECORD_RULES,
}
