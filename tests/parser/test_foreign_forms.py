"""Forms of other languages, and what a PDF leaves behind."""

import pytest

from cose212_parser import parse
from parser.carets import assert_errors, mended

REWRITES = {
    "ae": [
        ("{1 + 2} * 3", "(1 + 2) * 3"),
        ("[1 + 2] * 3", "(1 + 2) * 3"),
        ("2(3 + 4)", "2 * (3 + 4)"),
        ("5 - 2", "5 + -2"),
        ("2 × −3", "2 * -3"),
        ("1\u00a0+\u200b 2", "1 + 2"),
    ],
    "fae": [
        ("(λx.x x)(λx:num.x)", "(x => x(x))(x => x)"),
        ("x ⇒ x", "x => x"),
        ("fun (x, y) -> x", "x => y => x"),
        ("function(x) { x }", "x => { x }"),
        ("x, y => x", "x => y => x"),
        ("x: Int => x", "x => x"),
        ("(f: Int => Int) => f(1, 2)", "f => f(1)(2)"),
        ("f => f 1 2", "f => f(1)(2)"),
        ("x => return x", "x => x"),
        ("val f x y = x; f", "val f = x => y => x; f"),
        ("val f(x) = x; f", "val f = x => x; f"),
        ("val x: Int = 1; x", "val x = 1; x"),
        ("val x = 1, y = 2; x", "val x = 1; val y = 2; x"),
        ("lazy val x = 1; x", " val x = 1; x"),
        ("let x = 1 in x", "val x = 1; x"),
        ("def f(x) = x; f", "val f = x => x; f"),
        ("val ﬁrst = 1; ﬁrst", "val first = 1; first"),
        ("1 val x = 1;\n2\n3 x", "val x = 1;\n\nx"),
        ("9: val x = 1;\n10: x", "val x = 1;\nx"),
        ('"""val x = 1; x"""', "val x = 1; x"),
        ("```fae\n1\n```", "\n1\n"),
        ("val x = 1; -- one\nx # two", "val x = 1; // one\nx // two"),
        ("(* one *) 1", "/* one */ 1"),
    ],
    "rfae": [
        ("def f(x: Int, y: Int): Int = x; f", "def f(x) = y => x; f"),
        ("def f n = n; f", "def f(n) = n; f"),
        ("def f = n => n; f", "def f(n) = n; f"),
        ("val rec f = n => f(n); f", "def f(n) = f(n); f"),
        ("let rec f = fun n -> f(n) in f", "def f(n) = f(n); f"),
        ("function f(n) { n }\nf", "def f(n) = { n };\nf"),
        ("x => if (x) 1 elif (x) 2 else 3", "x => if (x) 1 else if (x) 2 else 3"),
        ("x => if (x) && x then 1 else 2", "x => if ((x) && x) 1 else 2"),
        ("x => x = 1 or x <> 2 and not x", "x => x == 1 || x != 2 && !x"),
        ("x => x mod 2 =< 1", "x => x % 2 <= 1"),
    ],
    "minifsharp": [
        ("1 == 2 && 1 != 2", "1 = 2 && 1 <> 2"),
        ("if 1 => 2 then 3 elseif true then 4 else 5", "if 1 >= 2 then 3 elif true then 4 else 5"),
        ("match 1 with case 0 => 1 case _ => 2", "match 1 with | 0 -> 1 | _ -> 2"),
        (
            "match [] with | case [] => 1 | case h :: _ -> h",
            "match [] with | [] -> 1 | h :: _ -> h",
        ),
        ("match 1 with | 0 -> 1\ncase(n) => n", "match 1 with | 0 -> 1\n| (n) -> n"),
        ("if (true) 1 else 2", "if (true) then 1 else 2"),
        ("let x = 1;;\nx;;", "let x = 1 in\nx"),
        ("val x = 1; x", "let x = 1 in x"),
        ("val x = 1 in x", "let x = 1 in x"),
        ("def f(x) = x; f", "let rec f(x) = x in f"),
        ("let x = 1 and y = 2 in x", "let x = 1 in let y = 2 in x"),
        ("let f (x: 'a list) : int = x in f", "let f (x) = x in f"),
        ("(x, y) => x", "fun (x, y) -> x"),
        ("λx.fn y => lambda z: z", "fun x -> fun y -> fun z -> z"),
        ("fun x → x", "fun x -> x"),
        ("function | 0 -> x", "fun x2 -> match x2 with | 0 -> x"),
        ("let rec f = function 0 -> 1 in f", "let rec f x = match x with | 0 -> 1 in f"),
        ("match 1 with | 0 | 1 -> 2", "match 1 with | 0 -> 2 | 1 -> 2"),
        ("match [] with | [h | t] -> h", "match [] with | (h :: t) -> h"),
        ("1 + 2 |> f |> g 3", "g 3 (f (1 + 2))"),
        ("(*) (* times *)", "(fun a b -> a * b) (* times *)"),
        ("[|1; 2|]", "[1; 2]"),
    ],
}

