"""Steps from state to state, within the limits.

Continuations and stacks are linked tuples. So capturing a state copies nothing, and CPython frees
one of any length without recursion.
"""

from itertools import repeat

from cose212_interpreter.compiler.operators import LARGE_BITS
from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.limits.budget import MAX_DEPTH, Budget, Exhausted
from cose212_interpreter.limits.memory_cap import unwatched
from cose212_interpreter.outcome import Failure, Limits, Outcome
from cose212_interpreter.printing import show
from cose212_interpreter.runtime import failures
from cose212_interpreter.runtime.machine import Failed
from cose212_interpreter.step_machine.environments import EMPTY, Environment, extend
from cose212_interpreter.step_machine.instructions import (
    ADD,
    APPLY,
    BIND,
    CAPTURE,
    DONE,
    FAIL,
    FUNCTION,
    LET,
    MULTIPLY,
    NAME,
    NUMBER,
    SPLIT,
    Assembler,
    Instruction,
    Stack,
    Tasks,
)
from cose212_interpreter.step_machine.waiting_calls import (
    describe_calls,
    looping_function,
    waiting_calls,
)
from cose212_interpreter.values import UNSET, Closure, Continuation, Value
from cose212_parser.integers import is_too_large, show_integer
from cose212_parser.limits import deep_recursion
from cose212_parser.problems import quote
from cose212_parser.program import Program
from cose212_parser.tree import Node, final_expression

STOPS = (Exhausted, RecursionError, MemoryError)

_STEPS_BETWEEN_CHECKS = 20_000
# One call of a continuation can go through a million waiting tasks again.
MOST_STEPS_A_CALL = 20
# A continuation that is resumed this often is taken for the loop of a run that is stopped.
_RESUMPTIONS_OF_A_LOOP = 10
_END: Tasks = ((DONE, None), EMPTY, None)


