"""Hovers and inline results in the languages of the step machine."""

import random

import pytest

from asking import Asked, table
from cose212_interpreter.observing import observe
from cose212_interpreter.outcome import Limits
from cose212_interpreter.printing import show
from cose212_interpreter.running import evaluate
from cose212_parser import parse
from cose212_parser.tree import Expr, Fun, PName, walk
from generators import generate

AGAIN = "val k = vcc c; c;\nval n = 1 + 1;\nk(x => 3)"


@pytest.mark.parametrize(
    ("source", "context"),
    [
        ("7 + vcc k; k(1)", "7 + □"),
        ("(1 + 2) * (vcc k; 4) + 5 * 6", "3 * □ + 5 * 6"),
        ("2 * (3 + vcc k; 4)", "2 * (3 + □)"),
        ("val f = x => x; f((vcc k; f)(1 + 1))", "f(□(1 + 1))"),
        ("val f = x => x * vcc k; 1; val a = f(5); a + a", "val a = 5 * □; a + a"),
        ("val y = 1; val f = x => (vcc k; 2) + y; f(1) + y", "□ + y + y"),
        ("val f = y => (vcc k; 2) + y; val y = 100; f(1) + y", "□ + 1 + 100"),
        (
            "val f = y => (vcc k; 2) + (z => z * y)(3); val y = 9; val a = f(1); a + y",
            "val a = □ + (z => z * 1)(3); a + 9",
        ),
    ],
)
def test_a_continuation_shows_what_it_would_do_next(source, context):
    assert f"\n{context}\n" in Asked(source, "kfae").hover("vcc ‸k")


def test_code_that_never_returned_says_so():
    asked = Asked("val f = k => k(1) + 5;\n7 + vcc out; 2 * f(out)", "kfae")
    assert "It never returned" in asked.hover("*")
    assert "error" not in asked.hover("*") and "never returned" in asked.evaluate("2 * f(out)")
    assert table(asked.hover("val ‸f"))[1] == ["<continuation>", "never returned"]
    assert "returned" not in asked.hover("vcc")


def test_code_that_returned_again_has_each_value_and_true_counts():
    asked = Asked(AGAIN, "kfae")
    assert asked.labels == ["= <continuation>, <function>", "= 2", "⇒ 3"]
    for text in (asked.hover("vcc"), asked.evaluate("vcc c; c")):
        assert "returned 2 times" in text and "`<continuation>`, `<function>`" in text
    assert "Evaluated 2 times" in asked.hover("+")
    assert "Of these 2 evaluations, 1 never returned." in asked.hover("k‸(x")


def test_counts_go_past_the_rows_of_the_table():
    source = "val two = f => x => f(f(x)); two(two)(two)(n => vcc k; 5 * k(n + 1))(0)"
    assert "Of these 16 evaluations, 16 never returned." in Asked(source, "kfae").hover("*")


def test_unreached_code_is_evaluated_only_where_there_are_no_continuations():
    source = "val a = 2; val f = x => a * 21; 0"
    assert "42" in Asked(source, "fae-cps").hover("*")
    assert "invalid operation" in Asked("val g = y => y; val f = x => g * 2; 0", "fae-cps").hover(
        "*"
    )
    assert Asked(source, "kfae").hover("*") == "The run did not reach this code."


@pytest.mark.parametrize(
    ("source", "labels"),
    [
        ("val a = { 1 + vcc k; k(2) };\nval b = 1 + ;\nval c = a * 2;\nc", ["= 3", "= 6", "⇒ 6"]),
        ("val a = 1 + ;\nval b = a + 1;\nval c = 2 * 2;\nb", ["= 4"]),
        # The broken line may jump, so nothing after it is known.
        ("val k = vcc c; c;\nval z = k(5 + );\nval w = 2 * 3;\nw", ["= <continuation>"]),
        (
            "val g = x => x(x);\nval w = g(g);\nval a = 2 * 3;\nw",
            ["= stopped in g", "= 6", "⇒ stopped in g"],
        ),
    ],
)
def test_broken_programs_keep_the_values_that_are_sure(source, labels):
    assert Asked(source, "kfae").labels == labels


def sightings(program):
    nodes = [node for node in walk(program.root) if isinstance(node, Expr | PName)]
    run = observe(program, "static", Limits(2000), nodes, in_detail=True)
    seen = [
        (run.probe(node).count, [show(each.value, 20) for each in run.probe(node).sightings])
        for node in ([] if run.failures else nodes)
        if not program.language.has_effects and not isinstance(node, Fun)
    ]
    return run.outcome, seen


@pytest.mark.parametrize("language", ["fae-cps", "kfae"])
def test_watching_changes_no_outcome_and_sees_what_generated_code_sees(language):
    rng, compared = random.Random(language), 0
    for _ in range(100):
        source = generate(language, rng, 30)
        outcome, seen = sightings(parse(source, language))
        expected = evaluate(parse(source, language), "static", Limits(2000))
        assert (outcome.value, outcome.error) == (expected.value, expected.error), source
        if seen:
            assert seen == sightings(parse(source, "fae"))[1], source
            compared += 1
    assert compared > 30 or language == "kfae"


def test_every_place_of_damaged_programs_can_be_asked_about():
    rng = random.Random(1)
    for _ in range(25):
        source = generate("kfae", rng, 20)
        cut = rng.randrange(len(source))
        asked = Asked(
            source[:cut] + rng.choice(["", " def f(x) = ", "if"]) + source[cut + 2 :], "kfae"
        )
        for token in parse(asked.text, "kfae").tokens:
            if token.kind == "name":
                asked.evaluate(token.text)
        assert all(label[0] in "=⇒" for label in asked.labels)


async def test_the_derivation_command_gives_the_reduction(editor):
    file = editor.open("7 +\nvcc k; k(1)", "kfae")
    assert "App2,κ → " in (await file.command("derive", format="text"))["text"]
    page = (await file.command("derive", file.range_of("k(1)"), format="html"))["text"]
    assert '<table data-start="3">' in page and 'data-source="1,7,1,11"' in page
    assert r"\xrightarrow" in (await file.command("derive", format="latex"))["text"]
    file.replace("1", "")
    assert "Mend the error" in (await file.command("derive", format="text"))["error"]
