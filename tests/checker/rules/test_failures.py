"""Runs that fail or are stopped, and failures that literals give away."""

import pytest

from checker.rules.checks import MFS, findings, fixed, only, places, serious
from cose212_interpreter import run

ADD = "let add a b = a + b in "
SUM = "let rec sum l = match l with | [] -> 0 | h :: t -> h + sum t in "
FAILING = [
    ("fae", "1 + (x => x)", "invalid-operation", "1 + (x => x)"),
    ("fae", "val n = 1; val m = n; m(2)", "not-a-function", "m(2)"),
    ("lfae", "val f = x => x; f * 2", "invalid-operation", "f * 2"),
    ("rfae", "-true", "invalid-operation", "-true"),
    ("rfae", "1 % (0)", "invalid-operation", "1 % (0)"),
    ("rfae", "!3", "not-a-boolean", "3"),
    ("rfae", "if (1 + 2) 3 else 4", "not-a-boolean", "1 + 2"),
    (MFS, "[] || true", "not-a-boolean", "[]"),
    (MFS, "(1 = 1) * 2", "invalid-operation", "(1 = 1) * 2"),
    (MFS, "1 :: None", "not-a-list", "1 :: None"),
    (MFS, "let [a] = [1; 2] in a", "invalid-pattern-match", "[a]"),
    (MFS, "let _ :: [] = [] in 0", "invalid-pattern-match", "_ :: []"),
    (MFS, "let Some 1 = Some 2 in 0", "invalid-pattern-match", "Some 1"),
    (MFS, "let f a (b, c) = a in f 1 2", "invalid-pattern-match", "(b, c)"),
    (MFS, "(fun () -> 1) 0", "invalid-pattern-match", "()"),
    (MFS, "match 3 with | 1 -> 1 | 2 -> 2", "unmatched-value", "match 3 with"),
    (MFS, "match 3 with | true -> 1 | false -> 2", "unmatched-value", "match 3 with"),
]
# A warning stands on the part that the types blame.
BLAMED = {
    "-true": "true",
    "(1 = 1) * 2": "1 = 1",
    "1 :: None": "None",
    "match 3 with | true -> 1 | false -> 2": "3",
}


@pytest.mark.parametrize(("language", "source", "code", "place"), FAILING)
def test_an_error_where_the_run_fails_and_else_a_warning(language, source, code, place):
    unreached = f"fun _ -> {source}" if language == MFS else f"_ => {source}"
    for text, evaluate, severity in (
        (source, True, "error"),
        (source, False, "warning"),
        (unreached, True, "warning"),
    ):
        finding = only(text, language, evaluate=evaluate)
        expected = BLAMED.get(source, place) if severity == "warning" else place
        assert (finding.severity, *places(text, [finding])) == (severity, (code, expected))
    assert only(source, language).message.startswith(run(source, language).error + ": ")


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("rfae", "x => (false || 5) + x"),
        ("rfae", "x => (if (x) 1 else true) + 1"),
        ("rfae", "val n = true; n => n + 1"),
        ("rfae", "/* RFAE (dynamic scoping) */ val n = true; val f = _ => n + 1; val n = 1; f(0)"),
        ("lfae", "val f = (x => x)(x => x); f(1)"),
        ("rfae", "val d = 0; if (d == 0) 0 else 10 / d"),
        ("rfae", "val d = 0; d != 0 && 10 / d > 1"),
        (MFS, "let x = None in if x = None then 0 else x + 1"),
        (MFS, "let x = () in match x with | () -> 0 | _ -> x + 1"),
        (MFS, "fun _ -> 1 = true"),
        (MFS, "let [a; b] = [1; 2] in a + b"),
        (MFS, "let a :: _ = 1 :: [] in a"),
        (MFS, "match 1 with | true -> 0 | _ -> 1"),
    ],
)
def test_no_warning_without_proof(language, source):
    assert serious(source, language) == []


