"""Reads the calls that have not returned off a continuation, for messages and the depth limit."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cose212_interpreter.outcome import Call
from cose212_interpreter.printing import show
from cose212_interpreter.step_machine.environments import CALL, PARENT, VALUE, Environment
from cose212_interpreter.step_machine.instructions import DONE, RETURN, Assembler, Tasks
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Fun

_INNERMOST_CALLS = 4
_OUTERMOST_CALLS = 2
_ARGUMENT_WIDTH = 30
_SAMPLE = 200


class Waiting(NamedTuple):
    function: Fun
    inner: Environment
    """Somewhere in the function's body."""

    @property
    def environment(self) -> Environment:
        """The one that the call made. Empty where a hover evaluates a body without a call."""
        found = self.inner
        while found and len(found) <= CALL:
            found = found[PARENT]
        return found


def waiting_calls(tasks: Tasks, assembler: Assembler) -> Iterator[Waiting]:
    """Innermost first. Each has just one task that is in tail position."""
    endings = assembler.endings
    code, environment, tasks = tasks
    while code[0] != DONE:
        if code[1] in endings and code[0] != RETURN:
            yield Waiting(endings[code[1]], environment)
        code, environment, tasks = tasks


def describe_calls(tasks: Tasks, assembler: Assembler, program: Program) -> tuple[list[Call], int]:
    """A few from each end, and how many there are."""
    waiting = list(waiting_calls(tasks, assembler))
    if waiting and not waiting[-1].environment:
        waiting.pop()
    calls = []
    for each in waiting[:_INNERMOST_CALLS] + waiting[_INNERMOST_CALLS:][-_OUTERMOST_CALLS:]:
        label, environment = assembler.labels.get(each.function), each.environment
        source = program.source(each.function)
        callee = label.name if label else f"({excerpt(source, _ARGUMENT_WIDTH)})"
        argument = show(environment[VALUE], _ARGUMENT_WIDTH)
        calls.append(Call(environment[CALL], program.language.syntax.call.format(callee, argument)))
    return calls, len(waiting)


def looping_function(tasks: Tasks, earlier: Tasks, assembler: Assembler) -> Fun | None:
    """The outermost call that began since the `earlier` state; in a deep stack, the commonest."""
    waiting = list(islice(waiting_calls(tasks, assembler), _SAMPLE))
    if len(waiting) == _SAMPLE:
        return Counter(each.function for each in waiting).most_common(1)[0][0]
    old = {id(each.environment) for each in islice(waiting_calls(earlier, assembler), _SAMPLE)}
    recent = [each for each in waiting if id(each.environment) not in old]
    return recent[-1].function if recent else waiting[0].function if waiting else None
