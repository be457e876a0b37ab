"""The kinds of mistakes that beginners make, each of which is one error."""

import pytest

from cose212_checker import check
from cose212_parser import parse
from cose212_parser.foreign.hangul import keys_of
from parser.carets import assert_errors, mended

PICTURES = {
    "cases without a match": """
        let rec size xs =
        | [] -> 0
        ^ Expected `match … with`
        | _ :: t -> 1 + size t in
        size [1]
    """,
    "no with and no bar": """
        let size xs = match xs [] -> 0 | _ -> 1 in size [1]
                            ^^ Expected `with`
    """,
    "a function without a body, and nothing indented": """
        let twice f =
        let g = fun y in
                    ^ Expected `->`
        f g in
        twice
    """,
    "no result after a helper that uses the parameter": """
        let count n =
        let up i = i + n in
        0
        ^ Expected `in`
    """,
    "no result, where no body is indented": """
        let count n =
        let up n =
        n + 1 in
        0
        ^ Expected `in`
    """,
    "an unfinished line, whose parameter is bound again": """
        let count n =
                    ^ Expected an expression
        let up n = n + 1 in
        up 0
    """,
    "half an arrow": """
        let rec map f xs =
          match xs with
          | [] -> []
          | h :: t -
                   ^ Expected `->`
    """,
    "a negation after and": """
        let ok x = x > 0 and not (x = 5) in ok 3
                         ^^^ writes `&&`
                             ^^^ negates with `!`
    """,
}


@pytest.mark.parametrize("kind", PICTURES)
def test_one_mistake_is_one_error(kind):
    assert_errors("minifsharp", PICTURES[kind])


def test_a_binding_that_runs_into_a_brace_is_unfinished():
    [error] = parse("def lcm(a) = b => {\n  val g}", "rfae").errors
    assert error.message.startswith("Expected `=` after `g`")


def test_lines_of_their_own_are_not_a_call():
    [error] = parse("3 + 4\n(k => k)\n5", "fae").errors
    assert "A program is one expression" in error.message
    assert not error.fixes


@pytest.mark.parametrize(
    ("word", "keys"),
    [("ㅑㅜ", "in"), ("소두", "then"), ("ㅡㅁㅅ초", "match"), ("쟈소", "with"), ("ㅍㅊㅊ", "vcc")],
)
def test_korean_letters_give_their_keys(word, keys):
    assert keys_of(word) == keys


@pytest.mark.parametrize(
    ("language", "source", "meant"),
    [
        ("minifsharp", "let x = 3 ㅑㅜ\nx + 1", "let x = 3 in\nx + 1"),
        ("minifsharp", "ㅣㄷㅅ x = 3 in x", "let x = 3 in x"),
        ("minifsharp", "내ㅡㄷ 1", "Some 1"),
        ("rfae", "val x = 1; ㅌ + 1", "val x = 1; x + 1"),
        ("bfae", "Box(1).ㅎㄷㅅ", "Box(1).get"),
    ],
)
def test_a_word_typed_in_korean_mode(language, source, meant):
    [error] = [it for it in check(source, language, evaluate=False) if it.severity == "error"]
    assert "Korean mode" in error.message
    assert mended(source, language) == meant


def test_a_korean_word_is_not_taken_for_keys():
    [error] = parse("val 합 = 1; 합", "fae").errors
    assert "cannot be a name" in error.message


PYTHON = "def fact(n):\n    if n == 0:\n        return 1\n    return n * fact(n - 1)\nfact(5)"
C = "int f(int a, int b) {\n  if (a < b) { return a; }\n  int r = a % b;\n  return f(b, r);\n}\nf"


@pytest.mark.parametrize(
    ("language", "source", "meant"),
    [
        ("rfae", PYTHON, "def fact(n) = if (n == 0) 1 else n * fact(n - 1);\nfact(5)"),
        (
            "minifsharp",
            PYTHON,
            "let rec fact n = if n = 0 then 1 else n * fact(n - 1) in\nfact(5)",
        ),
        ("rfae", C, "def f(a) = b => if (a < b) a else { val r = a % b; f(b)(r) };\nf"),
        ("fae", "function f(n) { return n + 1; }\nf(1)", "val f = n => n + 1;\nf(1)"),
        ("fae", "def f(n):\n  return f(n)\nf(1)", None),
        ("rfae", "def f(n):\n  while n > 0:\n    n -= 1\n  return n\nf(1)", None),
        ("rfae", "def f(n):\n  if n > 0:\n    n = 1\n  return n\nf(1)", None),
        ("rfae", "def f(n):\n  return n // 2\nf(1)", None),
    ],
)
def test_a_function_of_python_or_c_is_one_error(language, source, meant):
    [error] = [it for it in check(source, language, evaluate=False) if it.severity == "error"]
    assert "is written as in" in error.message
    assert mended(source, language) == (meant or source)
