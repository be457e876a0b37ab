"""Where a parse stuck, as every source of repairs sees it."""

from collections.abc import Sequence

from cose212_parser.grammar.cursor import Obstacle
from cose212_parser.languages import Language
from cose212_parser.layout import Layout
from cose212_parser.tokens import OPERAND_ENDS


class Site:
    def __init__(
        self,
        layout: Layout,
        language: Language,
        obstacle: Obstacle,
        closed: Sequence[tuple[int, str, int]],
        keywords_used_as_names: set[str],
    ) -> None:
        self.layout = layout
        self.tokens = layout.tokens
        self.language = language
        self.at, self.expected, self.open = obstacle
        self.closed = closed
        self.keywords_used_as_names = keywords_used_as_names
        self.found = layout.kind(self.at)
        self.before = layout.kind(self.at - 1)
        self.is_fsharp = language.grammar == "fsharp"
        self.terminator = "in" if self.is_fsharp else ";"
        self.opener = self.open[-1].index_of_opener if self.open else None
        """The token that began the innermost construct."""

    def is_keyword(self, index: int) -> bool:
        return self.layout.kind(index) in self.language.reserved

    def is_in_condition(self) -> bool:
        """Whether the obstacle stands in the condition of an `if` of the FAE family."""
        kind = self.layout.kind
        for opener, _ in reversed(self.open):
            if kind(opener) == "if":
                return self.expected == "("
            if kind(opener) != "(" or kind(opener - 1) in OPERAND_ENDS:
                return False
            if kind(opener - 1) == "if":
                return True
        return False

    def is_known_name(self, index: int) -> bool:
        """False for a name of the FAE family that nothing before it seems to bind."""
        if self.layout.kind(index) != "name":
            return True
        word, in_same_binding = self.tokens[index].text, True
        for earlier in self.layout.search(index - 1, max(index - 3000, -1), -1):
            in_same_binding &= self.tokens[earlier].kind != ";"
            if self.tokens[earlier].text == word and (in_same_binding or self._binds(earlier)):
                return True
        return False

    def _binds(self, index: int) -> bool:
        kind = self.layout.kind
        return kind(index - 1) in ("val", "def") or kind(index - 3) == "def"
