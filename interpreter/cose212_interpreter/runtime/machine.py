"""Runs generated code, and supplies the helpers that it calls."""

import sys
from collections.abc import Callable
from types import CodeType
from typing import NoReturn

from cose212_interpreter.compiler.dynamic import DynamicCompiler
from cose212_interpreter.compiler.expressions import Compiler
from cose212_interpreter.compiler.lazy import LazyCompiler
from cose212_interpreter.compiler.mutable import MutableCompiler
from cose212_interpreter.compiler.operators import LARGE_BITS
from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.cpython.stack import in_a_large_stack_chunk, recursion_depth
from cose212_interpreter.currying import STEPS
from cose212_interpreter.limits.budget import MAX_DEPTH, Budget, Exhausted
from cose212_interpreter.limits.memory_cap import unwatched
from cose212_interpreter.outcome import Cancelled, Failure, Limits, Outcome
from cose212_interpreter.printing import show, value_pieces
from cose212_interpreter.runtime import failures
from cose212_interpreter.runtime.call_stack import CallStack
from cose212_interpreter.runtime.code_cache import compile_chunk, split_into_chunks
from cose212_interpreter.runtime.memory import Memory
from cose212_interpreter.values import (
    FORCED,
    JUMP,
    NIL,
    UNSET,
    Cell,
    Closure,
    TypeAbstraction,
    Value,
    equal,
)
from cose212_parser.integers import is_too_large, show_integer
from cose212_parser.languages import Form, Language, Mode
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tree import Expr, Node, final_expression

_MAX_FRAMES_A_CALL = 4
_FAILURE_COST = 100
_SHORT_VALUE = 200
_STOPS = (Exhausted, RecursionError, MemoryError)


class Failed(Exception):
    """Without a failure, what is being evaluated needs something that failed before."""

    def __init__(self, failure: Failure | None = None) -> None:
        self.failure = failure


