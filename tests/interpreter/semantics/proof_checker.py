"""Checks each step of a derivation, given as JSON, against the rules of the specifications.

It shares only the parser with the product. A value is a tuple like the expression that builds
it, or `("closure", function, environment's name)`, or `("delayed", expression, that name)`.
An address is `("address", its name)`.
"""

import math
import re
from fractions import Fraction

from interpreter.semantics.terms import FALSE, NIL, TRUE, erased, read_notation

VALUE_TOKEN = re.compile(r"⟨⟨[^⟩]*⟩⟩|⟨[^⟩]*⟩|\(Some |-?\d+|\w+ [↦=] |\w+\(?|[][(){}]")
ON_NUMBERS = {
    "+": ("Add", lambda a, b: ("num", a + b)),
    "*": ("Mul", lambda a, b: ("num", a * b)),
    "/": ("Div", lambda a, b: ("num", math.trunc(Fraction(a, b)))),
    "%": ("Mod", lambda a, b: ("num", a - b * math.trunc(Fraction(a, b)))),
    "==": ("Eq", lambda a, b: ("bool", a == b)),
    "<": ("Lt", lambda a, b: ("bool", a < b)),
}


class Fails(Exception):
    """With the kind of error where the rule is stuck, and with None below that."""


class ProofChecker:
    def __init__(self, root, language, scoping):
        self.root, self.where = root, root["where"]
        self.language = language
        self.scoping = scoping
        self.rules_seen = set()
        self.functions = self.where.get("Λ", "")[1:-1]
        self.pending = [root]
        while self.pending:
            node = self.pending.pop()
            self.rules_seen.add(node["rule"])
            if not node.get("cut"):
                Step(self, node, is_root=node is root).check()
            self.pending += node["premises"]

    def value(self, text):
        [value] = self.items(iter(VALUE_TOKEN.findall(text)))
        return value

    def items(self, tokens):
        found = []
        for token in tokens:
            if token in ")]}":
                break
            found.append(self.item(token, tokens))
        return found

    def item(self, token, tokens):
        if re.fullmatch(r"⟨\w+⟩", token):
            return ("constructor", token[1:-1])
        if re.fullmatch("a[₀-₉]+", token):
            return ("address", token)
        if re.fullmatch(r"\w+\(", token):
            return ("variant", token[:-1], *self.items(tokens))
        if token == "{":
            return ("record", *self.items(tokens))
        if token[0] == "⟨":
            expression, name = token.strip("⟨⟩").rsplit(", ", 1)
            code = read_notation(expression, self.language)
            if token.startswith("⟨⟨"):
                return ("delayed", code, name)
            return ("closure" if code[0] == "fun" else "type closure", erased(code), name)
        if token.endswith(("↦ ", "= ")):
            return (token.split()[0], self.item(next(tokens), tokens))
        if token in ("(Some ", "(", "["):
            return ({"(Some ": "option", "(": "tuple", "[": "list"}[token], *self.items(tokens))
        return {"true": TRUE, "false": FALSE, "None": ("option",)}.get(token) or ("num", int(token))

    def environment(self, name):
        if name in (None, "∅"):
            return {}
        parent, _, bindings = self.where[name].partition("[")
        return self.environment(parent or None) | dict(self.value("[" + bindings)[1:])


