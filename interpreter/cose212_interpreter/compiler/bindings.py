"""Chains of `val`, `def` and `let`, and of the expressions that `;` puts between them.

In a watched run a binding that fails leaves its names unassigned and the chain goes on. Whatever
reads such a name then raises `NameError`, so exactly the values that need it are lost.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cose212_interpreter.compiler.calls import Calls
from cose212_interpreter.compiler.effects import Effects
from cose212_interpreter.compiler.probes import Watch, key_of
from cose212_interpreter.compiler.writer import Variable
from cose212_parser.effect_tree import Seq
from cose212_parser.languages import Mode
from cose212_parser.program import Program
from cose212_parser.tree import (
    Binding,
    Expr,
    Fun,
    Let,
    Name,
    Node,
    PName,
    Rec,
    bindings_of,
    bound_names,
    ungroup,
    walk,
)
from cose212_parser.type_tree import Constructor, Enum, TypeAbs

Link = Let | Rec | Seq


class Bindings(Calls):
    def __init__(self, program: Program, mode: Mode, watch: Watch | None) -> None:
        super().__init__(program.language, watch)
        self.effects = Effects(program, mode == "reference", self.damaged)

    def chain(self, first: Link, in_tail: bool, is_program: bool = False) -> str:
        """In tail position this ends the function, and gives no code."""
        links: list[Link] = []
        body: Expr = first
        while isinstance(body, Let | Rec) or (
            isinstance(body, Seq) and (body is first or body not in self.damaged)
        ):
            links.append(body)
            body = body.items[-1] if isinstance(body, Seq) else body.body
        binders = [link for link in links if not isinstance(link, Seq)]
        scope = self.open_scope(each.pattern for link in binders for each in bindings_of(link))
        # Only the whole program goes on to its body after a failure; others stop before it.
        guards = self.is_watched and (is_program or len(links) > 1)
        has_failed = self.know(self.store("None"), None) if guards else None
        entered = []
        for link in links:
            if link in self.watched and (is_program or link is not first):
                if in_tail:
                    self.enter_in_tail(link)
                else:
                    entered.append((link, self.enter(link)))
            self._link(link, has_failed, is_program)
        if has_failed and not is_program:
            self.emit(f"if {has_failed}: skip({has_failed})")
        result = ""
        if in_tail:
            self.tail(body)
        else:
            result = self.value(body)
        if is_program:
            result = self.as_atom(result)
            self.emit(f"result = {result}")
            if has_failed:
                self.emit(f"if {has_failed}: skip()")
        for link, probe in entered:
            result = self.leave(link, probe, result)
        self.close_scope(scope)
        return result

    def _link(self, link: Link, has_failed: str | None, is_program: bool) -> None:
        if isinstance(link, Seq):
            for item in link.items[:-1]:
                temporaries = self.unit.temporaries
                with self._survivable(item, [], has_failed, is_program):
                    self.value(item)
                self.unit.temporaries = temporaries
            return
        bindings = bindings_of(link)
        if repeated := _repeated_functions(bindings):
            with self._survivable(repeated[0], [], has_failed, is_program):
                self.emit(self.failure("duplicate function", repeated[0]))
            # Going on, nothing tells which of the two a call means.
            keys = {key_of(name) for name in repeated}
            uses = (node for node in walk(link) if isinstance(node, Name))
            self.damaged |= {use for use in uses if key_of(use) in keys}
        if is_program and all(map(self._defines_function, bindings)):
            has_failed = None
        names = [name for binding in bindings for name in bound_names(binding.pattern)]
        with self._survivable(bindings[0], names, has_failed, is_program):
            self._bind(link)

    @contextmanager
    def _survivable(
        self, node: Node, names: list[PName], has_failed: str | None, is_program: bool
    ) -> Iterator[None]:
        """Around a step that binds these names. Without `has_failed`, a failure ends it all."""
        if has_failed is None:
            yield
            return
        with self.block("try:"):
            lines, uses_before = self.unit.lines, self.recursive_uses
            self.emit("pass")
            first_line = len(lines) - 1
            yield
            if self.recursive_uses > uses_before and self.unit is not self.top:
                # The failure ended the recursion. To go on would invent calls.
                lines[first_line] = lines[first_line].replace("pass", f"if {has_failed}: skip()")
            kinds = [self.kind_of(self.variables[name].name) for name in names]
        with self.block("except Exception:" if is_program else "except SURVIVABLE:"):
            self.emit(f"{has_failed} = caught({has_failed})")
            if is_program:
                self.emit(f"recover({self.site('parse error', node)})")
            if self.language.has_effects:
                self.emit(f"lose({self.constant(self.effects.written_by(node))})")
            for name in names:
                self.retract(name)
        for name, kind in zip(names, kinds, strict=True):
            self.know(self.variables[name].name, kind)

    def retract(self, name: PName) -> None:
        if self.unit is not self.top:
            # In a loop it may still hold the last turn's value.
            variable = self.variables[name].name
            self.emit(f"{variable} = None; del {variable}")

    def _defines_function(self, binding: Binding) -> bool:
        return (
            isinstance(binding.pattern, PName)
            and isinstance(binding.value, Fun)
            and binding.value not in self.damaged
        )

    def _bind(self, link: Let | Rec) -> None:
        if isinstance(link, Enum):
            for variant in link.bindings:
                self.destructure(variant.pattern, self.value(variant.value))
                if isinstance(variant.pattern, PName) and isinstance(variant.value, Constructor):
                    self.variables[variant.pattern].constructor = variant.value
            return
        if isinstance(link, Rec):
            self._bind_recursively(link.bindings)
            return
        pattern, value = link.binding.pattern, link.binding.value
        if self.calls_directly and self._defines_function(link.binding):
            assert isinstance(pattern, PName)
            assert isinstance(value, Fun)
            function, closure = self.function(value, pattern)
            self.destructure(pattern, closure)
            if not self.variables[pattern].can_change:
                self.variables[pattern].function = function
            return
        if isinstance(pattern, PName) and isinstance(inner := ungroup(value), Fun | TypeAbs):
            self.labels[inner] = pattern
        self.destructure(pattern, self.argument(value))

    def _bind_recursively(self, bindings: list[Binding]) -> None:
        captures: dict[Variable, None] = {}
        planned = []
        for binding in bindings:
            for name in bound_names(binding.pattern):
                self.declare(name, self.variable())
            if self._defines_function(binding):
                assert isinstance(binding.pattern, PName)
                assert isinstance(binding.value, Fun)
                function = self.plan_function(binding.value, binding.pattern, captures)
                variable = self.variables[binding.pattern]
                self.know(variable.name, "function")
                if self.calls_directly:
                    variable.function = function
                planned.append((binding.pattern, function))
        group = {self.variables[name] for name, _ in planned}
        self.being_defined |= group
        units = [self.write_function(function) for _, function in planned]
        self.being_defined -= group
        captured = self.capture(captures)
        if captures:
            captured = self.store(captured)
        for unit, (name, function) in zip(units, planned, strict=True):
            self.define(unit, function.arguments)
            self.emit(f"{self.variables[name].name} = {function.closure(captured)}")
            self.announce(name)
        if len(planned) < len(bindings):
            self.emit("skip()")  # a syntax error has left a name without its function


def _repeated_functions(bindings: Sequence[Binding]) -> list[PName]:
    seen, repeated = set(), []
    for binding in bindings:
        if isinstance(name := binding.pattern, PName) and name.namespace == "function":
            repeated += [name] * (name.name in seen)
            seen.add(name.name)
    return repeated
