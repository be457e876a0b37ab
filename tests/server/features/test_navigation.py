import re

import pytest
from lsprotocol import types

from cose212_server.features.navigation import definition, highlights, references

DYNAMIC = "/* FAE (dynamic scoping) */ "
HANOI = 'def hanoiMovesBody: String = """{}"""'


def unmarked(text):
    return re.sub("[«»]", "", text)


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("fae", "val «x» = 1; val x = ‸x; x"),
        ("fae", "val x = 1; «x» => 1 + x‸"),
        ("fae", "val «x‸» = 1; x"),
        ("fae", "val «f» = 1; f‸(2)"),
        ("fae", "val x = ‸x; x"),
        ("rfae", "def «f»(n) = ‸f(n); f(1)"),
        ("minifsharp", "let rec f x = ‸g x and «g» y = f y in f"),
        ("minifsharp", "match 1 with | x -> x | Some (_, «x») :: _ -> ‸x"),
        ("minifsharp", "let (x, «x») = (1, 2) in ‸x"),
        ("minifsharp", "let «x» = 1\nlet y = (2 + in\n‸x"),
        ("rfae", "val «if» = 1; ‸if + 1"),
        ("markdown", "val x = 0\n\n> ```fae\n> val «x» = 1;\n> ‸x\n> ```\n"),
        ("scala:fae", 'test(eval("val «x» = 1;\\n ‸x"), "1")'),
        ("scala:minifsharp", HANOI.format("‸source")),
        ("fae", DYNAMIC + "val «x» = 1; val f = y => ‸x; val g = x => x; val «x» = 2; f(0)"),
        ("fae", DYNAMIC + "val f = y => ‸x; val «x» = 2; f(0)"),
        ("fae", DYNAMIC + "val x = 1; val f = «x» => ‸x; f(0)"),
    ],
)
def test_definition(open_file, kind, text):
    editor = open_file(kind, unmarked(text))
    found = definition(editor.view, types.DefinitionParams(**editor.cursor))
    assert editor.marked(each.range for each in found) == text.replace("‸", "")


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("fae", "val «x» = 1; val f = x => x; «‸x» + «x»"),
        ("fae", "«‸y» + (y => y) + «y»"),
        ("minifsharp", "let rec f x = «g» x and «‸g» y = «g» y in «g»"),
        ("rfae", "val «‸x» = 1\nval y = «x» + ;\n«x»"),
        ("markdown", "```fae\nval «‸x» = 1; «x»\n```\nx\n```fae\nx\n```"),
        ("scala:minifsharp", HANOI.format("«‸n» + «n»")),
        ("fae", DYNAMIC + "val f = y => «x»; val g = x => x; val «‸x» = 2; f(«x»)"),
        ("fae", DYNAMIC + "val f = y => x; val g = «‸x» => «x»; val x = 2; f(x)"),
    ],
)
def test_references_and_highlights(open_file, kind, text):
    editor = open_file(kind, unmarked(text))
    params = types.ReferenceParams(types.ReferenceContext(True), **editor.cursor)
    places = [each.range for each in references(editor.view, params)]
    assert editor.marked(places) == text.replace("‸", "")
    found = highlights(editor.view, types.DocumentHighlightParams(**editor.cursor))
    assert [each.range for each in found] == places


def test_a_binding_is_told_from_its_uses(open_file):
    editor = open_file("fae", "val x = 1; ‸x")
    params = types.ReferenceParams(types.ReferenceContext(False), **editor.cursor)
    assert editor.marked(each.range for each in references(editor.view, params)) == "val x = 1; «x»"
    found = highlights(editor.view, types.DocumentHighlightParams(**editor.cursor))
    assert [each.kind.name for each in found] == ["Write", "Read"]


@pytest.mark.parametrize(
    ("kind", "text"),
    [("fae", "v‸al x = 1; x"), ("fae", "val x = 1; x // ‸x"), ("markdown", "‸x\n```fae\nx\n```")],
)
def test_nothing_where_there_is_no_name(open_file, kind, text):
    editor = open_file(kind, text)
    assert definition(editor.view, types.DefinitionParams(**editor.cursor)) is None
    assert highlights(editor.view, types.DocumentHighlightParams(**editor.cursor)) is None
