"""The typed languages. A kind is here a type."""

from generators.builder import CALL, NAMES, NUMBER, OPEN, Code
from generators.fae import FaeBuilder

TOP = ("top",)
LABELS = ["a", "b", "c", "x", "next", "size"]


def written(kind):
    match kind:
        case ("function", given, result):
            is_open = given[0] in ("function", "forall")
            return f"{f'({written(given)})' if is_open else written(given)} => {written(result)}"
        case ("tuple", *items):
            return f"({', '.join(map(written, items))})"
        case ("named", name):
            return name
        case ("forall", name, body):
            return f"[{name}] {written(body)}"
        case ("record", *fields):
            return "{" + ", ".join(f"{label}: {written(each)}" for label, each in fields) + "}"
    return kind[0].title()


def replaced(kind, old, new):
    match kind:
        case _ if kind == old:
            return new
        case ("function", given, result):
            return ("function", replaced(given, old, new), replaced(result, old, new))
        case ("forall", name, body) if old[0] == "named" and ("named", name) not in (old, new):
            return ("forall", name, replaced(body, old, new))
    return kind


class AnnotatedBuilder(FaeBuilder):
    def function(self, kind, scope, size):
        given = kind[1][1:] if kind[1][0] == "tuple" else [kind[1]]
        parameters = dict(zip(self.rng.sample(NAMES, len(given)), given, strict=True))
        body = self.expression(kind[2], {**scope, **parameters}, size - 1)
        listed = ", ".join(f"{name}: {written(each)}" for name, each in parameters.items())
        return Code(f"({listed}) => {body.text}", OPEN)

    def rec(self, functions, body, kind):
        [(name, counter, code)] = functions
        return self.define(f"def {name}({counter}: Number): {written(kind)} = {code.text}", body)


