"""Unified diffs in linear time. `difflib` alone takes half a minute over 10,000 lines."""

import os
import re
from collections.abc import Iterator
from difflib import Match, SequenceMatcher
from pathlib import Path

_WINDOW = 200


class _WindowedMatcher(SequenceMatcher[str]):
    """Compares a window of lines at a time. The diff is right, if not always the shortest."""

    def __init__(self, old: list[str], new: list[str]) -> None:
        super().__init__(None, old, new)
        self._old, self._new = old, new

    def get_matching_blocks(self) -> list[Match]:
        blocks: list[Match] = []
        i = j = 0
        while i < len(self._old) and j < len(self._new):
            window = SequenceMatcher(None, self._old[i : i + _WINDOW], self._new[j : j + _WINDOW])
            found = [Match(i + a, j + b, size) for a, b, size in window.get_matching_blocks()[:-1]]
            if not found:
                i, j = i + _WINDOW, j + _WINDOW
                continue
            if blocks and _end(blocks[-1]) == (found[0].a, found[0].b):
                before = blocks.pop()
                found[0] = Match(before.a, before.b, before.size + found[0].size)
            blocks += found
            i, j = _end(found[-1])
        return [*blocks, Match(len(self._old), len(self._new), 0)]


def _end(block: Match) -> tuple[int, int]:
    return block.a + block.size, block.b + block.size


def label_of(name: str) -> str:
    """A path as `patch -p0` and `git apply -p0` read it. Neither takes an absolute one."""
    path = Path(name)
    if path.is_absolute() or ".." in path.parts:
        place = Path(os.path.realpath(path.parent), path.name)
        if place.is_relative_to(Path.cwd()):
            path = place.relative_to(Path.cwd())
    text = path.as_posix()
    escaped = "".join(map(_as_in_c, text))
    if escaped != text or text != text.strip():
        return f'"{escaped}"'
    return f"{text}\t" if " " in text else text  # without the tab, a space would end the name


def _as_in_c(char: str) -> str:
    if char in '"\\':
        return f"\\{char}"
    return char if char.isprintable() else "".join(f"\\{byte:03o}" for byte in os.fsencode(char))


def patch(name: str, old_text: str, new_text: str) -> str:
    if old_text == new_text:
        return ""
    # Not `splitlines`, which also splits at form feeds and the like.
    old, new = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old_text, new_text))
    unended = "\n\\ No newline at end of file\n"
    hunks = (line if line.endswith("\n") else line + unended for line in _hunks(old, new))
    return f"--- {name}\n+++ {name}\n" + "".join(hunks)


def _hunks(old: list[str], new: list[str]) -> Iterator[str]:
    for steps in _WindowedMatcher(old, new).get_grouped_opcodes():
        first, last = steps[0], steps[-1]
        yield f"@@ -{_range(first[1], last[2])} +{_range(first[3], last[4])} @@\n"
        for kind, old_start, old_end, new_start, new_end in steps:
            sign = " " if kind == "equal" else "-"
            yield from (sign + line for line in old[old_start:old_end])
            if kind != "equal":
                yield from (f"+{line}" for line in new[new_start:new_end])


def _range(start: int, end: int) -> str:
    """An empty range is named by the line before it, and a length of 1 is left out."""
    first = start + 1 if end > start else start
    return f"{first}" if end - start == 1 else f"{first},{end - start}"
