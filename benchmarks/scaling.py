"""What ten times the input costs."""

import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.linting import lint, peak_bytes_of_lint
from benchmarks.measuring import compare, median_pair, row
from benchmarks.texts import broken_program, valid_program
from cose212_checker import check
from cose212_interpreter import run
from cose212_parser import parse
from cose212_parser.formatter import format_program

_STEPS: dict[str, Callable[[str], object]] = {
    "parse": lambda text: parse(text, "minifsharp"),
    "check": lambda text: check(text, "minifsharp", evaluate=False),
    "format": lambda text: format_program(parse(text, "minifsharp")),
    "run": lambda text: run(text, "minifsharp"),
}


def report() -> None:
    for kind, make in ("valid", valid_program), ("broken", broken_program):
        for step, work in _STEPS.items():
            works = [partial(work, make(lines)) for lines in (10_000, 1_000)]
            large, small = median_pair(11, works)
            compare(f"{step}, {kind}: time", large, small, 12)
            _compare_sizes(f"{step}, {kind}: memory", _peak(works[0]), _peak(works[1]))
    with tempfile.TemporaryDirectory() as root:
        folders = [_fill(Path(root, str(files)), files) for files in (5_000, 500)]
        large, small = median_pair(3, [partial(lint, folder) for folder in folders])
        compare("lsp-check on files: time", large, small, 12)
        if sys.platform == "linux":
            many, few = map(peak_bytes_of_lint, folders)
            _compare_sizes("lsp-check on files: memory", many, few)


def _peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def _compare_sizes(name: str, large: int, small: int) -> None:
    ratio = large / small
    row(name, f"{large / 1e6:9.1f} MB / {small / 1e6:7.1f} MB = {ratio:5.2f}", ratio, 12)


def _fill(folder: Path, files: int) -> Path:
    folder.mkdir()
    for number in range(files):
        (folder / f"{number}.mfs").write_text(valid_program(10), encoding="utf-8")
    return folder