class Machine:
    def __init__(
        self, program: Program, mode: Mode, limits: Limits, watch: Watch | None = None
    ) -> None:
        self.program = program
        self.compiler = _compiler_for(program.language, mode)(program, mode, watch)
        self.failures: list[Failure | None] = []
        """In the order of the run. None stands for a value that needed a failed one."""
        self.failed_bindings: dict[Node, Failure | None] = {}
        self.failed_forcings: list[Value] = []
        self.was_stopped = False
        self.memory = Memory(self.compiler.effects.changeable, self.compiler.in_detail, self._skip)
        self.namespace: dict[str, Value] = {
            **self.memory.helpers,
            **STEPS,
            "Closure": Closure,
            "Cell": Cell,
            "TypeAbstraction": TypeAbstraction,
            "NIL": NIL,
            "JUMP": JUMP,
            "UNSET": UNSET,
            "FORCED": FORCED,
            "SURVIVABLE": (Failed, NameError),
            "equal": equal,
            "divide": self._divide,
            "fail": self._fail,
            "skip": self._skip,
            "caught": self._caught,
            "weigh": self._weigh,
            "force": self.force,
            "recover": self._recover,
            "target": None,
            "argument": None,
        }
        self._limits = limits
        self._stack = CallStack(
            program, self.namespace, self.compiler.functions, self.compiler.sites
        )
        self._most_frames = MAX_DEPTH
        self.budget = Budget(limits, len(program.tokens), self._look_at_the_stack)
        self._calls_after_stop = limits.calls or 0

    def run(self, root: Expr) -> Value:
        """The value, or `UNSET` with the reason in `failures`."""
        return self.execute(self.compile(root), root)

    def compile(self, root: Expr) -> list[CodeType]:
        with deep_recursion():
            lines = self.compiler.program(root)
            chunks = [self._compile_chunk(chunk) for chunk in split_into_chunks(lines)]
        self.namespace |= self.compiler.constants
        self.compiler.constants.clear()
        return chunks

    def execute(self, chunks: list[CodeType], root: Expr) -> Value:
        def execute_all() -> None:
            for chunk in chunks:
                exec(chunk, self.namespace)

        self.namespace["result"] = UNSET
        self.budget.restart_clock()
        self.attempt(execute_all, final_expression(root))
        return self.namespace["result"]

    def attempt(self, action: Callable[[], Value], node: Node, activity: str = "here") -> Value:
        """Run program code, with room for its recursion. Gives `UNSET` if it fails."""
        frames = min(self.compiler.frames_a_call, _MAX_FRAMES_A_CALL)
        self._most_frames = MAX_DEPTH * frames + MAX_DEPTH // 20
        with deep_recursion(self._most_frames), unwatched():
            self.namespace["ticks"] = self.budget.ticks()
            try:
                return in_a_large_stack_chunk(action)
            except (Failed, NameError, *_STOPS) as ending:
                self._record(ending, node, activity)
                return UNSET
            finally:
                self._stack.forget_samples()

    def outcome(self, value: Value) -> Outcome:
        """Printing counts against the limits too: a small value can print enormous."""
        if not self.failures:
            if not (text := show(value, _SHORT_VALUE)).endswith("…"):
                return Outcome(text)
            node = final_expression(self.program.root)
            text = self.attempt(lambda: self._print(value, node), node, "printing this value")
            if text is not UNSET:
                return Outcome(text)
        failure = self.failures[0]
        return Outcome("ERROR") if failure and failure.kind == "exit" else Outcome(None, failure)

    def close(self) -> None:
        """Free the run's values now, without waiting for the cycle collector."""
        self.namespace.clear()
        self.failed_forcings.clear()

    def _look_at_the_stack(self) -> None:
        # Python's own limit stops a run only if no other thread has asked for a higher one.
        if recursion_depth() > self._most_frames:
            raise RecursionError
        self._stack.sample()

    def _compile_chunk(self, lines: list[str]) -> CodeType:
        if self._limits.is_cancelled and self._limits.is_cancelled():
            raise Cancelled
        name = f"<generated {len(self._stack.sources)}>"
        self._stack.sources[name] = lines
        return compile_chunk(lines, name)

    def _print(self, value: Value, node: Node) -> str:
        def show_number(number: int) -> str:
            if number.bit_length() > LARGE_BITS:
                self._pay_for(node, number, number.bit_length() ** 2)
            return show_integer(number)

        paid = zip(value_pieces(value, show_number), self.namespace["ticks"], strict=False)
        return "".join([piece for piece, _ in paid])

    def _fail(self, site: int, *operands: Value) -> NoReturn:
        self._raise(failures.error_at(*self.compiler.sites[site], operands))

    def _raise(self, failure: Failure) -> NoReturn:
        if self.failures:
            # Raising is slow, and a watched run can fail again at every call.
            self.budget.charge(_FAILURE_COST)
        else:
            calls, depth = self._stack.waiting_calls()
            failure = failure._replace(calls=calls, depth=depth)
        self.failures.append(failure)
        raise Failed(failure)

    def _skip(self, cause: Failure | bool = False) -> NoReturn:
        self.failures.append(cause if isinstance(cause, Failure) else None)
        raise Failed(self.failures[-1])

    def _caught(self, earlier: Failure | bool | None) -> Failure | bool:
        """What a chain of bindings keeps of the first exception that it survives."""
        ending = sys.exception()
        if isinstance(ending, NameError):
            self.failures.append(None)
        return earlier or (isinstance(ending, Failed) and ending.failure) or True

    def _weigh(self, site: int, number: int, left: int = 0, right: int = 0) -> None:
        work = left.bit_length() * right.bit_length()
        self._pay_for(self.compiler.sites[site][1], number, work)

    def _divide(self, dividend: int, divisor: int) -> tuple[int, int]:
        """The quotient rounds toward zero, and the remainder has the dividend's sign."""
        if dividend.bit_length() > LARGE_BITS:
            self.budget.charge(dividend.bit_length() * divisor.bit_length() >> 20)
        quotient, remainder = divmod(abs(dividend), abs(divisor))
        if dividend < 0:
            quotient, remainder = -quotient, -remainder
        return -quotient if divisor < 0 else quotient, remainder

    def _pay_for(self, node: Node, number: int, bit_operations: int) -> None:
        if is_too_large(number):
            self._raise(failures.number_too_large(node))
        self.budget.charge_for_number(number, bit_operations)

    def force(self, delayed: Value) -> Value:
        """A delayed value may give another, and so on without end. This needs constant space."""
        try:
            while True:
                code, captured = delayed
                value = captured if code is FORCED else code(captured)
                if type(value) is not list:
                    delayed[:] = FORCED, value
                    return value
                # Take over the other's work, and leave it pointing here.
                delayed[:] = value
                if value[0] is not FORCED:
                    value[:] = handed_over, delayed
        except Exception:
            self.failed_forcings.append(delayed)
            raise

    def _recover(self, site: int) -> None:
        """Called while a binding of the top level is failing, so that the next ones can run."""
        ending = sys.exception()
        if not isinstance(ending, (Failed, NameError, *_STOPS)):
            raise
        binding = self.compiler.sites[site][1]
        self.failed_bindings[binding] = self._record(ending, binding, "here")
        self._stack.forget_samples()
        if isinstance(ending, _STOPS):
            # Less each time, so that many endless bindings take little longer than two.
            self.budget.start_over(self._calls_after_stop)
            self._calls_after_stop //= 4
        self.namespace["ticks"] = self.budget.ticks()

    def _record(self, ending: Exception, node: Node, activity: str) -> Failure | None:
        if isinstance(ending, Failed):
            return ending.failure
        failure = None
        if isinstance(ending, _STOPS):
            self.was_stopped = True
            function = self._stack.looping_function(ending.__traceback__)
            if function:
                failure = failures.stopped_in(function, self.program, ending)
            else:
                failure = failures.stopped_at(node, activity, ending)
        self.failures.append(failure)
        return failure


def _compiler_for(language: Language, mode: Mode) -> type[Compiler]:
    if language.lazy:
        return LazyCompiler
    if language.has(Form.ASSIGNMENT):
        return MutableCompiler
    return DynamicCompiler if mode == "dynamic" else Compiler


def handed_over(delayed: Value) -> Value:
    """The code of a delayed value whose work another has taken."""
    return delayed
