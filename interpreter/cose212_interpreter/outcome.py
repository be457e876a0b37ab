"""How a run ended, and how far it may go."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from cose212_parser.tree import Node

DEFAULT_CALL_LIMIT = 10_000_000

ErrorKind = Literal[
    "parse error",
    "type error",
    "free identifier",
    "invalid operation",
    "not a function",
    "not a boolean",
    "not a list",
    "invalid pattern match",
    "unmatched value",
    "not a box",
    "unknown function",
    "duplicate function",
    "not a type abstraction",
    "not a record",
    "no such field",
    "not a variant",
    "no such case",
    "arity mismatch",
    "evaluation limit",
    "exit",  # ends a run as a failure does, but its outcome is the value `ERROR`
]
ValueKind = Literal[
    "number",
    "boolean",
    "function",
    "list",
    "tuple",
    "option",
    "delayed",
    "continuation",
    "box",
    "constructor",
    "variant",
    "record",
    "type abstraction",
]


class Limits(NamedTuple):
    calls: int | None = DEFAULT_CALL_LIMIT
    seconds: float | None = None
    is_cancelled: Callable[[], bool] | None = None
    """Asked now and then. A true answer raises `Cancelled` out of the run."""


class Cancelled(Exception):
    pass


class Operand(NamedTuple):
    kind: ValueKind
    text: str
    """Cut with `…` when long."""


class Call(NamedTuple):
    """A call that had not returned when the run ended. Tail calls leave none."""

    site: Node
    text: str
    """The function and the values that it was given, as in `f(0)`."""
    is_direct: bool = True
    """False when tail calls may lie between the call at `site` and this one."""


class Failure(NamedTuple):
    kind: ErrorKind
    detail: str
    """What follows the kind and a colon in the message. No full stop."""
    node: Node
    """Where it happened.

    free identifier: the `Name`. invalid operation: the `Binary` or `Unary`. not a function: the
    `App`. not a boolean: the condition or operand. not a list: the `Binary`. invalid pattern
    match: the `Pattern`. unmatched value: the `Match`. evaluation limit: the name or parameter
    of the function that was looping, or the expression whose value grew too large. unknown
    function: the `Name`. duplicate function: the later `PName`. arity mismatch: the parameters,
    the `Constructor` or the `PVariant`. Any other kind: the form that takes the value apart.
    """
    operands: Sequence[Operand] = ()
    """The values at fault, left to right: both operands of a `Binary`, otherwise the one."""
    calls: Sequence[Call] = ()
    """Innermost first. Of a long stack, only a few from each end."""
    depth: int = 0
    """How many calls had not returned."""


class Outcome(NamedTuple):
    """Either a value, printed as the course prints it, or a failure."""

    value: str | None
    failure: Failure | None = None
    type: str | None = None
    """Of the program, if its language has types and they were checked."""

    @property
    def result(self) -> str | None:
        """`value: type` where there is a type, or else the value."""
        return f"{self.value}: {self.type}" if self.value and self.type else self.value

    @property
    def error(self) -> ErrorKind | None:
        return self.failure.kind if self.failure else None

    @property
    def message(self) -> str | None:
        return f"{self.failure.kind}: {self.failure.detail}" if self.failure else None
