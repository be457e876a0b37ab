"""One mistake gives one error, at the mistake, and the rest is still checked."""

import pytest

from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from parser.carets import assert_errors, mended

MINIFSHARP = [
    """
    let x = 1
            ^ The `let` on line 1 is not finished
    let y = 2 in
    x + y + z
            ^ free-identifier
    """,
    """
    let f x =
      let y = x + 1
                  ^ Expected `in`
      y * 2
          ^ Expected `in`
    f 3
    """,
    """
    let x = (1 + 2 in
                 ^ The `(` on line 1 is not closed
    let y = [1; 2 in
                ^ Expected `]`
    let f z = if z then 1 in
                        ^ Expected `else`
    f x y q
          ^ free-identifier
    """,
    """
    let x = 1
            ^ Expected `in`
    let y = 2 in
    let z = [x; y]] in
                  ^ no open `[`
    z
    """,
    """
    let x =
          ^ Expected an expression
    let y = 2 in
    x + y
    """,
    """
    let xs = [1; 2;
                  ^ Expected an expression
    let y = 2 in
    y :: xs
    """,
    """
    let f xs =
      match
      ^^^^^ Expected an expression
      | [] -> 0
      | h :: _ -> h in
    f []
    """,
    """
    match 1 with
      0 -> 1
      ^ Expected `|`
      n -> n
      ^ Expected `|`
    """,
    """
    let twice f x = f (f x) in
    twice fun n ->
          ^^^ Expected `(`
      n + 1) 0
    """,
    """
    let all =
      let a = (1 + 2 in
                   ^ Expected `)`
      let b = a in
      let c = if b then 1 2 in
                        ^ Expected `else`
      c in
    all
    """,
    """
    let x = 1 in x; x
                  ^ has no statements
    """,
    """
    let x = 1 in (* oops
                 ^^ never closed
    x
    """,
]
RFAE = [
    """
    1 + 1
        ^ A program is one expression
    2 + 2
    """,
    """
    val a = 1
            ^ Expected `;`
    (a + 1) * 2
    """,
    """
    val f = x => x +
                   ^ needs an operand on its right
    val y = 2;
    f(y)
    """,
    """
    val middle (1 + 2) / 2;
        ^^^^^^ Expected `=`
    middle
    """,
    """
    def f(n) = {
      if (n < 1) {
        0
      } else {
        n
        ^ The `{` on line 4 is not closed
    };
    f(1)
    """,
    """
    def f(n) = {
      if (n < 1) {
        0
      } else
        n
        ^ Expected `{`
      }
    };
    f(1)
    """,
    """
    val x = 1;
    x = 2;
    ^ there is no assignment
    x
    """,
    """
    val x = 1;
             ^ After the bindings comes the expression
    """,
    """
    val x = 1; if (x < 1) && (x > 0) 0 else 1
                  ^^^^^^^^^^^^^^^^^^ around the whole condition
    """,
    """
    val n = 1; if n < 0 -n else n
                  ^^^^^^^^ around the whole condition
    """,
]


@pytest.mark.parametrize("picture", MINIFSHARP)
def test_minifsharp(picture):
    assert_errors("minifsharp", picture)


@pytest.mark.parametrize("picture", RFAE)
def test_rfae(picture):
    assert_errors("rfae", picture)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("text", ["", " \n", "// nothing", "/* yet */"])
def test_an_empty_program_has_one_error(text, language):
    [error] = parse(text, language).errors
    assert "empty" in error.message


