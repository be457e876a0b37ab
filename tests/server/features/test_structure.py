"""Symbols, folding and selection ranges."""

import pytest
from lsprotocol import types

from cose212_server.features.folding import folding_ranges
from cose212_server.features.outline import document_symbols
from cose212_server.features.selection_ranges import selection_ranges
from cose212_server.protocol.capabilities import Client

NESTED = "let f x y =\n  let (a, _, b) = x in a in\nlet n = 1 in\nn"


def symbols(editor):
    return document_symbols(editor.view, types.DocumentSymbolParams(editor.file))


def outline(found):
    return " ".join(
        f"{each.name}({outline(each.children)})" if each.children else each.name for each in found
    )


def folds(editor):
    found = folding_ranges(editor.view, types.FoldingRangeParams(editor.file))
    return found and [(each.start_line, each.end_line) for each in found]


def selections(editor):
    params = types.SelectionRangeParams(editor.file, [editor.position])
    (step,), texts = selection_ranges(editor.view, params), []
    while step:
        texts.append(editor.text_in(step.range))
        step = step.parent
    return texts


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("minifsharp", NESTED, "f(a b) n"),
        ("minifsharp", "let rec f x = 1 and g x = 2 in 0", "f g"),
        ("rfae", "val a = 1\ndef f(n) = { val b = ; b };\nval c = 2;", "a f(b) c"),
        ("ae", "1 + 2", ""),
        ("markdown", "val no = 1;\n```fae\nval a = 1; a\n```\n```fae\nval b = 1; b\n```", "a b"),
        ("scala:minifsharp", 'def hanoiMovesBody: String = "let a = n in a"', "a"),
        ("scala:fae", 'val e = "val a = 1; a"\ntest(eval(e), "1")\ntest(evalDS(e), "1")', "a"),
    ],
)
def test_outline(open_file, kind, text, expected):
    assert outline(symbols(open_file(kind, text))) == expected


def test_a_symbol_has_a_kind_a_detail_and_two_ranges(open_file):
    editor = open_file("minifsharp", NESTED)
    function, number = symbols(editor)
    assert (function.kind.name, function.detail) == ("Function", "x y")
    assert (number.kind.name, number.detail) == ("Variable", None)
    assert editor.text_in(number.range) == "let n = 1"
    assert editor.text_in(number.selection_range) == "n"


def test_a_plain_client_gets_a_flat_list(open_file):
    found = symbols(open_file("minifsharp", NESTED, client=Client()))
    containers = [(each.name, each.container_name) for each in found]
    assert containers == [("f", None), ("a", "f"), ("b", "f"), ("n", None)]


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("fae", "val a = 1;\nval b = 2;\na", []),
        ("fae", "val f = x => {\n  val y = x;\n  y\n};\nf", [(0, 2)]),
        ("rfae", "if (a) {\n  1\n} else {\n  2\n}", [(0, 1), (2, 3)]),
        ("minifsharp", "if a then\n  1\nelif b then\n  2\nelse\n  3", [(0, 1), (2, 3), (4, 5)]),
        ("rfae", "if (a) 1\nelse if (b) 2\nelse 3", []),
        (
            "minifsharp",
            "let f x =\n  match x with\n  | 0 ->\n    1\n  | _ -> 2 in\nf",
            [(0, 4), (1, 4), (2, 3)],
        ),
        ("fae", "// a\n// b\n\n/* c\n*/\n1 // d\n// e", [(0, 1), (3, 4)]),
        ("fae", "val a =\n  1 +\n  2\nval b = ;\nb", [(0, 2)]),
        ("markdown", "# T\n\n```fae\nval a =\n  1;\na\n```", [(3, 4)]),
    ],
)
def test_folding(open_file, kind, text, expected):
    assert folds(open_file(kind, text)) == expected


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        (
            "fae",
            "val a = 0; val b = (a‸ * 2) + 3; b",
            ["a", "a * 2", "(a * 2)", "(a * 2) + 3", "val b = (a * 2) + 3"],
        ),
        ("minifsharp", "let f x = 1 ‸+ x in f", ["+", "1 + x", "let f x = 1 + x"]),
        ("fae", "(1 /* ‸c */ + 2)", ["/* c */", "1 /* c */ + 2"]),
        ("fae", "f(‸1 + ", ["1", "1 +", "f(1 +"]),
    ],
)
def test_selection_grows_form_by_form(open_file, kind, text, expected):
    assert selections(open_file(kind, text)) == [*expected, text.replace("‸", "")]


def test_selection_stays_inside_an_embedded_program(open_file):
    assert selections(open_file("scala:fae", 'Expr("‸1 + 2")')) == ["1", "1 + 2"]


def test_a_host_without_programs_keeps_the_editor_s_own_behaviour(open_file):
    editor = open_file("markdown", "# T\n\n‸val a =\n 1; a\n")
    assert symbols(editor) is None
    assert folds(editor) is None
    params = types.SelectionRangeParams(editor.file, [editor.position])
    assert selection_ranges(editor.view, params) is None
