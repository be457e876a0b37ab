"""Checks each step of a typing derivation, given as JSON, against the course's rules.

It shares only the parser with the product. A type is a term, as `terms` reads a written one, and
TIFAE's `α₃` is the name `A3`. Γ maps a name to a type, and `("type", name)` to variants or None.
"""

import re

from interpreter.semantics.terms import read_notation, read_type

NUM, BOOL, TOP, BOT = (("type", name) for name in ("Number", "Boolean", "Top", "Bot"))
OPERATORS = {"+": "Add", "*": "Mul", "/": "Div", "%": "Mod", "==": "Eq", "<": "Lt"}
FAILED_CONDITION = r".* (∉|∈|≠|≢|</:) .*|unify.* = FAIL"


class Fails(Exception):
    """With True where a condition of this rule fails, and with False where a premise does."""


def require(holds):
    if not holds:
        raise Fails(True)


class TypingChecker:
    def __init__(self, root, language):
        self.where, self.language = root["where"], language
        self.rules_seen = set()
        pending = [root]
        for node in pending:
            assert not node.get("cut")
            self.rules_seen.add(node["rule"])
            (InferenceStep if language == "tifae" else Step)(self, node).check()
            pending += node["premises"]

    def type(self, text):
        return read_type(text, "atfae" if self.language == "tifae" else self.language)

    def scheme(self, text):
        if not text.startswith("∀"):
            return (), self.type(text)
        variables, body = text[1:].split(".", 1)
        return tuple(map(self.type, variables.split(", "))), self.type(body)

    def entries(self, name, separator):
        parent, _, listed = self.where[name].partition("[")
        return parent or "∅", re.split(rf", (?=\w+ {separator} )", listed[:-1])

    def environment(self, name):
        if name == "∅":
            return {}
        parent, entries = self.entries(name, ":")
        found = self.environment(parent)
        for entry in entries:
            name, kind, meaning = [*entry.split(" ", 2), None, None][:3]
            if kind == ":":
                found[name] = (self.scheme if self.language == "tifae" else self.type)(meaning)
            else:
                found["type", name] = meaning and self.variants(meaning)
        return found

    def variants(self, text):
        pairs = [variant.partition("(") for variant in text.split(" + ")]
        return {name: self.type(f"({fields} → num")[1:-1] for name, _, fields in pairs}

    def solution(self, name):
        if name == "∅":
            return {}
        parent, entries = self.entries(name, "↦")
        pairs = [entry.split(" ↦ ") for entry in entries]
        added = {self.type(left): None if it == "•" else self.type(it) for left, it in pairs}
        return self.solution(parent) | added


