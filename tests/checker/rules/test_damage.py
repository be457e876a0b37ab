"""What is still said of a program with a syntax error, and what is not."""

import random

import pytest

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


@pytest.mark.parametrize(
    ("language", "above", "line", "below"),
    [
        ("bfae", "val b = Box(1); val f = n => n;", "b.", "f(5);\nb.get"),
        ("bfae", "val b = Box(0);", "b.set", "b.get"),
        ("bfae", "val b = Box(0);", "b.set(", "val a = b.get;\na + 14"),
        ("bfae", "val b = Box(0);", "val x = b.g", "val a = b.get;\na"),
        ("mfae", "var f = n => {", "  n(n(1 +", "  n(2);\n  n\n};\nf"),
        ("mfae", "var a = 1;", "var b", "var c = a;\nc"),
        ("tifae", "val a = 1", "val b =", "val c = a + 1\nval d = c * 2\nd + 1"),
        ("stfae", "val a = 1;", "val b = a +", "val c = a + 1;\nc"),
        ("ptfae", "val a = 1;", "val b = forall[T]", "val c = a + 1;\nc"),
        ("atfae", "def f(a: Number, b: Number): Number = a;", "val x = f(f(", "val y = 1;\ny"),
        (
            "minifsharp",
            "let (lo, hi) =\n  match [1] with\n  | h :: _ -> (h, 2)",
            "  | _ ->",
            "let total =\n  let k = hi * 2 in\n  k + (fun a -> a) 0 in\n(lo, total)",
        ),
    ],
)
def test_a_line_that_is_being_typed_has_the_only_error(language, above, line, below):
    source = f"{above}\n{line}\n{below}"
    (error,) = [each for each in findings(source, language) if each.severity == "error"]
    assert len(above) < error.start <= len(above) + len(line)
