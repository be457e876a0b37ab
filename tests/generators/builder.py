"""What the builders of all the languages share."""

from typing import NamedTuple

from cose212_parser.languages import PRECEDENCE, Form

NUMBER, BOOLEAN = ("number",), ("boolean",)
# How tightly a text holds together. The binary operators lie between OPEN and PREFIX.
OPEN, PREFIX, CALL, ATOM = 0, 8, 9, 10
# Few names, so that they often shadow each other.
NAMES = ["x", "y", "z", "f", "g", "n", "acc", "_", "x1"]


class Code(NamedTuple):
    text: str
    level: int = ATOM


class Builder:
    """The forms that both grammars have. A scope maps each name to its kind."""

    def __init__(self, language, rng):
        self.language = language
        self.rng = rng
        self.has_booleans = "<" in language.operators
        self.carelessness = rng.choice([0, 0, 0, 0.03, 0.12]) if language.has(Form.NAME) else 0

    def program(self, size):
        return self.expression(self.kind(), {}, size)

    def chance(self, probability):
        return self.rng.random() < probability

    def split(self, size, parts):
        cuts = sorted(self.rng.randint(0, max(size - 1, 0)) for _ in range(parts - 1))
        return [high - low for low, high in zip([0, *cuts], [*cuts, size - 1], strict=True)]

    def kind(self, depth=2):
        if depth and self.language.has(Form.FUNCTION) and self.chance(0.22):
            return ("function", self.kind(depth - 1), self.kind(depth - 1))
        return BOOLEAN if self.has_booleans and self.chance(0.25) else NUMBER

    def at_least(self, level, code):
        return code.text if code.level >= level else f"({code.text})"

    def expression(self, kind, scope, size):
        if self.chance(self.carelessness):
            if self.chance(0.2):
                return Code(self.rng.choice([*NAMES, "unbound"]))
            kind = self.kind()
        if size <= 1:
            names = [name for name, known in scope.items() if known == kind]
            if names and self.chance(0.8):
                return Code(self.rng.choice(names))
            return self.literal(kind, scope, size)
        code = self.rng.choice(self.forms(kind))(kind, scope, size)
        return self.bracket(code) if self.chance(0.04) else code

    def bracket(self, code):
        return Code(f"({code.text})")

    def forms(self, kind):
        forms = {NUMBER: [self.arithmetic] * 4, BOOLEAN: [self.comparison] * 2}
        forms[BOOLEAN] += [self.logic] * 2 * self.language.has("&&")
        chosen = forms.get(kind, [self.literal] * 3)
        if self.language.has(Form.NAME):
            chosen += [self.binding] * 3
        if self.language.has(Form.FUNCTION):
            chosen += [self.application] + [self.known_call] * 2
        if self.has_booleans:
            chosen += [self.conditional]
        if self.language.has(Form.RECURSION):
            chosen += [self.recursion]
        return chosen

    def literal(self, kind, scope, size):
        if kind == BOOLEAN:
            return Code(self.rng.choice(["true", "false"]))
        if kind != NUMBER:
            return self.function(kind, scope, size)
        number = self.rng.randrange(10**25 if self.chance(0.02) else self.rng.choice([4, 10, 100]))
        if not self.chance(0.15):
            return Code(str(number))
        return Code(f"-{number}", PREFIX if self.language.prefixes else ATOM)

    def binary(self, operator, left, right):
        level = PRECEDENCE[operator]
        left_level, right_level = (level + 1, level) if operator == "::" else (level, level + 1)
        text = f"{self.at_least(left_level, left)} {operator} "
        if right.level == OPEN and right.text.startswith(("if", "let", "val")) and self.chance(0.3):
            return Code(text + right.text, OPEN)
        return Code(text + self.at_least(right_level, right), level)

    def operation(self, operators, kind, scope, size):
        operator = self.rng.choice([o for o in operators.split() if o in self.language.operators])
        left, right = (self.expression(kind, scope, part) for part in self.split(size, 2))
        if operator in "/%" and self.chance(0.7):
            right = Code(self.rng.choice(["2", "3", "7", "(-2)"]))
        return self.binary(operator, left, right)

    def prefix(self, operator, kind, scope, size):
        operand = self.expression(kind, scope, size - 1)
        return Code(operator + self.at_least(CALL, operand), PREFIX)

    def arithmetic(self, kind, scope, size):
        if self.language.prefixes and self.chance(0.1):
            return self.prefix("-", NUMBER, scope, size)
        return self.operation("+ + - - * / %", NUMBER, scope, size)

    def comparison(self, kind, scope, size):
        return self.operation("< <= > >= == != = <>", NUMBER, scope, size)

    def logic(self, kind, scope, size):
        if self.chance(0.3):
            return self.prefix("!", BOOLEAN, scope, size)
        return self.operation("&& ||", BOOLEAN, scope, size)

    def application(self, kind, scope, size):
        given = self.kind()
        first, second = self.split(size, 2)
        callee = self.expression(("function", given, kind), scope, first)
        return self.call(callee, self.expression(given, scope, second))

    def known_call(self, kind, scope, size):
        """Call a function in scope, with as many arguments as it takes to give `kind`."""
        candidates = []
        for name, result in scope.items():
            parameters = []
            while result[0] == "function":
                parameters, result = [*parameters, result[1]], result[2]
                if result == kind:
                    candidates.append((name, parameters))
        if not candidates:
            return self.binding(kind, scope, size, ("function", self.kind(1), kind))
        name, parameters = self.rng.choice(candidates)
        code = Code(name)
        for given, part in zip(parameters, self.split(size, len(parameters)), strict=True):
            code = self.call(code, self.expression(given, scope, part))
        return code

    def countdown(self, callee, counter, kind, scope, size):
        """A body that calls `callee` with a smaller counter, in or out of tail position."""
        base, step = self.split(size, 2)
        result = self.call(Code(callee), self.binary("-", Code(counter), Code("1")))
        if self.chance(0.6):
            name = self.rng.choice(NAMES)
            result = self.let(name, result, self.expression(kind, {**scope, name: kind}, step))
        stops = Code(f"{counter} <= 0 || {counter} > 6", 1)
        return self.branch(stops, self.expression(kind, scope, base), result)

    def recursion(self, kind, scope, size):
        count = 2 if self.language.has(Form.PATTERN) and self.chance(0.3) else 1
        counter, *names = self.rng.sample(NAMES, count + 1)
        *parts, rest = self.split(size, count + 1)
        # The bodies do not see the functions, so that they only call them counting down.
        inside = {name: known for name, known in scope.items() if name not in names}
        inside[counter] = NUMBER
        functions = [
            (name, counter, self.countdown(callee, counter, kind, inside, part))
            for name, callee, part in zip(names, names[::-1], parts, strict=True)
        ]
        after = {**scope, **dict.fromkeys(names, ("function", NUMBER, kind))}
        if self.chance(0.5):
            return self.rec(functions, self.known_call(kind, after, rest), kind)
        start = Code(str(self.rng.randrange(5)))
        return self.rec(functions, self.call(Code(names[0]), start), kind)

    def conditional(self, kind, scope, size):
        first, second, third = self.split(size, 3)
        return self.branch(
            self.expression(BOOLEAN, scope, first),
            self.expression(kind, scope, second),
            self.expression(kind, scope, third),
        )
