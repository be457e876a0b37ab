"""Where a syntax error may hide a binder, so that a name means something else than the tree says.

After `let x = 1 in lt x = 2 in`, the tree's `x` may be the first one, but the author's is the
second. A binder has a head, such as `let f x =`, `fun x ->` or `| h :: t ->`. What gives a lost one
away is a head that is not whole, or a mark of a head that stands in none.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from cose212_parser.effect_tree import Assign, Seq, Vcc
from cose212_parser.foreign.spellings import UPDATES
from cose212_parser.program import Program
from cose212_parser.tokens import BINDERS, OPERAND_STARTS, PATTERN_PARTS
from cose212_parser.tree import (
    Binary,
    Binding,
    Bool,
    Case,
    Expr,
    Fun,
    Hole,
    Let,
    Match,
    Name,
    Node,
    PHole,
    PName,
    Rec,
    bindings_of,
    final_expression,
    walk,
)
from cose212_parser.type_tree import Enum, Field, TArrow

_KEYWORDS = BINDERS | {"rec", "and"}
_MARKS_OF_PARAMETERS = frozenset({"fun", "=>", "->", "|"})
_BEFORE_A_BINDING = frozenset({"in", ";", "=", "->", "=>", "{", "then", "else", "end"})
_FOR_AN_ARROW = OPERAND_STARTS | {">", "-"}
_CHECKED = frozenset({Let, Rec, Fun, Match, Bool, Enum, Vcc, Assign, Field, TArrow})
_LONGEST_HEAD = 40


class LostBinder(NamedTuple):
    start: int
    end: int
    """The text that may be in its scope."""
    names: frozenset[str] | None
    """What it may bind. None if that could be any name."""
    hides_until: int
    """It may hide the names that are bound before this offset."""


class LostBinders:
    def __init__(self, program: Program) -> None:
        self.found: list[LostBinder] = []
        self.misread: set[Node] = set()
        """Expressions that may be something else: a function may take other parameters."""
        self._program = program
        self._kinds = [token.kind for token in program.tokens]
        self._starts = [token.start for token in program.tokens]
        self._errors = [error.start for error in program.errors]
        self._terminator = program.language.syntax.terminator
        self._in_heads: set[int] = set()
        nodes = list(walk(program.root))
        self._shifted: list[tuple[int, int]] = []
        """Text in which a `;` or `in` may have ended another binding than its own."""
        self._used = {program.source(node) for node in nodes if type(node) in (Name, Bool)}
        bound = {node.name for node in nodes if type(node) is PName}
        for node in [node for node in nodes if type(node) in _CHECKED]:
            if isinstance(node, Enum):
                self._check_enum(node)
            elif isinstance(node, Vcc):
                self._check_vcc(node)
            elif isinstance(node, Assign | Field | TArrow):
                self._account_for_mark(node)
            elif isinstance(node, Let | Rec):
                for binding in bindings_of(node):
                    self._check_binding(binding, node)
            elif isinstance(node, Fun) and not node.named:
                self._check_function(node)
            elif isinstance(node, Match):
                self._check_cases(node)
            elif isinstance(node, Bool) and program.source(node) in bound:
                self.misread.add(node)  # after `val true = …;`
        widest_at = {node.start: node for node in reversed(nodes) if isinstance(node, Expr)}
        self._check_stray_marks(nodes)
        self._check_stray_terminators(nodes)
        self._doubt_shifted_text(nodes)
        self._check_lost_arrows(widest_at)
        self._check_guesses(nodes, widest_at)

    def _check_enum(self, enum: Enum) -> None:
        """An error among the variants may have cost one, or changed its fields."""
        head = self._head(enum, enum.body)
        error = self._error_from(enum.start)
        if error is not None and error < enum.body.start:
            self.misread.update(binding.value for binding in enum.bindings)
            has_no_name = any(self._lacks_a_name(binding.pattern) for binding in enum.bindings)
            names = None if has_no_name else self._names(head)
            self.found.append(LostBinder(enum.body.start, enum.end, names, enum.body.start))

    def _check_vcc(self, vcc: Vcc) -> None:
        if self._lacks_a_name(vcc.binder) or not self._is_whole(
            vcc, self._head(vcc, vcc.body), ";"
        ):
            self._doubt_from(vcc.body.start, vcc.body)

    def _account_for_mark(self, node: Assign | Field | TArrow) -> None:
        """The `=` of an assignment or a field binds nothing, unless an error on its line took a
        keyword from it; nor does the `=>` of a type."""
        program = self._program
        mark = program.token_after(node.children()[-1].start) - 1
        line = program.lines.starts[program.lines.line_of(node.start)]
        error = self._error_from(line)
        if isinstance(node, TArrow) or error is None or error >= self._starts[mark]:
            self._in_heads.add(mark)

    def _check_binding(self, binding: Binding, link: Let | Rec) -> None:
        value = binding.value
        function = value if isinstance(value, Fun) and value.named else None
        body = function.body if function else value
        head = self._head(binding, body)
        has_no_name = self._lacks_a_name(binding.pattern)
        is_whole = self._is_whole(binding, head, "=") and self._kind(head.start) in _KEYWORDS
        if not function and self._kind(head.start) == "def":
            self._doubt_from(value.start, value)
        if function and (not is_whole or any(map(self._lacks_a_name, function.parameters))):
            self._doubt_parameters(function)
        if isinstance(body, Hole) and body.parts and self._runs_into(link.body):
            self._doubt_from(binding.end, link.body)  # it may be the rest of this binding
        if is_whole and not has_no_name:
            return
        if body.start == body.end and "=" not in map(self._kind, head):
            return  # its head is still being typed
        # `let rec f x =` without its name reads `let rec x =`.
        has_rec = self._kind(head.start + 1) == "rec"
        has_no_name |= (has_rec or isinstance(link, Rec)) and not function
        # A repair may have dropped the place of a name, as in `let ? x =` or `let (a, ) =`.
        has_no_name |= self._kind(head.start + 1 + has_rec) == "unknown"
        has_no_name |= not function and any(map(self._lacks_its_item, head))
        names = self._names(head) | self._names_beside(head.start, -1)
        self.misread.add(value)
        start = link.start if has_rec or isinstance(link, Rec) else binding.end
        self.found.append(LostBinder(start, link.end, None if has_no_name else names, start))

    def _check_function(self, function: Fun) -> None:
        head = self._head(function, function.body)
        language = self._program.language
        is_whole = self._is_whole(function, head, language.syntax.arrow)
        is_whole &= self._kind(head.start) == "fun" or not language.has("fun")
        if not is_whole or any(map(self._lacks_a_name, function.parameters)):
            self._doubt_parameters(function)

    def _check_cases(self, match: Match) -> None:
        is_misread, language = False, self._program.language
        for case in match.cases:
            head = self._head(case, case.body)
            has_bar = case is match.cases[0] or self._kind(head.start) in ("|", "case")
            is_whole = has_bar and self._is_whole(case.pattern, head, language.syntax.arrow)
            if not is_whole or self._lacks_a_name(case.pattern):
                self._doubt_parameters(case)
                is_misread = True
            elif is_misread:
                self.misread.add(case.body)  # the case that was meant may have matched first

    def _doubt_parameters(self, owner: Fun | Case) -> None:
        self.misread.add(owner if isinstance(owner, Fun) else owner.body)
        self.found.append(LostBinder(owner.start, owner.end, None, owner.body.start))

    def _doubt_from(self, start: int, body: Expr) -> None:
        """Take an expression for the body of a function whose parameter is lost."""
        self.misread.add(final_expression(body))
        self.found.append(LostBinder(start, body.end, None, start))

    def _check_stray_marks(self, nodes: list[Node]) -> None:
        """A keyword that a repair took out, or an `=` that binds nothing."""
        program, kinds = self._program, self._kinds
        comparisons = {node.operator_start for node in nodes if isinstance(node, Binary)}
        # Without its `let`, `x = 2 in` reads as a comparison that ends the binding around it.
        keywords = sum(map(kinds.count, BINDERS))
        lacks_a_keyword = kinds.count(self._terminator) > keywords
        for index, kind in enumerate(kinds):
            if index in self._in_heads or not (kind == "=" or kind in _KEYWORDS):
                continue
            mark = program.tokens[index]
            if program.language.has("+=") and program.text[mark.start - 1 : mark.end] in UPDATES:
                continue  # `x -= 1` binds nothing
            is_comparison = mark.start in comparisons
            if is_comparison and not (lacks_a_keyword and self._could_end_a_head(index)):
                continue
            run = list(self._run_beside(index, -1 if kind == "=" else 1))
            names, start = self._names(run), program.tokens[min([index, *run])].start
            if names or "=" in (kind, self._kind(index + 1)):
                self.found.append(LostBinder(start, len(program.text), names or None, start))
            if is_comparison:
                self._shifted.append((start, self._error_from(mark.end) or mark.end))

    def _check_stray_terminators(self, nodes: list[Node]) -> None:
        """A `;` or `in` too many shows that the error before it cost a binding."""
        program, terminator = self._program, self._terminator
        if len(self._errors) < 2:
            return
        ended: list[Node] = [node for node in nodes if isinstance(node, Binding | Case)]
        ended += [item for node in nodes if isinstance(node, Seq) for item in node.items]
        taken = {program.token_after(node.end) for node in ended}
        for earlier, error in pairwise(self._errors):
            index = program.token_after(error)
            is_stray = self._kind(index) == terminator and index not in taken
            if is_stray and self._kind(index + 1) not in ("end", "}", terminator):
                self._shifted.append((earlier, error))

    def _doubt_shifted_text(self, nodes: list[Node]) -> None:
        """Each binding there may have ended too soon, or slipped out of another."""
        self._shifted.sort()
        starts = [start for start, _ in self._shifted]
        reaches = [-1, *accumulate([end for _, end in self._shifted], max)]
        self.found += [LostBinder(start, end, None, end) for start, end in self._shifted]
        last = final_expression(self._program.root)
        for node in nodes if self._shifted else []:
            if reaches[bisect_right(starts, node.end)] < node.start:
                continue
            is_top_level = isinstance(node, Let | Rec) and node.start < last.start < node.end
            if isinstance(node, Binding | Expr) and not is_top_level:
                self.misread.add(node.value if isinstance(node, Binding) else node)
            elif isinstance(node, PName):
                names = frozenset([node.name])
                self.found.append(LostBinder(node.end, len(self._program.text), names, node.start))

    def _check_lost_arrows(self, widest_at: dict[int, Expr]) -> None:
        """In FAE, `x > x + 1`, `x -1` and `x f(x)` may be what is left of functions."""
        program = self._program
        for error in program.errors:
            index = program.token_after(error.start)
            is_foreign = error.code == "foreign-syntax" and self._kind(index) in _FOR_AN_ARROW
            name = program.tokens[index - 1]
            if is_foreign and name.kind == "name" and (body := widest_at.get(name.start)):
                self.found.append(
                    LostBinder(name.start, body.end, self._names([index - 1]), name.start)
                )

    def _check_guesses(self, nodes: list[Node], widest_at: dict[int, Expr]) -> None:
        """In what recovery only guessed, a parameter may have been read as a use."""
        program = self._program
        strays = [
            token.start
            for index, token in enumerate(program.tokens)
            if token.kind in _MARKS_OF_PARAMETERS and index not in self._in_heads
        ]
        for stray in strays:
            if body := widest_at.get(program.tokens[program.token_after(stray + 1)].start):
                self._doubt_from(stray, body)
        for guess in nodes:
            if not (isinstance(guess, Hole) and guess.parts):
                continue
            error = min(self._error_from(guess.start) or guess.start, guess.end)
            start = max(guess.start, program.text.rfind("\n", guess.start, error))
            has_stray = bisect_left(strays, guess.start) < bisect_left(strays, guess.end)
            rest = range(program.token_after(start), program.token_after(guess.end))
            names = self._names(rest[:_LONGEST_HEAD]) & program.unsure_names
            if names or has_stray:
                lost = LostBinder(start, guess.end, None if has_stray else names, guess.end)
                self.found.append(lost)

    def _head(self, binder: Node, body: Expr) -> range:
        """The indexes of the tokens that were written before the body."""
        head = range(bisect_left(self._starts, binder.start), bisect_left(self._starts, body.start))
        foreign = _MARKS_OF_PARAMETERS if isinstance(binder, Binding) else {"="}
        self._in_heads.update(index for index in head if self._kinds[index] not in foreign)
        return head

    def _is_whole(self, binder: Node, head: range, mark: str) -> bool:
        if not head or self._kind(head[-1]) != mark or self._kind(head[-1] - 1) == mark:
            return False
        error = self._error_from(binder.start)
        return error is None or error >= self._program.tokens[head[-1]].start

    def _runs_into(self, body: Expr) -> bool:
        """Whether what follows a binding goes on from it in one line, with no `;` or `in`."""
        program = self._program
        first = program.token_after(body.start)
        if self._kind(first - 1) in (";", "in") or self._kind(first) in _KEYWORDS:
            return False
        return "\n" not in program.text[program.tokens[first - 1].end : body.start]

    def _lacks_a_name(self, pattern: Node) -> bool:
        """A reserved word that nothing uses as a name stands in place of one."""
        reserved = self._program.language.reserved
        if isinstance(pattern, PName):
            return pattern.name in reserved and pattern.name not in self._used
        return any(
            isinstance(part, PHole) or (isinstance(part, PName) and self._lacks_a_name(part))
            for part in walk(pattern)
        )

    def _lacks_its_item(self, index: int) -> bool:
        return self._kind(index) in (",", ";") and self._kind(index + 1) in (")", "]", "=")

    def _could_end_a_head(self, equals: int) -> bool:
        before = list(self._run_beside(equals, -1))
        return self._kind(equals - len(before) - 1) in _BEFORE_A_BINDING or any(
            self._kind(index) == "(" for index in before
        )

    def _run_beside(self, index: int, step: int) -> Iterator[int]:
        """The tokens next to one, for as long as they could be patterns."""
        for place in range(index + step, index + step * _LONGEST_HEAD, step):
            if self._kind(place) not in PATTERN_PARTS and self._kind(place) != "rec":
                return
            yield place

    def _names_beside(self, index: int, step: int) -> frozenset[str]:
        return self._names(self._run_beside(index, step))

    def _names(self, indexes: Iterable[int]) -> frozenset[str]:
        tokens = self._program.tokens
        return frozenset(tokens[index].text for index in indexes if self._kind(index) == "name")

    def _kind(self, index: int) -> str:
        return self._kinds[index] if 0 <= index < len(self._kinds) else "end"

    def _error_from(self, offset: int) -> int | None:
        index = bisect_left(self._errors, offset)
        return self._errors[index] if index < len(self._errors) else None