def test_an_argument_that_is_never_forced_is_no_error():
    assert only("(x => 1)(2(3))", "lfae").severity == "warning"
    assert only("(x => 1)(2(3))", "fae").severity == "error"


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        ("rfae", "val f = x => x * 2; f -1", "-2"),
        ("rfae", "val b = 1 < 2; b == true", "true"),
        ("rfae", "val b = 1 < 2; false != b", "true"),
        ("rfae", "(1 < 2) == (2 < 1)", "false"),
        ("rfae", "1 < 2 != false", "true"),
        ("rfae", "val x = 2; 1 < x < 3", "true"),
        ("rfae", "val n = 4; if (n % 2) 1 else 0", "0"),
        ("rfae", "val n = 4; !n", "false"),
        ("rfae", "val n = 4; !n == 3", "true"),
        ("fae", "val x = 4; 2(x + 1)", "10"),
        (MFS, "if 1 + let n = 2 in n then 3 else 4", "3"),
        (MFS, "let x = 4 in 2x", "8"),
        (MFS, "let f x = x in 1 + f -1", "0"),
        (MFS, "let f x = x in f -1 * 2", "-2"),
        (MFS, ADD + "add 1 -2", "-1"),
        (MFS, ADD + "add -1 2", "1"),
        (MFS, ADD + "let n = 5 in add n - 1 2", "6"),
        (MFS, "let wrap x = [x] in let n = 5 in wrap n - 1", "[4]"),
        (MFS, "let rec f n = if n = 0 then 1 else n * f n - 1 in f 4", "24"),
        (MFS, "let rec f n = if n < 2 then n else f n - 1 + f n - 2 in f 6", "8"),
        (MFS, "let rec f a n = if n = 0 then a else f a n - 1 in f 7 3", "7"),
        (MFS, "let one _ = 1 in let id x = x in one id 5", "1"),
        (MFS, "let rec f a n = if n = 0 then a else f (a + n) n - 1 in f 0 3", "6"),
        (MFS, "let rec f n = if n = 0 then [] else n :: f n - 1 in f 2", "[2; 1]"),
        (MFS, ADD + "add(1, 2 + 3) + 1", "7"),
        (MFS, SUM + "sum [1, 2, 3]", "6"),
        (MFS, "let [a; b] = [1, 2] in a + b", "3"),
        (MFS, "match [1, 2] with | [a; b] -> a + b", "3"),
        (MFS, "let a = 1 in [a 2]", "[1; 2]"),
        (MFS, "1 :: 2 :: 3", "[1; 2; 3]"),
        (MFS, "let n = 2 in Some n * 3 + 1", "(Some 7)"),
        (MFS, ADD + "Some add 1 2", "(Some 3)"),
        (MFS, "let twice n = n * 2 in twice twice 2", "8"),
        (MFS, ADD + "add 1 add 2 3", "6"),
        (MFS, ADD + SUM + "sum [add(1, 2); 4]", "7"),
        (MFS, "let rec f a b = if a > b then [] else a :: f(a + 1, b) in f 1 2", "[1; 2]"),
        (MFS, "let rec f a b = if a > b then [] else a :: f a + 1 b in f 1 2", "[1; 2]"),
        (MFS, "let f k (a, b) = k * a + b in f 10 2 3", "23"),
        (MFS, SUM + "sum 1 :: [2]", "3"),
        (MFS, SUM + "sum 5", "5"),
        (MFS, "let rec gcd a b = if b = 0 then a else gcd b a % b in gcd 12 18", "6"),
        (MFS, "match [1; 2] with | [a, b] -> a + b", "3"),
        (MFS, "match [1; 2] with | [h :: _] -> h", "1"),
        (MFS, "1 let x = 1 in\n2 x", "1"),
        (MFS, "1  let f x =\n2    x * 2\n3  in\n4  f 3", "6"),
        (MFS, "let x = begin 1 + 2 end in x * begin 2 end", "6"),
        (MFS, "let mutable x = 1 in x + 1", "2"),
        (MFS, "let Rec f n = if n = 0 then 3 else f (n - 1) in f 2", "3"),
        (MFS, "snd (1, 2)", "2"),
    ],
)
def test_a_trap_is_one_finding_whose_fix_mends_it(language, source, value):
    assert run(fixed(source, only(source, language)), language).value == value


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        ("rfae", "def f(n) = 10 / n; f(0)", "`10 / 0`. Nothing can be divided by zero, and `n`"),
        ("rfae", "true == true", "cannot compare booleans"),
        ("rfae", "def f(n) = 1 + f(n + 1); f(0)", "needs a base case"),
        ("rfae", "def f(n) = if (n == 0) 0 else f(n); f(1)", "with `n` unchanged"),
        ("rfae", "def f(n) = if (n == 0) 0 else f(n - 2); f(1)", "stopped in `f`"),
        ("rfae", "def f(n) = f(n * n); f(2)", "100,000 digits"),
        (MFS, ADD + "add 1 + add 1 2", "still waits for an argument"),
        (MFS, ADD + "add 1 2 3", "takes 2 arguments and gets 3"),
        (MFS, "let add (a, b) = a + b in add 1 2", "takes a tuple"),
        (MFS, "let p = (1, (2, 3), 4) in let (a, b) = p in a", "2 parts, and the tuple has 3"),
        (MFS, ADD + "add (1, 2) 3", "passes one tuple"),
        (MFS, "let twice n = n * 2 in twice twice 2", "`(twice 2)`"),
        (MFS, "let f x = x in\nf 1\nf 2", "line 3 is read as one more argument"),
        (
            MFS,
            "let rec f n a = if n = 0 then a else f (n - 2) a + 1 in f 1 0",
            "passed the base case",
        ),
        (
            MFS,
            "let rec f i n = let j = i + 1 in if j > n then i else f j n in f 0 99999",
            "only slow",
        ),
        (MFS, "[1] + [2]", "`append`"),
        (MFS, "[1] :: 2", "at the end"),
        (MFS, "let o = Some 1 in o + 1", "Take the option apart"),
        (MFS, "match Some (fun x -> x) with | None -> 0", "It lacks `Some _`"),
        (MFS, "let f g = g 1 in let h x = x in f h 2 3", "takes 1 argument and gets 3"),
    ],
)
def test_the_message_says_why(language, source, words):
    assert words in only(source, language).message


