"""A program, and where it stands in the file that holds it."""

from functools import cached_property

from cose212_checker.scopes import Scopes
from cose212_parser.language import Scoping
from cose212_parser.problems import Edit
from cose212_parser.program import Program


class Placement:
    """Translates between a program's offsets and its file's. This one is for a whole file."""

    def to_host(self, start: int, end: int) -> tuple[int, int] | None:
        """None for text that the file does not have, such as a wrapper around a body."""
        return start, end

    def from_host(self, offset: int) -> int | None:
        """None outside the program."""
        return offset

    def edit_to_host(self, edit: Edit) -> Edit | None:
        """With the new text escaped and indented as the file needs. None if it cannot be."""
        return edit


class Snippet:
    def __init__(self, program: Program, scoping: Scoping, placement: Placement) -> None:
        self.program = program
        self.scoping: Scoping = scoping
        self.placement = placement

    @cached_property
    def scopes(self) -> Scopes:
        return Scopes(self.program)
