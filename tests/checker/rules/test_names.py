"""Names that are unbound, unused, bound twice or hidden."""

import pytest

from checker.rules.checks import MFS, findings, fixed, only, places, serious


@pytest.mark.parametrize(
    ("language", "source", "mended"),
    [
        ("fae", "val length = 1; lenght", "val length = 1; length"),
        ("fae", "val maxSize = 1; max_size", "val maxSize = 1; maxSize"),
        ("fae", "val n = 1; N", "val n = 1; n"),
        ("fae", "val factorial = 1; facotrail", "val factorial = 1; factorial"),
        ("fae", "val sum1 = 1; val sum2 = 2; sum", "val sum1 = 1; val sum2 = 2; sum2"),
        ("fae", "val x = y; val y = 2; x", "val y = 2; val x = y; x"),
        ("fae", "val a = 1;\nval b = c;\nval c = a;\nb", "val a = 1;\nval c = a;\nval b = c;\nb"),
        ("fae", "val x = y;\nval y = 2; // y\n// x\nx", "val y = 2; // y\nval x = y;\n// x\nx"),
        ("rfae", "val f = n => m => f(n); 1", "def f(n) = m => f(n); 1"),
        ("rfae", "val f = { n => f(n) }; 1", "def f(n) = f(n); 1"),
        (MFS, "let f = (fun n -> f n)in 1", "let rec f n = f n in 1"),
        (MFS, "Some1", "Some 1"),
        ("rfae", "not(1 < 2)", "!(1 < 2)"),
        ("rfae", "FALSE", "false"),
        (MFS, "fun xs -> x", "fun xs -> xs"),
        (MFS, "let f = fun a (b, c) -> f a in 1", "let rec f a (b, c) = f a in 1"),
        (MFS, "let f n = f (n - 1) + f (n - 2) in 1", "let rec f n = f (n - 1) + f (n - 2) in 1"),
        (MFS, "let a n = b n in let b n = a n in 1", "let rec a n = b n and b n = a n in 1"),
        (
            MFS,
            "let rec a n = b n in\r\nlet rec b n = a n in\r\n1",
            "let rec a n = b n\r\nand b n = a n in\r\n1",
        ),
        (MFS, "let a n = b n in let b n = n in 1", "let b n = n in let a n = b n in 1"),
        (MFS, "7 mod 2", "7 % 2"),
        (MFS, "let f n = n in f 7 mod 2 = 1", "let f n = n in f 7 % 2 = 1"),
        (MFS, "true or false", "true || false"),
        (MFS, "not (1 = 2)", "!(1 = 2)"),
        (MFS, "(fun f -> f true) not", "(fun f -> f true) (fun b -> !b)"),
        (MFS, "some 1", "Some 1"),
        (MFS, "1 :: Nil", "1 :: []"),
        (MFS, "none", "None"),
    ],
)
def test_an_unbound_name_is_one_finding_with_a_fix(language, source, mended):
    finding = only(source, language)
    assert finding.code == "free-identifier"
    assert fixed(source, finding) == mended
    assert serious(mended, language) == []


@pytest.mark.parametrize(
    ("language", "source", "reason"),
    [
        ("fae", "val x = 1; y", "Bind it first"),
        ("fae", "{ val total = 1; total } + totl", "Bind it first"),
        ("fae", "val a = totl; val total = 1; total", "Bind it first"),
        ("fae", "val f = x => f(x); 1", "FAE has no `def`; RFAE has"),
        ("fae", "val x = x + 1; x", "made of itself"),
        ("fae", "val f = x => 1;\nx", "parameter on line 1"),
        ("fae", "{\nval x = 1; x } +\nx", "line 2, but only inside a block that has ended"),
        ("fae", "x + { val x = 1; x }", "bound later"),
        ("fae", "val a = c; val b = 1; val c = b; c", "bound later"),
        ("fae", "true", "FAE has no booleans"),
        ("fae", "else", "keyword of RFAE and MiniFSharp"),
        ("rfae", "None", "MiniFSharp has"),
        ("rfae", "def a(n) = b(n); def b(n) = a(n); 1", "inside the other"),
        (MFS, "match [] with\n| h :: _ -> h\n| [] -> h", "pattern on line 2"),
        (MFS, "let (a, b) = (1, a) in b", "made of itself"),
        ("rfae", "abs(-1)", "no standard library"),
        (MFS, "length []", "no standard library"),
        (MFS, "printfn 1", "no output"),
        (MFS, "_ + 1", "ordinary name"),
        (MFS, "[some]", "writes `Some`"),
    ],
)
def test_an_unbound_name_without_a_fix_has_a_reason(language, source, reason):
    finding = only(source, language)
    assert finding.code == "free-identifier"
    assert reason in finding.message
    assert not finding.fixes


