"""The later languages' usual mistakes, and each other's forms."""

import pytest

from cose212_checker import check
from cose212_parser import parse
from parser.carets import assert_errors, mended

LIST = "enum L { case Nil(); case Cons(Number, L) } "
SAFE, UNSAFE = True, False
REWRITES = [
    ("mfae", "val x = 1; x = 2", "var x = 1; x = 2", SAFE),
    ("mfae", "var f x = x; f", "var f = x => x; f", SAFE),
    ("mfae", "var a = 1, b = 2; a", "var a = 1; var b = 2; a", UNSAFE),
    ("mfae", "var a = 1; 2 * a = 3", "var a = 1; 2 * (a = 3)", UNSAFE),
    ("mfae", "var a = 1; a := 3", "var a = 1; a = 3", UNSAFE),
    ("mfae", "f => f(1, 2)", "f => f(1)(2)", UNSAFE),
    ("mfae", "λx.x; 2", "x => x; 2", UNSAFE),
    ("bfae", "var b = Box(1); b", "val b = Box(1); b", SAFE),
    ("bfae", "b => { b.set(2); b.get; }", "b => { b.set(2); b.get }", SAFE),
    ("bfae", "b => {\nb.set(2)\nb.get }", "b => {\nb.set(2);\nb.get }", UNSAFE),
    ("bfae", "b => {\nb.set(2;\nb.get;\n1 }", "b => {\nb.set(2);\nb.get;\n1 }", UNSAFE),
    ("bfae", "val f = n => val m = n; m; f(2)", "val f = n => { val m = n; m }; f(2)", UNSAFE),
    ("bfae", "(new Box(1)).value", "( Box(1)).get", UNSAFE),
    ("bfae", "(Box 1).get()", "(Box(1)).get", UNSAFE),
    ("bfae", "b => b.set b.get + 1; 2", "b => b.set(b.get + 1); 2", UNSAFE),
    ("bfae", "f => b => f b.get", "f => b => f(b.get)", UNSAFE),
    ("bfae", "val f = x => x; val r = f 1; r", "val f = x => x; val r = f(1); r", UNSAFE),
    ("bfae", "val f = x {\n  x\n};\nf(1)", "val f = x => {\n  x\n};\nf(1)", UNSAFE),
    ("bfae", "b = Box(1); b.get", "val b = Box(1); b.get", UNSAFE),
    ("mfae", "var f = a b => a; f", "var f = a => b => a; f", UNSAFE),
    ("mfae", "var x = 1; var y = x y = 2", "var x = 1; var y = x; y = 2", UNSAFE),
    ("mfae", "var f = x => {\n  x\n;\nf(1)", "var f = x => {\n  x }\n;\nf(1)", UNSAFE),
    ("mfae", "var f = x => {\n  1;\n  x;\nf", "var f = x => {\n  1;\n  x };\nf", UNSAFE),
    ("kfae", "1 + { vcc k; 2 * k 3 }", "1 + { vcc k; 2 * k(3) }", UNSAFE),
    ("ptfae", "forall[T] (f: T T) => f", "forall[T] (f: T => T) => f", UNSAFE),
    ("f1vae", "val y = 1; def f(x) = x; f(y)", "def f(x) = x;\nval y = 1; f(y)", UNSAFE),
    ("f1vae", "def f x = x; f(1)", "def f(x) = x; f(1)", SAFE),
    ("f1vae", "def f(x) = x; f 1", "def f(x) = x; f(1)", UNSAFE),
    ("stfae", "(f: (Top, Bot) => Number) => f", "(f: Top => Bot => Number) => f", UNSAFE),
    ("tfae", "(x: Number): Number => x", "(x: Number) => x", UNSAFE),
    ("ptfae", "forall[A, B] (a: A) => a", "forall[A] forall[B] (a: A) => a", UNSAFE),
    ("ptfae", "k[Number, Number](1)", "k[Number][Number](1)", UNSAFE),
    ("ptfae", "id(Number)(1)", "id[Number](1)", UNSAFE),
    ("atfae", "o match {A() => 0 B(n) => n}", "o match {case A() => 0 case B(n) => n}", SAFE),
    ("tfae", "x => x", "(x: Number) => x", UNSAFE),
    ("tfae", "x: Number => x", "(x: Number) => x", UNSAFE),
    ("tfae", "(x: Int, y: num) => x", "(x: Number) => (y: Number) => x", SAFE),
    ("tfae", "(f: Number -> Number) => f", "(f: Number => Number) => f", SAFE),
    ("tfae", "λf:num→num.f", "(f: Number => Number) => f", SAFE),
    ("tfae", "λx.x", "(x: Number) => x", UNSAFE),
    ("tfae", "val x: Number = 1; x", "val x = 1; x", SAFE),
    ("trfae", "def f(x) = x; f", "def f(x: Number): Number = x; f", UNSAFE),
    ("trfae", "def f(x: Number) = x; f", "def f(x: Number): Number = x; f", UNSAFE),
    ("trfae", "def f(x: Int): Bool = true; f", "def f(x: Number): Boolean = true; f", SAFE),
    (
        "trfae",
        "def f(x: Number, b: Boolean): Number = x; f",
        "def f(x: Number): Boolean => Number = (b: Boolean) => x; f",
        SAFE,
    ),
    ("tifae", "def f(x: Number): Number = x; f", "def f(x) = x; f", SAFE),
    ("tifae", "let x = 1 in x", "val x = 1; x", SAFE),
    ("tifae", "val x = 1, y = 2; x", "val x = 1; val y = 2; x", UNSAFE),
    ("ptfae", "∀α.λx:α.x", "forall[A] (x: A) => x", SAFE),
    ("ptfae", "λf:∀T.T→num.f", "(f: [T] T => Number) => f", SAFE),
    ("stfae", "λx:{a:num, b:⊤}.x.a", "(x: {a: Number, b: Top}) => x.a", SAFE),
    ("stfae", "(x: ⊥) => {a = 1,}", "(x: Bot) => {a = 1}", SAFE),
    ("stfae", "{a: 1; b = 2}", "{a = 1, b = 2}", UNSAFE),
    ("stfae", "let x: Int = 1 in x", "val x: Number = 1; x", SAFE),
    ("atfae", "λ(x:num, y:bool).x", "(x: Number, y: Boolean) => x", SAFE),
    ("atfae", "enum C { case R, G } 1", "enum C { case R(); case G() } 1", SAFE),
    ("atfae", "enum P { case P(x: Number, y: P) } 1", "enum P { case P(Number, P) } 1", SAFE),
    ("atfae", "enum C:\n  case R()\n1", "enum C {\n  case R() }\n1", UNSAFE),
    ("atfae", "a match {case A => 1 case B -> 2}", "a match {case A() => 1 case B() => 2}", SAFE),
    ("atfae", "a match { case A() => 1 } + 1", "(a match { case A() => 1 }) + 1", UNSAFE),
    ("atfae", "match a with A -> b|B(x) -> x", "a match { case A() => b case B(x) => x }", UNSAFE),
    ("atfae", "match a { case A() => 0 }", "a match { case A() => 0 }", UNSAFE),
]  # fmt: skip


