"""Which binding each name refers to, by the text alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from cose212_parser.effect_tree import Vcc
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Case,
    Expr,
    Fun,
    Let,
    Name,
    Namespace,
    Node,
    Num,
    Pattern,
    PName,
    Rec,
    bound_names,
)

Owner = Binding | Fun | Case | Vcc


@dataclass(slots=True, eq=False, repr=False)
class Definition:
    node: PName
    owner: Owner
    scope_start: int
    scope_end: int
    """The part of the text that can see it, unless something there hides it."""
    function: Fun | None
    """The innermost function that it is bound in, or that it is a parameter of."""
    shadows: Definition | None
    uses: list[Name]

    @property
    def name(self) -> str:
        return self.node.name


class Scopes:
    def __init__(self, program: Program) -> None:
        self.definitions: dict[PName, Definition] = {}
        self.binding_of: dict[Name, Definition] = {}
        self.free: list[Name] = []
        """In the order of the text."""
        self.functions: dict[str, Definition] = {}
        """The first-order ones, by name. The whole program sees them."""
        self.unknown_functions: list[Name] = []
        self.function_of: dict[Name, Fun] = {}
        """For a name that its innermost function does not bind, that function. Under dynamic
        scoping these are the names that a caller supplies."""
        self._visible: dict[str, Definition] = {}
        self._function: Fun | None = None
        with deep_recursion():
            self._visit(program.root)

    def definition_of(self, node: Node) -> Definition | None:
        """The definition that a use refers to, or that a binding occurrence makes."""
        if isinstance(node, PName):
            return self.definitions.get(node)
        return self.binding_of.get(node) if isinstance(node, Name) else None

    def in_namespace(self, namespace: Namespace) -> list[Definition]:
        return [each for each in self.definitions.values() if each.node.namespace == namespace]

    def visible_at(self, offset: int) -> dict[str, Definition]:
        found = self.in_namespace("variable")
        return {each.name: each for each in found if each.scope_start <= offset <= each.scope_end}

    def _visit(self, node: Node) -> None:
        if isinstance(node, Name):
            self._use(node)
        elif isinstance(node, App):
            self._visit(node.callee)
            self._visit(node.argument)
        elif isinstance(node, Num):
            pass
        elif isinstance(node, Binary):
            self._visit_row(node)
        elif isinstance(node, (Let, Rec)):
            self._visit_chain(node)
        elif isinstance(node, Fun):
            outer, self._function = self._function, node
            self._visit_under(node.parameters, node)
            self._function = outer
        elif isinstance(node, Case):
            self._visit_under([node.pattern], node)
        elif isinstance(node, Vcc):
            self._visit_under([node.binder], node)
        else:
            for child in node.children():
                self._visit(child)

    def _use(self, name: Name) -> None:
        is_variable = name.namespace == "variable"
        definition = (self._visible if is_variable else self.functions).get(name.name)
        if definition is None:
            (self.free if is_variable else self.unknown_functions).append(name)
        else:
            self.binding_of[name] = definition
            definition.uses.append(name)
        is_own = definition is not None and definition.function is self._function
        if self._function and is_variable and not is_own:
            self.function_of[name] = self._function

    def _visit_row(self, left: Expr) -> None:
        """In a loop, since a row of operators can be as long as the file."""
        later_operands = []
        while isinstance(left, Binary):
            later_operands.append(left.right)
            left = left.left
        self._visit(left)
        for operand in reversed(later_operands):
            self._visit(operand)

    def _visit_chain(self, link: Expr) -> None:
        bound: list[Definition] = []
        end = link.end
        while isinstance(link, (Let, Rec)):
            if isinstance(link, Let):
                self._visit(link.binding.value)
                bound += self._bind(link.binding.pattern, link.binding, link.binding.end + 1, end)
            else:
                for binding in link.bindings:
                    bound += self._bind(binding.pattern, binding, link.bindings[0].pattern.end, end)
                for binding in link.bindings:
                    self._visit(binding.value)
            link = link.body
        self._visit(link)
        self._unbind(bound)

    def _visit_under(self, patterns: Sequence[Pattern], owner: Fun | Case | Vcc) -> None:
        bound: list[Definition] = []
        for pattern in patterns:
            bound += self._bind(pattern, owner, patterns[-1].end, owner.end)
        self._visit(owner.body)
        self._unbind(bound)

    def _bind(self, pattern: Pattern, owner: Owner, start: int, end: int) -> list[Definition]:
        bound = []
        for node in bound_names(pattern):
            visible = self._visible if node.namespace == "variable" else self.functions
            hidden = visible.get(node.name)
            definition = Definition(node, owner, start, end, self._function, hidden, [])
            visible[node.name] = self.definitions[node] = definition
            if visible is self._visible:
                bound.append(definition)
        return bound

    def _unbind(self, bound: list[Definition]) -> None:
        for definition in reversed(bound):
            if definition.shadows is None:
                del self._visible[definition.name]
            else:
                self._visible[definition.name] = definition.shadows
