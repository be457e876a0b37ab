"""The grammar of the expressions that only typed languages have."""

from cose212_parser.grammar import types
from cose212_parser.grammar.cursor import Cursor, Definition
from cose212_parser.tree import Binding, Case, Expr, Match
from cose212_parser.type_tree import Constructor, Field, PVariant, Record, TypeAbs


def enum(parser: Cursor) -> Definition:
    """enum = "enum" name "{" variant { variant } "}" [";"]"""
    keyword = parser.begin(";")
    name = parser.binder("type")
    parser.open_bracket("}")
    variants = [_variant(parser)]
    while parser.token.kind == "case":
        variants.append(_variant(parser))
    parser.close_bracket()
    parser.finish_definition()
    return Definition(variants, is_recursive=True, enum=(keyword, name))


def _variant(parser: Cursor) -> Binding:
    """variant = "case" name "(" [type { "," type }] ")" [";"]"""
    start = parser.token.start
    parser.expect("case")
    name, bracket = parser.binder(), parser.token
    fields = types.type_list(parser) if parser.require("(") else []
    value = Constructor(
        min(bracket.start, parser.last_end), parser.last_end, parser.source(name), fields
    )
    parser.accept(";")
    return Binding(min(start, name.start), value.end, name, value)


def match(parser: Cursor, subject: Expr) -> Expr:
    """match = "match" "{" case { case } "}" """
    parser.advance()
    parser.open_bracket("}")
    cases = [_case(parser)]
    while parser.token.kind == "case":
        cases.append(_case(parser))
    parser.close_bracket()
    return Match(subject.start, parser.last_end, subject, cases)


def _case(parser: Cursor) -> Case:
    """case = "case" name "(" [name { "," name }] ")" "=>" expr [";"]"""
    start = parser.token.start
    parser.expect("case")
    label = types.label(parser)
    names = parser.separated(")", parser.binder) if parser.require("(") else []
    pattern = PVariant(label.start, parser.last_end, label, names)
    parser.expect("=>")
    body = parser.body()
    parser.accept(";")
    return Case(min(start, label.start), body.end, pattern, body)


def type_abstraction(parser: Cursor) -> Expr:
    """abstraction = "forall" "[" name "]" expr"""
    start = parser.advance().start
    binder, body = types.variable(parser), parser.body()
    return TypeAbs(start, body.end, binder, body)


def at_record(parser: Cursor) -> bool:
    """Any other `{` opens a block."""
    following = parser.peek().kind
    return following == "}" or (following in ("name", "hole") and parser.peek(2).kind == "=")


def record(parser: Cursor) -> Expr:
    """record = "{" [name "=" expr { "," name "=" expr }] "}" """
    start, taken = parser.token.start, set[str]()

    def field() -> Field:
        label = types.new_label(parser, taken)
        parser.expect("=")
        value = parser.expression()
        return Field(label.start, value.end, label, value)

    fields = parser.separated("}", field)
    return Record(start, parser.last_end, fields)
