"""Random programs for property tests.

Each part is built to have a kind (a number, a list of booleans, a function…), so most programs
run to a value. Some programs are careless: a few of their parts have the wrong kind or name.
"""

from typing import NamedTuple

from cose212_parser.languages import LANGUAGES, PRECEDENCE, Form

NUMBER, BOOLEAN = ("number",), ("boolean",)
# How tightly a text holds together. The binary operators lie between OPEN and PREFIX.
OPEN, PREFIX, CALL, ATOM = 0, 8, 9, 10
# Few names, so that they often shadow each other.
NAMES = ["x", "y", "z", "f", "g", "n", "acc", "_", "x1"]


class Code(NamedTuple):
    text: str
    level: int = ATOM


def generate(language_id, rng, size=30):
    """A syntactically valid program of roughly `size` nodes. Under static scoping, all but a
    very few end after a small number of calls."""
    language = LANGUAGES[language_id]
    builder = (FSharpBuilder if language.has(Form.PATTERN) else FaeBuilder)(language, rng)
    return builder.expression(builder.kind(), {}, size).text


class Builder:
    """The forms that both grammars have. A scope maps each name to its kind."""

    def __init__(self, language, rng):
        self.language = language
        self.rng = rng
        self.has_booleans = "<" in language.operators
        self.carelessness = rng.choice([0, 0, 0, 0.03, 0.12]) if language.has(Form.NAME) else 0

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
            return self.rec(functions, self.known_call(kind, after, rest))
        return self.rec(functions, self.call(Code(names[0]), Code(str(self.rng.randrange(5)))))

    def conditional(self, kind, scope, size):
        first, second, third = self.split(size, 3)
        return self.branch(
            self.expression(BOOLEAN, scope, first),
            self.expression(kind, scope, second),
            self.expression(kind, scope, third),
        )


class FaeBuilder(Builder):
    def bracket(self, code):
        braces = self.language.has(Form.NAME) and self.chance(0.5)
        return Code(f"{{ {code.text} }}" if braces else f"({code.text})")

    def call(self, callee, argument):
        return Code(f"{self.at_least(CALL, callee)}({argument.text})", CALL)

    def let(self, name, value, body):
        gap = self.rng.choice(" \n")
        return Code(f"val {name} = {value.text};{gap}{body.text}", OPEN)

    def rec(self, functions, body):
        [(name, parameter, definition)] = functions
        return Code(f"def {name}({parameter}) = {definition.text};\n{body.text}", OPEN)

    def branch(self, condition, then, otherwise):
        return Code(f"if ({condition.text}) {then.text} else {otherwise.text}", OPEN)

    def function(self, kind, scope, size):
        name = self.rng.choice(NAMES)
        body = self.expression(kind[2], {**scope, name: kind[1]}, size - 1)
        return Code(f"{name} => {body.text}", OPEN)

    def binding(self, kind, scope, size, bound=None):
        name, bound = self.rng.choice(NAMES), bound or self.kind()
        first, second = self.split(size, 2)
        value = self.expression(bound, scope, min(first, second))
        body = self.expression(kind, {**scope, name: bound}, max(first, second))
        return self.let(name, value, body)


