"""Types, Γ and ψ in the course's notation, and the names that they need."""

from cose212_interpreter.drawing.notation import Notation
from cose212_interpreter.semantics.types import Scheme, Type, Variable
from cose212_interpreter.semantics.typing.domains import Entry, EnumType, TypeEnvironment
from cose212_interpreter.semantics.typing.listener import Solution, Thing
from cose212_interpreter.semantics.typing.notation import in_symbols
from cose212_parser.languages import Language
from cose212_parser.tree import Node

_LONGEST_TYPE_IN_A_JUDGMENT = 40
_LONGEST_DEFINITION = 400
_ANCESTORS_NAMED_FIRST = 20
_MOST_VARIABLES_RESTATED = 3


class TypingNotation(Notation):
    def __init__(self, language: Language, *, abbreviates: bool) -> None:
        super().__init__(language, abbreviates=abbreviates)
        self._latest: Solution | None = None

    def thing(self, thing: Thing) -> str:
        if isinstance(thing, str):
            return self._name_text(thing)
        if isinstance(thing, Node):
            return self.expression(thing)
        if isinstance(thing, TypeEnvironment):
            return self._type_environment(thing)
        return self._solution(thing) if isinstance(thing, Solution) else self._type(thing)

    def _type(self, type_: Type | Scheme) -> str:
        text = in_symbols(type_, self._longest)
        if self._abbreviates and len(text) > _LONGEST_TYPE_IN_A_JUDGMENT:
            return self._name("τ", type_ if text.endswith("…") else ("τ", text), lambda: text)
        return text

    def _type_environment(self, environment: TypeEnvironment) -> str:
        """Older ones get the lower numbers, and equal ones the same."""
        unnamed: list[TypeEnvironment] = []
        link = environment
        while link.outer and link not in self._names and len(unnamed) < _ANCESTORS_NAMED_FIRST:
            unnamed.append(link)
            link = link.outer
        if link.outer and link not in self._names:
            self._name("Γ", link, lambda: self._extension(link))
        for inner in reversed(unnamed):
            self._names[inner] = self._name_extension(inner)
        return self._names.get(environment, "∅")

    def _name_extension(self, environment: TypeEnvironment) -> str:
        assert environment.outer
        if not environment.entries:
            return self._type_environment(environment.outer)
        text = self._extension(environment)
        return self._name("Γ", environment if "…" in text else ("Γ", text), lambda: text)

    def _extension(self, environment: TypeEnvironment) -> str:
        assert environment.outer
        base = self._type_environment(environment.outer).removeprefix("∅")
        return base + self._bracketed(map(self._entry, environment.entries), _LONGEST_DEFINITION)

    def _entry(self, entry: Entry) -> str:
        name = self._name_text(entry.binder.name)
        if entry.binder.namespace != "type":
            return f"{name} : {self._type(entry.type)}"
        if not isinstance(entry.type, EnumType):
            return name
        variants = [
            f"{self._name_text(label)}({', '.join(map(self._type, variant.fields))})"
            for label, variant in entry.type.variants.items()
        ]
        return f"{name} = {' + '.join(variants)}"

    def _solution(self, solution: Solution) -> str:
        """ψ only grows, so all but a short one are written as what they add to the one before."""
        key = ("ψ", solution.made, solution.solved)
        if not solution.made or key in self._names:
            return self._names.get(key, "∅")
        earlier, base, made, solved = self._latest, "", 0, 0
        is_later = earlier and earlier.made <= solution.made and earlier.solved <= solution.solved
        if earlier and is_later and solution.made > _MOST_VARIABLES_RESTATED:
            base, made, solved = self._solution(earlier), earlier.made, earlier.solved
        known = set(solution.all_solved[solved : solution.solved])
        changed = sorted(known | set(solution.all_made[made : solution.made]), key=_age)

        def entry(it: Variable) -> str:
            meaning = self._type(it.solution) if it.solution and it in known else "•"
            return f"{in_symbols(it)} ↦ {meaning}"

        self._latest = solution
        return self._name(
            "ψ", key, lambda: base + self._bracketed(map(entry, changed), _LONGEST_DEFINITION)
        )


def _age(variable: Variable) -> int:
    return variable.number
