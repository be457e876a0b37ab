"""FAE and its pure, untyped relatives."""

from cose212_parser.languages import Form
from generators.builder import CALL, NAMES, NUMBER, OPEN, Builder, Code


class FaeBuilder(Builder):
    def bracket(self, code):
        braces = self.language.has(Form.NAME) and self.chance(0.5)
        return Code(f"{{ {code.text} }}" if braces else f"({code.text})")

    def call(self, callee, argument):
        return Code(f"{self.at_least(CALL, callee)}({argument.text})", CALL)

    def let(self, name, value, body):
        return self.define(f"{self.language.syntax.binder} {name} = {value.text}", body)

    def define(self, definition, body):
        gap = self.rng.choice(" \n")
        is_optional = self.language.has(Form.OPTIONAL_SEMICOLON) and body.text[0].isalnum()
        end = "\n" if is_optional and self.chance(0.3) else f";{gap}"
        return Code(definition + end + body.text, OPEN)

    def rec(self, functions, body, kind):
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


class FirstOrderBuilder(FaeBuilder):
    """A function calls only those that were made before it, wherever they stand."""

    def program(self, size):
        self.callable, definitions = [], []
        names = self.rng.sample(NAMES, self.rng.randint(0, min(4, size // 3)))
        for name in names:
            parameter = self.rng.choice(NAMES)
            # A name that only dynamic scoping may find.
            scope = {self.rng.choice(NAMES): NUMBER} if self.chance(0.12) else {}
            body = self.expression(NUMBER, {**scope, parameter: NUMBER}, size // (2 * len(names)))
            definitions.append(f"def {name}({parameter}) = {body.text};\n")
            self.callable.append(name)
        if names and self.chance(self.carelessness):
            definitions.append(f"def {names[0]}(x) = x;\n")
        self.rng.shuffle(definitions)
        main = self.expression(NUMBER, {}, size // 2 if names else size)
        return Code("".join(definitions) + main.text)

    def forms(self, kind):
        return super().forms(kind) + [self.named_call] * 4 * bool(self.callable)

    def named_call(self, kind, scope, size):
        name = "unknown" if self.chance(self.carelessness) else self.rng.choice(self.callable)
        return self.call(Code(name), self.expression(NUMBER, scope, size - 1))
