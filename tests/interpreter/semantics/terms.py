"""Expressions as plain tuples, and the specifications' desugaring of them, for the tests."""

import re
from functools import cache, reduce

from cose212_parser import effect_tree, parse, tree, type_tree
from cose212_parser.languages import LANGUAGES

TRUE, FALSE, NIL = ("bool", True), ("bool", False), ("list",)
TYPES = ("type", "tarrow")


@cache
def read(text, language):
    program = parse(text, language)
    assert not program.errors, (text, program.errors)
    return term(program.root)


def read_notation(text, language):
    if language == "minifsharp":
        return read(text.replace("λ", "fun ").replace(".", " -> ").replace("→", "->"), language)
    if LANGUAGES[language].has(":"):
        text = re.sub(r"∀(\w+)\.", r"∀\1·", text)
        text = re.sub(r"\[[^]]*]|λ[^.]*\.", lambda found: _with_binders(found[0]), text)
        text = re.sub(r"λ\(?([^.]*)\.", lambda found: _parameters(*found.group(0, 1)), text)
        return read(_in_words(re.sub(r"∀(\w+)·", r"forall[\1] ", text)), language)
    return read(re.sub(r"λ(\w+)\.", r"\1 => ", text), language)


def read_type(text, language):
    text = text.replace("α", "A").translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789"))
    return read(f"(x: {_in_words(_with_binders(text.replace('.', '·')))}) => x", language)[2]


def _with_binders(text):
    return re.sub(r"∀(\w+)·", r"[\1] ", text)


def _parameters(whole, inside):
    """Those of a closure have no types, so they get one."""
    inside = inside[:-1] if whole.startswith("λ(") else inside
    if ":" not in inside:
        inside = re.sub(r"\w+", r"\g<0>: num", inside)
    return f"({inside}) => "


def _in_words(text):
    words = {"num": "Number", "bool": "Boolean", "⊤": "Top", "⊥": "Bot", "→": "=>"}
    return re.sub(r"\bnum\b|\bbool\b|[⊤⊥→]", lambda found: words[found[0]], text)


def erased(function):
    """Without the types of its parameters and its result."""
    kind, parameter, *_, body = function
    if (
        kind == "fun"
        and parameter[0] == "tuple"
        and any(each[0] in TYPES for each in parameter[1:])
    ):
        parameter = ("tuple", *parameter[1::2])
    return (kind, parameter, body)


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
