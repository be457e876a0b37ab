"""The fast evaluator against the one that follows the specifications rule by rule."""

import random

import pytest

from cose212_checker.scopes import Scopes
from cose212_interpreter.compiler import expressions
from cose212_interpreter.outcome import Limits
from cose212_interpreter.printing import show
from cose212_interpreter.running import evaluate
from cose212_interpreter.runtime.watched_run import Observation
from cose212_interpreter.values import UNSET
from cose212_parser import parse
from cose212_parser.languages import CORE, LANGUAGES
from cose212_parser.tree import Expr, Name, PName, walk
from generators import generate
from interpreter.semantics.reference import evaluate_by_rules

pytestmark = pytest.mark.filterwarnings("error")  # such as Python's own on generated code

LIMITS = Limits(calls=5_000)
PROGRAMS = 90
WAYS = [
    ("ae", "static"),
    ("fae", "static"),
    ("fae", "dynamic"),
    ("lfae", "static"),
    ("rfae", "static"),
    ("rfae", "dynamic"),
    ("minifsharp", "static"),
    ("vae", "static"),
    ("fvae", "static"),
    ("face", "dynamic"),
    ("f1vae", "static"),
    ("f1vae", "dynamic"),
    ("bfae", "static"),
    ("mfae", "static"),
    ("mfae", "reference"),
    *[(id, "static") for id, language in LANGUAGES.items() if language.typing],
]


def how_many(language):
    return PROGRAMS if LANGUAGES[language] in CORE else PROGRAMS // 5


def programs(language, seed):
    rng = random.Random(f"{language} {seed}")
    for _ in range(how_many(language)):
        yield parse(generate(language, rng, rng.choice([10, 30, 80])), language), rng


def watchable(program):
    return [node for node in walk(program.root) if isinstance(node, Expr | PName)]


def watched_outcome(program, scoping, nodes, in_detail):
    run = Observation(program, scoping, LIMITS, nodes, in_detail=in_detail)
    run.close()
    return run.outcome


@pytest.mark.parametrize("max_depth", [expressions._MAX_DEPTH, 2], ids=["inline", "set aside"])
@pytest.mark.parametrize(("language", "scoping"), WAYS)
def test_outcomes_agree_with_and_without_probes(language, scoping, max_depth, monkeypatch):
    monkeypatch.setattr(expressions, "_MAX_DEPTH", max_depth)
    monkeypatch.setattr(expressions, "_TEMPORARIES_A_ROW", max_depth - 2)
    compared = 0
    for program, rng in programs(language, max_depth):
        expected = evaluate_by_rules(program, scoping, LIMITS)
        if expected.error == "evaluation limit":
            continue
        compared += 1
        nodes = watchable(program)
        some = [node for node in nodes if rng.random() < 0.3]
        names = [node for node in nodes if isinstance(node, PName)]
        checked = evaluate(program, scoping, LIMITS) if program.language.typing else None
        for outcome in (
            *([checked] if checked and checked.error != "type error" else []),
            evaluate(program, scoping, LIMITS, type_check=False),
            watched_outcome(program, scoping, names, in_detail=False),
            watched_outcome(program, scoping, some, in_detail=True),
            watched_outcome(program, scoping, nodes, in_detail=True),
        ):
            assert (outcome.value, outcome.error) == (expected.value, expected.error), program.text
    assert compared > how_many(language) * 0.8


def test_a_constructor_takes_any_number_of_arguments_when_types_are_not_checked():
    program = parse("enum T { case A(Number) }; A(A(), A(1, 2), 3)", "atfae")
    assert evaluate_by_rules(program, "static", LIMITS).value == "A(A(), A(1, 2), 3)"
    assert evaluate(program, "static", LIMITS, type_check=False).value == "A(A(), A(1, 2), 3)"


@pytest.mark.parametrize("language", ["fae", "lfae", "rfae", "minifsharp"])
def test_a_watched_value_is_what_the_expression_gives_with_the_names_of_that_moment(language):
    compared = 0
    for program, rng in programs(language, "sightings"):
        scopes, nodes = Scopes(program), watchable(program)
        run = Observation(program, "static", LIMITS, nodes, in_detail=True)
        for node in rng.sample(nodes, min(4, len(nodes))):
            uses = [scopes.binding_of.get(name) for name in walk(node) if isinstance(name, Name)]
            outer = {
                use.node for use in uses if use and not node.start <= use.node.start < node.end
            }
            for sighting in run.probe(node).sightings[:2] if isinstance(node, Expr) else []:
                names = run.names_at(sighting, outer)
                if sighting.value is UNSET or len(names) < len(outer):
                    continue
                again = run.evaluate(node, names, 5_000).value
                values = [run.force(value, 5_000).value for value in (sighting.value, again)]
                seen, fresh = ("no value" if each is UNSET else show(each, 500) for each in values)
                assert seen == fresh, (program.source(node), program.text)
                compared += 1
        run.close()
    assert compared > PROGRAMS
