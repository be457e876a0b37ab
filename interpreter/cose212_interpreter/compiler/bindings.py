"""Chains of `val`, `def` and `let`.

In a watched run a binding that fails leaves its names unassigned and the chain goes on. Whatever
reads such a name then raises `NameError`, so exactly the values that need it are lost.
"""

from cose212_interpreter.compiler.calls import Calls
from cose212_interpreter.compiler.writer import Variable
from cose212_parser.tree import (
    Binding,
    Expr,
    Fun,
    Let,
    PName,
    Rec,
    bindings_of,
    bound_names,
    ungroup,
)


class Bindings(Calls):
    def chain(self, first: Let | Rec, in_tail: bool, is_program: bool = False) -> str:
        """In tail position this ends the function, and gives no code."""
        links = []
        body: Expr = first
        while isinstance(body, Let | Rec):
            links.append(body)
            body = body.body
        scope = self.open_scope(binding.pattern for link in links for binding in bindings_of(link))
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

    def _link(self, link: Let | Rec, has_failed: str | None, is_program: bool) -> None:
        bindings = bindings_of(link)
        if has_failed is None or (is_program and all(map(self._defines_function, bindings))):
            self._bind(link)
            return
        with self.block("try:"):
            lines, uses_before = self.unit.lines, self.recursive_uses
            self.emit("")
            first_line = len(lines) - 1
            self._bind(link)
            if self.recursive_uses > uses_before and self.unit is not self.top:
                # The failure ended the recursion. To go on would invent calls.
                lines[first_line] += f"if {has_failed}: skip()"
            names = [name for binding in bindings for name in bound_names(binding.pattern)]
            kinds = [self.kind_of(self.variables[name].name) for name in names]
        with self.block("except Exception:" if is_program else "except SURVIVABLE:"):
            self.emit(f"{has_failed} = caught({has_failed})")
            if is_program:
                self.emit(f"recover({self.site('parse error', bindings[0])})")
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
        if isinstance(link, Rec):
            self._bind_recursively(link.bindings)
            return
        pattern, value = link.binding.pattern, link.binding.value
        if self.calls_directly and self._defines_function(link.binding):
            assert isinstance(pattern, PName)
            assert isinstance(value, Fun)
            function, closure = self.function(value, pattern)
            self.destructure(pattern, closure)
            self.variables[pattern].function = function
            return
        if isinstance(pattern, PName) and isinstance(inner := ungroup(value), Fun):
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
