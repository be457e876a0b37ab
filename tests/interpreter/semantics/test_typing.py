import random
import re
from collections import Counter

import pytest
from benchmarks.type_errors import chain

from cose212_interpreter import run
from cose212_interpreter.outcome import Failure
from cose212_interpreter.semantics.desugaring import Desugaring
from cose212_interpreter.semantics.types import BOOLEAN, FUNCTION, NUMBER, constructor_of
from cose212_interpreter.semantics.typing.checking import check_types, printed_type
from cose212_interpreter.semantics.typing.domains import FORALL, RECORD, TOP
from cose212_interpreter.semantics.typing.notation import show_scheme
from cose212_parser.languages import LANGUAGES
from cose212_parser.parsing import parse
from generators import generate
from support import load_cases

CASES = load_cases("typed")
TYPED = [language.id for language in LANGUAGES.values() if language.typing]


def type_of(source, language):
    program = parse(source, language)
    assert not program.errors
    printed = printed_type(program, check_types(program))
    return printed.kind if isinstance(printed, Failure) else printed


@pytest.mark.parametrize("language", TYPED)
def test_recorded_types(language):
    cases = [it for it in CASES if it["language"] == language and it.get("error") != "parse error"]
    assert cases
    for case in cases:
        found = type_of(case["source"], language)
        if "type" in case:
            assert found == case["type"], case["source"]
        else:
            assert (found == "type error") == (case["error"] == "type error"), case["source"]


@pytest.mark.parametrize("language", TYPED)
def test_recorded_outcomes(language):
    for case in [it for it in CASES if it["language"] == language]:
        outcome = run(case["source"], language)
        assert (outcome.value, outcome.error) == (case.get("value"), case.get("error")), case[
            "source"
        ]
        assert outcome.error or outcome.type == case["type"], case["source"]


@pytest.mark.parametrize("language", TYPED)
def test_a_well_typed_program_fails_only_as_the_rules_allow(language):
    """And its value has the form that its type says. Careless programs test the rejections."""
    rng, verdicts = random.Random(17), Counter()
    for _ in range(250):
        source = generate(language, rng)
        outcome = run(source, language, call_limit=20_000)
        verdicts[outcome.error == "type error"] += 1
        if outcome.error == "type error" or check_types(parse(source, language)).captures:
            continue
        if outcome.error == "invalid operation":
            assert [operand.kind for operand in outcome.failure.operands] == ["number"] * 2, source
        elif outcome.error:
            assert outcome.error == "evaluation limit", source
        elif outcome.value != "ERROR":
            assert has_form(outcome.value, check_types(parse(source, language)).type), source
    assert verdicts[False] > 150
    assert verdicts[True] > 0


def has_form(value, type_):
    forms = {
        NUMBER: r"-?\d+",
        BOOLEAN: "true|false",
        FUNCTION: "<function>|<constructor.*",
        FORALL: "<type-abs>",
        RECORD: r"\{.*",
        TOP: ".*",
    }
    return re.fullmatch(forms[constructor_of(type_)], value)


@pytest.mark.parametrize("language", TYPED)
def test_sugar_has_the_type_of_what_it_stands_for(language):
    rng = random.Random(5)
    for _ in range(100):
        program = parse(generate(language, rng), language)
        written = check_types(program)
        core = check_types(program, root=Desugaring(program).root)
        assert bool(written.violations) == bool(core.violations), program.text
        assert written.violations or show_scheme(written.type) == show_scheme(core.type), (
            program.text
        )


def test_an_ill_typed_program_can_be_run_unchecked():
    source = "if (true) 1 else false"
    assert run(source, "trfae").message == "type error: type mismatch: Boolean != Number"
    assert run(source, "trfae", type_check=False).result == "1"


@pytest.mark.parametrize("language", TYPED)
def test_the_work_on_a_chain_is_linear(language):
    small, large = (check_types(parse(chain(language, lines), language)) for lines in (150, 1500))
    assert not large.violations
    assert large.steps <= 10.5 * small.steps


@pytest.mark.parametrize(
    ("language", "first", "line"),
    [
        ("tifae", "val a0 = x => k => k(x)(x);", "val a{n} = x => a{m}(a{m}(x));"),
        ("stfae", "val a0 = 1;", "val a{n} = {{left = a{m}, right = a{m}}};"),
        ("ptfae", "val a0 = forall[T] (x: T) => x;", "val a{n} = forall[T] a{m}[T => T];"),
    ],
)
def test_a_type_that_doubles_meets_a_limit(language, first, line):
    lines = [first, *[line.format(n=n + 1, m=n) for n in range(60)], "a60"]
    outcome = run("\n".join(lines), language)
    assert outcome.error == "evaluation limit"
    assert "too large" in outcome.message