class StepMachine:
    def __init__(self, program: Program, limits: Limits, watch: Watch | None = None) -> None:
        self.program = program
        self.assembler = Assembler(watch)
        self.budget = Budget(limits, 0, lambda: None)
        self.tasks = _END
        self.stack: Stack = None
        self.failures: list[Failure | None] = []
        """In the order of the run. None stands for a value that needed a failed one."""
        self.was_stopped = False
        self.debt = 0
        """Calls to pay for before the next step."""
        self.resumed: Continuation | None = None
        """The latest in this round of steps."""
        self._resumed_before: Continuation | None = None
        self._earlier = [_END, _END]
        """The tasks at ever longer intervals, to learn which calls never end."""

    def run(self) -> Value:
        """The program's value, or `UNSET` with the reason in `failures`."""
        with deep_recursion():
            return self.execute(self.assembler.program(self.program.root), EMPTY)

    def execute(self, code: Instruction, environment: Environment) -> Value:
        self.tasks, self.stack = (code, environment, _END), None
        self.budget.restart_clock()
        with deep_recursion(), unwatched():
            try:
                while True:
                    try:
                        return self._run_to_the_end()
                    except Failed as failed:
                        self.failures.append(self._with_calls(failed.failure))
                        if not self.recover(is_stopped=False):
                            return UNSET
                    except STOPS as stop:
                        self.was_stopped = True
                        self.failures.append(self._blame(stop))
                        if not self.recover(is_stopped=True):
                            return UNSET
            finally:
                self.tasks, self.stack = _END, None
                self.resumed = self._resumed_before = None
                self._earlier = [_END, _END]

    def outcome(self, value: Value) -> Outcome:
        if self.failures:
            return Outcome(None, self.failures[0])
        return Outcome(show_integer(value) if type(value) is int else show(value, 100))

    def recover(self, *, is_stopped: bool) -> bool:
        """Whether the run goes on after the last of its `failures`."""
        return False

    def step_aside(self, task: Tasks, stack: Stack) -> Tasks:
        """Take a step that only a watched run has."""
        raise NotImplementedError

    def _run_to_the_end(self) -> Value:
        budget, rounds, has_resumed = self.budget, 0, False
        next_count = budget.spent + MAX_DEPTH
        if debt := self.debt:
            self.debt = 0
            budget.charge(debt)
        while True:
            before = budget.spent
            if (value := self._take_steps()) is not UNSET:
                return value
            owed = _STEPS_BETWEEN_CHECKS // MOST_STEPS_A_CALL - (budget.spent - before)
            has_resumed = has_resumed or self.resumed is not None
            self._resumed_before, self.resumed = self.resumed, None
            budget.charge(max(owed, 0) if has_resumed else 0)
            rounds += 1
            if rounds.bit_count() == 1:
                self._earlier = [self._earlier[1], self.tasks]
            if budget.spent > next_count:
                depth = sum(1 for _ in waiting_calls(self.tasks, self.assembler))
                if depth > MAX_DEPTH + MAX_DEPTH // 20:
                    raise RecursionError
                next_count = budget.spent + max(MAX_DEPTH - depth, MAX_DEPTH // 4)

    def _take_steps(self) -> Value:
        """Some thousands. A step that raises leaves the state as it found it."""
        tasks, stack = self.tasks, self.stack
        count_call = self.budget.ticks().__next__
        try:
            for _ in repeat(None, _STEPS_BETWEEN_CHECKS):
                code, environment, rest = tasks
                operation = code[0]
                if operation == NAME:
                    value = environment
                    for hop in code[2]:
                        value = value[hop]
                    tasks, stack = rest, (value, stack)
                elif operation == SPLIT:
                    _, _, left, right, combine = code
                    tasks = left, environment, (right, environment, (combine, environment, rest))
                elif operation == APPLY:
                    argument, (callee, below) = stack
                    if type(callee) is Closure:
                        count_call()
                        tasks, stack = callee(argument, code[1], rest), below
                    elif type(callee) is Continuation:
                        callee.resumptions += 1
                        self.resumed = callee
                        count_call()
                        tasks, stack = callee.tasks, (argument, callee.stack)
                    else:
                        raise Failed(failures.error_at("not a function", code[1], [callee]))
                elif operation == NUMBER:
                    tasks, stack = rest, (code[2], stack)
                elif operation == ADD or operation == MULTIPLY:  # noqa: SIM109
                    right, (left, below) = stack
                    if type(left) is not int or type(right) is not int:
                        raise Failed(failures.error_at("invalid operation", code[1], [left, right]))
                    number = left + right if operation == ADD else left * right
                    if number.bit_length() > LARGE_BITS:
                        work = 0 if operation == ADD else left.bit_length() * right.bit_length()
                        self._pay_for(code[1], number, work)
                    tasks, stack = rest, (number, below)
                elif operation == FUNCTION:
                    tasks, stack = rest, (Closure(code[2], environment), stack)
                elif operation == LET:
                    tasks = code[2], environment, (code[3], environment, rest)
                elif operation == BIND:
                    tasks, stack = (code[2], extend(environment, stack[0], code[3]), rest), stack[1]
                elif operation == CAPTURE:
                    captured = Continuation(code[1], rest, stack)
                    tasks = code[2], extend(environment, captured, code[3]), rest
                elif operation == DONE:
                    return stack[0]
                elif operation == FAIL:
                    raise Failed(code[2])
                else:
                    tasks = self.step_aside(tasks, stack)
            return UNSET
        finally:
            self.tasks, self.stack = tasks, stack

    def _pay_for(self, node: Node, number: int, bit_operations: int) -> None:
        if is_too_large(number):
            raise Failed(failures.number_too_large(node))
        self.budget.charge_for_number(number, bit_operations)

    def _with_calls(self, failure: Failure | None) -> Failure | None:
        if failure is None or self.failures:
            return failure
        calls, depth = describe_calls(self.tasks, self.assembler, self.program)
        return failure._replace(calls=calls, depth=depth)

    def _blame(self, stop: Exception) -> Failure:
        function = looping_function(self.tasks, self._earlier[0], self.assembler)
        resumed = self.resumed or self._resumed_before
        node: Node
        if resumed and (function is None or resumed.resumptions > _RESUMPTIONS_OF_A_LOOP):
            node = resumed.origin.binder
            place = f"in a loop through the continuation {quote(self.program.source(node))}"
        elif function:
            label = self.assembler.labels.get(function)
            node = label or function.parameters[0]
            place = f"in {quote(self.program.source(label or function))}"
        else:
            node, place = final_expression(self.program.root), "here"
        return failures.stopped_at(node, place, stop)
