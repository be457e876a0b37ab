"""From an edit of a 200-line program to what the editor shows: medians, over the wire."""

import re
import time
from itertools import pairwise
from statistics import median

from benchmarks.measuring import milliseconds, row
from benchmarks.texts import FIRST_NUMBER, valid_program
from benchmarks.wire import Client

_COUNT = 60
_SECONDS_BETWEEN_KEYS = 0.05
EDITS = {
    "typing": [str(1000 + n) for n in range(_COUNT)],
    # Each edit renumbers all the generated code, so none of it can be used again.
    "reshaping": ["(fun _ -> " * depth + "7" + ") 0" * depth for depth in [*range(1, 21)] * 3],
    "typing a mistake": [f"({100 + n}" for n in range(_COUNT)],
}


def report() -> None:
    text = valid_program(200)
    client = Client()
    client.open(text)
    client.hints()
    for name, edits in EDITS.items():
        to_diagnostics, to_hints = time_edits(client, edits)
        _row(f"{name}: diagnostics", to_diagnostics, 20)
        _row(f"{name}: inline results", to_hints, 50)

    places = [
        (number, word.start())
        for number, line in enumerate(text.splitlines())
        for word in re.finditer(r"\w+|[+*%]", line)
    ]
    _row("hover, straight after an edit", _time_first_hovers(client, places[::97], 0), 10)
    _row("hover, 0.5 s after an edit", _time_first_hovers(client, places[::97], 0.5), 10)
    _row("hover", [_time_hover(client, *place) for place in places[::7]], 10)
    client.close()


def time_edits(client: Client, edits: list[str]) -> tuple[list[float], list[float]]:
    to_diagnostics, to_hints = [], []
    for before, text in pairwise(["1000", *edits]):
        time.sleep(_SECONDS_BETWEEN_KEYS)
        started = time.perf_counter()
        client.edit(0, FIRST_NUMBER, FIRST_NUMBER + len(before), text)
        client.diagnostics()
        to_diagnostics.append(time.perf_counter() - started)
        assert len(client.hints()) >= 40
        to_hints.append(time.perf_counter() - started)
    client.edit(0, FIRST_NUMBER, FIRST_NUMBER + len(edits[-1]), "1000")
    return to_diagnostics, to_hints


def _time_first_hovers(client: Client, places: list[tuple[int, int]], pause: float) -> list[float]:
    times = []
    for place in places:
        client.edit(0, FIRST_NUMBER, FIRST_NUMBER + 4, str(2000 + client.version))
        time.sleep(pause)
        times.append(_time_hover(client, *place))
    return times


def _time_hover(client: Client, line: int, character: int) -> float:
    started = time.perf_counter()
    assert client.hover(line, character)
    return time.perf_counter() - started


def _row(name: str, times: list[float], most: int) -> None:
    row(name, f"{milliseconds(median(times)):>12}", median(times) * 1000, most)
