"""Expressions, values and environments in the course's notation, and the names that it needs."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from cose212_interpreter.drawing.abbreviation import Abbreviations
from cose212_interpreter.printing import show
from cose212_interpreter.semantics.big_steps import Statement, Thing
from cose212_interpreter.semantics.memory import Memory
from cose212_interpreter.semantics.semantic_domains import (
    Address,
    Closure,
    ConstructorValue,
    Definition,
    Delayed,
    Environment,
    RecordValue,
    TypeClosure,
    Value,
)
from cose212_interpreter.semantics.unparsing import (
    Erased,
    Place,
    Unparser,
    record_parts,
    spell,
    unwrapped,
    value_parts,
)
from cose212_parser.integers import show_integer
from cose212_parser.languages import Form, Language
from cose212_parser.tree import Binding, Fun, Node

SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_TO_SUBSCRIPTS = str.maketrans("0123456789", SUBSCRIPTS)

_LONGEST_EXPRESSION_IN_A_JUDGMENT = 70
_LONGEST_VALUE_IN_A_JUDGMENT = 40
_LONGEST_ABBREVIATED = 400
_LONGEST_IN_FULL = 10_000
_ANCESTORS_NAMED_FIRST = 20
_LONGEST_VALUE_IN_A_CELL = 24
_MOST_CELLS_DRAWN = 24
_MOST_CELLS_IN_FULL = 1000
LETTERS = "ΛσκsMΓψevτ"
"""Those that name things, in the order of their definitions."""


class Cell(NamedTuple):
    address: str
    """Empty where the content is a `…` for the cells that are left out."""
    content: str


def subscripted(letter: str, number: int) -> str:
    return letter + str(number).translate(_TO_SUBSCRIPTS)


class Notation:
    """Environments always get names. With `abbreviates`, so do long expressions and values."""

    def __init__(self, language: Language, *, abbreviates: bool) -> None:
        self._unparser = Unparser(language, as_source=False)
        self._abbreviates = abbreviates
        self._abbreviations = Abbreviations(self._unparser)
        self._longest = _LONGEST_ABBREVIATED if abbreviates else _LONGEST_IN_FULL
        self._names: dict[object, str] = {}
        self._counts = Counter[str]()
        self._undefined: deque[tuple[str, Callable[[], str]]] = deque()
        self._expressions: dict[Node, str] = {}
        self._erased: dict[Fun, Node] | None = {} if language.has(Form.ANNOTATION) else None
        self.memories: dict[str, list[Cell]] = {}
        """The cells of each memory that has a name."""

    def expression(self, node: Node) -> str:
        text = self._spell_out(node)
        if self._abbreviates and len(text) > _LONGEST_EXPRESSION_IN_A_JUDGMENT:
            return self._name("e", node, lambda: text)
        return text

    def value(self, value: Value) -> str:
        text = spell(value, self._value_parts, self._longest)
        is_data = not isinstance(value, Closure | TypeClosure | Delayed)
        if self._abbreviates and is_data and len(text) > _LONGEST_VALUE_IN_A_JUDGMENT:
            # Two values that differ only past the `…` must not share a name.
            return self._name("v", value if text.endswith("…") else text, lambda: text)
        return text

    def result(self, value: Value) -> str:
        """The value at the root. A number is given in full there, however long."""
        text = self.value(value)
        if type(value) is not int or len(digits := show_integer(value)) <= self._longest:
            return text
        if not self._abbreviates:
            return digits
        self._undefined.append((text, lambda: digits))  # The later definition wins.
        return text

    def environment(self, environment: Environment) -> str:
        if environment.is_empty:
            return "∅"
        # Older environments get the lower numbers.
        unnamed: list[Environment] = []
        link: Environment | None = environment
        while link and not link.is_empty and link not in self._names:
            unnamed.append(link)
            link = link.parent if len(unnamed) < _ANCESTORS_NAMED_FIRST else None
        for link in reversed(unnamed):
            self._name_environment(link)
        return self._names[environment]

    def memory(self, memory: Memory) -> str:
        if not memory.size:
            return "∅"
        if memory not in self._names:
            cells = self._cells(memory)
            entries = [f"{at} ↦ {content}" if at else content for at, content in cells]
            text = f"[{', '.join(entries)}]"
            # Equal memories share a name, if all that they hold is written.
            self._names[memory] = self._name(
                "M", memory if "…" in text else ("M", text), lambda: text
            )
            self.memories[self._names[memory]] = cells
        return self._names[memory]

    def functions(self, functions: Mapping[str, Binding]) -> str:
        def define() -> str:
            entries = (
                f"{self._name_text(f)} ↦ {self._spell_out(each)}" for f, each in functions.items()
            )
            return self._bracketed(entries, _LONGEST_ABBREVIATED * 5) if functions else "∅"

        if "Λ" not in self._names:
            self._names["Λ"] = "Λ"
            self._undefined.append(("Λ", define))
        return "Λ"

    def statement(self, statement: Statement) -> str:
        template, *things = statement
        return template.format(*[self._thing(thing) for thing in things])

    def definitions(self, limit: int) -> tuple[dict[str, str], int]:
        """What each name so far stands for, and how many names that leaves undefined.

        Definitions bring in more names, of which `limit` are defined too.
        """
        defined: dict[str, str] = {}
        limit += len(self._undefined)
        while self._undefined and len(defined) < limit:
            name, define = self._undefined.popleft()
            defined[name] = define()
        in_order = sorted(defined, key=lambda name: (LETTERS.index(name[0]), len(name), name))
        return {name: defined[name] for name in in_order}, len(self._undefined)

    def _thing(self, thing: Thing) -> str:
        if isinstance(thing, str):
            return self._name_text(thing)
        if isinstance(thing, Memory):
            return self.memory(thing)
        if isinstance(thing, Binding):
            return self._spell_out(thing)
        if isinstance(thing, Environment):
            return self.environment(thing)
        if isinstance(thing, Definition):
            return self._define(thing.environment, _LONGEST_EXPRESSION_IN_A_JUDGMENT * 2)
        return self.expression(thing) if isinstance(thing, Node) else self.value(thing)

    def _name(self, letter: str, key: object, define: Callable[[], str]) -> str:
        if key not in self._names:
            self._names[key] = subscripted(letter, self._counts[letter])
            self._counts[letter] += 1
            self._undefined.append((self._names[key], define))
        return self._names[key]

    def _name_environment(self, environment: Environment) -> None:
        self._name("σ", environment, lambda: self._define(environment, _LONGEST_ABBREVIATED))

    def _define(self, environment: Environment, room: int) -> str:
        parent = environment.parent
        base = "" if parent is None or parent.is_empty else self.environment(parent)
        own = environment.own_bindings()
        entries = (f"{self._name_text(name)} ↦ {self.value(value)}" for name, value in own)
        return base + self._bracketed(entries, room)

    def _bracketed(self, entries: Iterable[str], room: int) -> str:
        kept = []
        for entry in entries:
            if room < 0 and self._abbreviates:
                kept.append("…")
                break
            kept.append(entry)
            room -= len(entry)
        return f"[{', '.join(kept)}]"

    def _cells(self, memory: Memory) -> list[Cell]:
        """Of a large memory, the oldest and the newest."""

        def cell(number: int) -> Cell:
            text = self.value(memory.read(Address(number)))
            is_long = self._abbreviates and len(text) > _LONGEST_VALUE_IN_A_CELL
            return Cell(
                subscripted("a", number), self._name("v", text, lambda: text) if is_long else text
            )

        numbers, most = (
            range(memory.size),
            _MOST_CELLS_DRAWN if self._abbreviates else _MOST_CELLS_IN_FULL,
        )
        if memory.size <= most:
            return [cell(number) for number in numbers]
        oldest, newest = numbers[: most // 2], numbers[-most // 2 :]
        return [*map(cell, oldest), Cell("", "…"), *map(cell, newest)]

    def _in_closure(self, function: Fun) -> Node:
        if self._erased is None:
            return function
        return self._erased.setdefault(function, Erased(function.start, function.end, function))

    def _name_text(self, name: str) -> str:
        return name if len(name) <= self._longest else name[: self._longest] + "…"

    def _spell_out(self, node: Node) -> str:
        if node not in self._expressions:
            if self._abbreviates:
                self._abbreviations.settle(node)
            self._expressions[node] = spell(Place(node), self._expression_parts, self._longest)
        return self._expressions[node]

    def _expression_parts(self, place: Place) -> Iterator[str | Place]:
        for part in self._unparser.parts(place):
            if isinstance(part, Place) and unwrapped(part.node) in self._abbreviations.named:
                yield self._name_expression(unwrapped(part.node))
            else:
                yield part

    def _name_expression(self, node: Node) -> str:
        return self._name("e", node, lambda: self._spell_out(node))

    def _value_parts(self, value: Value) -> Iterable[str | Value]:
        if type(value) is int:
            return [show(value, self._longest + 2)]
        if isinstance(value, Closure | TypeClosure):
            code = self._in_closure(value.function) if type(value) is Closure else value.function
            return [f"⟨{self.expression(code)}, {self.environment(value.environment)}⟩"]
        if isinstance(value, Address):
            return [subscripted("a", value.number)]
        if isinstance(value, ConstructorValue):
            return [f"⟨{value.name}⟩"]
        if isinstance(value, RecordValue):
            return record_parts(value, value.fields, " = ")
        if isinstance(value, Delayed):
            delayed = self.expression(value.expression)
            return [f"⟨⟨{delayed}, {self.environment(value.environment)}⟩⟩"]
        return value_parts(value)