@pytest.mark.parametrize(
    ("language", "source", "meant"),
    [
        ("ae", "(1 + 2))", "(1 + 2)"),
        ("ae", "1,000 + 1_000", "1000 + 1000"),
        ("fae", "valx = 1; x", "val x = 1; x"),
        ("fae", "vla x = 1; x", "val x = 1; x"),
        ("fae", "val my-x = 1; my-x", "val my_x = 1; my_x"),
        ("fae", "val x = 1 // one\nx", "val x = 1; // one\nx"),
        ("fae", "x = > x", "x => x"),
        ("rfae", "x => 2x", "x => 2 * x"),
        ("rfae", "val f = x = x + 1; f", "val f = x => x + 1; f"),
        ("rfae", "x => if (x) 0; else 1", "x => if (x) 0 else 1"),
        ("rfae", "x => if x < 1 { 0 } else 1", "x => if (x < 1) { 0 } else 1"),
        ("minifsharp", "Let x = 1 in x", "let x = 1 in x"),
        ("minifsharp", "if true than 1 else 2", "if true then 1 else 2"),
        ("minifsharp", "if true then 1 esle 2", "if true then 1 else 2"),
        ("minifsharp", "let x = 1 let y = x y + 1", "let x = 1 in let y = x in y + 1"),
        ("minifsharp", "let f x = 1 and g y = 2 in f", "let rec f x = 1 and g y = 2 in f"),
        ("minifsharp", "let rec f x = g in and g y = f in f", "let rec f x = g and g y = f in f"),
        ("minifsharp", "let x = f (1\nlet y = 2 in y", "let x = f (1) in\nlet y = 2 in y"),
        ("minifsharp", "x -> x", "fun x -> x"),
        ("minifsharp", "fun (x : xs) -> (x; xs)", "fun (x :: xs) -> (x, xs)"),
        ("minifsharp", "match 1 with | 0 -> 1 || _ -> 2", "match 1 with | 0 -> 1 | _ -> 2"),
        ("minifsharp", "match 1 with | some x -> 1", "match 1 with | Some x -> 1"),
        ("minifsharp", "let x' = 1 in let x2 = 2 in x'", "let x22 = 1 in let x2 = 2 in x22"),
    ],
)
def test_the_fixes_give_what_was_meant(language, source, meant):
    assert mended(source, language) == meant


def test_a_form_with_a_mistake_inside_is_not_rewritten():
    errors = parse("f => f(1, 2 +, 3)", "fae").errors
    assert [(error.code, list(error.fixes)) for error in errors] == [
        ("foreign-syntax", []),
        ("syntax-error", []),
    ]


def test_a_fix_is_safe_only_where_the_layout_leaves_no_doubt():
    def is_safe(source):
        return parse(source, "minifsharp").errors[0].fixes[0].safe

    assert is_safe("let x = f\n1")
    assert not is_safe("let x = f\n  1")
    assert not is_safe("(1 + 2 * 3")


@pytest.mark.parametrize(
    ("language", "source", "renamed"),
    [
        ("fae", "val ‸val = 1; val + val", "val myVal = 1; myVal + myVal"),
        ("lfae", "‸val => val(1)", "myVal => myVal(1)"),
        ("rfae", "def ‸def(x) = x; def(1)", "def myDef(x) = x; myDef(1)"),
        ("rfae", "val ‸else = 1; if (true) else else 2", "val myElse = 1; if (true) myElse else 2"),
        ("rfae", "(‸true => true)(true)", "(myTrue => myTrue)(true)"),
        ("rfae", "val ‸false = false; false", "val myFalse = false; myFalse"),
        ("rfae", "val myIf = 1; val ‸if = 2; if", "val myIf = 1; val myIf2 = 2; myIf2"),
        ("rfae", "val x = 1; ‸else", "val x = 1; myElse"),
        ("minifsharp", "let ‸in = 1 in in", "let myIn = 1 in myIn"),
        ("minifsharp", "fun ‸fun -> fun 1 :: fun 2", "fun myFun -> myFun 1 :: myFun 2"),
        ("minifsharp", "let (‸for, x) = (1, 2) in for", "let (myFor, x) = (1, 2) in myFor"),
        ("minifsharp", "let ‸Some = 1 in 2", "let mySome = 1 in 2"),
    ],
)
def test_a_reserved_word_as_a_name_is_one_error_at_its_binding(language, source, renamed):
    text = source.replace("‸", "")
    [error] = parse(text, language).errors
    assert (error.code, error.start) == ("keyword-as-name", source.index("‸"))
    word = text[error.start : error.end]
    assert f"`{word}` is a reserved word of {LANGUAGES[language].name}" in error.message
    assert mended(text, language) == renamed
