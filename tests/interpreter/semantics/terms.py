"""Expressions as plain tuples, and the specifications' desugaring of them, for the tests."""

import re
from functools import cache

from cose212_parser import parse, tree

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
        case tree.Group() | tree.PGroup():
            return parts[0]
        case tree.Num() | tree.PNum() | tree.Bool() | tree.PBool():
            return (kind, node.value)
        case tree.Name() | tree.PName():
            return (kind, node.name)
        case tree.Unary():
            return ("neg" if node.operator == "-" else "not", *parts)
        case tree.Binary():
            return (node.operator, *parts)
        case tree.PCons():
            return ("::", *parts)
    return (kind, *parts)


def desugar(e, language, keep_val=False):
    is_fsharp = language == "minifsharp"
    equals = "=" if is_fsharp else "=="

    def d(e):
        match e:
            case ("num" | "bool" | "name", _):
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
            case ("let", (_, name, value), body) if not is_fsharp and not keep_val:
                return ("app", ("fun", name, d(body)), d(value))
            case ("list", first, *rest):
                return ("::", d(first), d(("list", *rest)))
            case ("fun", first, second, *rest) if rest:
                return ("fun", d(first), d(("fun", second, *rest)))
        return (e[0], *map(d, e[1:]))

    return d(e)
