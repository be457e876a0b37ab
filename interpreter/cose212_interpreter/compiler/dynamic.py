"""Dynamic scoping: a function is handed its caller's names, in place of captured values.

They travel in a dictionary. No closure keeps it, so a scope copies it once and then adds to it.
"""

from collections.abc import Iterable

from cose212_interpreter.compiler.expressions import Compiler
from cose212_interpreter.compiler.probes import Scope, Watch, key_of
from cose212_interpreter.compiler.writer import Function, Unit, Variable
from cose212_parser.languages import Form, Mode
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Fun, Name, Node, Pattern, PName, bound_names


class DynamicCompiler(Compiler):
    max_parameters = 1
    calls_directly = False

    def __init__(self, program: Program, mode: Mode, watch: Watch | None) -> None:
        super().__init__(program, mode, watch)
        self._keys: dict[str, int] = {}
        self._tables = [Variable("no_names", self.top)]
        self.constants["no_names"] = {}

    def program(self, root: Expr) -> list[str]:
        for name in _names_from_callers(root):
            self._keys.setdefault(name, len(self._keys))
        return super().program(root)

    def write_function(self, function: Function) -> Unit:
        outside = self.visible, self.environment
        self.visible, self.environment = self._functions_in_sight(), None
        self._tables.append(Variable("captured", self.top))
        unit = super().write_function(function)
        self._tables.pop()
        self.visible, self.environment = outside
        return unit

    def _functions_in_sight(self) -> dict[str, Variable | None]:
        """First-order functions are the same for every caller."""
        return self.visible.copy() if self.language.has(Form.DEFINITION) else {}

    def open_scope(self, patterns: Iterable[Pattern]) -> Scope:
        patterns = list(patterns)
        outer = self._tables[-1]
        adds = any(key_of(name) in self._keys for each in patterns for name in bound_names(each))
        if adds or outer.name == "captured":
            table = self.variable()
            self.emit(f"{table.name} = {self.load(outer)}" + (".copy()" if adds else ""))
            self._tables.append(table)
        else:
            self._tables.append(outer)
        return super().open_scope(patterns)

    def close_scope(self, scope: Scope) -> None:
        self._tables.pop()
        super().close_scope(scope)

    def recall_names(self, function: Function) -> None:
        pending: list[Node] = [function.node.body] if self.environment else []
        while pending:
            node = pending.pop()
            if isinstance(node, Name) and node in self.watched and key_of(node) in self._keys:
                self.recall(node, f"captured.get({self._keys[node.name]}, UNSET)")
            elif not isinstance(node, Fun):
                pending += node.children()

    def announce(self, name: PName) -> None:
        super().announce(name)
        self._publish(name, self.variables[name].name)

    def retract(self, name: PName) -> None:
        super().retract(name)
        self._publish(name, "UNSET")

    def _publish(self, name: PName, code: str) -> None:
        if key_of(name) in self._keys:
            self.emit(f"{self._table()}[{self._keys[name.name]}] = {code}")

    def name(self, node: Name) -> str:
        if self.visible.get(node.name) or key_of(node) not in self._keys:
            return super().name(node)
        self.recursive_uses += 1  # for all that the text shows
        table, key = self._table(), self._keys[node.name]
        value = self.store(f"{table}.get({key}, UNSET)")
        failure = self.failure("free identifier", node)
        self.emit(f"if {value} is UNSET: skip() if {key} in {table} else {failure}")
        return value

    def callee(self, closure: str) -> str:
        return f"Closure({closure}.__func__, {self._table()})"

    def _table(self) -> str:
        return self.load(self._tables[-1])


def _names_from_callers(root: Expr) -> Iterable[str]:
    """Each name that a function uses, other than its own parameter."""
    pending: list[tuple[Node, Fun | None]] = [(root, None)]
    while pending:
        node, function = pending.pop()
        if isinstance(node, Name) and node.namespace == "variable" and function:
            last = function.parameters[-1] if function.parameters else None
            if not (isinstance(last, PName) and last.name == node.name):
                yield node.name
        inside = node if isinstance(node, Fun) else function
        pending += [(child, inside) for child in node.children()]
