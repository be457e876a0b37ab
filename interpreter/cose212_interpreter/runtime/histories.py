"""A run that keeps the numbers that some expressions give, in order."""

from collections.abc import Collection

from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.outcome import Limits
from cose212_interpreter.runtime.machine import Machine
from cose212_interpreter.values import Value
from cose212_parser.languages import Mode
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Node

_WIDEST_NUMBER = 256
"""In bits."""


def histories_of(
    program: Program, scoping: Mode, limits: Limits, nodes: Collection[Expr]
) -> dict[Node, list[int]]:
    """A history ends before the first value that is no number, or a huge one."""
    histories: dict[Node, list[int]] = {node: [] for node in nodes}
    machine = Machine(program, scoping, limits, Watch(frozenset(nodes), in_detail=False))

    def note(index: int, value: Value) -> bool:
        """Gives whether more values are wanted."""
        is_kept = type(value) is int and value.bit_length() <= _WIDEST_NUMBER
        if is_kept and not machine.failures:
            histories[machine.compiler.probed[index]].append(value)
        return is_kept

    machine.namespace["note"] = note
    try:
        machine.run(program.root)
    finally:
        machine.close()
    return histories
