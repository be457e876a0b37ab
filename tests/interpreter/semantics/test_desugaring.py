import random

import pytest

from cose212_interpreter import run
from cose212_interpreter.drawing.core_source import render_desugared
from cose212_interpreter.semantics.derivation import CannotDerive
from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from cose212_parser.tree import path_to
from generators import generate
from interpreter.semantics.terms import desugar, read
from support import load_cases, rounds


def desugared(source, language):
    return render_desugared(parse(source, language))


def ending(source, language, scoping=None):
    outcome = run(source, language, scoping=scoping, call_limit=100_000)
    return outcome.value, outcome.error


@pytest.mark.parametrize("language", LANGUAGES)
def test_it_prints_what_the_rules_give_and_keeps_the_outcome(language):
    scopings = ["static", "dynamic"] if LANGUAGES[language].offers_dynamic_scoping else ["static"]
    for seed in range(rounds(language, 50)):
        source = generate(language, random.Random(seed))
        core = desugared(source, language)
        assert read(core, language) == desugar(read(source, language), language), source
        for scoping in scopings:
            assert ending(core, language, scoping) == ending(source, language, scoping), source


def test_every_recorded_program_keeps_its_shape():
    for case in load_cases("evaluation") + load_cases("untyped") + load_cases("typed"):
        source, language = case["source"], case["language"]
        if case.get("error") != "parse error":
            expected = desugar(read(source, language), language)
            assert read(desugared(source, language), language) == expected, source


@pytest.mark.parametrize(
    ("language", "source", "core"),
    [
        ("fae", "val x = 1; x + 2", "(x => x + 2)(1)"),
        ("rfae", "a - b", "a + b * -1"),
        ("rfae", "a <= b", "if (a < b) true else a == b"),
        ("minifsharp", "let f x [y] = -x in f", "let f = fun x -> fun (y :: []) -> -x in f"),
        ("mfae", "var x = 1; x *= x + 1; x", "var x = 1; x = x * (x + 1); x"),
        ("bfae", "val b = Box(1); b.set(2); b.get", "(b => { b.set(2); b.get })(Box(1))"),
        (
            "trfae",
            "(f: (Number) => Boolean) => !f(1)",
            "(f: Number => Boolean) => if (f(1)) false else true",
        ),
        ("minifsharp", "Some Some -1", "Some (Some (-1))"),
        ("minifsharp", "Some (None)", "Some (None)"),
    ],
)
def test_examples(language, source, core):
    assert desugared(source, language).split() == core.split()


def test_the_header_keeps_the_scoping():
    core = desugared("// FAE (dynamic scoping)\nval f = y => x; val x = 2; f(0)", "fae")
    assert ending(core, "fae") == ("2", None)


@pytest.mark.parametrize(
    ("language", "scoping", "start", "level"),
    [
        ("rfae", "static", "val left = 3; val right1 = 1;", "(if ({} <= left) right1 else 9)"),
        ("rfae", "dynamic", "val f = x => left; val left = 3;", "(if (f(0) > {}) 1 else 9)"),
        ("minifsharp", "static", "let left = 3 in", "(if left > {} then 1 else 9)"),
    ],
)
def test_nested_repeats_get_new_names_that_capture_nothing(language, scoping, start, level):
    source = "1"
    for _ in range(40):
        source = level.format(source)
    core = desugared(f"{start} {source}", language)
    assert "bound to a new name" in core and len(core) < 50_000
    assert ending(core, language, scoping) == ("1", None)


def test_a_selection():
    program = parse("val x = 1; !(x < 2)", "rfae")
    focus = path_to(program.root, 11, 19)[-1]
    assert render_desugared(program, focus=focus) == "if (x < 2) false else true\n"


@pytest.mark.parametrize(
    ("source", "message"), [("1 +", "error on line 1"), ("9" * 100_001, "100,000 digits")], ids=len
)
def test_what_cannot_be_desugared(source, message):
    with pytest.raises(CannotDerive, match=message):
        desugared(source, "ae")
