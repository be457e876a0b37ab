"""What is still said of a program with a syntax error, and what is not."""

import random

from checker.rules.checks import MFS, findings, places
from cose212_parser import parse
from cose212_parser.languages import language_of_path
from support import ROOT

OF_THE_PARSER = ("syntax-error", "foreign-syntax", "keyword-as-name")


def test_other_bindings_are_still_checked():
    source = "let a = (1 + in\nlet b = 2 in\nlet f o = match o with | None -> 0 in\n"
    source += "let c = 1 / 0 in\nzzz"
    codes = [finding.code for finding in findings(source, MFS)]
    assert codes[-3:] == ["non-exhaustive-match", "invalid-operation", "free-identifier"]
    assert set(codes[:-3]) == {"syntax-error"}


def test_a_misspelt_operator_hides_nothing():
    source = "fun o -> match o with | None -> 1 == 1"
    assert places(source, findings(source, MFS)) == [
        ("non-exhaustive-match", "match o with"),
        ("foreign-syntax", "=="),
    ]


def test_a_guard_makes_no_case_unreachable():
    source = "fun v -> match v with | n when n > 0 -> 1 | 0 -> 2"
    assert [finding.code for finding in findings(source, MFS)] == ["foreign-syntax"]


def test_no_warning_or_hint_follows_from_a_lost_token():
    rng = random.Random(212)
    broken = 0
    for path in sorted((ROOT / "benchmarks").glob("*programs/*")):
        source, language = path.read_text(encoding="utf-8"), language_of_path(path.name).id
        for token in rng.choices(parse(source, language).tokens, k=20):
            damaged = source[: token.start] + source[token.end :]
            found = findings(damaged, language, evaluate=False)
            if any(finding.code in OF_THE_PARSER for finding in found):
                broken += 1
                assert {finding.severity for finding in found} == {"error"}, damaged
    assert broken > 100