class FSharpBuilder(Builder):
    def kind(self, depth=2):
        if not depth or self.chance(0.6):
            return super().kind(depth)
        shape = self.rng.choice(["list", "list", "tuple", "option"])
        count = self.rng.choice([0, 2, 2, 2, 3]) if shape == "tuple" else 1
        return (shape, *[self.kind(depth - 1) for _ in range(count)])

    def forms(self, kind):
        extra = {"boolean": [self.equality] * 2, "list": [self.cons] * 3}.get(kind[0], [])
        return [*super().forms(kind), *extra, self.match, self.match, self.list_recursion]

    def call(self, callee, argument):
        return Code(f"{self.at_least(CALL, callee)} {self.at_least(ATOM, argument)}", CALL)

    def let(self, head, value, body):
        gap = self.rng.choice(" \n")
        return Code(f"let {head} = {value.text} in{gap}{body.text}", OPEN)

    def rec(self, functions, body):
        named = "\nand ".join(f"{name} {given} = {code.text}" for name, given, code in functions)
        return Code(f"let rec {named} in\n{body.text}", OPEN)

    def branch(self, condition, then, otherwise):
        as_elif = otherwise.text.startswith("if ") and self.chance(0.7)
        rest = ("el" if as_elif else "else ") + otherwise.text
        return Code(f"if {condition.text} then {then.text} {rest}", OPEN)

    def literal(self, kind, scope, size):
        shape, *inner = kind
        if shape == "option":
            if self.chance(0.3):
                return Code("None")
            content = self.expression(inner[0], scope, size - 1)
            return Code(f"Some {self.at_least(ATOM, content)}", CALL)
        if shape not in ("list", "tuple"):
            return super().literal(kind, scope, size)
        kinds = inner * self.rng.randrange(4) if shape == "list" else inner
        items = [self.expression(item, scope, (size - 1) // len(kinds)) for item in kinds]
        if shape == "list":
            return Code("[" + "; ".join(item.text for item in items) + "]")
        text = ", ".join(self.at_least(1, item) for item in items)
        return Code(text, OPEN) if items and self.chance(0.3) else Code(f"({text})")

    def cons(self, kind, scope, size):
        first, second = self.split(size, 2)
        head = self.expression(kind[1], scope, first)
        return self.binary("::", head, self.expression(kind, scope, second))

    def equality(self, kind, scope, size):
        compared = self.kind()
        left = self.expression(compared, scope, size // 2)
        if self.chance(0.4):
            right = left
        else:
            right = self.expression(compared if self.chance(0.8) else self.kind(), scope, size // 2)
        return self.binary(self.rng.choice(["=", "<>"]), left, right)

    def pattern(self, kind, scope, refutable):
        """A pattern that can stand as a parameter. Its names are added to `scope`."""
        if self.chance(self.carelessness):
            kind, refutable = self.kind(), True
        shape, *inner = kind
        if shape == "tuple" and self.chance(0.8):
            return "(" + ", ".join(self.pattern(item, scope, refutable) for item in inner) + ")"
        if not refutable or shape in ("function", "tuple") or self.chance(0.25):
            name = self.rng.choice(NAMES)
            scope[name] = kind
            return name
        if shape == "number":
            return str(self.rng.randrange(3))
        if shape == "boolean":
            return self.rng.choice(["true", "false"])
        if shape == "option":
            return "None" if self.chance(0.4) else f"(Some {self.pattern(inner[0], scope, True)})"
        if self.chance(0.5):
            return f"({self.pattern(inner[0], scope, True)} :: {self.pattern(kind, scope, True)})"
        items = [self.pattern(inner[0], scope, True) for _ in range(self.rng.randrange(3))]
        return "[" + "; ".join(items) + "]"

    def whole_pattern(self, kind, scope, refutable):
        text = self.pattern(kind, scope, refutable)
        return text[1:-1] if text[0] == "(" and text != "()" and self.chance(0.6) else text

    def parameters_and_body(self, kind, scope, size):
        scope, parameters = dict(scope), []
        while kind[0] == "function" and (not parameters or self.chance(0.7)):
            parameters.append(self.pattern(kind[1], scope, self.chance(0.03)))
            kind = kind[2]
        return " ".join(parameters), self.expression(kind, scope, size - 1)

    def function(self, kind, scope, size):
        parameters, body = self.parameters_and_body(kind, scope, size)
        return Code(f"fun {parameters} -> {body.text}", OPEN)

    def binding(self, kind, scope, size, bound=None):
        bound, after = bound or self.kind(), dict(scope)
        first, second = sorted(self.split(size, 2))
        if bound[0] == "function" and self.chance(0.7):
            name = self.rng.choice(NAMES)
            after[name] = bound
            is_rec = self.chance(0.3)
            inside = {key: known for key, known in scope.items() if not is_rec or key != name}
            parameters, value = self.parameters_and_body(bound, inside, first)
            head = f"{'rec ' if is_rec else ''}{name} {parameters}"
        else:
            head = self.whole_pattern(bound, after, self.chance(0.04))
            value = self.expression(bound, scope, first)
        return self.let(head, value, self.expression(kind, after, second))

    def match_text(self, subject, cases):
        text = f"match {subject.text} with"
        for index, (pattern, body) in enumerate(cases, start=1):
            would_take_later_cases = index < len(cases) and "match" in body.text
            text += f"\n| {pattern} -> {self.at_least(int(would_take_later_cases), body)}"
        return Code(text, OPEN)

    def match(self, kind, scope, size):
        matched, count = self.kind(), self.rng.randint(1, 4)
        first, *parts = self.split(size, count + 1)
        cases = []
        for index, part in enumerate(parts, start=1):
            inside = dict(scope)
            pattern = self.whole_pattern(matched, inside, index < count or self.chance(0.15))
            cases.append((pattern, self.expression(kind, inside, part)))
        return self.match_text(self.expression(matched, scope, first), cases)

    def list_recursion(self, kind, scope, size):
        """A fold over a list, with its accumulator curried or in a tuple."""
        item = self.kind(1)
        first, second, third = self.split(size, 3)
        name, head, total = self.rng.sample(NAMES, 3)
        outside = {key: known for key, known in scope.items() if key != name}
        step = self.expression(kind, {**outside, head: item, total: kind}, first)
        items = self.expression(("list", item), outside, second)
        start = self.expression(kind, outside, third)
        is_curried = self.chance(0.7)

        def fold(items, total):
            if is_curried:
                return self.call(self.call(Code(name), items), total)
            return Code(f"{name} ({self.at_least(1, items)}, {total.text})", CALL)

        if not is_curried:
            step, start = Code(self.at_least(1, step)), Code(self.at_least(1, start))
        cases = [("[]", Code(total)), (f"{head} :: rest", fold(Code("rest"), step))]
        given = f"items {total}" if is_curried else f"(items, {total})"
        return self.rec([(name, given, self.match_text(Code("items"), cases))], fold(items, start))
