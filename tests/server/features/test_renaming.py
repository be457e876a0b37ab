import random

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cose212_interpreter.outcome import Limits
from cose212_interpreter.running import evaluate
from cose212_parser import parse
from cose212_server.features.rename import prepare_rename, rename
from generators import NAMES, generate

DYNAMIC = "/* FAE (dynamic scoping) */ "


def renamed(editor, new_name):
    edit = rename(editor.view, types.RenameParams(new_name=new_name, **editor.cursor))
    return editor.edited(edit.changes[editor.view.uri])


@pytest.mark.parametrize(
    ("kind", "text", "new_name", "expected"),
    [
        ("fae", "‸x => x", " y\n", "y => y"),
        ("fae", "val ‸x = 1; (x => x)(x) // x", "y", "val y = 1; (x => x)(y) // x"),
        ("fae", "val y = 1; val ‸x = y; x", "y", "val y = 1; val y = y; y"),
        ("fae", "val ‸x = 1; x", "if", "val if = 1; if"),
        ("fae", "val ‸x = 1; x", "x", "val x = 1; x"),
        ("rfae", "val ‸if = 1; if + 1", "n", "val n = 1; n + 1"),
        ("rfae", "val ‸x = 1\nval y = x + ;\nx", "n", "val n = 1\nval y = n + ;\nn"),
        ("minifsharp", "fun (_, ‸x) -> 1", "_", "fun (_, _) -> 1"),
        ("markdown", "x\n- ```fae\n  ‸x =>\n  x\n  ```", "y", "x\n- ```fae\n  y =>\n  y\n  ```"),
        ("scala:fae", 'val x = Expr("‸x =>\\n\\u0078")', "y", 'val x = Expr("y =>\\ny")'),
        (
            "fae",
            DYNAMIC + "val x = 1; val f = y => x; val ‸x = 2; f(0)",
            "n",
            DYNAMIC + "val n = 1; val f = y => n; val n = 2; f(0)",
        ),
        (
            "scala:fae",
            'val e = "val f = y => x; val ‸x = 2; f(0)"\ntestExc(eval(e))\ntest(evalDS(e), "2")',
            "n",
            'val e = "val f = y => n; val n = 2; f(0)"\ntestExc(eval(e))\ntest(evalDS(e), "2")',
        ),
    ],
)
def test_rename(open_file, kind, text, new_name, expected):
    assert renamed(open_file(kind, text), new_name) == expected


@pytest.mark.parametrize(
    ("kind", "text", "new_name", "why"),
    [
        ("rfae", "‸x => x", "if", "`if` is a reserved word of RFAE"),
        ("minifsharp", "fun ‸x -> x", "Some", "`Some` is a reserved word of MiniFSharp"),
        ("fae", "‸x => x", "1x", "`1x` is not a name"),
        ("fae", "‸x => x", "값", "`값` is not a name"),
        ("fae", "‸x => x", "y\nz", "is not a name"),
        ("fae", "‸x => x", "", "an empty text is not a name"),
        ("fae", "‸x =>\ny =>\nx", "y", "use on line 3 would be captured by the `y` .* line 2"),
        ("fae", "y =>\n‸x =>\ny", "y", "capture the `y` on line 3, which refers to .* line 1"),
        ("fae", "‸x => y", "y", "capture the `y` on line 1, which is free"),
        ("rfae", "def f(‸n) = f(n); f", "f", "would capture"),
        ("minifsharp", "fun (‸a, b) -> 1", "b", "the same pattern already binds `b`"),
        ("minifsharp", "let rec ‸f x = 1 and g x = 2 in 0", "g", "the same `let rec` already"),
        ("markdown", "# T\n\n```fae\n‸x => y\n```", "y", "on line 4"),
        ("fae", DYNAMIC + "val f = a => y; (‸x => f(0))(1)", "y", "could capture the `y`"),
        ("fae", DYNAMIC + "val ‸x = 1; val f = a => x; (y => f(0))(1)", "y", "a caller's `y`"),
    ],
)
def test_a_refusal_says_why(open_file, kind, text, new_name, why):
    with pytest.raises(JsonRpcException, match=why):
        renamed(open_file(kind, text), new_name)


@pytest.mark.parametrize(
    ("kind", "text", "why"),
    [
        ("fae", "‸x + 1", "nothing binds it"),
        ("scala:minifsharp", 'def hanoiMovesBody: String = "‸n"', "bound outside this string"),
        ("fae", "val ‸x = 1;\nmatch x with | _ -> 1", "syntax error hides .* on line 2"),
        (
            "atfae",
            "enum L { case ‸N() }\n(l: Lst) => l match { case N() => 0 }",
            "hides which enum the case on line 2",
        ),
    ],
)
def test_some_names_are_refused_before_a_new_one_is_asked_for(open_file, kind, text, why):
    editor = open_file(kind, text)
    with pytest.raises(JsonRpcException, match=why):
        prepare_rename(editor.view, types.PrepareRenameParams(**editor.cursor))


def test_prepare_selects_the_name(open_file):
    editor = open_file("fae", "/* 한😀 */ to‸tal => 1")
    place = prepare_rename(editor.view, types.PrepareRenameParams(**editor.cursor))
    assert editor.text_in(place) == "total"
    editor = open_file("fae", "x => ‸1")
    assert prepare_rename(editor.view, types.PrepareRenameParams(**editor.cursor)) is None


@pytest.mark.parametrize(
    ("language", "scoping"),
    [("rfae", "static"), ("rfae", "dynamic"), ("fae", "dynamic"), ("minifsharp", "static")],
)
def test_a_rename_that_is_allowed_keeps_the_outcome(open_file, language, scoping):
    def outcome(text):
        result = evaluate(parse(text, language), scoping, Limits(2000))
        return result.value, result.error

    allowed = refused = 0
    for seed in range(100):
        rng = random.Random(seed)
        text = f"/* {language} ({scoping} scoping) */ {generate(language, rng)}"
        starts = [token.start for token in parse(text, language).tokens if token.kind == "name"]
        for start in rng.sample(starts, min(len(starts), 2)):
            editor = open_file(language, f"{text[:start]}‸{text[start:]}")
            try:
                changed = renamed(editor, rng.choice(NAMES))
            except JsonRpcException:
                refused += 1
            else:
                allowed += 1
                assert outcome(changed) == outcome(text), (text, changed)
    assert allowed > 50 and refused > 10
