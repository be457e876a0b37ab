"""Finds the environment in which a run first comes to an expression."""

from cose212_interpreter.limits.budget import Allowance
from cose212_interpreter.semantics.big_steps import Rules
from cose212_interpreter.semantics.semantic_domains import Environment, Value
from cose212_parser.languages import Language, Mode
from cose212_parser.tree import App, Expr, Rec


class Reached(Exception):
    def __init__(self, environment: Environment) -> None:
        self.environment = environment


class Seeker(Rules):
    """Runs until it raises `Reached`. Its store is then that of the target."""

    def __init__(
        self, language: Language, scoping: Mode, allowance: Allowance, target: Expr
    ) -> None:
        super().__init__(language, scoping, allowance)
        self._target = target

    def derive(self, e: Expr, env: Environment) -> Value:
        try:
            while e is not self._target:
                result = self.rule_for[type(e)](self, e, env)
                if not isinstance(result, tuple):
                    return result
                # The function of a `def` is never derived, but it has an environment.
                if isinstance(e, Rec) and any(b.value is self._target for b in e.bindings):
                    raise Reached(result[1])
                # Nor is an argument that is passed by reference.
                if isinstance(e, App) and e.argument is self._target:
                    raise Reached(env)
                e, env = result
            raise Reached(env)
        except BaseException as error:
            error.__traceback__ = None
            raise

    def delay(self, e: Expr, env: Environment) -> Value:
        if e is self._target:
            raise Reached(env)
        return super().delay(e, env)
