"""Generated code is compiled in chunks: Python is faster on many short sources than on one long
one, and needs less memory."""

from collections.abc import Iterator
from functools import lru_cache
from types import CodeType

_LINES_A_CHUNK = 200
_MOST_KEPT = 32
_LONGEST_KEPT = 50_000

_keeps_recent = False
_compile_or_reuse = lru_cache(_MOST_KEPT)(compile)


def split_into_chunks(lines: list[str]) -> Iterator[list[str]]:
    start = 0
    for index in range(_LINES_A_CHUNK, len(lines)):
        if index - start >= _LINES_A_CHUNK and not lines[index].startswith((" ", "except")):
            yield lines[start:index]
            start = index
    yield lines[start:]


def keep_recent_chunks() -> None:
    """For a process that follows the typing. An edit leaves the chunks before it as they were,
    and one within a name or a number leaves those after it too."""
    global _keeps_recent
    _keeps_recent = True


def compile_chunk(lines: list[str], name: str) -> CodeType:
    source = "\n".join(lines)
    is_kept = _keeps_recent and len(source) <= _LONGEST_KEPT
    code: CodeType = (_compile_or_reuse if is_kept else compile)(source, name, "exec")
    return code