WITHOUT_REWRITE = {
    "ae": [
        """
        Add(Num(1), Num(2))
        ^^^ VAE and FAE have names
        """,
    ],
    "fae": [
        """
        n => if (n < 1) 0 else n / 2
             ^^^^^^^^^^ RFAE have both
                                 ^ RFAE has it
        """,
        """
        n => if (n < 1) 0
             ^^^^^^^^^^ RFAE have both
        """,
        """
        val (a, b) = 1; a + b
            ^^^^^^ MiniFSharp has
        """,
        """
        val x = 1; x += 2; x
                   ^^^^ keeps its value
        """,
    ],
    "rfae": [
        """
        x => x < 1 ? 0 : 1
                   ^^^^^ It writes `if (…) … else …`
        """,
        """
        x => x match { case 0 => 1 }
               ^^^^^^^^^^^^^^^^^^^^^ is Scala
        """,
        """
        def even(n) = odd(n) and odd(n) = even(n); even(1)
                             ^^^ `and` is MiniFSharp
        """,
        """
        Math.abs(1.5)
            ^^^^ no modules
                 ^^^ no decimal fractions
        """,
    ],
    "minifsharp": [
        """
        fun n -> match n with | m when m > 0 -> m | _ -> "no"
                                  ^^^^^^^^^^ no `when` guards
                                                         ^^^^ no strings
        """,
        """
        fun n -> match n with | m if m > n -> m | _ -> 0
                                  ^^^^^^^^ no `if` guards
        """,
        """
        fun xs -> match xs with | ys @ [y] -> y | Cons (h, t) -> h
                                     ^^^^^ A pattern cannot hold `@`
                                                  ^^^^ no constructor `Cons`
        """,
        """
        type shape = Dot | Line of int
        ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ no type declarations
        let s = Dot in s
        """,
        """
        List.length [for x in [1] -> x] @ { a = 1; b = 2 }
        ^^^^^^^^^^^ no modules
                     ^^^ no list comprehensions
                                        ^ To join two lists
                                          ^^^^^^^^^^^^^^^^ no records
        """,
    ],
}


def flattened(table):
    return [(language, case) for language, cases in table.items() for case in cases]


@pytest.mark.parametrize(("language", "case"), flattened(REWRITES))
def test_a_form_is_rewritten_in_this_language(language, case):
    source, rewritten = case
    assert {error.code for error in parse(source, language).errors} == {"foreign-syntax"}
    assert mended(source, language) == rewritten
    assert not parse(rewritten, language).errors


@pytest.mark.parametrize(("language", "picture"), flattened(WITHOUT_REWRITE))
def test_a_form_without_a_rewrite_is_explained(language, picture):
    assert_errors(language, picture)


@pytest.mark.parametrize(
    "source",
    [
        "let case x = x in match 1 with | 0 -> case 1 | n -> id case n | _ -> case -1",
        "match [1] with | case :: rest -> (case, rest) | case -> fun case x -> case x",
    ],
)
def test_case_is_still_a_good_name(source):
    assert not parse(source, "minifsharp").errors
