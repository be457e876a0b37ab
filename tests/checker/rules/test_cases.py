"""The recorded cases."""

import pytest

from checker.rules.checks import MFS, findings, serious, settled
from cose212_checker import check
from cose212_interpreter import run
from cose212_parser.languages import language_of_path
from support import ROOT, load_cases


@pytest.mark.parametrize("case", load_cases("mistakes"), ids=lambda case: case["source"][:50])
def test_mistake(case):
    source, language = case["source"], case["language"]
    found = serious(source, language)
    expected = set()
    for code, text in case["expect"]:
        start = source.rindex(text)
        hits = [
            index
            for index, finding in enumerate(found)
            if finding.code == code and finding.start <= start + len(text) and start <= finding.end
        ]
        assert hits, found
        expected.add(hits[0])
    assert [finding for index, finding in enumerate(found) if index not in expected] == []
    if "fixed" in case:
        assert run(settled(source, language), language).value == case["fixed"]


def pattern_verdict(source):
    found = findings(source, MFS, evaluate=False)
    lines = [source.count("\n", 0, f.start) + 1 for f in found if f.code == "unreachable-case"]
    return all(finding.code != "non-exhaustive-match" for finding in found), lines


def test_patterns():
    for case in load_cases("patterns"):
        source = case["source"]
        assert pattern_verdict(source) == (case["exhaustive"], case["unreachable_lines"]), source
        assert serious(settled(source, MFS), MFS) == [], source


def test_errors_are_those_of_the_run():
    """An unbound name is an error even if the run does not reach it; nothing else is."""
    for case in load_cases("evaluation"):
        if case.get("error") == "parse error":
            continue
        scoping = "dynamic" if case.get("dynamic") else "static"
        found = check(case["source"], case["language"], scoping=scoping)
        errors = [finding.code for finding in found if finding.severity == "error"]
        wanted = [case["error"].replace(" ", "-")] if "error" in case else []
        if wanted == ["free-identifier"]:
            assert set(errors) == {"free-identifier"}, case
        else:
            assert [code for code in errors if code != "free-identifier"] == wanted, case


def test_good_programs_have_no_error_and_no_warning():
    paths = sorted((ROOT / "benchmarks").glob("*programs/*"))
    assert paths
    for path in paths:
        source = path.read_text(encoding="utf-8")
        assert serious(source, language_of_path(path.name).id, evaluate=False) == [], path
