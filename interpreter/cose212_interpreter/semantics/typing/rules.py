"""The typing rules of TFAE and TRFAE, with any number of parameters for ATFAE.

They take a program as it is written, or its core form. Sugar gets the premises of what it stands
for, so that an error lands on the text that the user wrote.
"""

from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    NUMBER,
    Constructed,
    Scheme,
    Type,
)
from cose212_interpreter.semantics.typing.checker import Checker, Rule
from cose212_interpreter.semantics.typing.domains import arrow, unknown
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser.languages import Form
from cose212_parser.tree import (
    App,
    Binary,
    Bool,
    Expr,
    Fun,
    Hole,
    If,
    Let,
    Name,
    Num,
    Pattern,
    PTuple,
    Rec,
    TupleOf,
    Unary,
    walk,
)

OPERATORS = {
    "+": ("τ-Add", NUMBER, NUMBER),
    "*": ("τ-Mul", NUMBER, NUMBER),
    "/": ("τ-Div", NUMBER, NUMBER),
    "%": ("τ-Mod", NUMBER, NUMBER),
    "==": ("τ-Eq", NUMBER, BOOLEAN),
    "<": ("τ-Lt", NUMBER, BOOLEAN),
    "-": ("", NUMBER, NUMBER),
    **dict.fromkeys(("!=", "<=", ">", ">="), ("", NUMBER, BOOLEAN)),
    **dict.fromkeys(("&&", "||", "!"), ("", BOOLEAN, BOOLEAN)),
}
"""The name of the rule, which sugar lacks, the type of the operands, and that of the result."""


def number(_: Checker, e: Num) -> tuple[str, Type]:
    return "τ-Num", Constructed(NUMBER, (), e)


def boolean(_: Checker, e: Bool) -> tuple[str, Type]:
    return "τ-Bool", Constructed(BOOLEAN, (), e)


def look_up(checker: Checker, e: Name) -> Type | Scheme:
    if entries := checker.variables.get(e.name):
        return entries[-1].type
    return checker.fail(Violation("free identifier", e, names=[e.name]))


def name(checker: Checker, e: Name) -> tuple[str, Type]:
    found = look_up(checker, e)
    assert not isinstance(found, Scheme)
    checker.given(("{} ∈ Domain({})", e.name, checker.environment))
    return "τ-Id", found


def operation(checker: Checker, e: Binary | Unary) -> tuple[str, Type]:
    rule, wanted, result = OPERATORS[e.operator]
    for operand in operands_of(e):
        checker.check(operand, Constructed(wanted, (), e, True), e)
    return rule, Constructed(result, (), e)


def conditional(checker: Checker, e: If) -> tuple[str, Type]:
    checker.check(e.condition, Constructed(BOOLEAN, (), e, True), e)
    checker.type_of(e.then)
    checker.type_of(e.otherwise)
    return "τ-If", checker.common_type((e.then, e.otherwise), e)


def value_definition(checker: Checker, e: Let) -> tuple[str, Type]:
    binding = e.binding
    checker.latest_binder = binding.pattern
    rule, bound = "τ-Val", checker.type_of(binding.value)
    if binding.type:
        found = bound
        rule, bound = "τ-Val_τ", checker.read(binding.type)
        checker.require(binding.value, found, bound, binding)
    return rule, checker.type_under([(binding.pattern, bound)], e.body)


def function(checker: Checker, e: Fun) -> tuple[str, Type]:
    parameters = _parameters(checker, e)
    if checker.has_subtypes:  # The specification lists this premise, and has no rules for it.
        checker.given(("{} ⊢ {}", checker.environment, parameters[0][1]))
    result = checker.type_under(parameters, e.body)
    return "τ-Fun", arrow([type_ for _, type_ in parameters], result, e)


def recursive_definition(checker: Checker, e: Rec) -> tuple[str, Type]:
    binder, value = e.bindings[0].pattern, unfinished(e.bindings[0].value)
    if not isinstance(value, Fun):
        return "τ-Rec", damaged_definition(checker, e)
    checker.latest_binder = binder
    parameters = _parameters(checker, value)
    result = checker.annotation(value.result_type)
    checker.typing.types[value] = own = arrow([type_ for _, type_ in parameters], result, value)
    found = checker.type_under([(binder, own), *parameters], value.body)
    checker.require(value.body, found, result, e.bindings[0])
    return "τ-Rec", checker.type_under([(binder, own)], e.body)


def call(checker: Checker, e: App) -> tuple[str, Type]:
    callee, arguments = checker.type_of(e.callee), arguments_of(e)
    if not (isinstance(callee, Constructed) and callee.constructor == FUNCTION):
        result = checker.wrong_form("not a function type", e.callee, e)
    elif len(arguments) != len(callee.parts) - 1 and arguments and arguments[-1].end == e.end:
        result = callee.parts[-1]  # it has no `)` yet
    elif len(arguments) != len(callee.parts) - 1:
        counts = len(arguments), len(callee.parts) - 1
        result = checker.fail(Violation("arity mismatch", e, e, callee, counts=counts))
    else:
        is_told = checker.language.has(Form.POLYMORPHISM)
        for argument, parameter in zip(arguments, callee.parts, strict=False):
            checker.require(argument, checker.type_of(argument), parameter, e, is_told=is_told)
        return "τ-App", callee.parts[-1]
    for argument in arguments:
        checker.type_of(argument)
    return "τ-App", result


def hole(checker: Checker, e: Expr) -> tuple[str, Type]:
    """What could be read inside it gets types, but no errors: the reading is in doubt."""
    if (inner := unfinished(e)) is not e:
        return "", checker.type_of(inner)
    errors = len(checker.typing.violations)
    for part in e.children():
        if isinstance(part, Expr):
            checker.type_of(part)
    del checker.typing.violations[errors:]
    return "", unknown(e)


def unfinished(e: Expr) -> Expr:
    """The parser puts a hole around a value that has a gap. The rest of that value has a type."""
    if isinstance(e, Hole) and [(it.start, it.end) for it in e.parts] == [(e.start, e.end)]:
        has_gap = any(isinstance(node, Hole) and not node.parts for node in walk(e))
        return e.parts[0] if has_gap else e
    return e


def damaged_definition(checker: Checker, e: Rec) -> Type:
    checker.extend([(binding.pattern, unknown(binding)) for binding in e.bindings])
    for binding in e.bindings:
        checker.type_of(binding.value)
    found = checker.type_of(e.body)
    checker.retract()
    return found


def _parameters(checker: Checker, e: Fun) -> list[tuple[Pattern, Type]]:
    first = e.parameters[0]
    if isinstance(first, PTuple):
        written = zip(first.items, first.types, strict=False)
        return [(binder, checker.annotation(type_)) for binder, type_ in written]
    return [(first, checker.annotation(e.parameter_type))]


def operands_of(e: Binary | Unary) -> tuple[Expr, ...]:
    return (e.left, e.right) if isinstance(e, Binary) else (e.operand,)


def arguments_of(e: App) -> list[Expr]:
    return e.argument.items if isinstance(e.argument, TupleOf) else [e.argument]


RULES: dict[type[Expr], Rule] = {
    Num: number,
    Bool: boolean,
    Name: name,
    Unary: operation,
    Binary: operation,
    If: conditional,
    Let: value_definition,
    Fun: function,
    Rec: recursive_definition,
    App: call,
    Hole: hole,
}
