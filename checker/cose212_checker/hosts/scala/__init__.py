"""The programs in the strings of a Scala assignment. Start at `scala_file`."""

from typing import NamedTuple


class Project(NamedTuple):
    own_name: str = ""
    """Of the file at hand. Names start inside `src/`, and have `/` on every system."""
    others: tuple[tuple[str, str], ...] = ()
    """The name and the text of each other file."""
