"""Lists of parameters in any shape, and how the language at hand would write them."""

from typing import NamedTuple

from cose212_parser.foreign.fae import typed
from cose212_parser.foreign.fae.typed import Annotation
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form
from cose212_parser.tokens import BASE_TYPES, BRACKETS, CLOSING_BRACKETS
from cose212_parser.tree import Expr, Fun, Pattern, PHole, PTuple, Type
from cose212_parser.type_tree import THole

_IN_A_LIST = BASE_TYPES | CLOSING_BRACKETS | {*BRACKETS, "name", "hole", ",", ":", "=>", "∀", "."}


class Parameter(NamedTuple):
    name: Pattern
    annotation: Annotation | None = None


class Stage(NamedTuple):
    """What one call passes: one parameter, unless the language has lists of arguments."""

    start: int
    end: int
    parameters: list[Parameter]


class Shape(NamedTuple):
    """A bracketed list of parameters, at a glance."""

    names: int
    types: int
    follower: str
    """The kind of the token after it."""


def shape_at(parser: FaeGrammar, start: int = 0) -> Shape | None:
    """If a list stands `start` tokens ahead."""
    peek = parser.peek
    if peek(start).text != "(":
        return None
    if peek(start + 1).kind != ")" and peek(start + 2).kind not in (")", ",", ":"):
        return None
    depth, names, types = 0, int(peek(start + 1).kind != ")"), 0
    for ahead in range(start, 200):
        kind = peek(ahead).kind
        if kind not in _IN_A_LIST:
            break
        depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
        if depth == 0:
            return Shape(names, types, peek(ahead + 1).kind)
        names += depth == 1 and kind == ","
        types += depth == 1 and kind == ":"
    return None


def after_list(parser: FaeGrammar, start: int = 0) -> str | None:
    shape = shape_at(parser, start)
    return shape.follower if shape else None


def is_typed_as_due(parser: FaeGrammar, shape: Shape) -> bool:
    """Whether the plain grammar of a language with annotations takes a list of this shape."""
    has = parser.language.has
    fits = shape.names == 1 or has(Form.ARGUMENT_LIST)
    return has(Form.ANNOTATION) and fits and shape.types == shape.names


def bracketed(parser: FaeGrammar) -> list[Stage]:
    """`(x)`, `()` or `(x: T, y)`."""
    bracket, parameters = parser.open_bracket(")"), list[Parameter]()
    if parser.token.kind != ")" or not parser.token.text:
        while not parameters or parser.accept(",") or _at_last_parameter(parser):
            parameters.append(Parameter(parser.binder(), typed.annotation(parser)))
    parser.close_bracket()
    if parser.language.has(Form.ARGUMENT_LIST):
        return [Stage(bracket.start, parser.last_end, parameters)]
    return list(map(alone, parameters or [Parameter(PHole(bracket.end, bracket.end))]))


def _at_last_parameter(parser: FaeGrammar) -> bool:
    return [parser.peek(ahead).kind for ahead in range(3)] == ["name", ")", "="]


def alone(parameter: Parameter) -> Stage:
    return Stage(parameter.name.start, parameter.name.end, [parameter])


def names_in(stages: list[Stage]) -> list[Pattern]:
    return [parameter.name for stage in stages for parameter in stage.parameters]


def annotations_in(stages: list[Stage]) -> list[Annotation | None]:
    return [parameter.annotation for stage in stages for parameter in stage.parameters]


def are_complete(parser: FaeGrammar, stages: list[Stage]) -> bool:
    """Whether a rewrite makes nothing up: `_` for a name, or `Number` for a type, is a guess."""
    has_types = all(annotations_in(stages)) or not parser.language.has(Form.ANNOTATION)
    return has_types and not any(isinstance(name, PHole) for name in names_in(stages))


# As this language writes them


def _type_text(annotation: Annotation | None) -> str:
    return annotation.text if annotation else "Number"


def _listed(parser: FaeGrammar, stage: Stage) -> str:
    is_typed = parser.language.has(Form.ANNOTATION)
    return ", ".join(
        (parser.source(name) or "_") + (f": {_type_text(annotation)}" if is_typed else "")
        for name, annotation in stage.parameters
    )


def curried(parser: FaeGrammar, stages: list[Stage]) -> str:
    """`x => y =>`"""
    template = "({}) =>" if parser.language.has(Form.ANNOTATION) else "{} =>"
    return " ".join([template.format(_listed(parser, stage)) for stage in stages])


def after_def(parser: FaeGrammar, stages: list[Stage], result: Annotation | None) -> str:
    """`(x) = y =>`. With types, the result is a function of the later parameters."""
    head = f"({_listed(parser, stages[0])})"
    if parser.language.has(Form.ANNOTATION):
        head += ": " + " => ".join([*map(_operand_type, stages[1:]), _type_text(result)])
    return f"{head} = {curried(parser, stages[1:])}".rstrip()


def _operand_type(stage: Stage) -> str:
    text = ", ".join(map(_type_text, annotations_in([stage])))
    return text if text.isidentifier() else f"({text})"


# As a tree


def function_of(
    parser: FaeGrammar, start: int, stages: list[Stage], body: Expr, *, named: bool = False
) -> Fun:
    """A type that was not written, and the result of a named one, are holes."""
    if not parser.language.has(Form.ANNOTATION):
        return Fun(start, body.end, names_in(stages), body, named)
    for stage in reversed(stages[1:]):
        body = _typed_function(stage.start, stage, body)
    function = _typed_function(start, stages[0], body)
    if named:
        function.named, function.result_type = True, THole(body.start, body.start)
    return function


def _typed_function(start: int, stage: Stage, body: Expr) -> Fun:
    written: list[Type] = [
        annotation.type if annotation else THole(name.end, name.end)
        for name, annotation in stage.parameters
    ]
    names = names_in([stage])
    if len(names) == 1:
        return Fun(start, body.end, names, body, parameter_type=written[0])
    return Fun(start, body.end, [PTuple(stage.start, stage.end, names, written)], body)
