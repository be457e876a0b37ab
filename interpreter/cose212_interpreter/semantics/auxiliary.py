"""MiniFSharp's auxiliary functions `eq` and `extend`, and division as the course defines it."""

from cose212_interpreter.limits.budget import Allowance
from cose212_interpreter.semantics.semantic_domains import (
    Cons,
    Environment,
    Nil,
    OptionValue,
    TupleValue,
    Value,
)
from cose212_parser.tree import Pattern, PBool, PCons, PList, PName, PNum, POption, PTuple


def quotient(dividend: int, divisor: int) -> int:
    """Rounded toward zero."""
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def remainder(dividend: int, divisor: int) -> int:
    """With the sign of the dividend."""
    return dividend - divisor * quotient(dividend, divisor)


def eq(left: Value, right: Value, allowance: Allowance) -> bool:
    pending: list[tuple[Value | None, Value | None]] = [(left, right)]
    while pending:
        allowance.count_call()
        match pending.pop():
            case int() as a, int() as b if type(a) is type(b) and a == b:
                pass
            case (Nil(), Nil()) | (None, None):
                pass
            case Cons() as a, Cons() as b:
                pending += [(a.tail, b.tail), (a.head, b.head)]
            case TupleValue() as a, TupleValue() as b if len(a.items) == len(b.items):
                allowance.note_work(len(a.items))
                pending += zip(reversed(a.items), reversed(b.items), strict=True)
            case OptionValue() as a, OptionValue() as b:
                pending.append((a.content, b.content))
            case _:
                return False
    return True


def extend(environment: Environment, pattern: Pattern, value: Value) -> Environment | None:
    """None where the function is undefined: the pattern does not match."""
    if type(pattern) is PName:
        return environment.bind(pattern.name, value)
    bindings: dict[str, Value] = {}
    return environment.bind_all(bindings) if _matches(pattern, value, bindings) else None


def _matches(pattern: Pattern, value: Value, bindings: dict[str, Value]) -> bool:
    match pattern:
        case PName():
            bindings[pattern.name] = value
            return True
        case PCons() if type(value) is Cons:
            return _matches(pattern.head, value.head, bindings) and _matches(
                pattern.tail, value.tail, bindings
            )
        case PList():
            return type(value) is Nil
        case PNum() | PBool():
            return type(value) is type(pattern.value) and value == pattern.value
        case PTuple() if type(value) is TupleValue and len(value.items) == len(pattern.items):
            # `all` would recurse through C, which a deep pattern overflows.
            for part, item in zip(pattern.items, value.items, strict=True):
                if not _matches(part, item, bindings):
                    return False
            return True
        case POption() if type(value) is OptionValue:
            if pattern.content is None or value.content is None:
                return pattern.content is None and value.content is None
            return _matches(pattern.content, value.content, bindings)
    return False
