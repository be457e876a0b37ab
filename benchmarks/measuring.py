"""Timing, and the lines of the report."""

import gc
import os
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

HERE = Path(__file__).parent

ENVIRONMENT = {
    name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
} | {"PYTHONPYCACHEPREFIX": str(Path(tempfile.gettempdir()) / "cose212-benchmark-bytecode")}
"""For child processes. An installed package has its bytecode, so it is kept here too."""


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """For each of the repeats."""
    gc.collect()
    started = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - started) / repeats


def best_of(rounds: int, works: Sequence[Callable[[], object]]) -> list[float]:
    return [min(column) for column in zip(*_take_turns(rounds, works), strict=True)]


def median_pair(rounds: int, works: Sequence[Callable[[], object]]) -> list[float]:
    """The two times of the round whose ratio is the median. A slow work seldom finds the machine
    quiet from start to end, so its best time is a matter of luck."""
    return sorted(_take_turns(rounds, works), key=lambda pair: pair[0] / pair[1])[rounds // 2]


def _take_turns(rounds: int, works: Sequence[Callable[[], object]]) -> list[list[float]]:
    """So that a busy moment of the machine hits them alike.

    A quick one is repeated to last as long as the slowest, or it would dodge more such moments.
    """
    trials = [seconds(work) for work in works]
    repeats = [round(max(trials) / trial) for trial in trials]
    return [list(map(seconds, works, repeats)) for _ in range(rounds)]


def milliseconds(duration: float) -> str:
    return f"{duration * 1000:,.3f} ms"


def row(name: str, figures: str, measured: float | None = None, most: float | None = None) -> None:
    verdict = ""
    if measured is not None and most is not None:
        verdict = f"target {most:g}: {'met' if measured <= most else 'MISSED'}"
    print(f"  {name:<34}{figures:<48}{verdict}".rstrip(), flush=True)


def compare(name: str, ours: float, baseline: float, most: float) -> float:
    ratio = ours / baseline
    row(
        name, f"{milliseconds(ours):>12} / {milliseconds(baseline):>11} = {ratio:5.2f}", ratio, most
    )
    return ratio
