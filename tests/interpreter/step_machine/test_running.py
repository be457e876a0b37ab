import random
import threading

import pytest

from cose212_checker import check
from cose212_interpreter import run
from cose212_interpreter.outcome import Cancelled, Limits
from cose212_interpreter.running import evaluate
from cose212_interpreter.semantics.reduction import trace
from cose212_interpreter.step_machine import machine
from cose212_parser import parse
from generators import generate
from support import load_cases

TWICE = "val two = f => x => f(f(x)); "


@pytest.mark.parametrize("language", ["fae-cps", "kfae"])
def test_both_evaluators_give_the_recorded_outcomes_and_one_message(language):
    cases = [case for case in load_cases("untyped") if case["language"] == language]
    assert cases
    for case in cases:
        fast, program = run(case["source"], language), parse(case["source"], language)
        assert (fast.value, fast.error) == (case.get("value"), case.get("error")), case["source"]
        if not program.errors:
            plain = trace(program, Limits(), 100_000)
            assert not plain.is_cut
            assert (plain.outcome.value, plain.outcome.message) == (fast.value, fast.message)


@pytest.mark.parametrize(
    ("source", "ending", "place"),
    [
        ("7(nowhere)", "free identifier: nowhere", "nowhere"),
        ("(x => x) + 7(1)", "not a function: 7", "7(1)"),
        ("1 + vcc k; k * 2", "invalid operation: <continuation> * 2", "k * 2"),
        ("val k = vcc c; c; k(3)", "not a function: 3", "k(3)"),
        ("1 + " + "9" * 100_001, "evaluation limit: a number has more than 100,000 digits", "999"),
    ],
    ids=lambda text: text[:20],
)
def test_a_failure_has_its_place(source, ending, place):
    outcome = run(source, "kfae")
    assert outcome.message == ending
    assert source[outcome.failure.node.start : outcome.failure.node.end].startswith(place)


def test_a_failure_names_the_calls_that_had_not_returned():
    source = "val f = x => { val y = x; y + 1 }; val g = n => 2 * f(z => n); 1 + g(5)"
    failure = run(source, "fae-cps").failure
    calls = [(source[call.site.start : call.site.end], call.text) for call in failure.calls]
    assert (calls, failure.depth) == ([("f(z => n)", "f(<function>)"), ("g(5)", "g(5)")], 2)


def test_a_binding_is_made_anew_each_time_that_its_continuation_is_resumed():
    source = """
        val first = vcc k; f => f(k)(1);
        val n = first(k => n => n);
        val again = first(k => n => k);
        n * 10 + again(f => f(x => x(k => n => n) + 100)(n + 1))
    """
    assert run(source, "kfae").value == "123"


def test_every_binding_of_a_long_chain_is_found():
    names = [f"x{index}" for index in range(300)]
    bindings = "".join(f"val {name} = {index}; " for index, name in enumerate(names))
    total = " + ".join(f"{name} * {name}" for name in names)
    assert run(bindings + total, "kfae").value == str(sum(n * n for n in range(300)))


def test_a_hundred_thousand_operands():
    assert run(" + ".join(["1"] * 100_000), "fae-cps").value == "100000"


@pytest.mark.parametrize(
    ("source", "place"),
    [
        ("val id = x => x; val loop = f => f(id(f)); 1 + loop(loop)", "in `loop`"),
        ("val k = vcc back; back; k(k)", "in a loop through the continuation `back`"),
        ("(vcc a; a)(vcc b; b)", "in a loop through the continuation"),
    ],
)
def test_an_endless_run_is_stopped_where_it_loops(source, place):
    message = run(source, "kfae", call_limit=20_000).message
    assert message.startswith(f"evaluation limit: stopped {place}")
    assert message.endswith("after 20,000 calls")
    assert run(source, "kfae", call_limit=None, timeout=0.02).message.endswith("after 0.02 s")


def test_going_through_a_long_continuation_again_counts_as_calls():
    source = "val k = vcc c; c; val n = " + " + ".join(["1"] * 5000) + "; k(k)"
    stepper = machine.StepMachine(parse(source, "kfae"), Limits(calls=10_000))
    assert stepper.outcome(stepper.run()).error == "evaluation limit"


def test_endless_recursion_meets_the_limit_on_depth(monkeypatch):
    monkeypatch.setattr(machine, "MAX_DEPTH", 10_000)
    message = run("val f = g => 1 + g(g); f(f)", "kfae").message
    assert message.startswith("evaluation limit: stopped in `f` after more than")
    assert run("val f = g => g(g); f(f)", "kfae", call_limit=50_000).message.endswith("0 calls")


def test_numbers_that_run_away_are_stopped():
    source = TWICE + "two(two)(two)(two)(n => n * n)(2)"
    assert run(source, "kfae").message.endswith("a number has more than 100,000 digits")


def test_a_run_can_be_cancelled():
    with pytest.raises(Cancelled):
        evaluate(
            parse("val k = vcc c; c; k(k)", "kfae"), "static", Limits(None, None, lambda: True)
        )


@pytest.mark.parametrize("step", ["f => x => 1 + f(x)", "f => vcc k; x => f(x)", "f => vcc k; k"])
def test_long_chains_are_freed_without_the_c_stack(step):
    source = TWICE + f"val many = two(two)(two)(two); many({step})(x => x)"
    outcomes = []
    usual = threading.stack_size(256 * 1024)
    try:
        thread = threading.Thread(target=lambda: outcomes.append(run(source, "kfae")))
        thread.start()
        thread.join()
    finally:
        threading.stack_size(usual)
    assert outcomes[0].value in ("<function>", "<continuation>")


def test_the_checker_reports_what_the_run_meets():
    assert [finding.code for finding in check("vcc k; k + 1", "kfae")] == ["invalid-operation"]


@pytest.mark.parametrize("language", ["fae-cps", "kfae"])
def test_both_evaluators_agree_on_generated_programs(language):
    rng, compared = random.Random(language), 0
    for _ in range(300):
        program = parse(generate(language, rng, rng.choice([10, 30, 80])), language)
        plain = trace(program, Limits(calls=1000), 3000)
        if not plain.is_cut:
            fast = evaluate(program, "static")
            assert (fast.value, fast.message) == (plain.outcome.value, plain.outcome.message)
            compared += 1
    assert compared > 250
