"""`cose212 derive`, `desugar`, `step` and `scopes`."""

import json
import os
import random
import re
import shlex
import subprocess
import sys

import pytest

from generators import generate
from interpreter.semantics.terms import read
from support import ROOT

SHADOWING = "val x = 1; val f = y => x + y; val x = 2; f(5)"


@pytest.mark.parametrize(("scoping", "value"), [("static", "6"), ("dynamic", "7")])
def test_derive_as_json(cose212, write, scoping, value):
    path = write("한 글.fae", SHADOWING)
    result = cose212("derive", path, "--scoping", scoping, "--output-format", "json")
    root = json.loads(result.out)
    assert (result.status, root["rule"], root["environment"]) == (0, "App", "∅")
    assert root["value"] == value
    assert [premise["rule"] for premise in root["premises"]] == ["Fun", "Num", "App"]


def test_an_ill_typed_program_has_a_typing_tree_and_a_run(cose212):
    words = ["derive", "-l", "trfae", "-e", "if (true) 1 else false"]
    refused = cose212(*words)
    assert (refused.status, refused.out) == (1, "") and "--no-type-check" in refused.err
    typing = cose212(*words, "--typing", "--output-format", "json")
    root = json.loads(typing.out)
    assert (typing.status, root["rule"], root["type"], root["error"]) == (
        1,
        "τ-If",
        "FAIL",
        "type error",
    )
    run = cose212(*words, "--no-type-check")
    assert run.status == 0 and "∅ ⊢ if (true) 1 else false ⇒ 1" in run.out


def test_an_untyped_language_has_no_typing_tree(cose212):
    result = cose212("derive", "--typing", "-l", "fae", "-e", "1")
    assert result.status == 2 and "FAE has no typing rules" in result.err


def test_keep_val(cose212):
    assert "Val ─" in cose212("derive", "-l", "fae", "-e", SHADOWING, "--keep-val").out
    assert "Val ─" not in cose212("derive", "-l", "fae", "-e", SHADOWING).out


def test_the_cut_and_the_width_are_adjustable(cose212):
    words = ["derive", "-l", "fae", "-e", SHADOWING]
    assert "cut at 4 judgments" in cose212(*words, "--max-judgments", 4).out
    assert "D₁" not in cose212(*words, "--width", 400).out


def test_latex_is_a_fragment_unless_standalone(cose212):
    words = ["derive", "-l", "ae", "-e", "1", "--output-format", "latex"]
    assert r"\documentclass" not in cose212(*words).out
    assert cose212(*words, "--standalone").out.startswith(r"\documentclass")


def test_a_failing_program_has_a_tree_and_status_1(cose212):
    result = cose212("derive", "-", stdin=b"/* FAE */ 1 + y")
    assert result.status == 1 and "∅ ⊢ y ⇒ FAIL" in result.out


def test_a_loop_is_named(cose212, write):
    write("cose212.toml", "call-limit = 1000")
    result = cose212("derive", write("a.rfae", "def spin(n) = spin(n); spin(0)"))
    assert result.status == 1 and "stopped in `spin` after 1,000 calls" in " ".join(
        result.out.split()
    )