def test_the_calls_that_led_there_are_notes():
    source = "def f(n) = if (n == 0) 1 / n else 1 + f(n - 1); 1 + f(50)"
    notes = [(source[start:end], text) for start, end, text in only(source, "rfae").notes]
    assert notes == [
        ("f(n - 1)", "in the call `f(0)`, the innermost of 51"),
        ("f(50)", "in the call `f(50)`"),
    ]


def test_a_note_does_not_take_a_tail_call_for_the_call_that_is_written():
    source = "let f x = 1 / x in let g y = f y in 1 + g 0"
    notes = [(source[start:end], text) for start, end, text in only(source, MFS).notes]
    assert notes == [("g 0", "this leads to the call `f 0`")]


@pytest.mark.parametrize(
    "source",
    [
        "[1] :: 2",
        "let f _ = 0 in 1 :: f 2",
        "let pair a b = a, b in let p = pair (1, 2) in p 3 4",
        "let apply f = f 1 in let add a = fun b -> a + b in let g x = add x in apply g 2 + g",
    ],
)
def test_no_fix_that_would_hide_the_mistake_or_blame_a_sound_call(source):
    assert not only(source, MFS).fixes


def test_a_list_with_commas_is_not_blamed_for_another_tuple():
    assert not only("let l = [1, 2, 3] in (4, 5) + 1", MFS).fixes


@pytest.mark.parametrize(
    ("source", "mended"),
    [
        ("[1, 2, 3]", "[1; 2; 3]"),
        (
            "fun l -> match l with | [_, _] -> 1 | _ -> 0",
            "fun l -> match l with | [_; _] -> 1 | _ -> 0",
        ),
    ],
)
def test_comma_in_list(source, mended):
    (finding,) = findings(source, MFS)
    assert (finding.code, fixed(source, finding)) == ("comma-in-list", mended)
    assert findings(fixed(source, finding, 1), MFS) == []


@pytest.mark.parametrize("source", ["[(1, 2)]", "[1, 2; 3, 4]", "[()]"])
def test_a_list_of_tuples_on_purpose(source):
    assert findings(source, MFS) == []
