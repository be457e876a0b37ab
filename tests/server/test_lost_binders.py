"""No value is shown that a lost or misspelt binder may have changed."""

import random

import pytest

from asking import CALLS, Asked
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter.outcome import Limits
from cose212_interpreter.printing import show
from cose212_interpreter.runtime import sightings as recorder
from cose212_interpreter.values import UNSET
from cose212_parser import parse
from cose212_parser.tree import Binding, Case, Expr, Fun, Name, PName, walk
from cose212_server.features.inspection.inspector import Inspector
from generators import NAMES, generate

PROGRAMS = 30
MISSPELT = {
    "let": ["lt", "lett", "Let", "var", "int"],
    "val": ["vl", "vall", "Val", "var", "int"],
    "var": ["vr", "varr", "Var", "val", "int"],
    "def": ["df", "deff", "fn"],
    "fun": ["fn", "fnu"],
    "=": ["==", ":=", "->", "<-", "true"],
    "=>": ["=", ">", "->"],
    "->": ["=", "-", "=>"],
    "name": ["1", "if", "?"],
}


def damaged_versions(intact, rng, count):
    """Each with one token of a binder's head taken out or misspelt, and a map to old offsets."""
    heads = []
    for node in walk(intact.root):
        if isinstance(node, Binding | Fun | Case):
            body = node.value if isinstance(node, Binding) else node.body
            heads += intact.tokens[intact.token_after(node.start) : intact.token_after(body.start)]
    heads = [token for token in heads if token.kind in {*MISSPELT, "rec", "and", "|"}]
    for token in rng.sample(heads, min(count, len(heads))):
        new = rng.choice(["", rng.choice(MISSPELT.get(token.kind, [""]))])
        program = parse(
            intact.text[: token.start] + new + intact.text[token.end :], intact.language.id
        )
        shift = len(token.text) - len(new)
        if program.errors:  # otherwise it is just another program
            yield program, lambda at, token=token, shift=shift: at + shift * (at > token.start)


def printed(value):
    """A box may lose its address, or what it holds."""
    return show(value, 200).partition("<box>")[0] or "<box>"


def values_shown(program, scoping):
    """By span, the values that hovers and inline results draw on. None if the run fails."""
    inspector = Inspector(Snippet(program, scoping, Placement()), Limits(CALLS), 0)
    inspector.prepare()
    functions = [node for node in walk(program.root) if isinstance(node, Fun)]
    shown = {}
    for node in walk(program.root):
        if not isinstance(node, Expr | PName):
            continue
        rows = inspector.report(node, [], False).rows
        is_inside = any(each.start <= node.start < each.end for each in functions)
        if not rows and isinstance(node, Name) and not is_inside:
            rows = inspector.guess(node, inspector.outer_names(node), []).rows
        values = {printed(row.result.value) for row in rows if row.result.value is not UNSET}
        if values:
            shown[type(node), node.start, node.end] = values
    has_failed = bool(inspector.run.failures)
    inspector.close()
    return shown, has_failed


def wrong_values(language, scoping, rng):
    """Gives how many values were compared, and the wrong ones."""
    # Every name has an outer binding, which a lost binder would let through.
    outer = "let {} = 77 in\n" if language == "minifsharp" else "val {} = 77;\n"
    outer = outer.replace("val", "var") if language == "mfae" else outer
    intact = parse("".join(map(outer.format, NAMES)) + generate(language, rng, 35), language)
    right, has_failed = values_shown(intact, scoping)
    compared, wrong = 0, []
    for program, moved in [] if has_failed else damaged_versions(intact, rng, 5):
        for (kind, start, end), values in values_shown(program, scoping)[0].items():
            expected = right.get((kind, moved(start), moved(end)))
            if expected is None and kind is Name:
                expected = right.get((PName, moved(start), moved(end)))
            compared += expected is not None
            if expected is not None and not values <= expected:
                wrong.append((program.text, program.text[start:end], start, values, expected))
    return compared, wrong


