"""Values as the course prints them."""

from collections.abc import Callable, Iterator

from cose212_interpreter.values import NIL, Closure, Value, is_delayed
from cose212_parser.integers import show_integer
from cose212_parser.problems import shorten


def show(value: Value, width: int) -> str:
    """At most `width` characters, at a cost that does not depend on the value's size."""
    text = ""
    for piece in pieces(value, lambda number: _leading_digits(number, width)):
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


class _Rest:
    """The items of a list after its first."""

    __slots__ = ("items",)

    def __init__(self, items: Value) -> None:
        self.items = items


def pieces(value: Value, show_number: Callable[[int], str]) -> Iterator[str]:
    """The text, a little at a time: it can be far larger than the value, and as deep."""
    pending = [value]
    while pending:
        item = pending.pop()
        kind = type(item)
        if kind is str:
            yield item
        elif kind is int:
            yield show_number(item)
        elif kind is _Rest:
            if item.items is NIL:
                yield "]"
            else:
                yield "; "
                head, item.items = item.items
                pending += (item, head)
        elif kind is tuple and item:
            yield "["
            pending += (_Rest(item[1]), item[0])
        elif kind is not list or not item or is_delayed(item):
            yield _word_for(item)
        elif len(item) == 1:
            yield "(Some "
            pending += (")", item[0])
        else:
            yield "("
            pending.append(")")
            for part in item[:0:-1]:
                pending += (part, ", ")
            pending.append(item[0])


def _word_for(value: Value) -> str:
    if type(value) is bool:
        return "true" if value else "false"
    if type(value) is Closure:
        return "<function>"
    if type(value) is list:
        return "<expr>" if value else "()"
    return "None" if value is None else "[]"
