"""A safe fix has one reasonable reading."""

import pytest

from checker.rules.checks import MFS, findings, fixed, only, places, serious, settled
from cose212_interpreter import run
from cose212_parser.problems import apply_edits

TWO_READINGS = {
    "fae": [
        "val x = 1; x -- x",
        "val x = 1; --x",
        "val f = x => x; f -1",
        "λxy.x",
        "function(x) { x }(1)",
        "val f = x => x; f(1,000)",
        "val int x = 1; 2",
        "let mutable x = 1 in 2",
        "val my total = 1; 2",
        "() => 1",
        "val f = x => x; f\u200b1",
    ],
    "rfae": [
        "val n = 7;\nval half = n // 2;\nhalf",
        "val n = 7;\nval half = n // 2\nhalf",
        "val x = 1;\nx = 2",
        "val x = 1;\nval f = y => { x = y };\nf(2)",
        "val x = 1; val f = y => y; f(x = 2)",
        "val x = 1; if (true) x = 2 else 3",
        "def isZero(n) = n = 0; isZero(1)",
        "val x = 1; if (x = > 1) 1 else 2",
        "val x = 1; not x == 5",
        "val x = 1; not(x) == 5",
        "val x = 1; ¬x == 5",
        "def f() = 1; f(1)",
    ],
    MFS: [
        "let x = 5 in not x = 5 || true",
        "let xs = [] in (1 : xs)",
        "let h : t = [1] in h",
        "let f n = n => 0 in f 1",
        "{1, 2}",
        "1, 2,",
        "let f x = x in f (-)",
        "let fold f a = f a in fold div 1",
        "let f x = x in some f 1",
        "none [1]",
        "let total x = total + x in total 1",
        "let Nil = [] in Nil",
        "match Some 1 with | Somex -> x",
        "match Some 1 with | Some_ -> 1",
        "let recf n = f n in f 1",
    ],
}

ONE_READING = [
    ("ae", "5 − 2", "5 + -2"),
    ("fae", "val n = 1; n - 1 - -2", "val n = 1; n + -1 + -1 * -2"),
    ("fae", "let f x y = x in f(1, 200)", "val f = x => y => x; f(1)(200)"),
    ("fae", "val x = 1 // one\nx", "val x = 1; // one\nx"),
    ("rfae", "x => if (x = 1 or (x = 2)) 1 else 2", "x => if (x == 1 || (x == 2)) 1 else 2"),
    ("rfae", "x => if x = 1 then 1 else 2", "x => if (x == 1) 1 else 2"),
    ("rfae", "x => ¬(x == 5)", "x => !(x == 5)"),
    (MFS, "fun b -> not b && not (1 = 2)", "fun b -> !b && !(1 = 2)"),
    (MFS, "let f x = x in f 7 mod 2", "let f x = x in f 7 % 2"),
    (MFS, "let f (xs : int list) = xs in f", "let f (xs) = xs in f"),
    (
        MFS,
        "fun v -> match v with | Nil -> Nil | _ :: Nil -> 1 :: Nil | _ -> v",
        "fun v -> match v with | [] -> [] | _ :: [] -> 1 :: [] | _ -> v",
    ),
    (MFS, "1 :: Nil", "1 :: []"),
]


def safely_fixed(source, language):
    for _ in range(20):
        safe = [fix for found in findings(source, language) for fix in found.fixes if fix.safe]
        if not safe:
            return source
        source = apply_edits(source, safe[0].edits)
    raise AssertionError(f"the fixes do not settle: {source!r}")


@pytest.mark.parametrize(
    ("language", "source"),
    [(language, source) for language, sources in TWO_READINGS.items() for source in sources],
)
def test_two_readings_get_no_safe_fix(language, source):
    assert serious(source, language)
    assert safely_fixed(source, language) == source