class Step:
    """One inference. The rule takes its premises and side conditions in order."""

    def __init__(self, checker, node):
        self.checker, self.node, self.language = checker, node, checker.language
        self.premises, self.conditions = list(node["premises"]), list(node["conditions"])
        self.rule = ""

    def check(self):
        node = self.node
        try:
            if "expression" in node:
                self.env = self.checker.environment(node["environment"])
                self.conclude(self.type_of(read_notation(node["expression"], self.language)))
            else:
                self.about_types(*self.relation(node))
                assert not has_failed(node)
        except Fails as fails:
            assert has_failed(node)
            if fails.args[0]:
                assert node["error"] == "type error"
                assert re.fullmatch(FAILED_CONDITION, self.conditions[-1])
                # The checker may find the fault before it has told the premises that hold.
                assert not any(map(has_failed, self.premises))
                self.premises = self.conditions = []
        assert (node["rule"], self.premises, self.conditions) == (self.rule, [], []), node[
            "judgment"
        ]

    def conclude(self, type_):
        assert self.checker.type(self.node["type"]) == type_, self.node["judgment"]

    def condition(self, pattern):
        found = re.fullmatch(pattern, self.conditions.pop(0))
        assert found
        return found.groups()

    def relation(self, node):
        left, symbol, right = re.fullmatch("(.*) (⊢|≡|≢|<:|</:) (.*)", node["judgment"]).groups()
        left = self.checker.environment(left) if symbol == "⊢" else self.checker.type(left)
        return left, {"≢": "≡", "</:": "<:"}.get(symbol, symbol), self.checker.type(right)

    def premise(self, e, added):
        premise = self.premises.pop(0)
        assert read_notation(premise["expression"], self.language) == e
        assert self.checker.environment(premise["environment"]) == self.env | added
        return premise

    def derive(self, e, added={}):  # noqa: B006
        premise = self.premise(e, added)
        if has_failed(premise):
            raise Fails(False)
        return self.checker.type(premise["type"])

    def relate(self, left, symbol, right):
        if not self.premises or "expression" in self.premises[0]:
            assert not has_a_rule(left, symbol, right)
            raise Fails(True)
        premise = self.premises.pop(0)
        assert self.relation(premise) == (left, symbol, right)
        if has_failed(premise):
            raise Fails(False)

    def well_formed(self, type_, added={}):  # noqa: B006
        if self.language in ("atfae", "ptfae"):
            require(free(type_) <= (self.env | added).keys())
            self.relate(self.env | added, "⊢", type_)

    def fit(self, found, wanted, is_argument=False):
        if self.language == "stfae":
            self.relate(found, "<:", wanted)
        elif self.language == "ptfae" and is_argument:
            self.relate(found, "≡", wanted)
        else:
            require(found == wanted)

    def about_types(self, left, symbol, right):
        match left, symbol, right:
            case _, "⊢", ("tarrow", *parts):
                for part in parts:
                    self.relate(left, "⊢", part)
            case _, "⊢", ("tforall", (_, name), body):
                self.relate(left | {("type", name): None}, "⊢", body)
            case _, "⊢", ("type", name) if right not in (NUM, BOOL):
                assert right in left
                self.condition(rf"{name} ∈ Domain.*|Γ\w+\({name}\) = .*")
            case _, "⊢", _:
                pass
            case ("tforall", variable, body), "≡", ("tforall", other, other_body):
                renamed = substitute(other_body, other[1], ("type", variable[1]))
                self.relate(body, "≡", renamed)
            case ("tarrow", given, result), "≡", ("tarrow", other, other_result):
                self.relate(given, "≡", other)
                self.relate(result, "≡", other_result)
            case _ if left == right or (symbol == "<:" and (left == BOT or right == TOP)):
                pass
            case ("tarrow", given, result), "<:", ("tarrow", other, other_result):
                self.relate(other, "<:", given)
                self.relate(result, "<:", other_result)
            case ("trecord", *_), "<:", ("trecord", *_):
                self.records(left, right)
            case _:
                raise AssertionError(f"no rule gives {self.node['judgment']}")

    def records(self, lower, upper):
        if [field[1] for field in lower[1:]] == [field[1] for field in upper[1:]]:
            for (_, _, one), (_, _, other) in zip(lower[1:], upper[1:], strict=True):
                self.relate(one, "<:", other)
        elif self.premises:
            middle = self.relation(self.premises[0])[2]
            self.relate(lower, "<:", middle)
            self.relate(middle, "<:", upper)
        else:
            assert lower[:-1] == upper or sorted(lower[1:]) == sorted(upper[1:])

    def parameters(self, parameter, types):
        names = parameter[1::2] if parameter[0] == "tuple" else [parameter]
        types = parameter[2::2] if parameter[0] == "tuple" else types
        for type_ in types:
            self.well_formed(type_)
        return {name: type_ for (_, name), type_ in zip(names, types, strict=True)}, types

    def type_of(self, e):
        self.rule = f"τ-{e[0].capitalize()}"
        match e:
            case ("num" | "bool" | "exit", *_):
                return {"num": NUM, "bool": BOOL, "exit": BOT}[e[0]]
            case ("name", x):
                self.rule = "τ-Id"
                require(x in self.env)
                self.condition(rf"{x} ∈ Domain\({self.node['environment']}\)")
                return self.env[x]
            case (operator, left, right) if operator in OPERATORS:
                self.rule = f"τ-{OPERATORS[operator]}"
                self.fit(self.derive(left), NUM)
                self.fit(self.derive(right), NUM)
                return BOOL if operator in ("==", "<") else NUM
            case ("if", condition, then, otherwise):
                require(self.derive(condition) == BOOL)
                found = self.derive(then)
                require(self.derive(otherwise) == found)
                return found
            case ("let", (_, (_, x), *written, value), body):
                self.rule = "τ-Val_τ" if written else "τ-Val"
                found = self.derive(value)
                if written:
                    self.fit(found, written[0])
                return self.derive(body, {x: written[0] if written else found})
            case ("fun", parameter, *written, body):
                added, types = self.parameters(parameter, written)
                if self.language == "stfae":
                    [text] = self.condition(f"{self.node['environment']} ⊢ (.*)")
                    assert [self.checker.type(text)] == written
                return ("tarrow", *types, self.derive(body, added))
            case ("rec", (_, (_, f), (_, parameter, *written, result, value)), body):
                added, types = self.parameters(parameter, written)
                self.well_formed(result)
                own = {f: ("tarrow", *types, result)}
                require(self.derive(value, own | added) == result)
                return self.derive(body, own)
            case ("app", callee, argument):
                arrow = self.derive(callee)
                arguments = argument[1:] if argument[0] == "tuple" else [argument]
                require(arrow[0] == "tarrow" and len(arrow) == len(arguments) + 2)
                for each, wanted in zip(arguments, arrow[1:], strict=False):
                    self.fit(self.derive(each), wanted, is_argument=True)
                return arrow[-1]
        return self.type_of_added_form(e)

    def type_of_added_form(self, e):
        match e:
            case ("enum", (_, t), *bindings, body):
                self.rule, own = "τ-TypeDef", ("type", t)
                variants = {name: fields[1:] for _, (_, name), fields in bindings}
                require(own not in self.env)
                self.condition(rf"{t} ∉ Domain\({self.node['environment']}\)")
                fields = [field for each in variants.values() for field in each]
                require(free(("tarrow", *fields)) <= {own, *self.env})
                for field in fields:
                    self.well_formed(field, {own: variants})
                constructors = {name: ("tarrow", *each, own) for name, each in variants.items()}
                found = self.derive(body, {own: variants} | constructors)
                self.well_formed(found)
                return found
            case ("match", subject, *cases):
                variants = self.env.get(self.derive(subject))
                require(variants)
                assert self.checker.variants(*self.condition(r"Γ\w+\(\w+\) = (.*)")) == variants
                labels = [(pattern[1][1], len(pattern) - 2) for _, pattern, _ in cases]
                require(sorted(labels) == sorted((x, len(each)) for x, each in variants.items()))
                found = []
                for _, (_, (_, label), *names), body in cases:
                    pairs = zip(names, variants[label], strict=True)
                    found.append(self.derive(body, {x: field for (_, x), field in pairs}))
                require(len(set(found)) == 1)
                return found[0]
            case ("typeabs", (_, name) as binder, body):
                self.rule = "τ-TypeAbs"
                require(("type", name) not in self.env)
                self.condition(rf"{name} ∉ Domain\({self.node['environment']}\)")
                return ("tforall", binder, self.derive(body, {("type", name): None}))
            case ("typeapp", callee, argument):
                self.rule = "τ-TypeApp"
                self.well_formed(argument)
                found = self.derive(callee)
                require(found[0] == "tforall")
                return substitute(found[2], found[1][1], argument)
            case ("record", *fields):
                return ("trecord", *[("tfield", x, self.derive(value)) for _, x, value in fields])
            case ("access", record, label):
                found = self.derive(record)
                labels = [field[1] for field in found[1:]] if found[0] == "trecord" else []
                require(label in labels)
                self.condition(f"1 ≤ {labels.index(label) + 1} ≤ {len(labels)}")
                return found[labels.index(label) + 1][2]
        raise AssertionError(f"not a core expression: {e}")


