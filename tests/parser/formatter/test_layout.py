"""Each program here is laid out as the formatter should lay it out."""

import pytest

from cose212_parser import parse
from cose212_parser.formatter import format_program
from cose212_parser.languages import language_of_path
from support import ROOT


def formatted(source, language):
    program = parse(source, language)
    assert not program.errors
    return format_program(program)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "benchmarks" / "programs").iterdir()), ids=lambda path: path.name
)
def test_the_benchmarks_come_back_from_a_single_line(path):
    source, language = path.read_text(encoding="utf-8"), language_of_path(path.name).id
    result = formatted(" ".join(source.split()).replace("*/ ", "*/\n"), language)
    lines = result.splitlines()
    assert max(map(len, lines)) <= 80
    assert [line for line in source.splitlines() if line not in lines and len(line) <= 80] == []
    if max(map(len, source.splitlines())) <= 80:
        assert result == source


@pytest.mark.parametrize(
    ("language", "source", "expected"),
    [
        ("ae", "( 1+-2 )*((3))", "(1 + -2) * ((3))"),
        ("ae", "007", "007"),
        ("fae", "{x=>x} ( 1 )", "{ x => x }(1)"),
        ("fae", "val if=1;if", "val if = 1;\nif"),
        ("rfae", "1 -2", "1 - 2"),
        ("rfae", "-  2 + -2 - - -2 * - x", "- 2 + -2 - --2 * -x"),
        ("rfae", "if(! a){1}else{2}", "if (!a) { 1 } else { 2 }"),
        ("rfae", "def f (n)=n;f (1) (2)", "def f(n) = n;\nf(1)(2)"),
        ("minifsharp", "f -1", "f - 1"),
        ("minifsharp", "f(x)[ 1;2 ]( ) [ ] ! b", "f (x) [1; 2] () [] !b"),
        ("minifsharp", "Some(1,2)::Some - 1", "Some (1, 2) :: Some -1"),
        ("minifsharp", "fun x y,z->x", "fun x y, z -> x"),
        ("minifsharp", "let x=1\nin x", "let x = 1 in\nx"),
    ],
)
def test_spaces(language, source, expected):
    assert formatted(source, language) == expected + "\n"


A, B, C = "a" * 30, "b" * 30, "c" * 30

LAYOUTS = {
    "operators": ("rfae", f"val x =\n  f({A})\n  + f({B}) * 2\n  - f({C});\nx\n"),
    "small operands fill lines": ("fae", f"{A} + {B}\n+ {C} + 1\n"),
    "a long argument": ("fae", f"{A}({B})(\n  {C} + 1\n)\n"),
    "a function as an argument": ("fae", f"{A}(x => y =>\n  {B} + {C})\n"),
    "braces as an argument": ("fae", "f({\n  val x = 1;\n  x\n})\n"),
    "a ladder with braces": (
        "rfae",
        "if (a) {\n  1\n} else if (b) {\n  2\n} else {\n  3\n}\n",
    ),
    "a ladder": ("minifsharp", "if a then 1\nelif b then 2\nelse if c then 3\nelse 4\n"),
    "a long condition": (
        "minifsharp",
        f"if f {A}\n   && f {B}\n   && f {C} then 1\nelse 2\n",
    ),
    "arguments": ("minifsharp", f"f {A} {B}\n  {C} 1\n"),
    "a function as the last argument": ("minifsharp", f"map {A} (fun x ->\n  {B} + {C})\n"),
    "parameters": ("minifsharp", f"let f {A} {B}\n    {C} = 1\nin f\n"),
    "a list of small items": ("minifsharp", f"let xs = [\n  {A}; {B};\n  {C}\n]\nin xs\n"),
    "a list of large items": ("minifsharp", f"[\n  (1, {A});\n  (2, {B});\n  (3, {C})\n]\n"),
    "a tuple": ("minifsharp", f"(f (1) {A},\n f (2) {B},\n f (3) {C})\n"),
    "arguments after one of several lines": (
        "minifsharp",
        "fold\n  (fun n x ->\n    match x with\n    | _ -> n)\n  0 xs\n",
    ),
    "a match in brackets": (
        "minifsharp",
        "match a with\n| 0 ->\n  (match b with\n   | 1 -> 2\n   | _ -> 3)\n| _ -> 4\n",
    ),
    "an inner match takes the cases after it": (
        "minifsharp",
        "match a with\n| 0 ->\n  match b with\n  | 1 -> 2\n  | _ -> 3\n",
    ),
}