@pytest.mark.parametrize(
    ("language", "scoping"),
    [
        ("minifsharp", "static"),
        ("rfae", "static"),
        ("rfae", "dynamic"),
        ("fae", "static"),
        ("lfae", "static"),
        ("bfae", "static"),
        ("mfae", "static"),
        ("mfae", "reference"),
    ],
)
def test_each_value_that_is_still_shown_is_the_intact_programs(language, scoping, monkeypatch):
    monkeypatch.setattr(recorder, "SIGHTINGS_KEPT", CALLS)
    rng = random.Random(language + scoping)
    results = [wrong_values(language, scoping, rng) for _ in range(PROGRAMS)]
    assert [each for _, wrong in results for each in wrong] == []
    assert sum(compared for compared, _ in results) > 5 * PROGRAMS


@pytest.mark.parametrize(
    ("language", "text", "labels"),
    [
        ("minifsharp", "let x = 1 in\nlet = 2 in\nx + 1", []),
        ("minifsharp", "let x = 1 in\nlt x = 2 in\nlet y = x + 1 in\ny", []),
        ("rfae", "val x = 1;\nint x = 2;\nx + 1", []),
        (
            "minifsharp",
            "let rec len l true\n  match l with | [] -> 0 | _ :: t -> 1 + len t in\nlen [1]",
            [],
        ),
        ("minifsharp", "let x = 1 in\nlet f y =\n  x = 2 in\n  x + y in\nlet r = f 1 in\nr", []),
        ("rfae", "val true = 5;\nval a = !true;\na", []),
        ("lfae", "val x = 1 + ;\nval y = 2 + 3;\ny + 1", ["= 5", "⇒ 6"]),
        ("minifsharp", "let f = 7 in\nlet ? n = n in\nf + 1", []),
        ("minifsharp", "let r = match 1, 2, 3 with | (1, a, ) -> a | _ -> 0 in\nr + 1", []),
        ("minifsharp", "let y = 7 in\nlet (a, b, ) = (1, 2, 3) in\ny + 1", []),
        ("minifsharp", "let y = 7 in\nlet rec f x = x\nand z = z in\ny + 1", []),
        # What no lost binder can have changed stays.
        ("minifsharp", "let a = 1 in\nlt x = 2 in\nlet y = a + 1 in\ny", ["= 2", "⇒ 2"]),
        ("rfae", "val a = 1;\nint x = 2;\na + 1", ["⇒ 2"]),
        ("rfae", "val a = 1;\nx = 2;\na + 1", ["⇒ 2"]),
        ("minifsharp", "let x = 1 in\nlet = 2 in\nlet x = 3 in\nx + 1", ["⇒ 4"]),
        ("minifsharp", "let x = 1 in\nlet f y =\n  let = 2 in\n  x + y in\nx + 1", ["⇒ 2"]),
        ("minifsharp", "let x = 1 in\nlet f = fun -> x in\nx + 1", ["⇒ 2"]),
        ("minifsharp", "let x = 1 in\nlet y = x + ) in\nx + 1", ["⇒ 2"]),
        ("minifsharp", "let x = 1 in\nlet\nlet y = x + 1 in\ny", ["= 2", "⇒ 2"]),
        ("minifsharp", "let x = 1 in\nlet rec\nlet y = x + 1 in\ny", ["= 2", "⇒ 2"]),
        ("rfae", "val x = 1;\nval b = if (x = 2) 1 else 0;\nx + 1", ["⇒ 2"]),
        ("rfae", "val x = 1;\nval b = x + 1);\nx + 1", ["⇒ 2"]),
        ("rfae", "val x = 1;\nval z\nval y = x + 1;\ny", ["= 2", "⇒ 2"]),
    ],
)
def test_inline_results(language, text, labels):
    assert Asked(text, language).labels == labels


def test_a_parameter_without_its_arrow_does_not_take_an_outer_value():
    file = Asked("val b = 77;\ndef f(a) = b\n  if (b == 0) a else b;\nf(1)(2)", "rfae")
    assert "77" not in file.hover("if (‸b") + file.hover("==")


def test_a_hover_names_no_binding_that_may_be_hidden():
    file = Asked("let f x = 1 in\nlet x = 7 in\nlet = 2 in\nf x", "minifsharp")
    for place in "\n‸f x", "\nf ‸x":
        assert file.hover(place).startswith("No value: a syntax error")
    assert "7" not in file.evaluate("\nf x")
