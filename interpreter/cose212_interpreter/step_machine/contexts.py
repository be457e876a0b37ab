"""A continuation as the expression that it would go on with, such as `7 + □`."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cose212_interpreter.printing import show
from cose212_interpreter.step_machine import instructions as op
from cose212_interpreter.step_machine.environments import Environment, extend, look_up
from cose212_interpreter.values import UNSET, Continuation, Value
from cose212_parser.effect_tree import Vcc
from cose212_parser.languages import PRECEDENCE
from cose212_parser.problems import Edit, apply_edits, excerpt
from cose212_parser.program import Program
from cose212_parser.tree import App, Binary, Fun, Group, Let, Name, Node, Rec

_MOST_FRAMES = 12
_PART_WIDTH = 40
_MOST_NAMES = 20
"""Of one frame. No more fit in the width of a part."""
_OPEN, _ATOM = 0, 10


class _Frame(NamedTuple):
    """An expression that waits."""

    node: Node
    first: Value
    """Its first operand, if it has that."""
    names: dict[Name, Value]
    """Those of the part that is yet to do."""


def context_of(continuation: Continuation, program: Program) -> str:
    """What is done already stands as its value, and what is yet to do as its source."""
    frames = list(islice(_frames(continuation), _MOST_FRAMES + 1))
    ambiguous = _ambiguous_names(frames)
    names: dict[Name, Value] = {}

    def source(node: Node) -> str:
        edits = [
            Edit(name.start - node.start, name.end - node.start, show(value, _PART_WIDTH))
            for name, value in names.items()
            if name.name in ambiguous and type(value) is int and node.start <= name.start < node.end
        ]
        return excerpt(apply_edits(program.source(node), sorted(edits)), _PART_WIDTH)

    def pending(node: Node) -> str:
        return f"({source(node)})" if isinstance(node, Fun | Let | Rec | Vcc) else source(node)

    def done(node: Node, value: Value) -> str:
        is_named = type(value) is not int and isinstance(node, Name | Fun | Group)
        return pending(node) if is_named else show(value, _PART_WIDTH)

    text, tightness = "□", _ATOM
    for frame in frames[:_MOST_FRAMES]:
        node, first, names = frame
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


def _frames(continuation: Continuation) -> Iterator[_Frame]:
    """Innermost first."""
    tasks, stack, has_first = continuation.tasks, continuation.stack, True
    before = tasks
    while (code := tasks[0])[0] != op.DONE:
        if code[0] in op.COMBINING and has_first:
            first, stack = stack
            yield _Frame(code[1], first, {})
        elif code[0] in (*op.COMBINING, op.BIND):
            names = _looked_up(tasks if code[0] == op.BIND else before)
            yield _Frame(code[1], UNSET, dict(islice(names, _MOST_NAMES)))
        has_first = code[0] in (*op.COMBINING, op.BIND, op.RETURN)
        before, tasks = tasks, tasks[2]


def _looked_up(task: op.Tasks) -> Iterator[tuple[Name, Value]]:
    """The names in a task that have a value already, from left to right."""
    pending: list[tuple[op.Instruction, Environment]] = [task[:2]]
    while pending:
        code, environment = pending.pop()
        match code[0]:
            case op.NAME if (value := look_up(environment, code[2])) is not UNSET:
                yield code[1], value
            case op.SPLIT | op.LET:
                pending += [(code[3], environment), (code[2], environment)]
            case op.BIND | op.CAPTURE:
                pending.append((code[2], extend(environment, UNSET, code[3])))
            case op.FUNCTION:
                pending.append(code[2](environment, UNSET, code[1], task)[:2])
            case op.WATCH | op.NOTE | op.GUARD:
                pending.append((code[2], environment))


def _ambiguous_names(frames: list[_Frame]) -> set[str]:
    """Those that mean one number in one frame and something else in another, as in a recursion."""
    seen = [(name.name, value) for frame in frames for name, value in frame.names.items()]
    numbers = {spelling: value for spelling, value in seen if type(value) is int}
    return {
        spelling
        for spelling, value in seen
        if spelling in numbers and (type(value) is not int or value != numbers[spelling])
    }
