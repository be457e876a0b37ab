"""Chooses which parts of a long expression to call e₀, e₁ and so on, as one would on paper."""

from cose212_interpreter.semantics.unparsing import Erased, Place, Unparser, unwrapped
from cose212_parser.tree import Fun, Node, Pattern, Rec, Type
from cose212_parser.type_tree import Constructor, Field, TField

_EXPRESSION_WIDTH = 44
# A function also stands in closures, beside other expressions.
_FUNCTION_WIDTH = 26
_NAME_WIDTH = 2
_WORTH_A_NAME = 9
_NEVER_NAMED = (Pattern, Type, TField, Constructor)


class Abbreviations:
    """Bottom up: while an expression is too wide, its widest part gets a name.

    It recurses as deep as the tree.
    """

    def __init__(self, unparser: Unparser) -> None:
        self._unparser = unparser
        self._widths: dict[Node, int] = {}
        self.named: set[Node] = set()

    def settle(self, node: Node) -> None:
        """Decide for all that lies inside a node."""
        if node in self._widths:
            return
        places = [part for part in self._unparser.form(node)[1] if isinstance(part, Place)]
        children = [unwrapped(place.node) for place in places]
        functions = [binding.value for binding in node.bindings] if isinstance(node, Rec) else []
        for child in children + functions:
            self.settle(child)
        width = self._measure(node)
        room = _FUNCTION_WIDTH if isinstance(node, Fun | Erased) else _EXPRESSION_WIDTH
        for child in sorted(children, key=self._width, reverse=True):
            if width > room:
                width -= self._shorten(child)
        self._widths[node] = width

    def _measure(self, node: Node) -> int:
        return sum(
            len(part) if isinstance(part, str) else self._width(unwrapped(part.node))
            for part in self._unparser.form(node)[1]
        )

    def _width(self, node: Node) -> int:
        return _NAME_WIDTH if node in self.named else self._widths[node]

    def _shorten(self, node: Node) -> int:
        """Name a node, or the body of a function, which says more. Gives the room gained."""
        if isinstance(node, _NEVER_NAMED) or self._width(node) < _WORTH_A_NAME:
            return 0
        if isinstance(node, Field) or (
            isinstance(node, Fun) and self._widths[node] <= _FUNCTION_WIDTH
        ):
            gained = self._shorten(unwrapped(node.value if isinstance(node, Field) else node.body))
            self._widths[node] -= gained
            return gained
        self.named.add(node)
        return self._widths[node] - _NAME_WIDTH
