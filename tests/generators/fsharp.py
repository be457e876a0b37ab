"""MiniFSharp."""

from generators.builder import ATOM, CALL, NAMES, OPEN, Builder, Code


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

    def rec(self, functions, body, kind=None):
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
