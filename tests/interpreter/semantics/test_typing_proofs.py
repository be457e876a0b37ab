import json
import random
import re

import pytest

from cose212_interpreter.drawing.as_json import as_json
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import type_error_of
from cose212_interpreter.semantics.typing_derivation import derive_type
from cose212_parser import parse
from generators import generate
from interpreter.semantics.terms import desugar, read, read_notation
from interpreter.semantics.typing_checker import TypingChecker
from support import load_cases

TFAE_RULES = "Num Add Mul Id Val Fun App"
TRFAE_RULES = f"{TFAE_RULES} Bool Div Mod Eq Lt If Rec"
RULES = {
    "tfae": TFAE_RULES,
    "trfae": TRFAE_RULES,
    "atfae": f"{TRFAE_RULES} TypeDef Match",
    "ptfae": f"{TFAE_RULES} TypeAbs TypeApp",
    "stfae": f"{TFAE_RULES} Val_τ Record Access Exit",
    "tifae": TRFAE_RULES,
}


def tree_of(source, language, max_judgments=100_000, **options):
    derivation = derive_type(
        parse(source, language), Limits(), max_judgments=max_judgments, **options
    )
    return json.loads(as_json(derivation))


def size(node):
    return 1 + sum(map(size, node["premises"]))


@pytest.mark.parametrize("language", RULES)
def test_every_step_follows_from_the_specification(language):
    seen, ill_typed = set(), 0
    for seed in range(60):
        source = generate(language, random.Random(seed), 14)
        root = tree_of(source, language)
        assert read_notation(root["expression"], language) == desugar(
            read(source, language), language
        )
        assert (root["environment"], root.get("solution", "∅")) == ("∅", "∅")
        seen |= TypingChecker(root, language).rules_seen
        assert ("error" in root) == bool(type_error_of(parse(source, language))), source
        ill_typed += "error" in root
    assert seen - {""} == {f"τ-{rule}" for rule in RULES[language].split()}
    assert 0 < ill_typed < 20


def test_each_recorded_type_error_has_a_tree_up_to_its_premise():
    for case in load_cases("typed"):
        if case.get("error") == "type error":
            root = tree_of(case["source"], case["language"])
            assert (root["type"], root["error"]) == ("FAIL", "type error")
            TypingChecker(root, case["language"])


@pytest.mark.parametrize(
    ("language", "source", "right", "wrong"),
    [
        ("trfae", "(x: Number) => x < 1", '"type": "bool"', '"type": "num"'),
        ("trfae", "(x: Number) => x < 1", "[x : num]", "[x : bool]"),
        ("stfae", "val r: {a: Top} = {a = 1}; r", '"num <: ⊤"', '"⊤ <: num"'),
        ("ptfae", "(forall[T] (x: T) => x)[Number]", '"type": "num → num"', '"type": "T → T"'),
        ("tifae", "x => x + 1", "↦ num", "↦ bool"),
        ("tifae", "val f = x => x; f", "= ∀α₁.α₁", "= α₁"),
    ],
)
def test_the_checker_rejects_a_damaged_derivation(language, source, right, wrong):
    root = tree_of(source, language)
    TypingChecker(root, language)
    with pytest.raises(AssertionError):
        TypingChecker(
            json.loads(json.dumps(root, ensure_ascii=False).replace(right, wrong)), language
        )


def test_a_cut_keeps_whole_levels_and_unfolds():
    source = "((1 + 2) + (3 + 4)) + ((5 + 6) + (7 + true))"
    assert [size(tree_of(source, "trfae", most)) for most in (1, 2, 3, 7, 14, 15)] == [
        1,
        1,
        3,
        7,
        7,
        15,
    ]
    assert size(tree_of(source, "trfae", 3, unfolded=[(1,)])) == 5
    assert size(tree_of(source, "trfae", 3, unfolded=[(1,), (1, 0), (9, 9)])) == 7
    assert "what is cut: ∅ ⊢ 7 + true : FAIL" in tree_of(source, "trfae", 3)["notes"][-1]


def test_a_tree_that_doubles_at_each_level_meets_a_limit():
    source = "1"
    for _ in range(40):
        source = f"(if ({source} <= 1) 1 else 2)"
    root = tree_of(source, "trfae", 5)
    assert root["type"] == "?" and re.search("stopped after [0-9,]+ judgments", root["message"])
