"""Values as the course prints them, and the way in which any tree is written out.

Each thing is given as its `parts`: texts, and smaller things. `pieces` goes through them without
recursion and can stop early, because a small tree that shares its parts can have an enormous text.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from cose212_interpreter.field_order import in_printed_order
from cose212_interpreter.values import UNSET, Snapshot, Value, kind_of
from cose212_parser.integers import show_integer
from cose212_parser.problems import shorten

Thing = TypeVar("Thing")

_OPAQUE = {"delayed": "<expr>", "type abstraction": "<type-abs>"}


def pieces(thing: Thing, parts: Callable[[Thing], Iterable[str | Thing]]) -> Iterator[str]:
    pending = [iter(parts(thing))]
    while pending:
        for part in pending[-1]:
            if not isinstance(part, str):
                pending.append(iter(parts(part)))
                break
            yield part
        else:
            pending.pop()


def enclosed(
    before: str, things: Iterable[Thing], between: str, after: str
) -> Iterator[str | Thing]:
    yield before
    for index, thing in enumerate(things):
        if index:
            yield between
        yield thing
    yield after


def show(value: Value, width: int) -> str:
    """At most `width` characters, at a cost that does not depend on the value's size."""
    text = ""
    for piece in value_pieces(value, lambda number: _leading_digits(number, width)):
        text += piece
        if len(text) > width:
            break
    return shorten(text, width)


def _leading_digits(number: int, width: int) -> str:
    """More than `width` of them, or all."""
    surplus = number.bit_length() * 3 // 10 - width - 2
    if surplus <= 0:
        return show_integer(number)
    return "-" * (number < 0) + show_integer(abs(number) // 10**surplus)


def value_pieces(value: Value, show_number: Callable[[int], str]) -> Iterator[str]:
    def parts(value: Value) -> Iterable[Value]:
        match kind_of(value):
            case "number":
                return [show_number(value)]
            case "boolean":
                return ["true" if value else "false"]
            case "list":
                return enclosed("[", _items(value), "; ", "]") if value else ["[]"]
            case "tuple":
                return enclosed("(", value, ", ", ")") if value else ["()"]
            case "option":
                return ["(Some ", value[0], ")"] if value else ["None"]
            case "variant":
                return enclosed(f"{value[0].name}(", value[1:], ", ", ")")
            case "constructor":
                return [f"<constructor: {value.__self__.name}>"]
            case "record":
                return _fields(value)
            case "box" if type(value) is Snapshot:
                address = "" if value.address is None else f" a{value.address}"
                return [
                    "<box>",
                    address,
                    *([] if value.content is UNSET else [" ↦ ", value.content]),
                ]
            case kind:
                return [_OPAQUE.get(kind, f"<{kind}>")]

    return pieces(value, parts)


def _fields(record: dict[str, Value]) -> Iterator[Value]:
    yield "{"
    for index, name in enumerate(in_printed_order(list(record))):
        yield f"{', ' * (index > 0)}{name}="
        yield record[name]
    yield "}"


def _items(cell: Value) -> Iterator[Value]:
    while cell:
        head, cell = cell
        yield head
