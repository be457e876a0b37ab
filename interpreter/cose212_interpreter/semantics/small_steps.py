"""AE's small-step semantics: reduce the leftmost operation whose operands are numbers."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from cose212_interpreter.printing import show
from cose212_interpreter.semantics.big_steps import checked
from cose212_interpreter.semantics.derivation import desugar
from cose212_interpreter.semantics.unparsing import Place, Unparser
from cose212_parser.languages import PRECEDENCE
from cose212_parser.program import Program
from cose212_parser.tree import Num

_CONTEXT_TOKENS = 100
_LONGEST_NUMBER = 200

_Token: TypeAlias = str | int


class Step(NamedTuple):
    """An expression in three pieces. Of a very long one, only what is near the redex."""

    before: str
    redex: str
    after: str


class Reduction:
    """Reads the expression from left to right, and the redex is always the end of what was read.

    So a step takes no longer in a long expression. A number past the limit raises `Exhausted`.
    """

    def __init__(self, program: Program) -> None:
        self._read: list[_Token] = []
        self._unread = _tokens(program)[::-1]
        self._find_redex()

    @property
    def result(self) -> int | None:
        """The number, once the expression is one."""
        first = self._read[0]
        return first if len(self._read) == 1 and isinstance(first, int) else None

    def show(self) -> Step:
        before = self._read[-3 - _CONTEXT_TOKENS : -3]
        after = self._unread[-_CONTEXT_TOKENS:][::-1]
        return Step(
            "… " * (len(before) + 3 < len(self._read)) + _join(before),
            _join(self._read[-3:]),
            _join(after) + " …" * (len(after) < len(self._unread)),
        )

    def step(self) -> None:
        left, operator, right = self._read[-3:]
        assert isinstance(left, int) and isinstance(right, int)
        self._read[-3:] = [checked(left + right if operator == " + " else left * right)]
        if self._read[-2:-1] == ["("] and self._unread[-1] == ")":
            del self._read[-2], self._unread[-1]
        self._find_redex()

    def _find_redex(self) -> None:
        while self._unread and not self._ends_in_redex():
            token = self._unread.pop()
            self._read.append(checked(token) if isinstance(token, int) else token)

    def _ends_in_redex(self) -> bool:
        match self._read[-3:], self._unread[-1]:
            case [int(), str() as operator, int()], str() as following:
                return PRECEDENCE[operator.strip()] >= PRECEDENCE.get(following.strip(), 0)
        return False


def _tokens(program: Program) -> list[_Token]:
    """With only the brackets that are needed."""
    unparser = Unparser(program.language, as_source=True)
    tokens: list[_Token] = []
    pending: list[str | Place] = [Place(desugar(program, None).root)]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            tokens.append(part)
        elif isinstance(part.node, Num):
            tokens.append(part.node.value)
        else:
            pending += reversed(unparser.parts(part))
    return tokens


def _join(tokens: Sequence[_Token]) -> str:
    return "".join(t if isinstance(t, str) else show(t, _LONGEST_NUMBER) for t in tokens)
