"""States `⟨κ || s⟩`, with names such as κ₀ and s₀ for the parts that a line has no room for."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from cose212_interpreter.drawing.notation import Notation
from cose212_interpreter.semantics.semantic_domains import Stack, State, Tasks, Value
from cose212_parser.languages import Language
from cose212_parser.tree import Binary

_Link = TypeVar("_Link", Tasks, Stack)

_CONS = " :: "
_AROUND_A_LIST = len("⟨ || ⟩")
_WIDTH_OF_A_NAME = len("κ₀₀")
_SHORTEST_NAMED = 8


class StateNotation(Notation):
    def __init__(self, language: Language, width: int, *, abbreviates: bool) -> None:
        """`width` is that of a state. Its continuation gets two thirds."""
        super().__init__(language, abbreviates=abbreviates)
        self._stack_room = (width - _AROUND_A_LIST) // 3
        self._tasks_room = width - _AROUND_A_LIST - self._stack_room

    def continuation(self, tasks: Tasks | None, fresh: int) -> str:
        """The first `fresh` tasks are always written, with names for expressions if need be."""
        return self._list(tasks, fresh, self._tasks_room, self._task, "□")

    def stack(self, stack: Stack | None, fresh: int) -> str:
        return self._list(stack, fresh, self._stack_room, self._top, "■")

    def _list(
        self,
        link: _Link | None,
        fresh: int,
        room: int,
        write: Callable[[_Link, bool], str],
        end: str,
    ) -> str:
        """In full if it fits. Otherwise up to a rest that has a name, or that gets one."""
        first: list[_Link] = []
        while link and len(first) < fresh:
            first.append(link)
            link = link.rest
        items: list[str] = [write(each, False) for each in first]
        for index in sorted(range(len(items)), key=lambda index: -len(items[index])):
            if _width(items) + (_WIDTH_OF_A_NAME if link else len(end)) > room:
                items[index] = write(first[index], True)
        rests: list[_Link] = []
        while link and (not rests or _width(items) + _WIDTH_OF_A_NAME <= room):
            rests.append(link)
            items.append(write(link, False))
            link = link.rest
        if not rests or (link is None and _width(items) + len(end) <= room):
            return _CONS.join([*items, end])
        named = [index for index, rest in enumerate(rests) if rest in self._names]
        cut: int = named[-1] if named else len(rests) - 1
        return _CONS.join([*items[: len(first) + cut], self._name_rest(rests[cut])])

    def _name_rest(self, rest: Tasks | Stack) -> str:
        room = self._tasks_room + self._stack_room
        if isinstance(rest, Tasks):
            return self._name("κ", rest, lambda: self._list(rest, 1, room, self._task, "□"))
        return self._name("s", rest, lambda: self._list(rest, 1, room, self._top, "■"))

    def _task(self, task: Tasks, is_short: bool) -> str:
        node = task.expression
        if task.environment is None:
            return f"({node.operator})" if isinstance(node, Binary) else "(@)"
        environment, text = self.environment(task.environment), self.expression(node)
        if is_short and self._abbreviates and len(text) >= _SHORTEST_NAMED:
            text = self._name_expression(node)
        return f"({environment} ⊢ {text})"

    def _top(self, stack: Stack, is_short: bool) -> str:
        text = self.value(stack.top)
        # A continuation is made of names already.
        is_long = len(text) >= _SHORTEST_NAMED and not isinstance(stack.top, State)
        if is_short and self._abbreviates and is_long:
            return self._name("v", stack.top if "…" in text else text, lambda: text)
        return text

    def _value_parts(self, value: Value) -> Iterable[str | Value]:
        if not isinstance(value, State):
            return super()._value_parts(value)
        tasks = self._name_rest(value.tasks) if value.tasks else "□"
        return [f"⟨{tasks} || {self._name_rest(value.stack) if value.stack else '■'}⟩"]


def _width(items: list[str]) -> int:
    return sum(len(item + _CONS) for item in items)
