"""The grammar of types, and of the parameters that carry them."""

from cose212_parser.grammar.cursor import Cursor
from cose212_parser.languages import Form
from cose212_parser.tokens import BASE_TYPES
from cose212_parser.tree import Pattern, PTuple, Type
from cose212_parser.type_tree import (
    Label,
    TArrow,
    TBase,
    TField,
    TForall,
    TGroup,
    TName,
    TRecord,
)


def type_(parser: Cursor) -> Type:
    """type = "[" name "]" type | operands ["=>" type]"""
    start = parser.token.start
    if parser.token.kind == "[" and parser.language.has(Form.POLYMORPHISM):
        binder, body = variable(parser), _inner_type(parser)
        return TForall(start, body.end, binder, body)
    operands = _operands(parser)
    if len(operands) == 1 and parser.token.kind != "=>":
        return operands[0]
    parser.expect("=>")
    result = _inner_type(parser)
    return TArrow(start, result.end, operands, result)


def _inner_type(parser: Cursor) -> Type:
    return parser.nested(lambda: type_(parser))


def _operands(parser: Cursor) -> list[Type]:
    """operands = base | name | record | "(" type ")" | "(" [type { "," type }] ")" """
    token, has = parser.token, parser.language.has
    if token.kind in BASE_TYPES:
        return [TBase(parser.advance().start, token.end, token.kind)]
    if token.kind == "name" and (has(Form.VARIANT) or has(Form.POLYMORPHISM)):
        return [TName(parser.advance().start, token.end, token.text)]
    if token.kind == "{" and has(Form.RECORD):
        taken: set[str] = set()
        fields = parser.separated("}", lambda: _field(parser, taken))
        return [TRecord(token.start, parser.last_end, fields)]
    if token.kind == "(":
        inner = type_list(parser) if has(Form.ARGUMENT_LIST) else [bracketed_type(parser, ")")]
        return [TGroup(token.start, parser.last_end, inner[0])] if len(inner) == 1 else inner
    return [parser.missing_type()]


def type_list(parser: Cursor) -> list[Type]:
    return parser.separated(")", lambda: type_(parser))


def bracketed_type(parser: Cursor, closer: str) -> Type:
    parser.open_bracket(closer)
    inner = type_(parser)
    parser.close_bracket()
    return inner


def _field(parser: Cursor, taken: set[str]) -> TField:
    """field = label annotation"""
    name, written = new_label(parser, taken), annotation(parser)
    return TField(name.start, written.end, name, written)


def label(parser: Cursor) -> Label:
    name = parser.binder()
    return Label(name.start, name.end, parser.source(name))


def new_label(parser: Cursor, taken: set[str]) -> Label:
    """The grammar forbids a field twice in one record."""
    name = label(parser)
    if name.name and name.name in taken:
        parser.repeated(name)
    taken.add(name.name)
    return name


def variable(parser: Cursor) -> Pattern:
    """variable = "[" name "]" """
    parser.open_bracket("]")
    binder = parser.binder("type")
    parser.close_bracket()
    return binder


def annotation(parser: Cursor) -> Type:
    """annotation = ":" type"""
    parser.expect(":")
    return type_(parser)


def parameters(parser: Cursor) -> tuple[Pattern, Type | None]:
    """parameters = "(" name annotation ")" | "(" [name annotation { "," name annotation }] ")" """
    start, has = parser.token.start, parser.language.has
    if not (has(Form.ARGUMENT_LIST) and parser.token.kind == "("):
        parser.open_bracket(")")
        parameter = parser.binder(), annotation(parser) if has(Form.ANNOTATION) else None
        parser.close_bracket()
        return parameter
    pairs = parser.separated(")", lambda: (parser.binder(), annotation(parser)))
    if len(pairs) == 1:
        return pairs[0]
    names, types = [name for name, _ in pairs], [written for _, written in pairs]
    return PTuple(start, parser.last_end, names, types), None
