"""A tree to the instructions of the machine's tasks, with each name resolved to its place.

An instruction is a tuple: its operation, its node, and what the operation lists below.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.runtime import failures
from cose212_interpreter.step_machine.environments import ANCESTOR, Environment, hops, reaches_far
from cose212_interpreter.values import Value
from cose212_parser.effect_tree import Vcc
from cose212_parser.integers import is_too_large
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Expr,
    Fun,
    Group,
    Let,
    Name,
    Node,
    Num,
    Pattern,
    PName,
    Rec,
    bound_names,
    ungroup,
)

Instruction = tuple[Any, ...]
Tasks = tuple[Instruction, Environment, Any]
"""A continuation: its first task, the environment of that task, and the rest."""
Stack = Any
"""None, or the tuple (value, rest)."""
Entry = Callable[[Environment, Value, Node, Tasks], Tasks]
"""A function's code: from its environment, an argument and the call, it gives its body's task."""

# These evaluate an expression, so in the end each adds a value to the stack.
NUMBER = 0  # the number
NAME = 1  # the hops to its value
FUNCTION = 2  # its entry
SPLIT = 3  # the two operands, and what combines them
LET = 4  # the value, and the BIND
CAPTURE = 5  # the body of a `vcc`, and whether its binding reaches far
FAIL = 6  # the failure, or None where a syntax error leaves no value
# Only a watched run has these three.
WATCH = 7  # the expression's own instruction
NOTE = 8  # what follows, once the newest name's value is noted
GUARD = 9  # what follows, the hops to bindings that it needs, and whether their failure is its own
# These wait for a value.
ADD, MULTIPLY, APPLY = 10, 11, 12
BIND = 13  # the body, and whether the binding reaches far
RETURN = 14  # the visit of a watched expression that is over then
DONE = 15

COMBINING = (ADD, MULTIPLY, APPLY)
_OPERATIONS = {"+": ADD, "*": MULTIPLY}


class Scope(NamedTuple):
    depth: int
    """How many bindings an environment has there."""
    body: Node


class Assembler:
    """It recurses as deep as the tree. A `val` is no call here, which no program can tell."""

    def __init__(self, watch: Watch | None) -> None:
        self.watch = watch
        self._watched = watch.nodes if watch else frozenset()
        self._timed = self._watched if watch and watch.in_detail else frozenset()
        self._damaged = watch.damaged if watch else frozenset()
        self._apart = self._timed | self._damaged
        self._visible: dict[str, PName | None] = {}
        self._unknown: set[PName] = set()
        self._failing: set[PName] = set()
        """The names of bindings that a watched run may go on without."""
        self._depth = 0
        self.hops = cache(hops)
        self.scopes: dict[PName, Scope] = {}
        self.depths: dict[Node, int] = {}
        """At each function, and each watched node."""
        self.binders: dict[Name, PName] = {}
        self.functions: dict[Entry, Fun] = {}
        self.parts: dict[Entry, Assembler] = {}
        """For the functions of code that was evaluated alone, the assembler that knows them."""
        self.labels: dict[Node, PName] = {}
        self.endings: dict[Node, Fun] = {}
        """The expressions in tail position, each with the function whose call it ends."""
        self.top_level: set[Binding] = set()

    def program(self, root: Expr) -> Instruction:
        return self._expression(root, None, is_program=True)

    def part(self, node: Expr, names: Iterable[PName]) -> Instruction:
        """For an environment of just these names. Nothing in it is watched."""
        # Its depths are not the program's, so they must not replace those.
        other = Assembler(Watch(frozenset(), False, self._damaged))
        for name in names:
            other._open(name, node)
        code = other._expression(node, None)
        self.endings |= other.endings
        self.parts |= dict.fromkeys(other.functions, other)
        return code

    def _expression(self, node: Expr, ends: Fun | None, is_program: bool = False) -> Instruction:
        if ends:
            self.endings[node] = ends
        code: Instruction
        if node in self._damaged:
            code = FAIL, node, None
        elif type(node) is Num:
            code = NUMBER, node, node.value
            if is_too_large(node.value):
                code = FAIL, node, failures.number_too_large(node)
        elif type(node) is Binary and node.operator in _OPERATIONS:
            code = self._operations(node)
        elif type(node) is App:
            left, right = self._expression(node.callee, None), self._expression(node.argument, None)
            code = SPLIT, node, left, right, (APPLY, node)
        elif type(node) is Name:
            code = self._name(node)
        elif type(node) is Group:
            code = self._expression(node.inner, ends)
        elif type(node) is Fun and [type(each) for each in node.parameters] == [PName]:
            code = FUNCTION, node, self._function(node)
        elif type(node) is Vcc:
            code = CAPTURE, node, *self._under(node.binder, node.body, ends)
        elif isinstance(node, Let | Rec):
            code = self._chain(node, ends, is_program)
        else:
            code = FAIL, node, None
        return self._with_probe(node, code) if node in self._timed else code

    def _operations(self, last: Binary) -> Instruction:
        """A row of operators nests to the left, and a loop goes down it faster than calls do."""
        row, first = [last], last.left
        while type(first) is Binary and first.operator in _OPERATIONS and first not in self._apart:
            row.append(first)
            first = first.left
        code = self._expression(first, None)
        for node in reversed(row):
            right = self._expression(node.right, None)
            code = SPLIT, node, code, right, (_OPERATIONS[node.operator], node)
        return code

    def _with_probe(self, node: Node, code: Instruction) -> Instruction:
        self.depths[node] = self._depth
        return WATCH, node, code

    def _name(self, node: Name) -> Instruction:
        binder = self._visible.get(node.name)
        if binder is None:
            return FAIL, node, failures.error_at("free identifier", node, [])
        if binder in self._unknown:
            return FAIL, node, None
        self.binders[node] = binder
        way = self.hops(self._depth, self.scopes[binder].depth)
        code = NAME, node, way
        return (GUARD, node, code, [way], False) if binder in self._failing else code

    def _function(self, node: Fun) -> Entry:
        self.depths[node] = self._depth
        body, is_far = self._under(node.parameters[0], node.body, node)

        def enter(outer: Environment, argument: Value, call: Node, rest: Tasks) -> Tasks:
            ancestor = outer[ANCESTOR][ANCESTOR] if is_far else outer
            return body, (argument, outer, ancestor, call), rest

        self.functions[enter] = node
        return enter

    def _under(self, pattern: Pattern, body: Expr, ends: Fun | None) -> tuple[Instruction, bool]:
        hidden = self._open(pattern, body)
        code = self._noting(pattern, self._expression(body, ends))
        return code, self._close(hidden)

    def _chain(self, first: Let | Rec, ends: Fun | None, is_program: bool) -> Instruction:
        links = []
        body: Expr = first
        while isinstance(body, Let | Rec) and (body is first or body not in self._damaged):
            if ends:
                self.endings[body] = ends
            binding = body.binding if isinstance(body, Let) else body.bindings[0]
            if is_program:
                self.top_level.add(binding)
            links.append((body, binding, *self._link(body)))
            body = body.body
        code = self._expression(body, ends)
        if self.watch:
            # Only the whole program goes on to its last expression after a failure.
            ways = [self.hops(self._depth, self._depth - back) for back in range(len(links))]
            code = code if is_program else (GUARD, body, code, ways, True)
        for link, binding, value, hidden in reversed(links):
            code = self._noting(binding.pattern, code)
            code = LET, link, value, (BIND, link, code, self._close(hidden), binding)
            if link is not first and link in self._timed:
                code = self._with_probe(link, code)
        return code

    def _link(self, link: Let | Rec) -> tuple[Instruction, dict[str, PName | None]]:
        if isinstance(link, Rec):  # another language's, so its names have no values
            names = [name for each in link.bindings for name in bound_names(each.pattern)]
            self._unknown.update(names)
            return (FAIL, link, None), self._declare(names, link.body)
        pattern, value = link.binding.pattern, link.binding.value
        if isinstance(pattern, PName):
            self.labels[ungroup(value)] = pattern
            if self.watch:
                self._failing.add(pattern)
        return self._expression(value, None), self._open(pattern, link.body)

    def _noting(self, pattern: Pattern, code: Instruction) -> Instruction:
        if pattern not in self._watched or not isinstance(pattern, PName):
            return code
        self.depths[pattern] = self._depth
        return NOTE, pattern, code

    def _open(self, pattern: Pattern, body: Node) -> dict[str, PName | None]:
        names = bound_names(pattern)
        if not isinstance(pattern, PName):
            self._unknown.update(names)
        return self._declare(names, body)

    def _declare(self, names: list[PName], body: Node) -> dict[str, PName | None]:
        """Gives what the names hide."""
        self._depth += 1
        hidden = {name.name: self._visible.get(name.name) for name in names}
        for name in names:
            self._visible[name.name] = name
            self.scopes[name] = Scope(self._depth, body)
        return hidden

    def _close(self, hidden: dict[str, PName | None]) -> bool:
        """Gives whether the binding reaches far."""
        self._visible |= hidden
        self._depth -= 1
        return reaches_far(self._depth + 1)
