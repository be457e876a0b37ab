"""Sizes at which quadratic work would meet the timeout, and recursion through C would crash."""

import gc
import json
import sys
import tracemalloc

import pytest

from cose212_interpreter.drawing.as_html import as_html
from cose212_interpreter.drawing.as_json import as_json
from cose212_interpreter.drawing.as_latex import as_latex
from cose212_interpreter.drawing.as_text import as_text
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics import derivation as deriving
from cose212_interpreter.semantics.derivation import derive
from cose212_parser import parse
from interpreter.semantics.reference import evaluate_by_rules

SHARED = "let a = (1, 1) in " + "let a = (a, a) in " * 80
NESTED_REPEATS = "(if (" * 60 + "1" + " <= 3) 1 else 2)" * 60
BINDINGS = "val x0 = 1;" + "".join(f"val x{i} = x{i // 2} + 1;" for i in range(1, 20_000))
PROGRAMS = {
    "bindings": ("fae", BINDINGS + "x19999", "16"),
    "operators": ("ae", "1" + " + 1" * 30_000, "30001"),
    "recursion": ("rfae", "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(50000)", "50000"),
    "nested repeats": ("rfae", NESTED_REPEATS, "1"),
    "recursive repeats": ("rfae", "def f(n) = if (n < 1 || f(n - 1) > 1) 1 else 1; f(99)", "1"),
    "lazy doubling": ("lfae", "val x = 1;" + "val x = x + x;" * 80 + "x * 0", "0"),
    "a shared value": ("minifsharp", SHARED + "0", "0"),
    "comparing it": ("minifsharp", SHARED + "a = a", "?"),
    "many cells": ("mfae", "var n = 0;" + "(x => n += x)(1);" * 3000 + "n", "3000"),
    "a knot": ("bfae", "val b = Box(0); b.set(n => b.get(Box(n))); b.get(0)", "?"),
    "a first-order loop": ("f1vae", "def f(n) = 1 + f(n); f(0)", "?"),
    "a loop": ("rfae", "def f(n) = f(n); f(0)", "?"),
    "squaring": ("rfae", "def f(n) = f(n * n); f(2)", "?"),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_each_format_stays_small(name):
    language, source, value = PROGRAMS[name]
    settings = sys.getrecursionlimit(), gc.isenabled()
    derivation = derive(parse(source, language), "static", Limits(60_000), max_judgments=60)
    root = json.loads(as_json(derivation))
    assert root["value"] == value
    assert root.get("error") == ("evaluation limit" if value == "?" else None)
    figure = figure_of(derivation)
    assert all(len(draw(figure)) < 500_000 for draw in (as_text, as_latex, as_html))
    assert (sys.getrecursionlimit(), gc.isenabled()) == settings


@pytest.mark.parametrize(
    ("language", "source"),
    [PROGRAMS["lazy doubling"][:2], ("rfae", NESTED_REPEATS.replace("<= 3", "<= 0"))],
    ids=["lazy doubling", "nested repeats"],
)
def test_an_exponential_tree_derives_what_it_repeats_once(language, source):
    root = derive(parse(source, language), "static", Limits(), max_judgments=100_000).root
    drawn = [root]
    for judgment in drawn:
        drawn += judgment.premises()
    assert 50_000 < len(drawn) <= 100_000 and len(set(drawn)) < 5000


def test_a_tree_deeper_than_the_stack():
    program = parse("!" * 3000 + "true", "minifsharp")
    derivation = derive(program, "static", Limits(), max_judgments=10_000)
    assert as_text(figure_of(derivation)).count("⊢") == 6001


def test_a_long_run_goes_on_to_its_value():
    program = parse("def f(n) = if (n == 0) 7 else f(n + -1); f(210000)", "rfae")
    assert derive(program, "static", Limits()).root.value == 7


def test_where_only_the_rules_run_out_the_result_is_told(monkeypatch):
    monkeypatch.setattr(deriving, "_CALLS_AT_FIRST", 100)
    monkeypatch.setattr(deriving, "_MAX_FRAMES", 2000)
    program = parse("def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(5000)", "rfae")
    failure = derive(program, "static", Limits()).failure
    assert failure.detail.endswith("Without a derivation, the run ends in 5000")


def test_the_result_has_all_its_digits():
    derivation = derive(parse("9" * 100_000 + " + -1", "ae"), "static", Limits())
    digits = "9" * 99_999 + "8"
    assert json.loads(as_json(derivation))["value"] == digits
    assert digits in "".join(as_text(figure_of(derivation)).split())


def test_printing_a_huge_value_meets_the_limit():
    outcome = evaluate_by_rules(parse(SHARED + "a", "minifsharp"), "static", Limits(10_000))
    assert outcome.error == "evaluation limit"


@pytest.mark.parametrize(
    ("scoping", "body"), [("static", "def g(x) = x; f(n + 1)"), ("dynamic", "f(n + 1)")]
)
def test_tail_calls_take_constant_space(scoping, body):
    program = parse(f"def f(n) = {body}; f(0)", "rfae")

    def peak(calls):
        tracemalloc.start()
        evaluate_by_rules(program, scoping, Limits(calls))
        held = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return held

    assert peak(30_000) < 2 * peak(6000) + 100_000