@pytest.mark.parametrize(("language", "source", "meant", "is_safe"), REWRITES)
def test_a_form_is_rewritten_in_this_language(language, source, meant, is_safe):
    errors = parse(source, language).errors
    assert all(error.fixes[0].safe for error in errors) == is_safe
    assert mended(source, language) == meant
    assert not parse(meant, language).errors


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        ("fae", "val x = 1; x += 2; x", "MFAE has assignment"),
        ("fae", "1; 2", "BFAE has sequences"),
        ("fae", "b => b.get", "no boxes. BFAE has"),
        ("fae", "1 + vcc k; k(2)", "no continuations. KFAE has"),
        ("fae", "(x: Number) => x", "TFAE has annotations"),
        ("bfae", "val x = 1; x = 2; x", "`b.set(…)`"),
        ("mfae", "var a = 1; (a) = 3", "Only a bare name"),
        ("mfae", "var a = 1; a -= 3; a", "It assigns with `=`, `+=` and `*=`"),
        ("mfae", "def f(x) = x; f", "`var f = x => …;`"),
        ("f1vae", "def f(x, y) = x; 1", "takes one parameter"),
        ("f1vae", "def f(x) = x; f(1, 2)", "passes one argument"),
        ("f1vae", "def f(x) = x; f(1)(2)", "only the name of a `def`"),
        ("f1vae", "x => x", "define it at the top"),
        ("tfae", "(b: bool) => b", "TRFAE has `Boolean`"),
        ("tfae", "(s: Text) => s", "only `Number` and functions"),
        ("tfae", "(x: ⊤) => x", "STFAE has `Top`"),
        ("tfae", "forall[T] (x: T) => x", "PTFAE has"),
        ("tfae", "{a = 1, b = 2}", "STFAE has"),
        ("trfae", "enum A { case X() }\n1", "ATFAE has `enum`"),
        ("tifae", "(x: Number) => x", "infers every type"),
        ("atfae", LIST + "Nil() match { case Nil() => 0 case _ => 1 }", "give each variant"),
        ("atfae", LIST + "Nil() match { case Nil() => 0 case Cons(0, t) => 1 }", "inside patterns"),
        ("atfae", LIST + "Nil() match { case Nil() => 0 case Cons(h, t) if h < 1 => 1 }", "guards"),
        ("atfae", "type L = Nil | Cons of int * L\nval x = 1; x", "`enum List {"),
        ("atfae", "(x: Int) => x", "Did you mean `Number`?"),
        ("ptfae", "(x: num) => x", "Did you mean `Number`?"),
    ],
)
def test_one_error_says_what_is_true_of_this_language(language, source, words):
    [found] = [it for it in check(source, language, evaluate=False) if it.severity != "hint"]
    assert words in found.message