class VariantBuilder(AnnotatedBuilder):
    def program(self, size):
        self.enums = {}
        """The variants of each enum in scope. The first does not mention its enum."""
        return (self.enum if size > 5 and self.chance(0.6) else self.expression)(
            self.kind(), {}, size
        )

    def kind(self, depth=2):
        if self.enums and self.chance(0.25):
            return ("named", self.rng.choice(list(self.enums)))
        kind = super().kind(depth)
        if kind[0] == "function" and self.chance(0.5):
            return ("function", self.several(), kind[2])
        return kind

    def several(self):
        return ("tuple", *[self.kind(0) for _ in range(self.rng.choice([0, 2, 2, 3]))])

    def forms(self, kind):
        extra = [self.match] * 4 + [self.fold] if self.enums else [self.enum]
        return [*super().forms(kind), *extra, self.long_call] + [self.enum] * self.chance(0.3)

    def expression(self, kind, scope, size):
        if kind[0] != "tuple":
            return super().expression(kind, scope, size)
        kinds = [*kind[1:], *[NUMBER] * self.chance(self.carelessness)]
        items = [self.expression(each, scope, (size - 1) // len(kinds)) for each in kinds]
        return Code(", ".join(item.text for item in items))

    def long_call(self, kind, scope, size):
        given, (first, second) = self.several(), self.split(size, 2)
        callee = self.expression(("function", given, kind), scope, first)
        return self.call(callee, self.expression(given, scope, second))

    def literal(self, kind, scope, size):
        if kind[0] != "named":
            return super().literal(kind, scope, size)
        variants = list(self.enums[kind[1]].items())
        name, fields = self.rng.choice(variants) if size > 0 else variants[0]
        return self.call(Code(name), self.expression(("tuple", *fields), scope, size))

    def enum(self, kind, scope, size):
        number = len(self.enums) or ""
        name, variants, inside = f"Tree{number}", {}, dict(scope)
        for variant in ["Leaf", "Node", "Twig"][: self.rng.randint(1, 3)]:
            fields = [
                ("named", name) if variants and self.chance(0.4) else self.kind(1)
                for _ in range(self.rng.randrange(3))
            ]
            variants[f"{variant}{number}"] = fields
            given = fields[0] if len(fields) == 1 else ("tuple", *fields)
            inside[f"{variant}{number}"] = ("function", given, ("named", name))
        self.enums[name] = variants
        body = self.expression(kind, inside, size - 1)
        del self.enums[name]
        cases = [f"case {each}{written(('tuple', *fields))}" for each, fields in variants.items()]
        return self.define(f"enum {name} {self.block(cases)}", body)

    def block(self, cases):
        if self.chance(0.5):
            return f"{{ {'; '.join(cases)} }}"
        return "{\n" + "".join(f"  {case}\n" for case in cases) + "}"

    def match(self, kind, scope, size):
        enum = self.rng.choice(list(self.enums))
        first, rest = sorted(self.split(size, 2))
        subject = self.expression(("named", enum), scope, first)
        return self.cases(subject, enum, kind, scope, rest)

    def cases(self, subject, enum, kind, scope, size, folding=None):
        variants = self.rng.sample(list(self.enums[enum].items()), len(self.enums[enum]))
        if self.chance(self.carelessness * 2):
            variants = (
                self.rng.choice([variants[1:], variants[:1] + variants, [("Odd", [])]]) or variants
            )
        cases = []
        for variant, fields in variants:
            bound = dict(zip(self.rng.sample(NAMES, len(fields)), fields, strict=True))
            smaller = [
                name for name, known in bound.items() if folding and known == ("named", enum)
            ]
            inside = {**scope, **bound, **dict.fromkeys(smaller, kind)}
            body = self.expression(kind, inside, size // len(variants))
            for name in smaller:
                body = self.let(name, self.call(Code(folding), Code(name)), body)
            cases.append(f"case {variant}({', '.join(bound)}) => {body.text}")
        return Code(f"{self.at_least(OPEN + 1, subject)} match {self.block(cases)}", OPEN)

    def fold(self, kind, scope, size):
        """A function of two parameters, or of one that recurses over an enum."""
        enum, (first, second) = self.rng.choice(list(self.enums)), self.split(size, 2)
        argument = self.expression(("named", enum), scope, second)
        if self.chance(0.3):
            body = self.cases(Code("tree"), enum, kind, {**scope, "n": NUMBER}, first)
            parameters, argument = f"tree: {enum}, n: Number", Code(f"{argument.text}, 2")
        else:
            body = self.cases(Code("tree"), enum, kind, scope, first, "fold")
            parameters = f"tree: {enum}"
        definition = f"def fold({parameters}): {written(kind)} = {body.text}"
        return self.define(definition, self.call(Code("fold"), argument))


class PolymorphicBuilder(AnnotatedBuilder):
    """Each `forall[T]` first takes a `T`, by a name that nothing shadows, so one is at hand."""

    def program(self, size):
        self.variables = []
        return super().program(size)

    def kind(self, depth=2):
        if self.variables and self.chance(0.3):
            return ("named", self.rng.choice(self.variables))
        if depth and self.chance(0.18):
            return self.abstracted(self.kind(depth - 1), NUMBER, "AB"[depth - 1])
        return super().kind(depth)

    def abstracted(self, kind, over, name):
        variable = ("named", name)
        return ("forall", name, ("function", variable, replaced(kind, over, variable)))

    def forms(self, kind):
        return super().forms(kind) + [self.instance, self.known_instance] * 2

    def literal(self, kind, scope, size):
        if kind[0] == "named":
            return Code(f"a{kind[1]}")
        if kind[0] != "forall":
            return super().literal(kind, scope, size)
        depth = len(self.variables)
        name = "TUV"[depth] if depth < 3 else f"T{depth}"
        _, given, result = replaced(kind[2], ("named", kind[1]), ("named", name))
        self.variables.append(name)
        body = self.expression(result, {**scope, f"a{name}": given}, size - 2)
        self.variables.pop()
        return Code(f"forall[{name}] (a{name}: {name}) => {body.text}", OPEN)

    def applied(self, callee, given):
        return Code(f"{self.at_least(CALL, callee)}[{written(given)}]", CALL)

    def instance(self, kind, scope, size):
        given, (first, second) = kind if self.chance(0.4) else self.kind(1), self.split(size, 2)
        callee = self.expression(self.abstracted(kind, given, "X"), scope, first)
        return self.call(self.applied(callee, given), self.expression(given, scope, second))

    def known_instance(self, kind, scope, size):
        names = [name for name, known in scope.items() if known[0] == "forall"]
        if not names:
            return self.binding(kind, scope, size, self.abstracted(self.kind(1), NUMBER, "B"))
        old, new, given = self.rng.choice(names), self.rng.choice(NAMES), self.kind(1)
        _, variable, body = scope[old]
        after = {**scope, new: replaced(body, ("named", variable), given)}
        return self.let(new, self.applied(Code(old), given), self.expression(kind, after, size - 2))


class RecordBuilder(AnnotatedBuilder):
    """A part has its kind, or a subtype of it."""

    def kind(self, depth=2):
        if depth and self.chance(0.3):
            labels = self.rng.sample(LABELS, self.rng.choice([0, 1, 1, 2, 2, 3]))
            return ("record", *[(label, self.kind(depth - 1)) for label in labels])
        return TOP if self.chance(0.08) else super().kind(depth)

    def forms(self, kind):
        return super().forms(kind) + [self.access, self.annotated] * 2

    def arithmetic(self, kind, scope, size):
        if self.chance(0.02):
            return self.binary("+", self.expression(NUMBER, scope, size - 2), Code("exit"))
        return super().arithmetic(kind, scope, size)

    def function(self, kind, scope, size):
        _, given, result = kind
        if self.chance(0.3):
            given = ("record", *given[2:]) if given[0] == "record" else TOP
        return super().function(("function", given, result), scope, size)

    def literal(self, kind, scope, size):
        if kind == TOP:
            return self.expression(self.kind(1), scope, size - 1)
        if kind[0] != "record":
            return super().literal(kind, scope, size)
        extra = self.rng.sample(LABELS, self.rng.choice([0, 0, 0, 0, 1, 1, 2, 5]))
        fields = list({**dict.fromkeys(extra, NUMBER), **dict(kind[1:])}.items())
        self.rng.shuffle(fields)
        share = (size - 1) // max(len(fields), 1)
        texts = [f"{label} = {self.expression(each, scope, share).text}" for label, each in fields]
        return Code("{" + ", ".join(texts) + "}")

    def access(self, kind, scope, size):
        known = [
            f"{name}.{label}"
            for name, (shape, *fields) in scope.items()
            for label, each in (fields if shape == "record" else [])
            if each == kind
        ]
        if known and self.chance(0.7):
            return Code(self.rng.choice(known), CALL)
        label = self.rng.choice(LABELS)
        record = self.expression(("record", (label, kind)), scope, size - 1)
        return Code(f"{self.at_least(CALL, record)}.{label}", CALL)

    def annotated(self, kind, scope, size):
        name, bound = self.rng.choice(NAMES), self.kind()
        first, second = sorted(self.split(size, 2))
        value = Code("exit") if self.chance(0.02) else self.expression(bound, scope, first)
        body = self.expression(kind, {**scope, name: bound}, second)
        return self.let(f"{name}: {written(bound)}", value, body)


class InferredBuilder(FaeBuilder):
    def forms(self, kind):
        return super().forms(kind) + [self.generic] * 3

    def function(self, kind, scope, size):
        code = super().function(kind, scope, size)
        return Code("(" + code.text.replace(" ", ") ", 1), OPEN) if self.chance(0.05) else code

    def generic(self, kind, scope, size):
        """Defines a polymorphic function, or uses one at the kind in hand."""
        other = self.kind(1)
        generics = {
            "x => x": [kind],
            "x => y => x": [kind, other],
            "f => x => f(f(x))": [("function", kind, kind), kind],
            "x => f => f(x)": [other, ("function", other, kind)],
        }
        names = [name for name, known in scope.items() if known[0] in generics]
        if not names or self.chance(0.15):
            name, text = self.rng.choice(NAMES), self.rng.choice(list(generics))
            body = self.generic if size > 3 else self.expression
            return self.let(name, Code(text), body(kind, {**scope, name: (text,)}, size - 2))
        code = Code(self.rng.choice(names))
        parameters = generics[scope[code.text][0]]
        for given, part in zip(parameters, self.split(size, len(parameters)), strict=True):
            code = self.call(code, self.expression(given, scope, part))
        return code
