"""An edit of a program, carried into its file, is the same edit when the file is read again."""

import random
import re

import pytest

from cose212_parser.problems import Edit, apply_edits

FILES = [
    ("markdown", "```fae\nval a = 1;\n\n  a + y\n```\n"),
    ("markdown", "  ```fae\r\nval a = 1;\r\n\r\n    a + y\r\n  ```\r\n"),
    ("markdown", "1. 한😀\n   ~~~fae\n   val a = 1;\n\n     a + y\n   ~~~\n"),
    ("markdown", "-\t```fae\n\tval a = 1;\n\n\t\ta + y\n\t```\n"),
    ("markdown", ">- > ```fae\n>   > val a = 1;\n>   >\n>   > a + y\n>   >\n"),
    ("scala", r'eval("val a =\t1;\n\u0061 + y \uD83D\uDE00\\")'),
    ("scala", 'eval("""\r\n  val a = 1;\r\n  a + y\r\n""")'),
    ("scala", 'eval(s"""val a = 1;\\n\n  a + y""")'),
    ("scala", 'eval("""|val a = 1;\n   |\n   || a + y\n   |""".stripMargin)'),
    ("scala", 'eval("val a = 1;" +\n """ a + y""")'),
]
TEXTS = ["", "b", "\n", "b\n  | c", "\nb\n", '"', "\\", "한"]


def with_lf(text):
    return re.sub(r"\r\n?", "\n", text)


@pytest.mark.parametrize(("host", "text"), FILES)
def test_edits_arrive_intact(checked, host, text):
    (snippet,) = checked(text, host, "fae", evaluate=False).document.snippets
    source = snippet.program.text
    places = [at for at in range(len(source) + 1) if source[at - 1 : at + 1] != "\r\n"]
    generator = random.Random(text)
    carried = 0
    for _ in range(200):
        start = generator.choice(places)
        end = generator.choice([at for at in places if start <= at <= start + 4])
        edit = Edit(start, end, generator.choice(TEXTS))
        if moved := snippet.placement.edit_to_host(edit):
            carried += 1
            (after,) = checked(apply_edits(text, [moved]), host, "fae", evaluate=False).programs
            assert with_lf(after) == with_lf(apply_edits(source, [edit])), edit
    assert carried > 120


@pytest.mark.parametrize(("host", "text"), FILES)
def test_each_token_is_found_again_from_its_place_in_the_file(checked, host, text):
    document = checked(text, host, "fae", evaluate=False).document
    (snippet,) = document.snippets
    for token in snippet.program.tokens[:-1]:
        start, end = snippet.placement.to_host(token.start, token.end)
        assert text[start:end] == token.text or text[start] == "\\"
        assert document.snippet_at(start) == (snippet, token.start)
        assert document.snippet_at(end) == (snippet, token.end)


def test_a_wrapper_has_no_place_in_the_file(scala):
    text = 'def hanoiMovesBody = """\n  n\n"""'
    (snippet,) = scala(text, "minifsharp").document.snippets
    placement, root = snippet.placement, snippet.program.root
    assert placement.to_host(root.start, root.end) is None
    assert placement.edit_to_host(Edit(4, 4, "rec ")) is None
    assert text[slice(*placement.nearest(root.start, root.end))] == "n"


def test_a_place_outside_counts_as_the_nearest_one_inside(markdown):
    page = "> ```ae\n> 1 +\n> 2\n> ```\n"
    (snippet,) = markdown(page).document.snippets
    places = [0, page.index("+"), page.index("> 2"), len(page)]
    assert [snippet.placement.nearest_from_host(place) for place in places] == [0, 2, 4, 5]
