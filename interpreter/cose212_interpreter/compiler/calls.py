"""Functions, and calls to them.

Python has no tail calls. A function that calls itself last loops instead. For any other tail
call it leaves `target` and `argument` behind and returns `JUMP`, and its caller makes the call.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import pairwise

from cose212_interpreter.compiler.patterns import PatternTest
from cose212_interpreter.compiler.probes import Probes, Watch
from cose212_interpreter.compiler.writer import Function, Unit, Variable
from cose212_interpreter.currying import MAX_PARAMETERS
from cose212_parser.languages import Form, Language
from cose212_parser.tree import App, Expr, Fun, Name, Node, Pattern, PName, PTuple


class Calls(Probes, ABC):
    max_parameters = MAX_PARAMETERS
    calls_directly = True
    """Whether a name that is bound to a function surely holds that function when it is called."""

    def __init__(self, language: Language, watch: Watch | None) -> None:
        super().__init__(watch)
        self.language = language
        if language.has(Form.ARGUMENT_LIST):
            self.max_parameters = 1
        self.functions: dict[str, Function] = {}
        self.labels: dict[Expr, PName] = {}
        """The name that a function is bound to, for messages."""
        self._bodies: dict[Function, Expr] = {}
        self._remainders: dict[Fun, Function] = {}

    @abstractmethod
    def value(self, node: Expr) -> str:
        """Write the code that evaluates an expression, and give the code of its value."""

    @abstractmethod
    def tail(self, node: Expr) -> None:
        """Write the code that ends the current function with an expression's value."""

    def operand(self, node: Expr) -> str:
        """An atom, for a place that looks at the value."""
        return self.as_atom(self.forced(self.value(node)))

    def argument(self, node: Expr) -> str:
        """For a place that only binds the value to a name."""
        return self.value(node)

    def passed(self, node: Expr) -> str:
        """What a call hands to the function."""
        return self.argument(node)

    def callee(self, closure: str) -> str:
        """What to call, to call this closure from here."""
        return closure

    def plan_function(
        self, node: Fun, label: PName | None, captures: dict[Variable, None]
    ) -> Function:
        """Take parameters at once for as long as taking one can do nothing, not even fail."""
        parameters: list[Pattern] = []
        body: Expr = node
        while isinstance(body, Fun) and (body is node or body not in self.damaged):
            taken = 0
            while taken < len(body.parameters) and self._takes_another(parameters):
                parameters.append(body.parameters[taken])
                taken += 1
            if taken < len(body.parameters):
                break
            body = body.body
        whole = self._remainders.get(node)
        function = Function(self.fresh("f"), node, label, parameters, captures)
        if whole:
            function.node, function.label = whole.node, whole.label
        if isinstance(body, Fun) and 0 < taken < len(body.parameters):
            body = Fun(body.start, body.end, body.parameters[taken:], body.body)
            self._remainders[body] = function
        self._bodies[function] = body
        self.functions[function.name] = function
        return function

    def _takes_another(self, parameters: list[Pattern]) -> bool:
        if not parameters:
            return True
        # A detailed run shows each step of a curried call.
        return (
            len(parameters) < self.max_parameters and self.waits(parameters) and not self.in_detail
        )

    def waits(self, parameters: list[Pattern]) -> bool:
        """Whether taking these arguments only binds names."""
        return self.max_parameters > 1 and all(isinstance(each, PName) for each in parameters)

    def write_function(self, function: Function) -> Unit:
        """The caller passes the unit to `define`, once all that it captures is known."""
        outer, self.unit = self.unit, Unit(function.name, function)
        self.unit.depth = 1
        body = self._bodies.pop(function)
        takes_lists = self.language.has(Form.ARGUMENT_LIST)
        # Calls count alike whether or not the parameters are taken at once.
        is_step = self.in_detail and isinstance(body, Fun) and self.waits(function.parameters)
        with self.block("if True:" if is_step else "for _ in ticks:"):
            scope = self.open_scope(function.parameters)
            self.recall_names(function)
            for parameter in function.parameters:
                argument = self.variable()
                function.arguments.append(argument.name)
                if takes_lists and isinstance(parameter, PName | PTuple):
                    self._take_arguments(parameter, argument)
                elif isinstance(parameter, PName):
                    self.declare(parameter, argument)
                    self.announce(parameter)
                else:
                    self.count_call(parameter)
                    self.destructure(parameter, argument.name)
            self.tail(body)
            self.close_scope(scope)
        function.is_written = True
        for lines, index in [] if function.jumps else function.early_landings:
            lines[index] = " "
        if function.loops:
            self.unit.lift_out_of_loop(function.arguments)
        unit, self.unit = self.unit, outer
        return unit

    def _take_arguments(self, parameter: PName | PTuple, given: Variable) -> None:
        names = parameter.items if isinstance(parameter, PTuple) else [parameter]
        self.require_arguments(parameter, given.name, len(names))
        variables = [given]
        if isinstance(parameter, PTuple):
            self.count_call(parameter)
            variables = [self.variable() for _ in names]
            self.emit(f"[{', '.join([each.name for each in variables])}] = {given.name}")
        for name, variable in zip(names, variables, strict=True):
            if isinstance(name, PName):
                self.declare(name, variable)
                self.announce(name)
            else:
                self.destructure(name, variable.name)

    def require_arguments(self, node: Node, given: str, count: int) -> None:
        wrong = f"{given}.__class__ is list"
        if count != 1:
            wrong = f"{given}.__class__ is not list or len({given}) != {count}"
        if not self.is_well_typed:
            self.emit(f"if {wrong}: {self.failure('arity mismatch', node, given)}")

    def function(self, node: Fun, label: PName | None = None) -> tuple[Function, str]:
        function = self.plan_function(node, label or self.labels.get(node), {})
        self.define(self.write_function(function), function.arguments)
        return function, self.know(function.closure(self.capture(function.captures)), "function")

    def set_aside(self, write: Callable[[], None]) -> tuple[str, str]:
        """Write code as a Python function of its own. Gives its name and its captured values."""
        outer, self.unit = self.unit, Unit(self.fresh("aside"))
        knowledge = self.knowledge()
        self.unit.depth = 1
        write()
        self.forget_since(knowledge)
        unit, self.unit = self.unit, outer
        self.define(unit, [])
        return unit.name, self.capture(unit.captures)

    def destructure(self, pattern: Pattern, code: str) -> None:
        """Bind the names of a `let` or a parameter."""
        subject = code if isinstance(pattern, PName) else self.as_name(code)
        test = PatternTest(self)
        test.add(pattern, subject)
        if test.condition:
            failure = self.failure("invalid pattern match", pattern, subject)
            self.emit(f"if not ({test.condition}): {failure}")
        self.bind_parts(test)

    def bind_parts(self, test: PatternTest) -> None:
        lists = set(test.lists)
        variables = [self.variable() for _ in test.parts]
        for line in test.assignments([variable.name for variable in variables]):
            self.emit(line)
        for (name, code), variable in zip(test.parts, variables, strict=True):
            self.know(variable.name, "list" if code in lists else self.kind_of(code))
            self.declare(name, variable)
            self.announce(name)
        for code in lists:
            if code.isidentifier():
                self.know(code, "list")

    def call(self, node: App, in_tail: bool) -> str:
        """In tail position this ends the function, and gives no code."""
        calls = [node]
        head = node.callee
        while isinstance(head, App) and not self.stands_apart(head):
            calls.append(head)
            head = head.callee
        calls.reverse()
        known = None
        if isinstance(head, Name) and not self.stands_apart(head):
            known = self.look_up(head)
        if known and known.function and len(calls) >= len(known.function.parameters):
            taken = len(known.function.parameters)
            is_last = in_tail and taken == len(calls)
            result = self._call_directly(known, known.function, calls[:taken], is_last)
            calls = calls[taken:]
        else:
            result = self.operand(head)
            if 2 <= len(calls) <= self.max_parameters and not in_tail:
                return self._call_with_all(result, calls)
        for call in calls:
            result = self._checked_callee(result, call)
            argument = self.passed(call.argument)
            if in_tail and call is node:
                return self._jump(self.callee(result), argument)
            result = self.make_call(f"{self.callee(result)}({argument})", call)
            if call is not node:
                result = self.forced(result)
        return result

    def forced(self, code: str) -> str:
        """The value itself, where it may have been delayed."""
        return code

    def stands_apart(self, node: Expr) -> bool:
        """Whether it must go through `value`, and not be written as a part of its parent."""
        return node in self.watched or node in self.damaged

    def _checked_callee(self, code: str, call: App) -> str:
        name = self.as_name(code)
        self.require("function", [name], "not a function", call)
        return name

    def _call_directly(
        self, variable: Variable, function: Function, calls: list[App], in_tail: bool
    ) -> str:
        arguments = [self.passed(call.argument) for call in calls]
        if in_tail and function is self.unit.function and not self.unit.has_open_probes:
            return self._loop(function, arguments)
        if in_tail and len(calls) == 1:
            return self._jump(self.load(variable), arguments[0])
        captured = self._captured_by(variable, function)
        if in_tail:
            held = ", ".join([function.name, captured, *arguments[:-1]])
            return self._jump(f"Closure(last_of_{len(calls)}, ({held}))", arguments[-1])
        code = f"{function.name}({', '.join([captured, *arguments])})"
        result = self.make_call(code, calls[-1], function.jumps or not function.is_written)
        if not function.is_written:
            function.early_landings.append((self.unit.lines, len(self.unit.lines) - 1))
        return result

    def _loop(self, function: Function, arguments: list[str]) -> str:
        function.loops = True
        pairs = zip(function.arguments, arguments, strict=True)
        if changes := {name: code for name, code in pairs if name != code}:
            self.unit.reassigned.update(changes)
            self.emit(f"{', '.join(changes)} = {', '.join(changes.values())}")
        self.emit("continue")
        return ""

    def _captured_by(self, variable: Variable, function: Function) -> str:
        if function.captures is self.unit.captures:
            return "captured"
        if variable.unit is self.top:
            return "()"
        return f"{self.load(variable)}.__self__" + ("[1]" if len(function.parameters) > 1 else "")

    def _call_with_all(self, callee: str, calls: list[App]) -> str:
        """If the unknown function takes just these arguments, make no closures on the way."""
        first = self.as_name(callee)
        code, captured = self.fresh("code"), self.fresh("captured")
        fits = f"type({first}) is Closure and {first}.__func__ is first_of_{len(calls)}"
        self.emit(f"{code}, {captured} = {first}.__self__ if {fits} else (None, None)")
        self.unit.lines_of_one_name.append((first, len(self.unit.lines) - 1))
        partial = self.temporary()
        with self.block(f"if {code} is None:"):
            self.emit(f"{partial} = {self._checked_callee(first, calls[0])}")
        arguments = []
        for call, following in pairwise(calls):
            arguments.append(self.as_atom(self.passed(call.argument)))
            with self.block(f"if {code} is None:"):
                result = self.make_call(f"{partial}({arguments[-1]})", call)
                self.emit(f"{partial} = {self._checked_callee(result, following)}")
        arguments.append(self.as_atom(self.passed(calls[-1].argument)))
        at_once = f"{code}({captured}, {', '.join(arguments)})"
        last = f"{partial}({arguments[-1]})"
        return self.make_call(f"{last} if {code} is None else {at_once}", calls[-1])

    def make_call(self, code: str, node: Expr, may_jump: bool = True) -> str:
        # The comment tells a failure, by the line number, where each waiting call stands.
        site = self.site("not a function", node)
        result = self.temporary()
        self.emit(f"{result} = {code} #{site}")
        if may_jump:
            self.emit(f"while {result} is JUMP: {result} = target(argument) #{site}")
        return result

    def _jump(self, target: str, argument: str) -> str:
        self.unit.assigned_globals |= {"target", "argument"}
        self.emit(f"target = {target}; argument = {argument}")
        self.finish_with_jump("JUMP")
        return ""

    def finish_with_jump(self, code: str) -> None:
        if self.unit.function:
            self.unit.function.jumps = True
        self.finish(code)
