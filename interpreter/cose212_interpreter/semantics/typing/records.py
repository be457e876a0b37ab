"""The typing rules that STFAE adds. `Checker.require` gives the others their `<:`."""

from cose212_interpreter.semantics.types import Constructed, Type
from cose212_interpreter.semantics.typing.checker import Checker, Rule, are_whole
from cose212_interpreter.semantics.typing.domains import BOTTOM, RecordType, record_type, unknown
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser.tree import Expr
from cose212_parser.type_tree import Access, Exit, Record


def record(checker: Checker, e: Record) -> tuple[str, Type]:
    labels = [field.label for field in e.fields]
    parts = [checker.type_of(field.value) for field in e.fields]
    checker.typing.types.update(zip(labels, parts, strict=True))
    return "τ-Record", record_type(labels, parts, e) if are_whole(labels) else unknown(e)


def access(checker: Checker, e: Access) -> tuple[str, Type]:
    found, name = checker.type_of(e.record), e.label.name
    if not name:
        return "τ-Access", unknown(e)
    if not isinstance(found, RecordType):
        return "τ-Access", checker.wrong_form("not a record type", e.record, e)
    index = found.fields.get(name)
    if index is None:
        checker.spend(len(found.fields))
        violation = Violation(
            "no such field", e.label, e, found, names=[name], choices=[*found.fields]
        )
        return "τ-Access", checker.fail(violation)
    checker.given((f"1 ≤ {index + 1} ≤ {len(found.parts)}",))
    checker.typing.referents[e.label] = found.labels[index]
    checker.typing.types[e.label] = found.parts[index]
    return "τ-Access", found.parts[index]


def exit_(_: Checker, e: Exit) -> tuple[str, Type]:
    return "τ-Exit", Constructed(BOTTOM, (), e)


RULES: dict[type[Expr], Rule] = {Record: record, Access: access, Exit: exit_}
