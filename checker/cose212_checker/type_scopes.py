"""Which `enum`, `forall` or `[T]` each name in a type refers to."""

from typing import NamedTuple

from cose212_parser.program import Program
from cose212_parser.tree import Node, PName
from cose212_parser.type_tree import Enum, TForall, TName, TypeAbs


class TypeDefinition(NamedTuple):
    node: PName
    scope_end: int
    uses: list[TName]


class TypeScopes:
    def __init__(self, program: Program) -> None:
        self.definitions: dict[PName, TypeDefinition] = {}
        self.binding_of: dict[TName, TypeDefinition] = {}
        self.free: list[TName] = []
        # Each scope runs from its binder to the end of its form, so one pass in the order of the
        # text finds them all.
        visible: dict[str, list[TypeDefinition]] = {}
        pending: list[Node] = [program.root] if program.language.typing else []
        while pending:
            node = pending.pop()
            pending += node.children()[::-1]
            if isinstance(node, TName):
                namesakes = visible.get(node.name, [])
                while namesakes and namesakes[-1].scope_end <= node.start:
                    namesakes.pop()
                self._use(node, namesakes[-1] if namesakes else None)
            elif isinstance(node, Enum | TypeAbs | TForall):
                binder = node.children()[0]
                if isinstance(binder, PName):
                    self.definitions[binder] = TypeDefinition(binder, node.end, [])
                    visible.setdefault(binder.name, []).append(self.definitions[binder])

    def _use(self, name: TName, definition: TypeDefinition | None) -> None:
        if definition is None:
            self.free.append(name)
        else:
            self.binding_of[name] = definition
            definition.uses.append(name)

    def definition_of(self, node: Node) -> TypeDefinition | None:
        if isinstance(node, PName):
            return self.definitions.get(node)
        return self.binding_of.get(node) if isinstance(node, TName) else None

    def visible_at(self, offset: int) -> list[str]:
        """The nearest first."""
        around = [it for it in self.definitions.values() if it.node.end <= offset <= it.scope_end]
        return list(dict.fromkeys(each.node.name for each in reversed(around)))
