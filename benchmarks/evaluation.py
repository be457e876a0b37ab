"""Running each program to its printed value, against plain Python."""

import inspect
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import plain, plain_family
from benchmarks.measuring import HERE, best_of, compare, row
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter.cpython.stack import in_a_large_stack_chunk
from cose212_interpreter.outcome import Limits
from cose212_interpreter.running import evaluate, has_sound_types
from cose212_interpreter.runtime.machine import Machine
from cose212_parser.headers import choose_mode
from cose212_parser.languages import language_of_path
from cose212_parser.parsing import parse_program
from cose212_server.features.inline_results.labels import InlineRun

_ROUNDS = 15


class Times(NamedTuple):
    python: float
    ours: float
    python_with_compiling: float
    ours_with_compiling: float
    with_hints: float


def report() -> None:
    paths = sorted((HERE / "programs").iterdir())
    print(" The first five languages")
    _report([path for path in paths if hasattr(plain, path.stem)])
    print(" With effects or types")
    _report([path for path in paths if hasattr(plain_family, path.stem)])


def _report(paths: list[Path]) -> None:
    # Each of our processes takes its chunk once, at its start.
    times = in_a_large_stack_chunk(lambda: {path.name: _time(path) for path in paths})
    print(" Ours / Python, both compiled beforehand")
    _compare_all({name: (each.ours, each.python) for name, each in times.items()})
    print(" Ours / Python, both with the time to compile")
    _compare_all(
        {name: (t.ours_with_compiling, t.python_with_compiling) for name, t in times.items()}
    )
    print(" With inline results / without")
    for name, each in times.items():
        compare(name, each.with_hints, each.ours_with_compiling, 2)


def _compare_all(times: dict[str, tuple[float, float]]) -> None:
    mean = geometric_mean([compare(name, *pair, 6) for name, pair in times.items()])
    row("geometric mean", f"{mean:33.2f}", mean, 3)


def _time(path: Path) -> Times:
    language = language_of_path(path.name)
    assert language
    program = parse_program(path.read_text(encoding="utf-8"), language)
    mode = choose_mode(program.text, language)
    module = plain if hasattr(plain, path.stem) else plain_family
    snippet = Snippet(program, mode, Placement())
    baseline = getattr(module, path.stem)
    assert evaluate(program, mode).value == str(baseline()), path
    machine = Machine(program, mode, Limits(calls=10**12))
    machine.compiler.is_well_typed = has_sound_types(language)  # `evaluate` has checked it
    chunks = machine.compile(program.root)
    source = f"{inspect.getsource(baseline)}\n{path.stem}()"
    works = [
        baseline,
        lambda: machine.outcome(machine.execute(chunks, program.root)),
        lambda: exec(source, dict(vars(module))),
        lambda: evaluate(program, mode),
        lambda: InlineRun(snippet, Limits(), is_full_limit=True),
    ]
    return Times(*best_of(_ROUNDS, works))
