import pytest

from cose212_interpreter import run
from cose212_parser.languages import LANGUAGES
from support import ROOT, load_cases

CASES = load_cases("evaluation") + load_cases("untyped") + load_cases("typed")


@pytest.mark.parametrize("language", LANGUAGES)
def test_recorded_outcomes(language):
    cases = [case for case in CASES if case["language"] == language]
    assert cases
    for case in cases:
        scoping = "dynamic" if case.get("dynamic") else None
        passing = "reference" if case.get("by_reference") else None
        outcome = run(case["source"], language, scoping=scoping, passing=passing)
        expected = case.get("value"), case.get("error")
        assert (outcome.value, outcome.error) == expected, case["source"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("church.fae", "531441"),
        ("collatz.rfae", "216"),
        ("doubling.lfae", "196608"),
        ("fib.rfae", "196418"),
        ("loop.mfs", "1999999"),
        ("sort.mfs", "71601"),
        ("subsets.mfs", "[2; 4; 7; 10; 13; 14; 13; 12; 9; 6; 4; 2]"),
        ("tree.mfs", "(7701, 30)"),
    ],
)
def test_workloads(name, value):
    path = ROOT / "benchmarks" / "programs" / name
    language = path.suffix[1:].replace("mfs", "minifsharp")
    assert run(path.read_text(), language).value == value
