"""A type as the course prints it, or as its derivations write it."""

from collections.abc import Callable, Mapping, Sequence

from cose212_interpreter.field_order import in_printed_order
from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    NUMBER,
    TUPLE,
    UNKNOWN,
    Constructed,
    Scheme,
    Type,
    Variable,
    constructor_of,
    resolve,
    walk_type,
)
from cose212_interpreter.semantics.typing.domains import (
    BASE_TYPES,
    BOTTOM,
    FORALL,
    TOP,
    RecordType,
)
from cose212_interpreter.semantics.typing.violations import Violation

_WORDS = {constructor: word for word, constructor in BASE_TYPES.items()} | {UNKNOWN: "?"}
_SYMBOLS = {NUMBER: "num", BOOLEAN: "bool", TOP: "⊤", BOTTOM: "⊥", UNKNOWN: "?"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_WIDTH = 200

Pieces = Sequence[str | Type]


def show(type_: Type, width: int = _WIDTH, names: Mapping[Variable, str] | None = None) -> str:
    """As the course prints it. One that is wider is cut, and ends with `…`."""
    known = variable_names([type_]) if names is None else names
    return _write(type_, width, lambda part: _printed(resolve(part), known))


def show_scheme(type_: Type, width: int = _WIDTH, scheme: Scheme | None = None) -> str:
    """With its variables listed in front, as TIFAE prints a program's type. If a scheme is given,
    only with those that the scheme quantifies."""
    names = variable_names([type_])
    own = set(scheme.variables if scheme else names)
    listed = ", ".join(name for variable, name in names.items() if variable in own)
    text = show(type_, width, names)
    return f"[{_cut(listed, width)}] {{ {text} }}" if listed else text


def variable_names(types: Sequence[Type]) -> dict[Variable, str]:
    """`T1`, `T2`, … by age."""
    variables = [
        part for part in walk_type(Constructed(TUPLE, types)) if isinstance(part, Variable)
    ]
    variables.sort(key=lambda variable: variable.number)
    return {variable: f"T{number}" for number, variable in enumerate(variables, start=1)}


def in_symbols(type_: Type | Scheme, width: int = _WIDTH) -> str:
    """As a derivation writes it. A variable stays `α₁` when it is solved: ψ tells to what."""
    if not isinstance(type_, Scheme):
        return _write(type_, width, _symbolic)
    variables = ", ".join(in_symbols(variable) for variable in type_.variables)
    return (f"∀{variables}." if variables else "") + in_symbols(type_.body, width)


def violation_text(violation: Violation, *, has_subtypes: bool = False) -> str:
    """The course's name for the error, and briefly what is at fault."""
    found, wanted = violation.found, violation.wanted
    if violation.kind == "arity mismatch":
        detail = "{} != {}".format(*violation.counts)
    elif found and wanted:
        names = variable_names([found, wanted])
        relation = "and" if violation.kind == "Cannot unify" else "</:" if has_subtypes else "!="
        detail = f"{show(found, names=names)} {relation} {show(wanted, names=names)}"
    else:
        detail = _cut(", ".join(violation.names), _WIDTH) or (show(found) if found else "")
    return f"{violation.kind}: {detail}"


def _write(root: Type, width: int, pieces_of: Callable[[Type], Pieces]) -> str:
    written: list[str] = []
    pending: list[str | Type] = [root]
    length = 0
    while pending and length <= width:
        piece = pending.pop()
        if isinstance(piece, str):
            written.append(piece)
            length += len(piece)
        else:
            pending += pieces_of(piece)[::-1]
    return _cut("".join(written), width)


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 1]}…"


def _printed(type_: Type, names: Mapping[Variable, str]) -> Pieces:
    if isinstance(type_, Variable):
        return [names.get(type_, "?")]
    if isinstance(type_, RecordType):
        return _record(type_, in_printed_order(list(type_.fields)))
    if type_.constructor == FUNCTION:
        return _arrow(type_, " => ", constructor_of(type_.parts[0]))
    if type_.constructor == FORALL:
        variable, body = type_.parts
        return [
            "[",
            variable,
            "]",
            *([body] if constructor_of(body) == FORALL else ["(", body, ")"]),
        ]
    return [_WORDS.get(type_.constructor, type_.constructor)]


def _symbolic(type_: Type) -> Pieces:
    if isinstance(type_, Variable):
        return [f"α{type_.number}".translate(_SUBSCRIPTS)]
    if isinstance(type_, RecordType):
        return _record(type_, list(type_.fields))
    if type_.constructor == FUNCTION:
        first = type_.parts[0]
        return _arrow(type_, " → ", first.constructor if isinstance(first, Constructed) else None)
    if type_.constructor == FORALL:
        return ["∀", type_.parts[0], ".", type_.parts[1]]
    return [_SYMBOLS.get(type_.constructor, type_.constructor)]


def _arrow(type_: Constructed, symbol: str, first: str | None) -> Pieces:
    *parameters, result = type_.parts
    if len(parameters) == 1 and first not in (FUNCTION, FORALL):
        return [parameters[0], symbol, result]
    return ["(", *_separated([[each] for each in parameters]), ")", symbol, result]


def _record(type_: RecordType, order: list[str]) -> Pieces:
    return [
        "{",
        *_separated([[f"{name}: ", type_.parts[type_.fields[name]]] for name in order]),
        "}",
    ]


def _separated(items: Sequence[Pieces]) -> Pieces:
    return [piece for item in items for piece in (", ", *item)][1:]
