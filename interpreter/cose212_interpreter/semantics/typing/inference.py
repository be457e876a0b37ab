"""The typing rules that TIFAE changes.

The printed type numbers its variables by age, so the order of the premises, and which side of
`unify` a type is on, are the specification's.
"""

from cose212_interpreter.semantics.types import (
    BOOLEAN,
    TUPLE,
    Constructed,
    Scheme,
    Type,
    Variable,
)
from cose212_interpreter.semantics.typing.checker import Checker, Rule
from cose212_interpreter.semantics.typing.domains import arrow, is_unknown, unknown
from cose212_interpreter.semantics.typing.rules import (
    OPERATORS,
    damaged_definition,
    look_up,
    operands_of,
    unfinished,
)
from cose212_interpreter.semantics.typing.violations import Difference, Violation
from cose212_parser.tree import App, Binary, Expr, Fun, If, Let, Name, Node, PName, Rec, Unary


def name(checker: Checker, e: Name) -> tuple[str, Type]:
    bound = look_up(checker, e)
    scheme = bound if isinstance(bound, Scheme) else Scheme((), bound)
    if not checker.listener:
        return "τ-Id", checker.unifier.instantiate(scheme)
    before = checker.solution()
    found = checker.unifier.resolved(checker.unifier.instantiate(scheme))
    checker.given(("{}({}) = {}", checker.environment, e.name, scheme))
    checker.given(("inst({}, {}) = ({}, {})", scheme, before, found, checker.solution()))
    return "τ-Id", found


def operation(checker: Checker, e: Binary | Unary) -> tuple[str, Type]:
    rule, wanted, result = OPERATORS[e.operator]
    unifier, errors = checker.unifier, len(checker.typing.violations)
    made = len(unifier.variables)
    _operands(checker, e, wanted)
    # `a <= b` is `a < b || a == b`. The second copy matters only if it can leave a variable.
    if e.operator in ("<=", ">") and errors == len(checker.typing.violations):
        is_open = unifier.unsolved_in(Constructed(TUPLE, unifier.variables[made:]))
        if is_open:
            _operands(checker, e, wanted)
    return rule, Constructed(result, (), e)


def _operands(checker: Checker, e: Binary | Unary, wanted: str) -> None:
    for operand, found in [(each, checker.type_of(each)) for each in operands_of(e)]:
        _unify(checker, found, Constructed(wanted, (), e, True), operand, e)


def conditional(checker: Checker, e: If) -> tuple[str, Type]:
    condition = checker.type_of(e.condition)
    then, otherwise = checker.type_of(e.then), checker.type_of(e.otherwise)
    _unify(checker, condition, Constructed(BOOLEAN, (), e, True), e.condition, e)
    agree = _unify(checker, then, otherwise, e.then, e)
    return "τ-If", then if agree else unknown(e)


def value_definition(checker: Checker, e: Let) -> tuple[str, Type]:
    binder, unifier = e.binding.pattern, checker.unifier
    checker.latest_binder, errors = binder, len(checker.typing.violations)
    unifier.level += 1
    found = checker.type_of(e.binding.value)
    unifier.level -= 1
    scheme = unifier.generalise(_unless_wrong(checker, found, errors))
    if checker.listener:
        scheme.body = unifier.resolved(scheme.body)
        checker.given(
            ("gen({}, {}, {}) = {}", found, checker.environment, checker.solution(), scheme)
        )
    if isinstance(binder, PName):
        checker.typing.schemes[binder] = scheme
    return "τ-Val", checker.type_under([(binder, scheme)], e.body)


def function(checker: Checker, e: Fun) -> tuple[str, Type]:
    parameter = _new_variable(checker)
    return "τ-Fun", arrow(
        [parameter], checker.type_under([(e.parameters[0], parameter)], e.body), e
    )


def recursive_definition(checker: Checker, e: Rec) -> tuple[str, Type]:
    binder, value = e.bindings[0].pattern, unfinished(e.bindings[0].value)
    if not isinstance(value, Fun):
        return "τ-Rec", damaged_definition(checker, e)
    checker.latest_binder, errors = binder, len(checker.typing.violations)
    parameter, result = _new_variable(checker), _new_variable(checker)
    own: Type = arrow([parameter], result, value)
    checker.extend([(binder, own)])
    found = checker.type_under([(value.parameters[0], parameter)], value.body)
    _unify(checker, found, result, value.body, e.bindings[0])
    checker.typing.types[value] = trusted = _unless_wrong(checker, own, errors)
    if trusted is not own:
        checker.retract()
        checker.extend([(binder, trusted)])
    found = checker.type_of(e.body)
    checker.retract()
    return "τ-Rec", found


def call(checker: Checker, e: App) -> tuple[str, Type]:
    callee, argument = checker.type_of(e.callee), checker.type_of(e.argument)
    result = _new_variable(checker)
    fits = _unify(checker, arrow([argument], result, e), callee, e, e)
    # A variable that the argument would have solved must not pass for one that is free.
    is_open = is_unknown(callee) or (is_unknown(argument) and checker.unifier.unsolved_in(result))
    return "τ-App", result if fits and not is_open else unknown(e)


def _new_variable(checker: Checker) -> Variable:
    if not checker.listener:
        return checker.unifier.fresh()
    before, variable = checker.solution(), checker.unifier.fresh()
    checker.given(("{} ∉ {}", variable, before))
    return variable


def _unify(checker: Checker, left: Type, right: Type, node: Expr, place: Node) -> bool:
    before = checker.solution() if checker.listener else None
    if mismatch := checker.unifier.unify(left, right):
        checker.fail(Violation("Cannot unify", node, place, left, right, Difference(*mismatch)))
    elif before:
        checker.given(("unify({}, {}, {}) = {}", left, right, before, checker.solution()))
    return mismatch is None


def _unless_wrong(checker: Checker, found: Type, errors_before: int) -> Type:
    """An error inside a definition leaves no telling which of its constraints were meant."""
    return found if len(checker.typing.violations) == errors_before else unknown()


RULES: dict[type[Expr], Rule] = {
    Name: name,
    Unary: operation,
    Binary: operation,
    If: conditional,
    Let: value_definition,
    Fun: function,
    Rec: recursive_definition,
    App: call,
}
