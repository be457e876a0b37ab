"""Lines of Python, the variables in them, and what is known of those variables' kinds.

Compiling an expression writes the statements that can fail or call, and gives back a short
Python expression that can do neither. An atom is such an expression that is a name or a number.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from cose212_interpreter.outcome import ErrorKind, ValueKind
from cose212_interpreter.values import Tag
from cose212_parser.tree import Fun, Node, Pattern, PName
from cose212_parser.type_tree import Constructor

# `x.__class__` is quicker than `type(x)`, except on a bound method.
_IS_NOT = {
    "number": "{}.__class__ is not int",
    "boolean": "{}.__class__ is not bool",
    "list": "{}.__class__ is not tuple",
    "box": "{}.__class__ is not Cell",
    "variant": "{}.__class__ is not tuple",
    "record": "{}.__class__ is not dict",
    "type abstraction": "{}.__class__ is not TypeAbstraction",
    "function": "type({}) is not Closure",
}


class Unit:
    """A Python function that is being written, or the top level."""

    def __init__(self, name: str, function: Function | None = None) -> None:
        self.name = name
        self.function = function
        self.prologue: list[str] = []
        self.lines: list[str] = []
        self.depth = 0
        self.temporaries = 0
        self.assigned_globals: set[str] = set()
        self.captures: dict[Variable, None] = function.captures if function else {}
        self.has_open_probes = False
        self.reassigned: set[str] = set()
        self.lines_of_one_name: list[tuple[str, int]] = []
        """Lines that cannot fail and depend only on that name, by their index."""

    def lift_out_of_loop(self, parameters: list[str]) -> None:
        """What depends only on a parameter that the loop never changes is worked out once."""
        for name, index in self.lines_of_one_name:
            if name in parameters and name not in self.reassigned:
                self.prologue.append(" " + self.lines[index].lstrip())
                self.lines[index] = " "


@dataclass(slots=True, eq=False, repr=False)
class Variable:
    name: str
    unit: Unit
    definition: PName | None = None
    function: Function | None = None
    """Set when the text shows which function it holds."""
    constructor: Constructor | None = None
    can_change: bool = False
    is_cell: bool = False


@dataclass(eq=False, repr=False)
class Function:
    """A function of the program, with as many parameters as can be taken at once."""

    name: str
    node: Fun
    label: PName | None
    parameters: list[Pattern]
    captures: dict[Variable, None]
    """In the order of its captured values. The functions of one `let rec` share them."""
    arguments: list[str] = field(default_factory=list)
    loops: bool = False
    """Whether it calls itself in tail position."""
    jumps: bool = False
    """Whether it can return `JUMP`."""
    is_written: bool = False
    early_landings: list[tuple[list[str], int]] = field(default_factory=list)
    """Lines that wait for its `JUMP`, written before it was known whether it has one."""

    def closure(self, captured: str) -> str:
        if len(self.parameters) == 1:
            return f"Closure({self.name}, {captured})"
        return f"Closure(first_of_{len(self.parameters)}, ({self.name}, {captured}))"


class Writer:
    is_well_typed = False
    """If so, every value is of the kind that its place needs, and nothing tests for that."""

    def __init__(self) -> None:
        self.top = self.unit = Unit("")
        """Variables of the top level are globals: it runs once, so nothing need capture them."""
        self.definitions: list[str] = []
        self.sites: list[tuple[ErrorKind, Node]] = []
        """Generated code names a place in the program by its index here."""
        self.constants: dict[str, object] = {}
        self._tag_values: dict[tuple[str, int], Tag] = {}
        self._names = 0
        self._kinds: dict[str, ValueKind | None] = {}
        self._learned: list[tuple[str, ValueKind | None]] = []

    def emit(self, line: str) -> None:
        self.unit.lines.append(" " * self.unit.depth + line)

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        """An indented block. It may not run, so what it learned is forgotten at its end."""
        self.emit(header)
        unit, knowledge, temporaries = self.unit, self.knowledge(), self.unit.temporaries
        unit.depth += 1
        try:
            yield
        finally:
            unit.depth -= 1
            unit.temporaries = temporaries
            self.forget_since(knowledge)

    def fresh(self, prefix: str) -> str:
        self._names += 1
        return f"{prefix}{self._names}"

    def variable(self) -> Variable:
        return Variable(self.fresh("v"), self.unit)

    def temporary(self) -> str:
        self.unit.temporaries += 1
        return self.know(f"t{self.unit.temporaries}", None)

    def store(self, code: str) -> str:
        """Put a value in a new temporary."""
        kind = self.kind_of(code)
        name = self.temporary()
        self.emit(f"{name} = {code}")
        return self.know(name, kind)

    def as_name(self, code: str) -> str:
        return code if code.isidentifier() and code not in _CONSTANTS else self.store(code)

    def as_atom(self, code: str) -> str:
        return code if code.isidentifier() or is_literal(code) else self.store(code)

    def number(self, value: int) -> str:
        return str(value) if value.bit_length() < 64 else self.know(self.constant(value), "number")

    def constant(self, value: object) -> str:
        name = self.fresh("k")
        self.constants[name] = value
        return name

    @cached_property
    def _tags(self) -> dict[tuple[str, int], str]:
        return {}

    def tag(self, name: str, fields: int) -> str:
        if (name, fields) not in self._tags:
            self._tags[name, fields] = self.constant(self.tag_for(name, fields))
        return self._tags[name, fields]

    def tag_for(self, name: str, fields: int) -> Tag:
        return self._tag_values.setdefault((name, fields), Tag(name))

    def load(self, variable: Variable) -> str:
        unit = self.unit
        if variable.unit is not unit and variable.unit is not self.top:
            if variable.function and variable.function.captures is unit.captures:
                # Made anew from the shared values, so that no closure holds itself.
                return self.store(self.know(variable.function.closure("captured"), "function"))
            unit.captures[variable] = None
        return variable.name

    def capture(self, variables: dict[Variable, None]) -> str:
        return "(" + "".join([f"{self.load(variable)}, " for variable in variables]) + ")"

    def define(self, unit: Unit, arguments: list[str]) -> None:
        self.definitions.append(f"def {unit.name}({', '.join(['captured', *arguments])}):")
        if unit.assigned_globals:
            self.definitions.append(f" global {', '.join(unit.assigned_globals)}")
        if unit.captures:
            names = "".join([f"{variable.name}, " for variable in unit.captures])
            self.definitions.append(f" {names}= captured")
        self.definitions += unit.prologue + unit.lines

    def site(self, kind: ErrorKind, node: Node) -> int:
        self.sites.append((kind, node))
        return len(self.sites) - 1

    def failure(self, kind: ErrorKind, node: Node, *operands: str) -> str:
        return f"fail({', '.join([str(self.site(kind, node)), *operands])})"

    def require(self, kind: ValueKind, atoms: list[str], error: ErrorKind, node: Node) -> None:
        """Fail at `node` unless all the atoms are of this kind."""
        if wrong := self.tests_against(kind, atoms):
            self.emit(f"if {wrong}: {self.failure(error, node, *atoms)}")

    def tests_against(self, kind: ValueKind, atoms: list[str]) -> str:
        """A test for any atom of another kind. The code that follows may count on its outcome."""
        tests: list[str] = []
        if self.is_well_typed:
            return ""
        for atom in atoms:
            known = self.kind_of(atom)
            if known is None:
                tests.append(_IS_NOT[kind].format(atom))
                self.know(atom, kind)
            elif known != kind:
                tests.append("True")
        return " or ".join(tests)

    def kind_of(self, code: str) -> ValueKind | None:
        return self._kinds.get(code) or ("number" if is_literal(code) else _CONSTANTS.get(code))

    def know(self, code: str, kind: ValueKind | None) -> str:
        before = self._kinds.get(code)
        if before != kind:
            self._learned.append((code, before))
            self._kinds[code] = kind
        return code

    def knowledge(self) -> int:
        return len(self._learned)

    def forget_since(self, knowledge: int) -> None:
        while len(self._learned) > knowledge:
            code, self._kinds[code] = self._learned.pop()


_CONSTANTS: dict[str, ValueKind] = {
    "True": "boolean",
    "False": "boolean",
    "None": "option",
    "NIL": "list",
}


def is_literal(code: str) -> bool:
    return code.removeprefix("-").isdigit()