def test_a_guess_is_unsafe_and_a_certainty_safe():
    assert not only("val total = 1; totl", "fae").fixes[0].safe
    assert only("True", "rfae").fixes[0].safe
    assert only("let f n = f n in 1", MFS).fixes[0].safe


def test_a_binding_that_was_meant_is_not_called_unused():
    for source in ("val total = 1; totl", "val a = b; val b = 1; a", "{ val b = 1; 2 } + b"):
        assert [finding.code for finding in findings(source, "fae")] == ["free-identifier"]


DYNAMIC = "/* FAE (dynamic scoping) */ "


def test_under_dynamic_scoping_a_caller_may_bind_a_name():
    assert findings(DYNAMIC + "val f = x => x + y; val y = 1; f(2)", "fae") == []
    assert serious(DYNAMIC + "val f = x => y; 1", "fae") == []
    assert only(DYNAMIC + "y", "fae").code == "free-identifier"


@pytest.mark.parametrize("program", ["val f = x => y; f(1)", "(y => x => y)(1)(2)"])
def test_under_dynamic_scoping_a_run_that_misses_a_name_is_reported(program):
    source = DYNAMIC + program
    assert places(source, serious(source, "fae")) == [("free-identifier", "y")]
    assert "no caller" in only(source, "fae").message
    assert serious(source, "fae", evaluate=False) == []


@pytest.mark.parametrize(
    ("language", "source", "unused"),
    [
        ("fae", "val a = 1; val _b = 2; x => 3", ["a", "x"]),
        ("fae", "val a = 1; val a = 2; a", ["a"]),
        ("rfae", "def f(n) = f(n); 1", ["f"]),
        (MFS, "let rec f n = g n and g n = n in f", []),
        (MFS, "fun l -> match l with | h :: t -> h | _ -> 0", ["t"]),
    ],
)
def test_unused(language, source, unused):
    assert places(source, findings(source, language)) == [("unused-binding", n) for n in unused]


def test_renaming_an_unused_name_captures_nothing():
    source = "val _a = 1; val a = 2; _a"
    assert fixed(source, findings(source, "fae")[0]) == "val _a = 1; val _a2 = 2; _a"


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("fun (x, [x; x]) -> x", 2),
        ("let (x, x) = (1, 2) in x", 1),
        ("fun v -> match v with | x :: x -> x | _ -> 0", 1),
        ("let rec f a = a and f b = b in f", 1),
        ("fun x x -> x", 0),
        ("fun (x, y) (y, x) -> x + y", 0),
        ("let rec f f = f in f", 0),
        ("let x = 1 in let x = x in x", 0),
        ("fun (_, _) -> 0", 0),
    ],
)
def test_duplicates(source, count):
    assert [finding.code for finding in findings(source, MFS)].count("duplicate-binding") == count


def test_shadowing_is_reported_only_when_selected():
    source = "val x = 1;\nval _ = x; val _ = 2; x => x"
    assert findings(source, "fae") == []
    (finding,) = findings(source, "fae", codes=frozenset({"shadowed-binding"}))
    assert (finding.start, finding.notes[0].start) == (source.index("x =>"), 4)
    assert "line 1" in finding.message


@pytest.mark.parametrize(
    ("source", "evaluate", "severity"),
    [
        ("val first = a => b => a + 0; first(4)(nowhere)", True, "warning"),
        ("val first = a => b => a + 0; first(4)(nowhere) // => 4", True, "hint"),
        ("val first = a => b => a + 0; first(4)(nowhere) // => 5", True, "warning"),
        ("val first = a => b => a + 0; first(nowhere)(4)", True, "error"),
        ("val first = a => b => a + 0; first(nowhere)(4)", False, "warning"),
        ("nowhere + 1", False, "error"),
    ],
)
def test_a_lazy_language_fails_only_on_a_name_that_it_forces(source, evaluate, severity):
    found = findings(source, "lfae", evaluate=evaluate)
    assert [each.severity for each in found if each.code == "free-identifier"] == [severity]
