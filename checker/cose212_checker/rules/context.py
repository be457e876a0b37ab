"""One program as the rules see it: its nodes by type, and what earlier rules have explained."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar, cast

from cose212_checker.inference.code import Code
from cose212_checker.inference.conflicts import Typing
from cose212_checker.inference.constraints import Setting
from cose212_checker.inference.encodings import sizes_of_variants
from cose212_checker.inference.shapes import bare, lies_in, split_call
from cose212_checker.rules.extra_arguments import doubt_extra_arguments
from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Outcome
from cose212_interpreter.semantics.unification import TooMuchWork
from cose212_parser.languages import Form
from cose212_parser.problems import Problem, quote
from cose212_parser.tokens import Token, fresh_name
from cose212_parser.tree import (
    App,
    Binding,
    Expr,
    Group,
    Hole,
    Let,
    Match,
    Node,
    PGroup,
    PHole,
    Rec,
)

if TYPE_CHECKING:
    from cose212_checker.inference.blame import Blame

_Node = TypeVar("_Node", bound=Node)
_Helper = TypeVar("_Helper")


class Context:
    def __init__(
        self,
        snippet: Snippet,
        outcome: Outcome | None = None,
        *,
        in_a_hurry: bool = False,
        is_expected: Callable[[Outcome | None], bool] | None = None,
    ) -> None:
        self.snippet = snippet
        self.outcome = outcome
        """None if the program was not run. No rule may run it then."""
        self.failure = outcome.failure if outcome else None
        self.is_expected = is_expected
        """Whether an outcome may be the one that is stated or tested. None if none is."""
        self.in_a_hurry = in_a_hurry
        self.program = snippet.program
        self.scopes = snippet.scopes
        self.text = self.program.text
        self.language = self.program.language
        self.is_dynamic = snippet.scoping == "dynamic"
        self.explained: set[Node] = set()
        """Nodes whose trouble a finding covers already, so that one cause gives one finding."""
        self.explained_blames: set[Blame] = set()
        self._helpers: dict[object, object] = {}
        self._fresh_names: dict[str, str] = {}
        self._nodes: list[Node] = [self.program.root]
        self._by_type: defaultdict[type[Node], list[Node]] = defaultdict(list)
        for node in self._nodes:
            self._by_type[type(node)].append(node)
            self._nodes += node.children()

    @cached_property
    def syntax_errors(self) -> list[Problem]:
        """The parser's, in the light of what the names are bound to."""
        errors = self.program.errors
        return doubt_extra_arguments(errors, self.every(App), self.scopes) if errors else []

    @cached_property
    def is_as_expected(self) -> bool:
        return self.is_expected is not None and self.is_expected(self.outcome)

    def shared(self, make: "Callable[[Context], _Helper]") -> _Helper:
        """The one helper of its kind, for all the rules."""
        if make not in self._helpers:
            self._helpers[make] = make(self)
        return cast("_Helper", self._helpers[make])

    def every(self, kind: type[_Node]) -> list[_Node]:
        """The nodes of one type, each before those inside it."""
        return cast("list[_Node]", self._by_type[kind])

    @cached_property
    def parents(self) -> dict[Node, Node]:
        return {child: node for node in self._nodes for child in node.children()}

    @property
    def typing(self) -> Typing | None:
        """None in a language that gets no advice from types."""
        gets_advice = self.language.has(Form.RECURSION) and self.language.typing is None
        if self.snippet.typing is None and gets_advice:
            scopes = self.scopes
            definitions: dict[Node, Definition] = dict(scopes.definitions.items())
            definitions.update(scopes.binding_of.items())
            for use in scopes.function_of if self.is_dynamic else ():
                definitions.pop(use, None)
            has_only_functions = not self.language.has(Form.TUPLE)
            setting = Setting(definitions, has_only_functions, sizes_of_variants(self.every(Match)))
            self.snippet.typing = Typing(self.program.root, setting, self.is_damaged)
        return self.snippet.typing

    @cached_property
    def blames(self) -> "list[Blame]":
        """The likeliest mistakes behind the conflicts of types."""
        if not (self.typing and self.typing.conflicts):
            return []
        from cose212_checker.inference.blame import blame

        try:
            return blame(self.typing, in_a_hurry=self.in_a_hurry)
        except TooMuchWork:
            self.snippet.has_work_put_off = True
            return []

    @cached_property
    def code(self) -> Code:
        return Code(self.program, self.parents, self.scopes.definition_of)

    def owner_of(self, node: Node) -> Node | None:
        """Its parent, past any parentheses."""
        parent = self.parents.get(node)
        while isinstance(parent, Group | PGroup):
            parent = self.parents.get(parent)
        return parent

    def calls_of(self, callee: Node) -> Iterator[App]:
        """`f a` and then `f a b`, for the `f` of `f a b`."""
        while isinstance(call := self.parents.get(callee), App) and call.callee is callee:
            yield (callee := call)

    def is_passed_to_own_function(self, node: Node) -> bool:
        """Whether it is an argument of a recursive call."""
        call = self.owner_of(node)
        if not (isinstance(call, App) and bare(call.argument) is node):
            return False
        function = self.scopes.definition_of(split_call(call)[0])
        owner = function.owner if function else None
        return isinstance(owner, Binding) and lies_in(node, owner)

    def quote(self, node: Node) -> str:
        # Slicing all of a huge node, for each of many findings, would take quadratic time.
        return quote(self.text[node.start : min(node.end, node.start + 1000)])

    def line(self, node: Node) -> int:
        return self.program.line_number(node.start)

    def token_after(self, offset: int) -> Token:
        return self.program.tokens[self.program.token_after(offset)]

    def token_before(self, offset: int) -> Token | None:
        index = self.program.token_after(offset)
        return self.program.tokens[index - 1] if index else None

    def margin(self, offset: int) -> str | None:
        """The indentation before an offset, or None if other text stands on its line before it."""
        start = offset
        while start and self.text[start - 1] in " \t":
            start -= 1
        return self.text[start:offset] if start == 0 or self.text[start - 1] in "\r\n" else None

    def gap_before(self, offset: int) -> str:
        """What parts new text from its neighbour: a new line, if that starts one, or a space."""
        margin = self.margin(offset)
        return " " if margin is None else self.program.lines.newline + margin

    def fresh_name(self, wanted: str) -> str:
        """A name like `wanted` that the program does not have, so that it captures nothing."""
        if wanted not in self._fresh_names:
            self._fresh_names[wanted] = fresh_name(wanted, self._words)
            self._words.add(self._fresh_names[wanted])
        return self._fresh_names[wanted]

    @cached_property
    def _words(self) -> set[str]:
        return {token.text for token in self.program.tokens}

    def is_damaged(self, offset: int) -> bool:
        """Whether the outermost binding around an offset has a syntax error.

        Its tree is then the recovery's guess, from which no warning may follow.
        """
        return bool(self.program.errors) and self._part_at(offset) in self._damaged_parts

    def _part_at(self, offset: int) -> int:
        return max(bisect_right(self.part_starts, offset), 1)

    @cached_property
    def part_starts(self) -> list[int]:
        """Where each outermost binding starts, and the result after them."""
        starts = []
        link: Expr = self.program.root
        while isinstance(link, Let | Rec):
            starts.append(link.start)
            link = link.body
        return [*starts, link.start]

    @cached_property
    def _damaged_parts(self) -> set[int]:
        offsets = [hole.start for hole in (*self.every(Hole), *self.every(PHole))]
        for error in self.syntax_errors:
            if not self._is_only_misspelt(error):
                offsets += [error.start, *[note.start for note in error.notes]]
                offsets += [edit.start for fix in error.fixes for edit in fix.edits]
        # At the start of a part, the mistake may as well be the end of the one before.
        return {self._part_at(place) for offset in offsets for place in (offset - 1, offset)}

    def _is_only_misspelt(self, error: Problem) -> bool:
        """Such as `×` for `*`: the tree is the one that the author meant."""
        is_certain = error.code == "foreign-syntax" and bool(error.fixes) and error.fixes[0].safe
        # A `=` that is read as `==` may as well be a stray one.
        return is_certain and self.text[error.start : error.end] != "="
