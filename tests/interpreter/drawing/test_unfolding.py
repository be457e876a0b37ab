"""Opening a cut, as a click in the panel does."""

import re

import pytest

from cose212_interpreter.drawing.as_json import as_json
from cose212_interpreter.drawing.figure import Inference, figure_of
from cose212_interpreter.drawing.rendering import render_derivation
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import derive
from cose212_parser import parse


def inferences(inference, path=()):
    yield path, inference
    premises = [item for item in inference.above if isinstance(item, Inference)]
    for index, premise in enumerate(premises):
        yield from inferences(premise, (*path, index))


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("rfae", "def f(n) = if (n <= 1) n else f(n - 1) + f(n - 2); f(3)"),
        ("rfae", "def f(n) = if (n < 1) oops else 1 + f(n - 1); f(3)"),
        ("fae", "val add = x => y => x + y; val twice = f => x => f(f(x)); twice(add(1))"),
        ("lfae", "(x => (y => y * y)(x + x))(1 + 2)"),
        ("minifsharp", "let f x = x + 1 in [f 1; 2; 3; 4; 5; 6; 7; f 8]"),
    ],
)
@pytest.mark.parametrize("choice", [0, -1])
def test_each_click_opens_its_cut_and_all_of_them_give_the_whole_tree(language, source, choice):
    program, unfolded, before = parse(source, language), [], set()
    while True:
        derivation = derive(program, "static", Limits(), max_judgments=5, unfolded=unfolded)
        shown = dict(inferences(figure_of(derivation).root))
        assert before < set(shown)
        assert not any(shown[path].is_cut for path in unfolded)
        if not (cuts := [each.path for each in shown.values() if each.is_cut]):
            break
        unfolded.append(cuts[choice])
        before = set(shown)
    assert unfolded
    assert as_json(derivation) == as_json(derive(program, "static", Limits(), max_judgments=9999))


def test_an_endless_program_unfolds_too_and_the_panel_names_no_flag():
    program = parse("(x => x(x))(x => x(x))", "fae")
    page = render_derivation(program, "static", "html", limits=Limits(2000))
    path = tuple(map(int, re.findall(r'data-path="([\d,]+)"', page)[-1].split(",")))
    longer = render_derivation(program, "static", "html", limits=Limits(2000), unfolded=[path])
    assert longer.count('class="judgment"') > page.count('class="judgment"') + 200
    assert "--max-judgments" not in page + longer


def test_a_path_that_an_edit_has_left_behind_changes_nothing():
    program = parse("1 + 2", "ae")
    plain = render_derivation(program, "static", "latex")
    assert render_derivation(program, "static", "latex", unfolded=[(7, 0), (0, 0, 0)]) == plain
