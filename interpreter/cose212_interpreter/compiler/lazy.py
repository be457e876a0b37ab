"""LFAE: every name holds a delayed value, which is forced at most once."""

from cose212_interpreter.compiler.expressions import Compiler
from cose212_parser.tree import Expr, Fun, Name, Num, ungroup


class LazyCompiler(Compiler):
    max_parameters = 1
    calls_directly = False

    @property
    def frames_a_call(self) -> int:
        return super().frames_a_call + 2  # `force`, and the code that it runs

    def forced(self, code: str) -> str:
        kind = self.kind_of(code)
        if kind not in (None, "delayed"):
            return self.as_atom(code)
        name = self.as_name(code)
        value = f"{name}[1] if {name}[0] is FORCED else force({name})"
        return self.store(value if kind else f"{name} if type({name}) is not list else {value}")

    def name(self, node: Name) -> str:
        code = super().name(node)
        return self.know(code, "delayed") if self.visible.get(node.name) else code

    def argument(self, node: Expr) -> str:
        # A watched run tells whether each value was forced, so there each is delayed on its own.
        if not self.is_watched:
            inner = ungroup(node)
            if isinstance(inner, Name) and self.visible.get(inner.name):
                return self.name(inner)
            if isinstance(inner, Fun) or (isinstance(inner, Num) and inner.value.bit_length() < 64):
                return f"[FORCED, {self.value(inner)}]"
        name, captured = self.set_aside(lambda: self.finish(self.value(node)))
        return f"[{name}, {captured}]"
