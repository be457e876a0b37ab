"""The typing rules that PTFAE adds."""

from cose212_interpreter.semantics.types import Constructed, Type
from cose212_interpreter.semantics.typing.checker import Checker, Rule, name_of
from cose212_interpreter.semantics.typing.domains import FORALL, unknown
from cose212_interpreter.semantics.typing.relations import Substitution, bound_name
from cose212_interpreter.semantics.typing.violations import Capture
from cose212_parser.tree import Expr
from cose212_parser.type_tree import TypeAbs, TypeApp


def type_abstraction(checker: Checker, e: TypeAbs) -> tuple[str, Type]:
    name = name_of(e.binder)
    is_new = name and name not in checker.type_names
    checker.require_new_type_name(e.binder, e)
    variable = Constructed(name, (), e.binder) if is_new else unknown(e)
    body = checker.type_under([(e.binder, variable)], e.body)
    return "τ-TypeAbs", Constructed(FORALL, (variable, body), e) if is_new else variable


def type_application(checker: Checker, e: TypeApp) -> tuple[str, Type]:
    argument = checker.annotation(e.type)
    callee = checker.type_of(e.callee)
    if not (isinstance(callee, Constructed) and callee.constructor == FORALL):
        return "τ-TypeApp", checker.wrong_form("not a polymorphic type", e.callee, e)
    substitution = Substitution(bound_name(callee), argument, checker.spend)
    result = substitution.apply(callee.parts[1])
    if captor := substitution.captor:
        checker.typing.captures.append(
            Capture(e, captor.constructor, captor.origin, callee, result)
        )
    return "τ-TypeApp", result


RULES: dict[type[Expr], Rule] = {TypeAbs: type_abstraction, TypeApp: type_application}
