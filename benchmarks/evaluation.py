"""Running each program, from its tree to its printed value, against plain Python."""

from pathlib import Path
from statistics import geometric_mean

from benchmarks import plain
from benchmarks.measuring import HERE, best_of, compare, row
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter.outcome import Limits
from cose212_interpreter.running import evaluate
from cose212_parser.language import language_of_path
from cose212_parser.parsing import parse_program
from cose212_server.worker.hints import InlineRun


def report() -> None:
    times = {path.name: _time(path) for path in sorted((HERE / "programs").iterdir())}
    ratios = [compare(name, ours, python, 6) for name, (python, ours, _) in times.items()]
    row("geometric mean", f"{geometric_mean(ratios):33.2f}", geometric_mean(ratios), 3)
    for name, (_, ours, inline) in times.items():
        compare(f"{name} with inline results", inline, ours, 2)


def _time(path: Path) -> list[float]:
    language = language_of_path(path.name)
    assert language
    program = parse_program(path.read_text(encoding="utf-8"), language)
    baseline = getattr(plain, path.stem)
    assert evaluate(program, "static").value == str(baseline()), path
    snippet = Snippet(program, "static", Placement())
    works = (
        baseline,
        lambda: evaluate(program, "static"),
        lambda: InlineRun(snippet, Limits(), True),
    )
    return best_of(9, works)