PICTURES = {
    "a def that lacks a bracket, above others": (
        "f1vae",
        """
        def f(x = { val y = x; y };
              ^ Expected `)`
        def g(x) = f(x);
        g(z)
          ^ free identifier
        """,
    ),
    "the end of a parameter's type": (
        "tfae",
        """
        val f = (x: Number => x + 1;
                    ^^^^^^ Expected `)`
        f(1)
        """,
    ),
    "a misread type sets no use at odds with it": (
        "trfae",
        """
        def f(g: Number Boolean): Number = 1;
                 ^^^^^^^^^^^^^^ Expected `=>`
        f((n: Number) => true)
        """,
    ),
    "an arrow, where a definition needs no end": (
        "tifae",
        """
        def add(n) = m { n + m };
                     ^^^ Expected `=>`
        add(1)(2)
        """,
    ),
    "a variant whose fields are in doubt": (
        "atfae",
        """
        enum P { case P(Number Number) }
                        ^^^^^^^^^^^^^ Expected `,`
        P(1, 2) match { case P(a, b) => a + b }
        """,
    ),
    "a match without its keyword": (
        "atfae",
        """
        enum U { case U() }
        val n = U() { case U() => 1 };
                  ^^^ Expected `match`
        n
        """,
    ),
}


@pytest.mark.parametrize("kind", PICTURES)
def test_one_mistake_is_one_error(kind):
    assert_errors(*PICTURES[kind])


@pytest.mark.parametrize("source", ["enum T", "x match", "def f", "forall", "Box"])
@pytest.mark.parametrize("language", ["atfae", "ptfae", "bfae"])
def test_a_form_may_end_before_its_bracket(language, source):
    assert len(parse(f"1 + ({source}", language).errors) >= 1
