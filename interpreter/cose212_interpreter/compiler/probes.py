"""Names and their scopes, and the code that reports watched values to a `SightingLog`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from cose212_interpreter.compiler.writer import Function, Variable, Writer
from cose212_parser.tree import Name, Node, Pattern, PName


class Watch(NamedTuple):
    """What a run should report. A watched run also goes on past a binding that fails."""

    nodes: frozenset[Node]
    """Expressions, the `PName`s of bound names, and parameters, which count calls."""
    in_detail: bool
    """Whether to count each node's evaluations and keep the names around it, which is slower."""
    damaged: frozenset[Node] = frozenset()
    """Expressions that a syntax error leaves without a value, though they could be read."""


class Scope(NamedTuple):
    hidden: int
    environment: Variable | None


def key_of(name: Name | PName) -> str:
    """Keeps the name spaces apart."""
    return name.name if name.namespace == "variable" else f"{name.namespace} {name.name}"


class Probes(Writer):
    def __init__(self, watch: Watch | None) -> None:
        super().__init__()
        self.is_watched = watch is not None
        self.watched, self.in_detail, self.damaged = watch or Watch(frozenset(), False)
        self.probed: list[Node] = []
        """Generated code names a probe by its index here."""
        self.visible: dict[str, Variable | None] = {}
        self.variables: dict[PName, Variable] = {}
        self.environment: Variable | None = None
        """In a detailed run, it holds the watched names in scope as a linked list."""
        self.being_defined: set[Variable] = set()
        """The functions of each `let rec` that the code being written is inside."""
        self.recursive_uses = 0
        self._hidden: list[tuple[str, Variable | None]] = []

    def open_scope(self, patterns: Iterable[Pattern]) -> Scope:
        """Begin the part of the program in which these patterns' names get bound."""
        scope = Scope(len(self._hidden), self.environment)
        if self.in_detail:
            outer = self._environment_code()
            self.environment = self.variable()
            self.emit(f"{self.environment.name} = {outer}")
        return scope

    def close_scope(self, scope: Scope) -> None:
        self.environment = scope.environment
        while len(self._hidden) > scope.hidden:
            name, self.visible[name] = self._hidden.pop()

    def declare(self, name: PName, variable: Variable) -> None:
        key = key_of(name)
        self._hidden.append((key, self.visible.get(key)))
        self.visible[key] = self.variables[name] = variable
        variable.definition = name

    def look_up(self, name: Name) -> Variable | None:
        variable = self.visible.get(key_of(name))
        self.recursive_uses += variable in self.being_defined
        return variable

    def announce(self, name: PName) -> None:
        """A declared name has its value now."""
        if name not in self.watched:
            return
        value = self.variables[name].name
        if self.environment:
            environment = self.environment.name
            self.emit(f"{environment} = bind({self._probe(name)}, {value}, {environment})")
        else:
            self._note(name, value)

    def count_call(self, parameter: Pattern) -> None:
        """For a parameter that is not a name, which `announce` would count."""
        if parameter in self.watched:
            self.enter(parameter)

    def recall_names(self, function: Function) -> None:
        """Add the watched names that a function sees, but did not capture with the others.

        A `let rec` announces its functions after they captured the names around them.
        """
        if self.environment is None:
            return
        for variable in self.being_defined:
            is_sibling = variable.function and variable.function.captures is function.captures
            name = variable.definition
            if is_sibling and name and name in self.watched and variable.unit is not self.top:
                self.recall(name, self.load(variable))

    def recall(self, name: PName | Name, code: str) -> None:
        assert self.environment
        environment = self.environment.name
        self.emit(f"{environment} = ({self._probe(name)}, {code}, {environment})")

    def enter(self, node: Node) -> str | None:
        """Before a watched expression. Pass what this gives to `leave`."""
        if not self.in_detail:
            return None
        return self.store(f"enter({self._probe(node)}, {self._environment_code()}, None)")

    def leave(self, node: Node, entered: str | None, code: str) -> str:
        atom = self.as_atom(code)
        if entered:
            self.emit(f"if {entered}: leave({entered}, {atom})")
        else:
            self._note(node, atom)
        return atom

    def enter_in_tail(self, node: Node) -> None:
        """Its value will be the function's, which `finish` reports."""
        waiting = "waiting" if self.unit.has_open_probes else "None"
        self.emit(f"waiting = enter({self._probe(node)}, {self._environment_code()}, {waiting})")
        self.unit.has_open_probes = True

    def finish(self, code: str) -> None:
        self.emit(
            f"return leave(waiting, {code})" if self.unit.has_open_probes else f"return {code}"
        )

    def _note(self, node: Node, atom: str) -> None:
        """After the first few values, this costs only the test of a flag."""
        flag = self.fresh("wanted")
        self.constants[flag] = True
        self.unit.assigned_globals.add(flag)
        note = f"note({self._probe(node)}, {atom})"
        self.emit(note if self.unit is self.top else f"if {flag}: {flag} = {note}")

    def _probe(self, node: Node) -> int:
        self.probed.append(node)
        return len(self.probed) - 1

    def _environment_code(self) -> str:
        return self.load(self.environment) if self.environment else "None"