@pytest.mark.parametrize(("language", "source", "meant"), ONE_READING)
def test_one_reading_gets_a_safe_fix(language, source, meant):
    assert safely_fixed(source, language) == meant


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        (MFS, "let f x = match x with | Nil -> 0 | _ -> 1 in f [5]", "1"),
        (MFS, "let x = 5 in not x + 1 = 6 || false", "false"),
        (MFS, "let xs = [] in (1 : xs)", "[1]"),
        (MFS, "let recf n = if n = 0 then 7 else f (n - 1) in f 1", "7"),
        (MFS, "int x = 2 in x", "2"),
        (MFS, "let x = 1 in\nint y = 2;\nx + y", "3"),
        ("rfae", "val x = 5; not x == 4 && true", "true"),
        ("rfae", "def f() = n + 1;\nf(1)", "2"),
        ("fae", "val f = () => n * n; f(3)", "9"),
        ("rfae", "val x = 1;\nint x = 2;\nx + 1", "3"),
        ("rfae", "Boolean b = true; long f(n) = n; if (b) f(1) else 2", "1"),
    ],
)
def test_the_first_offer_is_the_likely_reading(language, source, value):
    assert run(settled(source, language), language).value == value


def test_an_assignment_is_called_one():
    finding = only("val x = 1;\nx = 2", "rfae")
    assert "no assignment" in finding.message
    assert not finding.fixes


def test_a_type_word_is_named():
    assert "Write `val` for `int`" in only("val x = 1;\nint x = 2;\nx + 1", "rfae").message


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        ("rfae", "val n = 7;\nval half = n // 2;\nhalf", "3"),
        ("rfae", "def half(n) = n//2; // 절반\nhalf(8)", "4"),
        ("rfae", "val n = 9; val h = n // 2; val g = h; g", "4"),
        ("rfae", "val n = 9;\nif (n // 2 == 4) 1\nelse 0", "1"),
        ("rfae", "val n = 9;\nval s = n // 2 + n // 3;\ns", "7"),
        ("rfae", "def f(n) = if (n < 10) 1 else 1 + f(n // 10);\nf(123) // 3", "3"),
        (MFS, "let mid a b = (a + b) // 2 in\nmid 2 7", "4"),
        (MFS, "let rec f n =\n  if n = 0 then 0\n  else 1 + f (n // 2)\nin f 8", "4"),
    ],
)
def test_floor_division_that_breaks_a_program(language, source, value):
    found = findings(source, language)
    assert set(places(source, found)) == {("foreign-syntax", "//")}
    assert "divides in Python" in found[0].message
    assert run(settled(source, language), language).value == value


@pytest.mark.parametrize("source", ["let half n =\n  n // 2\nin half 8", "let n = 8 in n//2"])
def test_floor_division_in_a_valid_program_is_a_hint(source):
    (finding,) = findings(source, MFS)
    assert (finding.code, finding.severity) == ("foreign-syntax", "hint")
    assert run(fixed(source, finding), MFS).value == "4"


@pytest.mark.parametrize(
    "source",
    [
        "def f(n) = n; f(10) // 10",
        "val x = 3;\nx // 3",
        "val x = 3; // 3;\nx //three",
        "def f(n) =\n  if (n < 1) n // 1) the base case\n  else 2 // 2\n;f(1)",
        "val x = 3 // x; or so\n;x +",
        "val w = 3 // 3 in metres; roughly\nw",
        "val x = (1 // 1)\n);\nval y = x\ny",
    ],
)
def test_an_honest_comment_is_no_division(source):
    assert not any("divide" in finding.message for finding in findings(source, "rfae"))


@pytest.mark.parametrize("language", ["vae", "fae", "kfae", "tfae"])
def test_an_assignment_is_named_where_there_is_no_comparison(language):
    (finding,) = findings("val x = 1;\nx = 2", language)
    assert "no assignment" in finding.message and not finding.fixes


def test_what_follows_a_call_may_be_the_next_statement():
    (finding,) = findings("val b = Box(1); b.set(2) b.get", "bfae")
    assert [(fix.title, fix.safe) for fix in finding.fixes] == [("Insert `;`", False)]


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        ("fae", "val f = x => x + 1; f(1, 2)", "takes 1 argument and gets 2"),
        ("fae", "val f = x => y => x + y; f(1, 2, 3)", "takes 2 arguments and gets 3"),
        ("rfae", "def f(x) = if (x < 1) 0 else -x; f(1, 2)", "takes 1 argument and gets 2"),
        ("tfae", "val f = (x: Number) => x + 1; f(1, 2)", "takes 1 argument and gets 2"),
    ],
)
def test_an_argument_too_many_is_not_passed_in_turn(language, source, words):
    found = only(source, language)
    assert words in found.message and not found.fixes
