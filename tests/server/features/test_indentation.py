import random

import pytest
from benchmarks.indentation import retyped, type_keys
from lsprotocol import types

from cose212_parser import parse
from cose212_parser.formatter import format_program
from cose212_parser.languages import language_of_path
from cose212_server.features.formatting import on_type_formatting, range_formatting
from generators import generate
from support import ROOT

OPTIONS = types.FormattingOptions(tab_size=4, insert_spaces=True)
PROGRAMS = [*(ROOT / "examples/programs").iterdir(), *(ROOT / "benchmarks/programs").iterdir()]


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_our_programs_can_be_typed_without_a_space_of_one_s_own(path):
    text = path.read_text(encoding="utf-8")
    assert retyped(text, language_of_path(path.name).id) == text


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("minifsharp", "let a = 1 in\nif a < 2 then\n  a\nelse\n  2\n"),
        ("minifsharp", "let rec len l = match l with\n  | [] -> 0\n  | _ :: t ->\n    len t\nin 1"),
        ("minifsharp", "if a then 1\nelse\n  if b then 2\n  else 3"),
        ("minifsharp", "let x = 1\nin let y =\n  2\nin x"),
        ("minifsharp", "let xs = [\n  1;\n  2\n] in\nmap (fun x ->\n  // why\n  x +\n  1\n)"),
        ("minifsharp", "let f x =\n  insert x in\nlet g x =\n  elsewhere\n  || x in\nf"),
        ("rfae", "def f(n) = {\n  if (n)\n    1\n  else {\n    2\n  }\n};\nf(\n  1\n)\n"),
        ("fae", "val 한글 = (1\n            + 2);\n3"),
        ("mfae", "var f = n => {\n  n += 1;\n  n\n};\nf(1);\nf(2)"),
        ("atfae", "enum U {\n  case U()\n}\nval n = U() match {\n  case U() =>\n    1\n};\nn"),
        # Mistakes above do not shift what follows, and a forgotten `in` or `;` stays in sight.
        ("minifsharp", "let x = 1\nlet f y =\n  let z = 2\n  z + y in\nlet g = 3\nf g"),
        ("minifsharp", "let x = 1 ) ) in\nlet y = ( in\nlet f z =\n  z in\nf"),
        ("rfae", "def f(n) = {\n  val x = 1\n  val y = $;\n  x\n};\nf(1)"),
    ],
)
def test_other_styles_and_broken_programs(language, text):
    assert retyped(text, language) == text


@pytest.mark.parametrize(
    ("keys", "last_line"),
    [
        ("let f x =\n", "  "),
        ("let f x =\nmatch x with\n| 0 ->\n", "    "),
        ("let f x =\nmatch x with\n| 0 ->\n1\n", "  "),
        ("let f x =\nmatch x with\n| 0 ->\n1\nin", "in"),
        ("let f x =\nmatch x with\n| 0 ->\nin", "    in"),
        ("let f x =\nmatch x with\n| 0 ->\nif x then 1\n|", "  |"),
        ("let f x =\nmatch x with\n| 0 ->\na\n||", "    ||"),
        ("let f x =\nif x then\nmatch x with\n| _ -> 1\nelse", "  else"),
        ("let f x =\n(match x with\n| _ -> 1\n)", "  )"),
        ("let f x =\n(* why\n", ""),
    ],
)
def test_a_line_finds_its_place_as_it_is_typed(keys, last_line):
    assert type_keys(keys, "minifsharp").split("\n")[-1] == last_line


def press_enter(editor):
    params = types.DocumentOnTypeFormattingParams(**editor.cursor, ch="\n", options=OPTIONS)
    return editor.edited(on_type_formatting(editor.view, params))


def test_enter_between_braces_that_the_editor_closed(open_file):
    editor = open_file("rfae", "val a = 1;\r\n\tval b = {\r\n\t\t‸\r\n\t};\r\n    b")
    assert press_enter(editor) == "val a = 1;\r\nval b = {\r\n  \r\n};\r\n    b"


@pytest.mark.parametrize("language", ["ae", "rfae", "minifsharp"])
def test_enter_anywhere_in_any_text_changes_only_indentation(open_file, language):
    chance = random.Random(1)
    for _ in range(50):
        words = generate(chance.choice(["rfae", "minifsharp"]), chance, size=10).split(" ")
        text = "".join(word + chance.choice("  \n") for word in words if chance.random() < 0.9)
        at = chance.randrange(len(text) + 1)
        editor = open_file(language, f"{text[:at]}\n‸{text[at:]}")
        before, after = editor.view.document.text, press_enter(editor)
        assert [line.lstrip() for line in after.split("\n")] == [
            line.lstrip() for line in before.split("\n")
        ]


def format_lines(editor, first, last):
    lines = types.Range(types.Position(first, 0), types.Position(last + 1, 0))
    params = types.DocumentRangeFormattingParams(editor.file, lines, OPTIONS)
    return editor.edited(range_formatting(editor.view, params))


def test_range_formatting_leaves_the_other_lines_alone(open_file):
    editor = open_file("fae", "val a=1;\n   val b=2; val c=3;\n   val d=4;\na")
    assert format_lines(editor, 1, 1) == "val a=1;\nval b = 2;\nval c = 3;\n   val d=4;\na"


def test_range_formatting_only_indents_a_broken_program(open_file):
    editor = open_file("minifsharp", "let f x=\nlet y=\nx+ in\ny in\n   f")
    assert format_lines(editor, 0, 3) == "let f x=\n  let y=\n    x+ in\n  y in\n   f"


def test_a_range_of_all_lines_is_the_whole_file(open_file):
    for seed in range(20):
        text = " " + generate("minifsharp", random.Random(seed), size=20)
        formatted = format_lines(open_file("minifsharp", text), 0, text.count("\n"))
        assert formatted == format_program(parse(text, "minifsharp"))