class InferenceStep(Step):
    """It threads ψ through the premises, and works out `unify`, `gen` and `inst` for itself."""

    def conclude(self, type_):
        super().conclude(type_)
        assert self.checker.solution(self.node["solution_after"]) == self.psi

    def derive(self, e, added={}):  # noqa: B006
        premise = self.premises[0]
        assert self.checker.solution(premise["solution"]) == self.psi
        found = super().derive(e, added)
        self.psi = self.checker.solution(premise["solution_after"])
        return found

    def resolve(self, type_):
        if type_[0] == "tarrow":
            return ("tarrow", *map(self.resolve, type_[1:]))
        return self.resolve(self.psi[type_]) if self.psi.get(type_) else type_

    def fresh(self):
        variable = ("type", f"A{len(self.psi) + 1}")
        self.psi = self.psi | {variable: None}
        return variable

    def new(self):
        name, before = self.condition("(.*) ∉ (.*)")
        assert self.checker.solution(before) == self.psi
        variable = self.fresh()
        assert self.checker.type(name) == variable
        return variable

    def solve(self, left, right):
        left, right = self.resolve(left), self.resolve(right)
        if left[0] == right[0] == "tarrow":
            self.solve(left[1], right[1])
            self.solve(left[2], right[2])
        elif left != right:
            variable, other = (left, right) if left in self.psi else (right, left)
            require(variable in self.psi and variable not in free(other))
            self.psi = self.psi | {variable: other}

    def unify(self, left, right):
        *types, before, after = re.fullmatch(
            r"unify\((.*), (.*), (.*)\) = (.*)", self.conditions[0]
        ).groups()
        assert [*map(self.checker.type, types), self.checker.solution(before)] == [
            left,
            right,
            self.psi,
        ]
        self.solve(left, right)
        # A variable may be solved by a type that is written with other solved variables.
        mine, self.psi = (
            {each: self.resolve(each) for each in self.psi},
            self.checker.solution(after),
        )
        assert {each: self.resolve(each) for each in self.psi} == mine
        self.conditions.pop(0)

    def type_of(self, e):
        self.psi = self.checker.solution(self.node["solution"])
        self.rule = f"τ-{e[0].capitalize()}"
        match e:
            case ("name", x):
                self.rule = "τ-Id"
                require(x in self.env)
                assert self.checker.scheme(*self.condition(rf"Γ\w+\({x}\) = (.*)")) == self.env[x]
                self.condition(r"inst\(.*\) = \(.*\)")
                found = self.resolve(self.env[x][1])
                for _, name in self.env[x][0]:
                    found = substitute(found, name, self.fresh())
                return found
            case (operator, left, right) if operator in OPERATORS:
                self.rule = f"τ-{OPERATORS[operator]}"
                for found in [self.derive(left), self.derive(right)]:
                    self.unify(found, NUM)
                return BOOL if operator in ("==", "<") else NUM
            case ("if", *parts):
                condition, then, otherwise = map(self.derive, parts)
                self.unify(condition, BOOL)
                self.unify(then, otherwise)
                return then
            case ("let", (_, (_, x), value), body):
                self.rule = "τ-Val"
                found = self.resolve(self.derive(value))
                seen = [free(self.resolve(type_)) - set(own) for own, type_ in self.env.values()]
                own = sorted(free(found).difference(*seen), key=list(self.psi).index)
                scheme = self.checker.scheme(*self.condition(r"gen\(.*\) = (.*)"))
                assert scheme == (tuple(own), found)
                return self.derive(body, {x: scheme})
            case ("fun", (_, x), body):
                given = self.new()
                return ("tarrow", given, self.derive(body, {x: ((), given)}))
            case ("app", callee, argument):
                arrow, given, result = self.derive(callee), self.derive(argument), self.new()
                self.unify(("tarrow", given, result), arrow)
                return result
            case ("rec", (_, (_, f), (_, (_, x), value)), body):
                given, result = self.new(), self.new()
                own = {f: ((), ("tarrow", given, result))}
                self.unify(self.derive(value, own | {x: ((), given)}), result)
                return self.derive(body, own)
        return super().type_of(e)


def has_failed(node):
    return node.get("type") == "FAIL" or re.search(" (≢|</:) ", node["judgment"]) is not None


def has_a_rule(left, symbol, right):
    """Whether some rule has this conclusion, whatever becomes of its premises."""
    if symbol == "<:" and left[0] == right[0] == "trecord":
        return {field[1] for field in right[1:]} <= {field[1] for field in left[1:]}
    is_extreme = symbol == "<:" and (left == BOT or right == TOP)
    return symbol == "⊢" or is_extreme or left == right or left[0] == right[0] != "type"


def free(type_):
    match type_:
        case ("tforall", (_, name), body):
            return free(body) - {("type", name)}
        case ("tarrow", *parts):
            return set().union(*map(free, parts))
    return {type_} - {NUM, BOOL}


def substitute(type_, name, replacement):
    """As in the course, no binder is renamed."""
    match type_:
        case ("tforall", (_, bound) as binder, body) if bound != name:
            return ("tforall", binder, substitute(body, name, replacement))
        case ("tarrow", *parts):
            return ("tarrow", *[substitute(part, name, replacement) for part in parts])
    return replacement if type_ == ("type", name) else type_
