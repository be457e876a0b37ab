"""Names and the course's parsers, in the languages outside the core."""

import pytest

from cose212_checker import check
from cose212_interpreter import run
from cose212_parser.problems import apply_edits


def marked(source, language):
    found = check(source, language, evaluate=False)
    return [(each.code, source[each.start : each.end]) for each in found if each.severity != "hint"]


@pytest.mark.parametrize(
    ("source", "expected", "words"),
    [
        ("def f(f) = g(f); def g(n) = n; val g = 1; f(g)", [], ""),
        ("def double(n) = n; doubel(1)", [("unknown-function", "doubel")], "mean `double`"),
        ("val k = 1; k(2)", [("unknown-function", "k")], "is a variable"),
        ("def f(n) = n; f + 1", [("free-identifier", "f")], "not a value"),
        ("def f(n) = 1; def f(n) = 2; 0", [("duplicate-function", "f")], "line 1 already"),
        ("def f(n) = n; (f)(1)", [("foreign-syntax", "(f)")], "bare name"),
    ],
)
def test_first_order_functions_have_names_of_their_own(source, expected, words):
    assert marked(source, "f1vae") == expected
    errors = [each for each in check(source, "f1vae") if each.severity == "error"]
    assert [words in each.message for each in errors] == [True] * len(expected)


def test_no_fix_moves_a_val_above_a_first_order_def():
    (error,) = check("def f(x) = x + y; val y = 1; f(2)", "f1vae")
    assert "sees only its parameter" in error.message
    assert not error.fixes


def test_box_in_lower_case_is_mended():
    source = "val b = box(1); b.get"
    (error,) = check(source, "bfae")
    assert run(apply_edits(source, error.fixes[0].edits), "bfae").value == "1"


def test_three_languages_are_listed_with_a_comma():
    assert "FAE, LFAE and RFAE" in check("val Box = 1; 2", "bfae")[0].message


def test_a_continuation_is_bound_in_its_body_only():
    assert marked("{ vcc k; k(1) } + k(2)", "kfae") == [("free-identifier", "k")]


def test_no_fix_moves_a_binding_past_an_effect():
    (error, *_) = check("val b = Box(1); val x = y + b.get; val y = b.set(2); x", "bfae")
    assert "bound later" in error.message
    assert not error.fixes


@pytest.mark.parametrize(
    ("language", "source", "place"),
    [
        ("kfae", "val x = 4 + 5; x", "4 + 5"),
        ("kfae", "val vccount = 1; val y = vccount; y", "vccount"),
        ("mfae", "1 + var n = 2; n", "var n = 2; n"),
        ("tifae", "1 + if (true) 2 else 3", "if (true) 2 else 3"),
        ("tifae", "val f = (x) => x; f(1)", "x"),
        ("stfae", "val a = val b = 1; b; a", "val b = 1; b"),
        ("stfae", "val exitCode = 1; exitCode", "exitCode"),
        ("ptfae", "val f = forall[Numbers] (x: Numbers) => x; f[Number](1)", "Numbers"),
        ("atfae", "val n = 1 () => n", "() => n"),
        ("atfae", "enum P { case P(Number, Number) }; P(1, 2) match { case P(_, _) => 0 }", "_"),
        ("atfae", "((a: Number, a: Number) => a)(1, 2)", "a"),
        ("atfae", "enum A { case X(); case X() }; 0", "case X()"),
        ("atfae", "enum A { case trueish() }; trueish() match { case trueish() => 0 }", "trueish"),
    ],
)
def test_where_the_course_s_parser_stumbles(language, source, place):
    assert marked(source, language) == [("course-parser", place)]
    (finding,) = [each for each in check(source, language) if each.code == "course-parser"]
    fixed = apply_edits(source, finding.fixes[0].edits)
    assert marked(fixed, language) == []
    assert run(fixed, language).value == run(source, language).value is not None


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        ("mfae", "var x = 1; var a = b; x = 5; var b = 2; a", "visible only after its binding"),
        ("kfae", "val a = k(1); vcc k; a", "visible only after its binding"),
        ("fae", "b + { val b = 2; b }", "only inside the block there"),
        ("vae", "def f(x) = x; f(1)", "F1VAE and RFAE have `def`"),
        ("vae", "true", "FACE and RFAE have"),
        ("f1vae", "val f = x => x + 1; f(1)", "A function is no value"),
    ],
)
def test_one_cause_gets_one_true_explanation(language, source, words):
    (error,) = [each for each in check(source, language) if each.severity == "error"]
    assert words in error.message


@pytest.mark.parametrize(
    ("language", "source"),
    [("bfae", "var x = 1; x = 2; x"), ("fae", "var y = 2; val f = z => y = z; f(3)")],
)
def test_an_assignment_to_a_foreign_var_is_no_function(language, source):
    _, assignment = [each for each in check(source, language) if each.severity == "error"]
    assert "has no assignment" in assignment.message and not assignment.fixes


def test_no_fix_makes_a_first_order_call_of_a_bracket():
    assert not any(each.fixes for each in check("def f(x) = x; f(f((1 + 2) 3))", "f1vae"))