@pytest.mark.parametrize(("language", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(language, expected):
    assert formatted(" ".join(expected.split()), language) == expected
    assert formatted(expected, language) == expected


def test_eighty_columns_fit_and_eighty_one_do_not():
    fits = f"val x = {'a' * 67} + 1;\nx\n"
    assert len(fits.splitlines()[0]) == 80
    assert formatted(fits, "fae") == fits
    assert formatted(fits.replace("1", "10"), "fae") == f"val x =\n  {'a' * 67} + 10;\nx\n"


def test_wide_characters_count_two():
    narrow = f"val x = /* {'k' * 35} */ 1;\nx\n"
    assert formatted(narrow, "fae") == narrow
    assert formatted(narrow.replace("k", "한"), "fae") == f"val x =\n  /* {'한' * 35} */ 1;\nx\n"


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("fae", "/* FAE (dynamic scoping) */\n\nval x = 1;\nx\n"),
        ("fae", "/* FAE */ 1\n"),
        ("fae", "val x = 1; // one\n// two\nval y = 2;\n\n// sum\n\nx + y // => 3\n"),
        ("fae", "1 + 2\n// => 3\n"),
        ("fae", f"val x = 1; // {'long ' * 30}end\nx\n"),
        ("fae", "f(/* a */ 1 /* b */) /* c */ + 2\n"),
        ("fae", "val f = x => // why\n  x;\nf\n"),
        ("fae", "{\n  1\n  // last\n}\n"),
        ("fae", "/*\n * A block\n *   as it was\n */\n1\n"),
        ("rfae", "if (a) 1 // yes\nelse 2 // no\n"),
        ("minifsharp", "let x = 1 // one\nin x\n"),
        ("minifsharp", "let x = 1 // one\nin\nlet y = 2 in\ny\n"),
        ("minifsharp", "let f x =\n  match x with\n  | _ -> 1 in\n\n// use it\nf 1\n"),
        ("minifsharp", "match x with\n(* empty *)\n| [] -> 0 (* none *)\n\n| _ -> 1\n"),
        ("minifsharp", "[\n  1; // one\n  2 // two\n]\n"),
        ("minifsharp", "if a // why\nthen 1 // yes\nelse 2\n"),
        ("minifsharp", "match a // why\nwith\n| _ -> 1\n"),
        ("fae", "val x =\n  1 + // one\n  2 + // two\n  3;\nx\n"),
        ("fae", "val a = 1; val b = 2; a // cose212: ignore[unused-binding]\n"),
        ("fae", "// cose212: ignore[unused-binding]\nval a = 1; val b = 2;\na\n"),
        ("minifsharp", "let rec f x = g x\n\n// the other\nand g x = f x\nin f\n"),
    ],
)
def test_comments_and_blank_lines_stay_where_they_are(language, source):
    assert formatted(source, language) == source


def test_a_comment_after_a_branch_stays_with_that_branch():
    source = "match x with | [] -> 0 (* none *) | _ -> if a then 1 (* one *) elif b then 2 else 3"
    assert formatted(source, "minifsharp").splitlines() == [
        "match x with",
        "| [] -> 0 (* none *)",
        "| _ ->",
        "  if a then 1 (* one *)",
        "  elif b then 2",
        "  else 3",
    ]


def test_blank_lines_shrink_to_one_and_leave_expressions():
    source = "\n\nval x = 1  +\n\n2;\n\n\n\nval y = 3;   //  three\n\t// y\ny\n\n\n"
    assert formatted(source, "fae") == "val x = 1 + 2;\n\nval y = 3; //  three\n// y\ny\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_line_ends_and_the_byte_order_mark_stay(newline):
    source = "\ufeff/* a\nb */\nval x=1; // c\n\nx".replace("\n", newline)
    expected = "\ufeff/* a\nb */\nval x = 1; // c\n\nx\n".replace("\n", newline)
    assert formatted(source, "fae") == expected


@pytest.mark.parametrize("source", ["", "// only", "val x=1 x", "λx.x", "1+ /* open", "(" * 2000])
def test_a_program_with_syntax_errors_is_untouched(source):
    assert format_program(parse(source, "fae")) == source


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mfae", "var f = n => {\n  n += 1;\n  n\n};\nf(1);\n2 * { f(1); f(2) }\n"),
        ("kfae", "val a = {\n  vcc k;\n  k(1)\n};\n2 * { vcc k; k(a) }\n"),
        ("atfae", "enum U {\n  case U()\n}\ndef f(u: U): U = u match {\n  case U() => u\n};\n1\n"),
    ],
)
def test_statements_and_cases_stand_as_on_a_slide(language, text):
    assert formatted(" ".join(text.split()), language) == text
