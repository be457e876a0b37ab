"""`cose212 step` on states, and its formats."""

import json
import random
import re

import pytest

from cose212_interpreter.drawing.reduction.formats import draw
from cose212_interpreter.drawing.reduction.table import table_of
from cose212_interpreter.drawing.rendering import render_derivation
from cose212_interpreter.outcome import Limits
from cose212_parser import parse
from generators import generate

ESCAPE = "7 + vcc k; k(1)"
NAME = re.compile("[σκsev][₀-₉]+")


def test_a_state_a_line_with_its_rule(cose212):
    assert cose212("step", "-l", "kfae", "-e", ESCAPE, "--width", 100).out.splitlines() == [
        "         ⟨(∅ ⊢ 7 + (vcc k; k(1))) :: □             || ■⟩",
        "Add1   → ⟨(∅ ⊢ 7) :: (∅ ⊢ vcc k; k(1)) :: (+) :: □ || ■⟩",
        "Num    → ⟨(∅ ⊢ vcc k; k(1)) :: (+) :: □            || 7 :: ■⟩",
        "Vcc    → ⟨(σ₀ ⊢ k(1)) :: (+) :: □                  || 7 :: ■⟩",
        "App1   → ⟨(σ₀ ⊢ k) :: (σ₀ ⊢ 1) :: (@) :: (+) :: □  || 7 :: ■⟩",
        "Id     → ⟨(σ₀ ⊢ 1) :: (@) :: (+) :: □              || ⟨κ₀ || s₀⟩ :: 7 :: ■⟩",
        "Num    → ⟨(@) :: (+) :: □                          || 1 :: ⟨κ₀ || s₀⟩ :: 7 :: ■⟩",
        "App2,κ → ⟨(+) :: □                                 || 1 :: 7 :: ■⟩",
        "Add2   → ⟨□                                        || 8 :: ■⟩",
        "",
        "where σ₀ = [k ↦ ⟨κ₀ || s₀⟩]",
        "      κ₀ = (+) :: □",
        "      s₀ = 7 :: ■",
    ]


def as_json(cose212, language, source, *words):
    result = cose212("step", "-l", language, "-e", source, "--output-format", "json", *words)
    return result.status, json.loads(result.out)


@pytest.mark.parametrize(("language", "call"), [("fae-cps", "App2"), ("kfae", "App2,λ")])
def test_json_has_the_rules_and_the_places(cose212, language, call):
    status, found = as_json(cose212, language, "val x = 2; x")
    assert (status, found["value"], found["where"]) == (0, "2", {"σ₀": "[x ↦ 2]"})
    assert [state["rule"] for state in found["states"]] == [None, "App1", "Fun", "Num", call, "Id"]
    assert (found["states"][4]["start"], found["states"][4]["end"]) == (11, 12)


def test_a_stuck_run_ends_in_the_state_that_has_no_rule(cose212):
    status, found = as_json(cose212, "kfae", "7(1)")
    assert (status, found["message"]) == (1, "not a function: 7")
    assert found["states"][-1]["stack"] == "1 :: 7 :: ■" and "No rule" in found["notes"][0]


@pytest.mark.parametrize(("most", "is_cut"), [(7, True), (8, False)])
def test_a_cut_reduction_still_has_the_value(cose212, most, is_cut):
    _, found = as_json(cose212, "kfae", ESCAPE, "--max-steps", most)
    assert (len(found["states"]), found["value"], "cut" in found) == (most + 1, "8", is_cut)


def test_arithmetic_has_the_formats_too(cose212, tmp_path):
    source = "(1 + 2) * (3 + 4 * 5)"
    _, found = as_json(cose212, "ae", source)
    places = [source[state["start"] : state["end"]] for state in found["states"][:-1]]
    assert places == ["1 + 2", "4 * 5", "3 + 4 * 5", source]
    assert [state["redex"] for state in found["states"]] == [
        "1 + 2",
        "4 * 5",
        "3 + 20",
        "3 * 23",
        None,
    ]
    for name, expected in [("a.txt", "→ [3 * 23]"), ("a.html", "<mark>"), ("a.tex", r"\underline")]:
        assert cose212("step", "-l", "ae", "-e", source, "--output", tmp_path / name).out == ""
        assert expected in (tmp_path / name).read_text(encoding="utf-8")


def test_derive_and_the_editors_show_the_reduction(cose212):
    derived = cose212("derive", "-l", "kfae", "-e", ESCAPE)
    assert derived.out == cose212("step", "-l", "kfae", "-e", ESCAPE).out
    assert derived.status == 0 and "no big-step rules" in derived.err
    program = parse(ESCAPE, "kfae")
    text = render_derivation(program, "static", "text", focus=program.root.right)
    assert text.startswith(derived.out) and "after step 2." in text


def written_out(text, definitions):
    """Without brackets, which a name makes needless, and with environments left as names."""

    def expand(name):
        return "σ" if name[0][0] == "σ" else NAME.sub(expand, definitions[name[0]])

    return re.sub("[()]", "", NAME.sub(expand, text))


@pytest.mark.parametrize("seed", range(12))
def test_names_hide_nothing_and_keep_the_lines_near_the_width(seed):
    program = parse(generate("kfae", random.Random(seed), 20), "kfae")
    narrow, wide = (table_of(program, Limits(), width, max_steps=60) for width in (80, 1000))
    for short, long in zip(narrow.lines, wide.lines, strict=True):
        texts = [
            written_out(f"{line.in_hand}{line.after} || {line.stack}", table.definitions)
            for line, table in ((short, narrow), (long, wide))
        ]
        assert texts[0] == texts[1]
    # Two continuations on top of a stack are both shown, even if they need a little more room.
    assert max(map(len, draw(narrow, "text", 80).splitlines())) <= 80 + len(" :: ⟨κ₀ || s₀⟩")
    assert (
        draw(narrow, "text", 80, ascii_only=True).isascii() and draw(narrow, "latex", 80).isascii()
    )
