"""A type as F# writes it, or in words."""

from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    LIST,
    NUMBER,
    OPTION,
    TUPLE,
    Constructed,
    Type,
    Variable,
    resolve,
)

_MOST_PARTS = 60
_NAMES = {NUMBER: "int", BOOLEAN: "bool", LIST: "list", OPTION: "option", TUPLE: "unit"}
_NOUNS = {
    NUMBER: "number",
    BOOLEAN: "boolean",
    FUNCTION: "function",
    LIST: "list",
    OPTION: "option",
    TUPLE: "tuple",
}
_ARROW, _STAR, _ATOM = range(3)
"""How tightly each form of type binds."""


class Notation:
    """Types that are written by the same one share the names of their variables."""

    def __init__(self, *, is_partial: bool = False) -> None:
        """Where a variable may stand for a type that is just not known, it is written `_`."""
        self._is_partial = is_partial
        self._names: dict[Variable, str] = {}
        self._parts_left = 0

    def write(self, type_: Type) -> str:
        """A long type is cut short with `…`."""
        self._parts_left = _MOST_PARTS
        return self._write(type_, _ARROW)

    def _write(self, type_: Type, tightness: int) -> str:
        type_ = resolve(type_)
        self._parts_left -= 1
        if self._parts_left < 0:
            return "…"
        if isinstance(type_, Variable):
            return "_" if self._is_partial else self._name(type_)
        parts = type_.parts
        if type_.constructor == FUNCTION:
            text, own = f"{self._write(parts[0], _STAR)} -> {self._write(parts[1], _ARROW)}", _ARROW
        elif type_.constructor == TUPLE and parts:
            written = []
            for part in parts:
                written.append(self._write(part, _ATOM))
                if self._parts_left < 0:
                    break
            text, own = " * ".join(written), _STAR
        else:
            words = [*[self._write(part, _ATOM) for part in parts], _NAMES[type_.constructor]]
            text, own = " ".join(words), _ATOM
        return text if own >= tightness else f"({text})"

    def _name(self, variable: Variable) -> str:
        lap, letter = divmod(len(self._names), 26)
        return self._names.setdefault(variable, f"'{chr(ord('a') + letter)}{lap or ''}")


def kind_in_words(type_: Constructed) -> str:
    """Its outermost form alone: "a list"."""
    if type_.constructor == TUPLE:
        size = len(type_.parts)
        return {0: "`()`", 2: "a pair"}.get(size, f"a tuple of {size}")
    noun = _NOUNS[type_.constructor]
    return f"an {noun}" if type_.constructor == OPTION else f"a {noun}"


def items_in_words(type_: Constructed) -> str:
    """As in "a list of numbers"."""
    if type_.constructor == TUPLE:
        size = len(type_.parts)
        return "pairs" if size == 2 else f"tuples of {size}"
    return f"{_NOUNS[type_.constructor]}s"
