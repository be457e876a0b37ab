"""A continuation as the expression that it would go on with, such as `7 + □`."""

from collections.abc import Iterator
from itertools import islice

from cose212_interpreter.printing import show
from cose212_interpreter.step_machine.instructions import BIND, COMBINING, DONE, RETURN
from cose212_interpreter.values import UNSET, Continuation, Value
from cose212_parser.effect_tree import Vcc
from cose212_parser.languages import PRECEDENCE
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import App, Binary, Fun, Group, Let, Name, Node, Rec

_MOST_FRAMES = 12
_PART_WIDTH = 40
_OPEN, _ATOM = 0, 10


def context_of(continuation: Continuation, program: Program) -> str:
    """What is done already stands as its value, and what is yet to do as its source."""

    def source(node: Node) -> str:
        return excerpt(program.source(node), _PART_WIDTH)

    def pending(node: Node) -> str:
        return f"({source(node)})" if isinstance(node, Fun | Let | Rec | Vcc) else source(node)

    def done(node: Node, value: Value) -> str:
        is_named = type(value) is not int and isinstance(node, Name | Fun | Group)
        return pending(node) if is_named else show(value, _PART_WIDTH)

    text, tightness = "□", _ATOM
    frames = list(islice(_frames(continuation), _MOST_FRAMES + 1))
    for node, first in frames[:_MOST_FRAMES]:
        if isinstance(node, Binary):
            level = PRECEDENCE[node.operator]
            inner = text if tightness >= level + (first is not UNSET) else f"({text})"
            left = inner if first is UNSET else done(node.left, first)
            right = pending(node.right) if first is UNSET else inner
            text, tightness = f"{left} {node.operator} {right}", level
        elif isinstance(node, App):
            callee = text if tightness == _ATOM else f"({text})"
            callee = callee if first is UNSET else done(node.callee, first)
            text, tightness = (
                f"{callee}({source(node.argument) if first is UNSET else text})",
                _ATOM,
            )
        elif isinstance(node, Let):
            value = f"{{ {text} }}" if tightness == _OPEN else text
            text = f"val {source(node.binding.pattern)} = {value}; {source(node.body)}"
            tightness = _OPEN
    return f"… ({text}) …" if len(frames) > _MOST_FRAMES else text


def _frames(continuation: Continuation) -> Iterator[tuple[Node, Value]]:
    """Each expression that waits, innermost first, with its first operand if it has that."""
    tasks, stack, has_first = continuation.tasks, continuation.stack, True
    while (code := tasks[0])[0] != DONE:
        if code[0] in COMBINING and has_first:
            first, stack = stack
            yield code[1], first
        elif code[0] in (*COMBINING, BIND):
            yield code[1], UNSET
        has_first = code[0] in (*COMBINING, BIND, RETURN)
        tasks = tasks[2]
