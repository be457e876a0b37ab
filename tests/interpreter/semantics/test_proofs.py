import json
import random

import pytest

from cose212_interpreter.drawing.as_json import as_json
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import derive
from cose212_parser import parse
from cose212_parser.languages import CORE, LANGUAGES
from cose212_parser.limits import deep_recursion
from generators import generate
from interpreter.semantics.proof_checker import ProofChecker
from interpreter.semantics.reference import evaluate_by_rules
from interpreter.semantics.terms import desugar, read, read_notation
from support import load_cases

FAE_RULES = "Num Add Mul Id Fun App"
RFAE_RULES = f"{FAE_RULES} Bool Div Mod Eq Lt Rec If If_T If_F"
SETTINGS = [
    ("ae", "static", "Num Add Mul"),
    ("fae", "static", f"{FAE_RULES} Val"),
    ("fae", "dynamic", f"{FAE_RULES} Val"),
    ("lfae", "static", f"{FAE_RULES} Val StrictNum StrictClo StrictExpr"),
    ("rfae", "static", f"{RFAE_RULES} Val"),
    ("rfae", "dynamic", f"{RFAE_RULES} Val"),
    ("minifsharp", "static", f"{RFAE_RULES} Neg Nil Cons None Some Tuple Let Match"),
    ("f1vae", "static", "Num Add Mul Id Val App"),
    ("f1vae", "dynamic", "Num Add Mul Id Val App"),
    ("bfae", "static", f"{FAE_RULES} Val Seq NewBox GetBox SetBox"),
    ("mfae", "static", f"{FAE_RULES} Var Seq Assign"),
    ("mfae", "reference", f"{FAE_RULES} Var Seq Assign App_x"),
    ("tfae", "static", f"{FAE_RULES} Val"),
    ("trfae", "static", f"{RFAE_RULES} Val"),
    ("atfae", "static", f"{RFAE_RULES} Val App_λ App_⟨−⟩ TypeDef Match"),
    ("ptfae", "static", f"{FAE_RULES} Val TypeAbs TypeApp"),
    ("stfae", "static", f"{FAE_RULES} Val Val_τ Record Access"),
    ("tifae", "static", f"{RFAE_RULES} Val"),
]


def tree_of(source, language, scoping="static", **options):
    derivation = derive(parse(source, language), scoping, Limits(5000), **options)
    with deep_recursion(5000):  # an endless program's tree is as deep as it is large
        return json.loads(as_json(derivation))


def judgments(node):
    return [node, *(inner for premise in node["premises"] for inner in judgments(premise))]


def test_the_rules_give_every_recorded_outcome():
    for case in load_cases("evaluation") + load_cases("untyped") + load_cases("typed"):
        if case.get("error") == "type error" or not LANGUAGES[case["language"]].has_big_steps:
            continue
        scoping = "dynamic" if case.get("dynamic") else "static"
        scoping = "reference" if case.get("by_reference") else scoping
        outcome = evaluate_by_rules(parse(case["source"], case["language"]), scoping, Limits())
        assert (outcome.value, outcome.error) == (case.get("value"), case.get("error")), case


@pytest.mark.parametrize(("language", "scoping", "rules"), SETTINGS)
def test_every_step_follows_from_the_specification(language, scoping, rules):
    seen = set()
    for seed in range(
        {"minifsharp": 250}.get(language, 120 if LANGUAGES[language] in CORE else 50)
    ):
        source, keep_val = generate(language, random.Random(seed), 20), seed % 3 == 0
        root = tree_of(source, language, scoping, keep_val=keep_val, max_judgments=1000)
        if root.get("error") == "evaluation limit":
            continue
        core = desugar(read(source, language), language, keep_val)
        if "functions" in root and core[0] == "rec" and root.get("error") != "duplicate function":
            core = core[-1]
        assert read_notation(root["expression"], language) == core, source
        assert root["environment"] == (None if language == "ae" else "∅")
        seen |= ProofChecker(root, language, scoping).rules_seen
        outcome = evaluate_by_rules(parse(source, language), scoping, Limits())
        assert root.get("error") == outcome.error
    # Only a judgment that is stuck has no rule, or the bare `If`.
    assert seen - {"", "If"} <= set(rules.split()) <= seen | {"If", "App"}


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('"value": "6"', '"value": "7"'),
        ('"rule": "Add"', '"rule": "Mul"'),
        ('"conditions": ["y \\u2208', '"conditions": ["z \\u2208'),
        ("\\u03c3\\u2080[y ", "\\u03c3\\u2082[y "),
    ],
)
def test_the_checker_rejects_a_damaged_derivation(right, wrong):
    text = json.dumps(tree_of("val x = 1; val f = y => x + y; val x = 2; f(5)", "fae"))
    assert right in text
    with pytest.raises(AssertionError):
        ProofChecker(json.loads(text.replace(right, wrong)), "fae", "static")


def test_the_checker_rejects_a_damaged_memory():
    text = json.dumps(tree_of("var x = 1; x = 2; 3", "mfae"), ensure_ascii=False)
    with pytest.raises(AssertionError):
        ProofChecker(json.loads(text.replace("a₀ ↦ 2", "a₀ ↦ 1")), "mfae", "static")


@pytest.mark.parametrize("language", ["lfae", "rfae", "minifsharp", "mfae"])
def test_a_cut_keeps_the_most_whole_levels_that_fit(language):
    def outline(node, levels):
        premises = [outline(premise, levels - 1) for premise in node["premises"] if levels > 1]
        is_cut = node.get("cut", False) or len(premises) < len(node["premises"])
        return node["rule"], node["value"].split(", σ")[0], is_cut, premises

    def size(shape):
        return 1 + sum(map(size, shape[3]))

    for seed in range(40):
        source, limit = generate(language, random.Random(seed), 20), 1 + seed
        whole = tree_of(source, language, max_judgments=100_000)
        fitting = [shape for n in range(1, 42) if size(shape := outline(whole, n)) <= limit]
        cut = tree_of(source, language, max_judgments=limit)
        assert outline(cut, limit) == fitting[-1], source
        says_so = any(f"cut at {limit} judgment" in note for note in cut["notes"])
        assert says_so == (len(judgments(whole)) > limit)


def test_lazy_evaluation_derives_an_argument_at_each_use():
    rules = [node["rule"] for node in judgments(tree_of("(x => x * x)(1 + 2)", "lfae"))]
    assert rules.count("Add") == 2


def test_a_dynamic_closure_from_beyond_the_cut_shows_its_whole_environment():
    root = tree_of("val a = 1; val b = 2; c => a", "fae", "dynamic", max_judgments=1)
    assert (root["value"], root["where"]) == ("⟨λc.a, σ₀⟩", {"σ₀": "[a ↦ 1, b ↦ 2]"})