class Step:
    """One inference. The rule takes its premises and side conditions in order."""

    def __init__(self, checker, node, is_root):
        self.checker, self.node, self.is_root = checker, node, is_root
        self.premises, self.conditions = list(node["premises"]), list(node["conditions"])
        self.name = node["environment"]
        self.env = checker.environment(self.name)
        self.is_lazy = checker.language == "lfae"
        self.memory = checker.environment(node.get("memory"))
        self.rule = None

    def check(self):
        node = self.node
        try:
            if node["rule"].startswith("Strict"):
                value = self.strict(self.checker.value(node["expression"]))
            else:
                assert (self.name is None) == (self.checker.language == "ae")
                value = self.evaluate(read_notation(node["expression"], self.checker.language))
        except Fails as fails:
            [kind] = fails.args
            assert node["value"] == ("FAIL" if "error" in self.checker.root else "ERROR")
            assert node.get("error") == kind or (self.is_root and kind is None)
            if kind:
                self.condition(r".* (∉ .+|= 0|= ∅|≠ \w+|∈ Domain\(Λ\))")
        else:
            assert self.checker.value(node["value"]) == value
            assert self.checker.environment(node.get("memory_after")) == self.memory
        assert (node["rule"], self.premises, self.conditions) == (self.rule, [], [])

    def condition(self, pattern):
        assert re.fullmatch(pattern, self.conditions.pop(0))

    def result_of(self, premise):
        assert self.checker.environment(premise.get("memory")) == self.memory
        if premise["value"] in ("FAIL", "ERROR"):
            raise Fails(None)
        self.memory = self.checker.environment(premise.get("memory_after"))
        return self.checker.value(premise["value"])

    def derive(self, e, env=None):
        premise = self.premises.pop(0)
        assert read_notation(premise["expression"], self.checker.language) == e
        expected = self.env if env is None else env
        assert self.checker.environment(premise["environment"]) == expected
        return self.result_of(premise)

    def force(self, value):
        if not self.is_lazy:
            return value
        premise = self.premises.pop(0)
        assert premise["rule"].startswith("Strict")
        assert self.checker.value(premise["expression"]) == value
        return self.result_of(premise)

    def strict(self, value):
        self.rule = {"num": "StrictNum", "closure": "StrictClo", "delayed": "StrictExpr"}[value[0]]
        if value[0] != "delayed":
            return value
        return self.force(self.derive(value[1], self.checker.environment(value[2])))

    def argument(self, e):
        return ("delayed", e, self.name) if self.is_lazy else self.derive(e)

    def allocate(self, value):
        [address] = re.findall(r"^(a\w+) ∉ Domain\((?:∅|M\w+)\)$", self.conditions.pop(0))
        assert address not in self.memory
        self.memory = self.memory | {address: value}
        return ("address", address)

    def store(self, address, value):
        self.memory = self.memory | {address[1]: value}
        return value

    def look_up(self, x):
        require(x in self.env, "free identifier")
        self.condition(rf"{x} ∈ Domain\({self.name}\)")
        return self.env[x]

    def evaluate(self, e):
        self.rule = e[0].capitalize()
        added = {"f1vae": self.first_order, "mfae": self.variables, "atfae": self.variants}
        rules = added.get(self.checker.language, self.other_forms)
        return rules(e) or self.common(e)

    def first_order(self, e):
        match e:
            case ("rec", *bindings, _):
                self.rule = ""
                assert len({name for _, name, _ in bindings}) < len(bindings)
                raise Fails("duplicate function")
            case ("app", (_, f), argument):
                defined = dict(re.findall(r"(\w+) ↦ ([^,]*)", self.checker.functions))
                require(f in defined, "unknown function")
                [(_, _, (_, (_, x), body))] = read_notation(f"{defined[f]}; 0", "f1vae")[1:-1]
                value = self.derive(argument)
                self.condition(rf"{f} ∈ Domain\(Λ\)")
                self.condition(re.escape(f"Λ({f}) = ({defined[f]})"))
                outer = self.env if self.checker.scoping == "dynamic" else {}
                return self.derive(body, outer | {x: value})
        return None

    def variables(self, e):
        match e:
            case ("name", x):
                self.rule = "Id"
                return self.memory[self.look_up(x)[1]]
            case ("let", (_, (_, x), bound), body):
                self.rule = "Var"
                return self.derive(body, self.env | {x: self.allocate(self.derive(bound))})
            case (":=", (_, x), assigned):
                self.rule = "Assign"
                value = self.derive(assigned)
                return self.store(self.look_up(x), value)
            case ("app", callee, argument):
                by_reference = self.checker.scoping == "reference"
                self.rule = "App_x" if by_reference and argument[0] == "name" else "App"
                closure = self.derive(callee)
                require(closure[0] == "closure", "not a function")
                if self.rule == "App_x":
                    address = self.look_up(argument[1])
                else:
                    if by_reference:
                        self.condition(".* ∉ 𝕏")
                    address = self.allocate(self.derive(argument))
                _, (_, (_, x), body), captured = closure
                return self.derive(body, self.checker.environment(captured) | {x: address})
        return self.other_forms(e)

    def variants(self, e):
        match e:
            case ("enum", _, *bindings, body):
                self.rule = "TypeDef"
                return self.derive(
                    body, self.env | {x: ("constructor", x) for _, (_, x), _ in bindings}
                )
            case ("app", callee, argument):
                called = self.derive(callee)
                require(called[0] in ("closure", "constructor"), "not a function")
                self.rule = "App_λ" if called[0] == "closure" else "App_⟨−⟩"
                values = [self.derive(each) for each in listed(argument)]
                if called[0] == "constructor":
                    return ("variant", called[1], *values)
                _, (_, parameter, body), captured = called
                return self.derive(
                    body, self.checker.environment(captured) | paired(listed(parameter), values)
                )
            case ("match", subject, *cases):
                value = self.derive(subject)
                require(value[0] == "variant", "not a variant")
                for number, (_, (_, (_, label), *names), body) in enumerate(cases, start=1):
                    if label == value[1]:
                        self.condition(f"1 ≤ {number} ≤ {len(cases)}")
                        self.condition(f"∀j < {number}. xⱼ ≠ {label}")
                        return self.derive(body, self.env | paired(names, value[2:]))
                raise Fails("no such case")
        return None

    def other_forms(self, e):
        match e:
            case ("seq", first, second):
                self.derive(first)
                return self.derive(second)
            case ("newbox", content):
                self.rule = "NewBox"
                return self.allocate(self.derive(content))
            case ("getbox" | "setbox", box, *content):
                self.rule = "SetBox" if content else "GetBox"
                address = self.derive(box)
                require(address[0] == "address", "not a box")
                return (
                    self.store(address, self.derive(*content))
                    if content
                    else self.memory[address[1]]
                )
            case ("typeabs", _, _):
                self.rule = "TypeAbs"
                return ("type closure", e, self.name)
            case ("typeapp", callee, _):
                self.rule = "TypeApp"
                value = self.derive(callee)
                require(value[0] == "type closure", "not a type abstraction")
                return self.derive(value[1][2], self.checker.environment(value[2]))
            case ("record", *fields):
                return ("record", *[(x, self.derive(value)) for _, (_, x), value in fields])
            case ("access", record, (_, x)):
                value = self.derive(record)
                require(value[0] == "record", "not a record")
                require(x in (fields := dict(value[1:])), "no such field")
                self.condition(f"1 ≤ {list(fields).index(x) + 1} ≤ {len(fields)}")
                return fields[x]
            case ("exit",):
                self.rule = ""
                raise Fails(None)
        return None

    def common(self, e):
        match e:
            case ("num" | "bool", _):
                return e
            case ("name", x):
                self.rule = "Id"
                return self.look_up(x)
            case ("neg", operand):
                value = self.derive(operand)
                require(value[0] == "num", "invalid operation")
                return ("num", -value[1])
            case (operator, left, right) if operator in ON_NUMBERS:
                self.rule, operation = ON_NUMBERS[operator]
                a, b = self.force(self.derive(left)), self.force(self.derive(right))
                require(a[0] == b[0] == "num", "invalid operation")
                if operator in "/%":
                    require(b[1] != 0, "invalid operation")
                    self.condition(f"{b[1]} ≠ 0")
                return operation(a[1], b[1])
            case ("=", left, right):
                self.rule = "Eq"
                return ("bool", eq(self.derive(left), self.derive(right)))
            case ("if", condition, then, otherwise):
                value = self.derive(condition)
                require(value[0] == "bool", "not a boolean")
                self.rule = "If_T" if value[1] else "If_F"
                return self.derive(then if value[1] else otherwise)
            case ("fun", *_):
                return ("closure", erased(e), self.name)
            case ("app", callee, argument):
                closure = self.force(self.derive(callee))
                require(closure[0] == "closure", "not a function")
                _, (_, pattern, body), captured = closure
                outer = self.name if self.checker.scoping == "dynamic" else captured
                env = extend(self.checker.environment(outer), pattern, self.argument(argument))
                require(env is not None, "invalid pattern match")
                return self.derive(body, env)
            case ("let", (_, pattern, *written, bound), body):
                self.rule = "Let" if self.checker.language == "minifsharp" else "Val"
                self.rule += "_τ" * len(written)
                env = extend(self.env, pattern, self.argument(bound))
                require(env is not None, "invalid pattern match")
                return self.derive(body, env)
            case ("rec", *bindings, body):
                name = self.premises[0]["environment"]
                self.condition(re.escape(f"{name} = {self.checker.where[name]}"))
                closures = {
                    x: ("closure", erased(function), name) for _, (_, x), function in bindings
                }
                return self.derive(body, self.env | closures)
            case ("list",):
                self.rule = "Nil"
                return NIL
            case ("::", head, tail):
                self.rule = "Cons"
                first, rest = self.derive(head), self.derive(tail)
                require(rest[0] == "list", "not a list")
                return ("list", first, *rest[1:])
            case ("option" | "tuple", *items):
                if e[0] == "option":
                    self.rule = "Some" if items else "None"
                return (e[0], *[self.derive(item) for item in items])
            case ("match", subject, *cases):
                value = self.derive(subject)
                for number, (_, pattern, body) in enumerate(cases, start=1):
                    if (env := extend(self.env, pattern, value)) is not None:
                        self.condition(rf"{number} = min\{{j \| \({self.name}, πⱼ, .*")
                        return self.derive(body, env)
                raise Fails("unmatched value")
        raise AssertionError(f"not a core expression: {e}")


def require(holds, kind):
    if not holds:
        raise Fails(kind)


def listed(term):
    return term[1:] if term[0] == "tuple" else [term]


def paired(names, values):
    require(len(names) == len(values), "arity mismatch")
    return {x: value for (_, x), value in zip(names, values, strict=True)}


def eq(a, b):
    if a[0] in ("list", "tuple", "option"):
        return a[0] == b[0] and len(a) == len(b) and all(map(eq, a[1:], b[1:]))
    return a[0] != "closure" and a == b


def extend(env, pattern, value):
    match pattern, value:
        case _ if env is None:
            return None
        case ("name", x), _:
            return env | {x: value}
        case ("::", head, tail), ("list", first, *rest):
            return extend(extend(env, head, first), tail, ("list", *rest))
        case ("tuple" | "option" as kind, *parts), (other, *items) if kind == other:
            for part, item in zip(parts, items, strict=False):
                env = extend(env, part, item)
            return env if len(parts) == len(items) else None
    return env if pattern == value else None