@pytest.mark.parametrize("command", ["derive", "desugar", "step", "scopes"])
def test_a_syntax_error_is_shown_instead(cose212, command):
    result = cose212(command, "-l", "ae", "-e", "1 +")
    assert (result.status, result.out) == (1, "") and "syntax-error" in result.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["derive", "--max-judgments", "0"], "whole number, 1 or more"),
        (["derive", "--width", "x"], "whole number, 40 or more"),
        (["derive", "--standalone"], "goes with --output-format latex"),
        (["step"], "only AE, FAE-cps and KFAE have small-step rules"),
    ],
)
def test_what_cannot_be_done(cose212, words, message):
    result = cose212(*words, "-l", "fae", "-e", "1")
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["derive"], b"|- 1 + 2 => 3"),
        (["derive", "--output-format", "html"], "⊢".encode()),
        (["step"], b"-> 3"),
    ],
)
def test_a_console_without_the_symbols(words, expected):
    command = [sys.executable, "-m", "cose212_cli.main", *words, "-l", "ae", "-e", "1 + 2"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert expected in subprocess.check_output(command, env=environment)


def test_desugar(cose212):
    assert cose212("desugar", "-l", "rfae", "-e", "!a").out == "if (a) false else true\n"


@pytest.mark.parametrize("link", ["val x = true; ", "true && "])
def test_desugar_warns_when_the_core_is_nested_past_the_limit(cose212, link):
    result = cose212("desugar", "-l", "rfae", "-e", link * 2000 + "true")
    assert result.status == 0 and link not in result.out
    assert "nests more than 1,000 deep" in result.err
    assert result.out.splitlines()[-1].startswith("// Note: the core program nests")


def test_step_marks_each_redex(cose212):
    assert cose212("step", "-l", "ae", "-e", "((1 + 2)) * 3 + 4 * -5").out.splitlines() == [
        "  ([1 + 2]) * 3 + 4 * -5",
        "→ [3 * 3] + 4 * -5",
        "→ 9 + [4 * -5]",
        "→ [9 + -20]",
        "→ -11",
    ]


def small_step(e):
    """The next expression and the redex, by the six rules of the specification."""
    operator, left, right = e
    if left[0] != "num":
        left, redex = small_step(left)
    elif right[0] != "num":
        right, redex = small_step(right)
    else:
        return ("num", left[1] + right[1] if operator == "+" else left[1] * right[1]), e
    return (operator, left, right), redex


def test_each_line_of_step_follows_from_the_one_before(cose212):
    for seed in range(40):
        source = generate("ae", random.Random(seed), seed)
        expected = read(source, "ae")
        *lines, last = cose212("step", "-l", "ae", "-e", source).out.splitlines()
        for line in lines:
            assert read(re.sub(r"[][→]", "", line), "ae") == expected
            expected, redex = small_step(expected)
            assert read(re.search(r"\[(.*)\]", line)[1], "ae") == redex
        assert ("num", int(last[2:])) == expected


def test_a_long_reduction_is_cut(cose212):
    result = cose212("step", "-l", "ae", "-e", "1" + " + 1" * 20_000, "--max-steps", 2)
    first, _, cut, last = result.out.splitlines()
    assert first.endswith("…") and "19,998 steps not shown" in cut and last == "→ 20001"


def test_step_stops_at_a_huge_number(cose212):
    result = cose212("step", "-l", "ae", "-e", " * ".join(["9" * 60_000] * 2))
    assert result.status == 1 and "evaluation limit" in result.out


def test_scopes(cose212):
    source = "let x = x in\nlet rec f (x, y) = g x and g x = f in x"
    assert cose212("scopes", "-l", "minifsharp", "-e", source).out.splitlines() == [
        "1:5   x  binding; shadowed by 2:12, 2:30",
        "1:9   x  free",
        "2:9   f  binding",
        "2:12  x  binding; shadowing 1:5",
        "2:15  y  binding",
        "2:20  g  bound to 2:28",
        "2:22  x  bound to 2:12",
        "2:28  g  binding",
        "2:30  x  binding; shadowing 1:5",
        "2:34  f  bound to 2:9",
        "2:39  x  bound to 1:5",
    ]


def test_scopes_says_that_dynamic_scoping_differs(cose212):
    assert "caller" in cose212("scopes", "-e", "/* FAE (dynamic scoping) */ y => x").err


def test_the_transcripts_in_the_docs(cose212):
    page = (ROOT / "docs" / "derivations.md").read_text(encoding="utf-8")
    transcripts = re.findall(r"```console\n\$ cose212 (.*)\n([^`]*)```", page)
    assert len(transcripts) >= 5
    for command, output in transcripts:
        assert cose212(*shlex.split(command)).out == output
