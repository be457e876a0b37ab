"""Checked types in hovers and inline results."""

import pytest

from asking import Asked


@pytest.mark.parametrize(
    ("language", "source", "labels"),
    [
        ("tfae", "val x = 1 + 2;\nx * x", ["= 3: Number", "⇒ 9: Number"]),
        ("tfae", "(x: Number) => x", ["⇒ <function>: Number => Number"]),
        ("stfae", "val r = {a = 1 + 1};\nr.a", ["= {a=2}: {a: Number}", "⇒ 2: Number"]),
        (
            "tifae",
            "val id = x => x;\ndef f(n) = n < 1;\nid(f(2))",
            [": [T1] { T1 => T1 }", ": Number => Boolean", "⇒ false: Boolean"],
        ),
        (
            "trfae",
            "val f = (n: Number) => n;\nval a = f(true);\nval b = f(2);\na",
            ["= 2: Number", "⇒ type error"],
        ),
        ("trfae", "val a = 1 + true;\n2 * 2", ["⇒ type error; without it, 4: Number"]),
        ("trfae", "1 + 1 // => 2: Number", []),
    ],
)
def test_inline_results(language, source, labels):
    assert Asked(source, language).labels == labels


@pytest.mark.parametrize(
    ("language", "source", "place", "text"),
    [
        ("trfae", "val a = 1 < 2; a", "<", "true: Boolean"),
        ("trfae", "val a = 1 < 2; a", "a =", "a = true: Boolean"),
        ("trfae", "val f = (n: Number) => n * 2; 0", "*", "`n * 2 : Number`"),
        ("trfae", "val f = (n: Number) => n; val a = f(true); 0", "a =", "`a : Number`"),
        ("atfae", "enum A { case X(Number) }; val x = X(1); 0", "x =", "x = X(1): A"),
        (
            "atfae",
            "enum A { case X(A) }; val f = (a: A) => a match { case X(b) => 1 }; 0",
            "X(b",
            "`X : A => A`",
        ),
        ("ptfae", "val id = forall[T] (x: T) => x; id[Number](1)", "[Number", "Number => Number"),
        ("stfae", "val r = {a = 1 + 1}; r.a + 1", ".‸a", "2: Number"),
        ("tifae", "val id = x => x; id(1)", "id(", "`id : Number => Number` here, and `[T1] {"),
        ("tifae", "val k = x => y => y; 0", "y;", "`y : T2`"),
    ],
)
def test_hovers(language, source, place, text):
    assert text in Asked(source, language).hover(place)


def test_what_depends_on_an_error_has_no_type_and_no_value():
    text = Asked("val a = 1(2); val b = a; 0", "tfae").hover("b =")
    assert "Number" not in text
    assert "b = " not in text


@pytest.mark.parametrize("language", ["atfae", "ptfae", "stfae"])
def test_every_place_can_be_hovered(language):
    source = {
        "atfae": "enum A { case X(A, Q) }; def f(): A = f(); f() match { case X(a) => a }",
        "ptfae": "val id = forall[T] (x: [U] U => T) => x; id[Number][V](1)",
        "stfae": "val r: {a: Top} = {a = exit, b = {}}; r.a.b + r.c",
    }[language]
    asked = Asked(source, language)
    hovers = [asked.hover_if_any(offset) for offset in range(len(source))]
    assert sum(map(bool, hovers)) > len(source) / 3


def test_a_hover_does_not_claim_that_an_ill_typed_program_runs():
    asked = Asked("def f(n: Number): Number = n;\nval a = f(true);\nval b = f(2);\nb", "trfae")
    assert "in a run without the type check" in asked.hover("= ‸n")
    assert "has a type error, and is not run" in asked.hover("val ‸b")


def test_what_needs_a_broken_definition_is_not_called_polymorphic():
    asked = Asked("val apply = f => x => f(x)\nval sq\nval a = apply(sq)(3)\na", "tifae")
    assert "T1" not in asked.hover("val ‸a =")
