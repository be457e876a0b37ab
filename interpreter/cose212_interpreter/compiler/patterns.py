"""A pattern as one flat test, and the parts of the value that its names stand for."""

from cose212_interpreter.compiler.writer import Writer
from cose212_parser.tree import (
    Pattern,
    PBool,
    PCons,
    PGroup,
    PList,
    PName,
    PNum,
    POption,
    PTuple,
    bound_names,
)
from cose212_parser.type_tree import PVariant


class PatternTest:
    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._tests: list[str] = []
        self._sizes: dict[str, int] = {}
        self.parts: list[tuple[PName, str]] = []
        """Each name with the code of its value, to be read once the test has passed."""
        self.lists: list[str] = []
        """Code that a passed test shows to be a list."""

    @property
    def condition(self) -> str:
        """Empty for a pattern that takes every value."""
        return " and ".join(self._tests)

    def assignments(self, targets: list[str]) -> list[str]:
        """Lines that give each part to its target. Unpacking beats indexing, where it fits."""
        lines = []
        codes = [code for _, code in self.parts]
        index = 0
        while index < len(codes):
            whole = codes[index].removesuffix("[0]")
            size = self._sizes.get(whole, 0) if whole != codes[index] else 0
            if size < 2 or codes[index : index + size] != [f"{whole}[{n}]" for n in range(size)]:
                whole, size = codes[index], 1
            lines.append(f"{', '.join(targets[index : index + size])} = {whole}")
            index += size
        return lines

    def add(self, pattern: Pattern, code: str, is_list: bool = False) -> None:
        is_list = is_list or self._writer.kind_of(code) == "list"
        if isinstance(pattern, PName):
            self.parts.append((pattern, code))
            if is_list:
                self.lists.append(code)
        elif isinstance(pattern, PGroup):
            self.add(pattern.inner, code, is_list)
        elif isinstance(pattern, PNum):
            number = self._writer.number(pattern.value)
            self._tests.append(f"{code} == {number}")
            if pattern.value in (0, 1):
                self._tests.append(f"{code}.__class__ is int")
        elif isinstance(pattern, PBool):
            self._tests.append(f"{code} is {pattern.value}")
        elif isinstance(pattern, PCons):
            self.add(pattern.tail, self._add_head(pattern.head, code, is_list), is_list=True)
        elif isinstance(pattern, PList):
            for item in pattern.items:
                code, is_list = self._add_head(item, code, is_list), True
            self._tests.append(f"{code} is NIL")
        elif isinstance(pattern, PTuple):
            self._add_items(pattern.items, code)
        elif isinstance(pattern, POption) and pattern.content:
            self._add_items([pattern.content], code)
        elif isinstance(pattern, POption):
            self._tests.append(f"{code} is None")
        elif isinstance(pattern, PVariant):
            # The `match` has seen that its subject is a variant.
            tag = self._writer.tag(pattern.label.name, len(pattern.items))
            self._tests.append(f"{code}[0] is {tag}")
            for index, item in enumerate(pattern.items, start=1):
                self.add(item, f"{code}[{index}]")
        else:
            self._tests.append("skip()")
            self.parts += [(name, "None") for name in bound_names(pattern)]

    def _add_head(self, head: Pattern, code: str, is_list: bool) -> str:
        """Gives the code of the tail."""
        first_use, name = self._named(code)
        self._tests.append(first_use if is_list else f"{first_use}.__class__ is tuple and {name}")
        self.lists.append(name)
        self._sizes[name] = 2
        self.add(head, f"{name}[0]")
        return f"{name}[1]"

    def _add_items(self, items: list[Pattern], code: str) -> None:
        first_use, name = self._named(code)
        self._tests.append(f"{first_use}.__class__ is list and len({name}) == {len(items)}")
        self._sizes[name] = len(items)
        for index, item in enumerate(items):
            self.add(item, f"{name}[{index}]")

    def _named(self, code: str) -> tuple[str, str]:
        if code.isidentifier():
            return code, code
        name = self._writer.temporary()
        return f"({name} := {code})", name
