"""Boxes, variables and continuations."""

from generators.builder import CALL, NAMES, NUMBER, OPEN, Code
from generators.fae import FaeBuilder

# What holds a `;`, or would take the next one.
SEQUENCE = OPEN - 1


def holds_function(kind):
    return kind[0] == "function" or any(map(holds_function, kind[1:]))


class StateBuilder(FaeBuilder):
    def forms(self, kind):
        return super().forms(kind) + [self.sequence] * 4 + [self.update, self.alias] * 2

    def single(self, code):
        return code.text if code.level >= OPEN else self.bracket(code).text

    def let(self, name, value, body):
        return super().let(name, Code(self.single(value)), body)._replace(level=SEQUENCE)

    def function(self, kind, scope, size):
        name = self.rng.choice(NAMES)
        body = self.expression(kind[2], {**scope, name: kind[1]}, size - 1)
        return Code(f"{name} => {self.single(body)}", OPEN)

    def sequence(self, kind, scope, size):
        *parts, last = self.split(size, self.rng.choice([2, 2, 3]))
        effects = [self.update(self.stored_kind(scope), scope, part) for part in parts]
        result = self.expression(kind, scope, last)
        return Code("; ".join([*map(self.single, effects), result.text]), SEQUENCE)

    def alias(self, kind, scope, size):
        """Another name for a thing in scope, by a binding or by a call."""
        if not scope:
            return self.binding(kind, scope, size, self.cell(NUMBER))
        old, new = self.rng.choice(list(scope)), self.rng.choice(NAMES)
        body = self.expression(kind, {**scope, new: scope[old]}, size - 1)
        if self.chance(0.4):
            return self.let(new, Code(old), body)
        argument = self.bracket(Code(old)) if self.chance(0.15) else Code(old)
        return self.call(Code(f"{new} => {self.single(body)}", OPEN), argument)

    def stored(self, kind, scope, size):
        """A stored function reaches no other, or it could come to call itself."""
        if holds_function(kind):
            scope = {name: known for name, known in scope.items() if not holds_function(known)}
        return self.expression(kind, scope, size)


class BoxBuilder(StateBuilder):
    def cell(self, kind):
        return ("box", kind)

    def kind(self, depth=2):
        return (
            self.cell(self.kind(depth - 1)) if depth and self.chance(0.3) else super().kind(depth)
        )

    def stored_kind(self, scope):
        return self.rng.choice(
            [known[1] for known in scope.values() if known[0] == "box"] or [NUMBER]
        )

    def forms(self, kind):
        return super().forms(kind) + [self.get] * 2

    def expression(self, kind, scope, size):
        if size <= 1 and self.cell(kind) in scope.values() and self.chance(0.6):
            return self.get(kind, scope, size)
        return super().expression(kind, scope, size)

    def literal(self, kind, scope, size):
        if kind[0] != "box":
            return super().literal(kind, scope, size)
        return Code(f"Box({self.expression(kind[1], scope, size - 1).text})")

    def box(self, kind, scope, size):
        names = [name for name, known in scope.items() if known == self.cell(kind)]
        if names and (size <= 1 or self.chance(0.6)):
            return self.rng.choice(names)
        return self.at_least(CALL, super().expression(self.cell(kind), scope, size))

    def get(self, kind, scope, size):
        return Code(f"{self.box(kind, scope, size - 1)}.get", CALL)

    def update(self, kind, scope, size):
        first, second = sorted(self.split(size, 2))
        box, content = self.box(kind, scope, first), self.stored(kind, scope, second)
        return Code(f"{box}.set({content.text})", CALL)


class VariableBuilder(StateBuilder):
    def cell(self, kind):
        return kind

    def stored_kind(self, scope):
        return self.rng.choice([*scope.values()] or [NUMBER])

    def update(self, kind, scope, size):
        names = [name for name, known in scope.items() if known == kind]
        if not names:
            return self.binding(kind, scope, size, kind)
        name = "unbound" if self.chance(self.carelessness / 2) else self.rng.choice(names)
        operator = self.rng.choice(["=", "=", "+=", "*="]) if kind == NUMBER else "="
        return Code(f"{name} {operator} {self.single(self.stored(kind, scope, size - 1))}", OPEN)


class ContinuationBuilder(FaeBuilder):
    """Programs whose parts keep to their kinds end, even with continuations."""

    def forms(self, kind):
        return super().forms(kind) + [self.capture, self.resume] * 2 + [self.reentry]

    def capture(self, kind, scope, size):
        name = self.rng.choice(NAMES)
        # As a function, it is passed around like any other.
        known = ("continuation", kind) if self.chance(0.7) else ("function", kind, self.kind(1))
        body = self.expression(kind, {**scope, name: known}, size - 1)
        return Code(f"vcc {name}; {body.text}", OPEN)

    def resume(self, kind, scope, size):
        names = [name for name, known in scope.items() if known[0] == "continuation"]
        if not names:
            return self.capture(kind, scope, size)
        name = self.rng.choice(names)
        if self.chance(0.05):
            return Code(name)
        return self.call(Code(name), self.expression(scope[name][1], scope, size - 1))

    def reentry(self, kind, scope, size):
        """A function whose calls go back to its own `vcc`, which has ended, several times."""
        name, k, *parameters = self.rng.sample(NAMES, self.rng.randint(4, 6))
        first, second, third = self.split(size, 3)
        inside = {**scope, k: ("hidden",), **dict.fromkeys(parameters, NUMBER)}
        text = f"{parameters[-1]} => {self.expression(NUMBER, inside, first).text}"
        for parameter in reversed(parameters[:-1]):
            text = f"{parameter} => {k}({text})"
        after = {**scope, name: ("function", NUMBER, NUMBER)}
        result = self.rng.choice(NAMES)
        call = self.call(Code(name), self.expression(NUMBER, after, second))
        rest = self.let(result, call, self.expression(kind, {**after, result: NUMBER}, third))
        return self.let(name, Code(f"{{ vcc {k}; {text} }}"), rest)
