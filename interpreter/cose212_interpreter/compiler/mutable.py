"""Variables that can be assigned. A value is copied as it is read, so no atom ever changes.

A variable that may change is a Python variable if no closure or call can share it, and otherwise a
cell. A watched run always takes the cell, and a detailed one gives one to every variable.
"""

from collections import defaultdict

from cose212_interpreter.compiler import cells
from cose212_interpreter.compiler.expressions import Compiler
from cose212_interpreter.compiler.probes import Watch
from cose212_parser.effect_tree import Assign
from cose212_parser.languages import Mode
from cose212_parser.program import Program
from cose212_parser.tree import Binary, Expr, Fun, Let, Name, Node, Pattern, PName, ungroup, walk


class MutableCompiler(Compiler):
    def __init__(self, program: Program, mode: Mode, watch: Watch | None) -> None:
        super().__init__(program, mode, watch)
        self.forms[Assign] = self._assign
        self._by_reference = mode == "reference"
        self._changeable = self.effects.changeable
        self._unshared = set() if self._by_reference or watch else _never_captured(program.root)
        self._parameters: set[Pattern] = set()
        self._locals: set[Pattern] = set()
        for node in walk(program.root):
            if isinstance(node, Fun):
                self._parameters.update(node.parameters)
            elif isinstance(node, Let):
                self._locals.add(node.binding.pattern)

    def announce(self, name: PName) -> None:
        variable = self.variables[name]
        is_variable = name in self._parameters or name in self._locals
        variable.can_change = is_variable and (self.in_detail or name.name in self._changeable)
        variable.is_cell = variable.can_change and name.name not in self._unshared
        if variable.is_cell and not (self._by_reference and name in self._parameters):
            self.emit(f"{variable.name} = {cells.allocate(self, name, variable.name)}")
        if variable.can_change:
            self.know(variable.name, None)
        super().announce(name)

    def waits(self, parameters: list[Pattern]) -> bool:
        """All the later calls of `f(1)` share the cell that this call makes."""
        names = [each.name for each in parameters if isinstance(each, PName)]
        makes_no_cell = self._by_reference or self._changeable.isdisjoint(names)
        return makes_no_cell and super().waits(parameters)

    def name(self, node: Name) -> str:
        code = super().name(node)
        variable = self.look_up(node)
        if variable is None or not variable.can_change:
            return code
        return cells.read(self, code) if variable.is_cell else self.store(code)

    def passed(self, node: Expr) -> str:
        if not self._by_reference:
            return self.value(node)
        name = ungroup(node)
        variable = self.look_up(name) if isinstance(name, Name) else None
        if not (variable and variable.is_cell):
            return cells.allocate(self, node, self.value(node))
        if self.stands_apart(node) or self.stands_apart(name):
            self.value(node)
        return self.load(variable)

    def _assign(self, node: Assign) -> str:
        target, value = node.target, node.value
        if operator := node.operator.removesuffix("="):
            value = Binary(node.start, node.end, operator, node.operator_start, target, value)
        atom = self.operand(value)
        variable = self.look_up(target)
        if target in self.damaged or (variable and not variable.can_change):
            self.emit("skip()")
        elif variable and variable.is_cell:
            cells.write(self, node, self.load(variable), atom)
        elif variable:
            self.unit.assigned_globals.update([variable.name] * (variable.unit is self.top))
            self.emit(f"{variable.name} = {atom}")
        else:
            self.emit(self.failure("free identifier", target))
        return atom


def _never_captured(root: Expr) -> set[str]:
    """The names that are bound only at the top level, or that stand in just one function."""
    homes: defaultdict[str, set[Fun | None]] = defaultdict(set)
    bound_inside = set()
    pending: list[tuple[Node, Fun | None]] = [(root, None)]
    while pending:
        node, function = pending.pop()
        if isinstance(node, Name | PName):
            homes[node.name].add(function)
        if isinstance(node, PName) and function:
            bound_inside.add(node.name)
        inside = node if isinstance(node, Fun) else function
        pending += [(child, inside) for child in node.children()]
    return {name for name in homes if name not in bound_inside or len(homes[name]) == 1}
