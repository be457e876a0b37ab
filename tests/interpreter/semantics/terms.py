"""Expressions as plain tuples, and the specifications' desugaring of them, for the tests."""

import re
from functools import cache, reduce

from cose212_parser import effect_tree, parse, tree, type_tree
from cose212_parser.languages import LANGUAGES

TRUE, FALSE, NIL = ("bool", True), ("bool", False), ("list",)


@cache
def read(text, language):
    program = parse(text, language)
    assert not program.errors, (text, program.errors)
    return term(program.root)


def read_notation(text, language):
    if language == "minifsharp":
        return read(text.replace("λ", "fun ").replace(".", " -> ").replace("→", "->"), language)
    return read(text.replace("λ", "").replace(".", " => "), language)


def term(node):
    """Patterns have the shapes of the expressions that they look like."""
    parts = [term(child) for child in node.children()]
    kind = re.sub("^P|Of$", "", type(node).__name__).lower()
    match node:
        case tree.Group() | tree.PGroup() | type_tree.TGroup():
            return parts[0]
        case tree.Num() | tree.PNum() | tree.Bool() | tree.PBool():
            return (kind, node.value)
        case tree.Name() | tree.PName() | type_tree.Label():
            return ("name", node.name)
        case type_tree.TBase() | type_tree.TName():
            return ("type", node.name)
        case effect_tree.Seq():
            return reduce(lambda first, second: ("seq", first, second), parts)
        case effect_tree.Assign():
            return (node.operator.replace("=", ":="), *parts)
        case tree.Unary():
            return ("neg" if node.operator == "-" else "not", *parts)
        case tree.Binary():
            return (node.operator, *parts)
        case tree.PCons():
            return ("::", *parts)
    return (kind, *parts)


def desugar(e, language, keep_val=False):
    is_fsharp = language == "minifsharp"
    has_rule = LANGUAGES[language].binding_rule
    equals = "=" if is_fsharp else "=="

    def d(e):
        match e:
            case ("num" | "bool" | "name" | "type", _):
                return e
            case ("neg", a) if not is_fsharp:
                return ("*", d(a), ("num", -1))
            case ("not", a):
                return ("if", d(a), FALSE, TRUE)
            case ("-", a, b):
                return ("+", d(a), d(("neg", b)))
            case ("&&", a, b):
                return ("if", d(a), d(b), FALSE)
            case ("||", a, b):
                return ("if", d(a), TRUE, d(b))
            case ("!=" | "<>", a, b):
                return d(("not", (equals, a, b)))
            case ("<=", a, b):
                return d(("||", ("<", a, b), (equals, a, b)))
            case (">", a, b):
                return d(("not", ("<=", a, b)))
            case (">=", a, b):
                return d(("not", ("<", a, b)))
            case ("let", (_, name, value), body) if not has_rule and not keep_val:
                return ("app", ("fun", name, d(body)), d(value))
            case ("+:=" | "*:=", name, value):
                return (":=", name, (e[0][0], name, d(value)))
            case ("list", first, *rest):
                return ("::", d(first), d(("list", *rest)))
            case ("fun", first, second, *rest) if rest and is_fsharp:
                return ("fun", d(first), d(("fun", second, *rest)))
        return (e[0], *map(d, e[1:]))

    return d(e)
