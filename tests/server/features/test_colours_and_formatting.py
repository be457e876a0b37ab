import random

import pytest
from lsprotocol import types

from cose212_parser.formatter import format_program
from cose212_server.features.formatting import formatting
from cose212_server.features.semantic_tokens import LEGEND, semantic_tokens
from generators import generate


def colours(editor):
    data = semantic_tokens(editor.view, types.SemanticTokensParams(editor.file)).data
    found, line, column = [], 0, 0
    for index in range(0, len(data), 5):
        lines, step, length, kind, modifiers = data[index : index + 5]
        line, column = line + lines, step if lines else column + step
        place = types.Range(types.Position(line, column), types.Position(line, column + length))
        names = [name for bit, name in enumerate(LEGEND.token_modifiers) if modifiers >> bit & 1]
        found.append((editor.text_in(place), ".".join([LEGEND.token_types[kind], *names])))
    return found


def edits(editor):
    options = types.FormattingOptions(tab_size=8, insert_spaces=False)
    return formatting(editor.view, types.DocumentFormattingParams(editor.file, options))


def test_each_kind_of_token(open_file):
    assert colours(open_file("minifsharp", "let f x y = Some x in f 1 free")) == [
        ("let", "keyword"),
        ("f", "function.declaration"),
        ("x", "parameter.declaration"),
        ("y", "parameter.declaration.unused"),
        ("=", "operator"),
        ("Some", "enumMember"),
        ("x", "parameter"),
        ("in", "keyword"),
        ("f", "function"),
        ("1", "number"),
        ("free", "variable"),
    ]


def test_a_word_is_a_keyword_only_where_it_is_reserved(open_file):
    assert ("if", "variable") in colours(open_file("fae", "val if = -1; if"))
    assert ("if", "keyword") in colours(open_file("rfae", "if (1 < "))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_a_comment_is_split_by_line(open_file, encoding):
    found = colours(open_file("ae", "/* 한\r\n\r\n😀 */ 1 // 끝", encoding))
    assert [text for text, _ in found] == ["/* 한", "😀 */", "1", "// 끝"]


@pytest.mark.parametrize(
    ("text", "faded"),
    [
        ("val a = 1; val _b = 2; val c = 3; c", ["a"]),
        ("def f(n) = f(n); 1", ["f"]),
        ("val f = _ => x; val x = 1; f(0)", ["x"]),
        ("/* RFAE (dynamic scoping) */ val f = _ => x; val x = 1; f(0)", []),
        ("val a = 1;\nval b = 2;\nmatch b with | _ -> 1", ["a"]),
    ],
)
def test_unused_names_are_faded(open_file, text, faded):
    assert [name for name, kind in colours(open_file("rfae", text)) if "unused" in kind] == faded


def test_formatting_touches_only_the_lines_that_change(open_file):
    editor = open_file("fae", "val a = 1;\r\nval b=2;\r\na\r\n")
    (edit,) = edits(editor)
    assert (editor.text_in(edit.range), edit.new_text) == ("val b=2;\r\n", "val b = 2;\r\n")


def test_the_edits_give_the_formatter_s_text(open_file):
    for seed in range(100):
        rng = random.Random(seed)
        text = generate("rfae", rng).replace("; ", rng.choice([";\n", ";\r\n", ";\r", ";\n\n\n"]))
        editor = open_file("rfae", text + rng.choice(["", "\n", "\n\n", " // 😀"]))
        assert editor.edited(edits(editor)) == format_program(
            editor.view.document.snippets[0].program
        )


@pytest.mark.parametrize("text", ["1 + 2\n", "1+ +2"])
def test_no_edit_for_a_formatted_or_a_broken_program(open_file, text):
    assert edits(open_file("fae", text)) == []


@pytest.mark.parametrize(
    ("kind", "text"), [("markdown", "```fae\n1+2\n```"), ("scala:fae", 'Expr("1+2")')]
)
def test_hosts_are_neither_formatted_nor_coloured(open_file, kind, text):
    editor = open_file(kind, text)
    assert editor.view.document.snippets
    assert edits(editor) is None
    assert semantic_tokens(editor.view, types.SemanticTokensParams(editor.file)) is None
