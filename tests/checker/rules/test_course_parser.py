import pytest

from checker.rules.checks import MFS, fixed, only, serious
from cose212_interpreter import run


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("rfae", "val x = false || true && true; x"),
        ("rfae", "def f(false_) = false_; f(1)"),
        ("rfae", "val myTrue1 = 1; val true1 = 2; myTrue1 + true1"),
        ("rfae", "/* RFAE (dynamic scoping) */ val f = _ => truest; val truest = 1; f(0)"),
        ("lfae", "val box = 1; (Box => box + Box)(2)"),
        (MFS, "let falsehood = 1 in falsehood"),
        (MFS, "let Someone = 1 in let someone = 2 in Someone - someone"),
        (MFS, "let Nonempty l = l in Nonempty 1"),
        (MFS, "let Nile = 1 in Nile"),
        (MFS, "match [] with | Nile -> Nile"),
        (MFS, "let rec_sum a b = a + b in rec_sum 1 2"),
        (MFS, "let iffy = true in if iffy then 1 else 2"),
        (MFS, "let iffy = 1 in if false then 0 elif 0 < iffy + 1 then 1 else 2"),
        (MFS, "let matcher x = x in match matcher 1 with | n -> n"),
        (MFS, "let letter = 1 in let b = letter = 1 in b"),
        (MFS, "let letter x = x in let f y = letter y = 1 in f 1"),
        (MFS, "Some Some 1"),
        (MFS, "Some -1"),
        (MFS, "Some !true"),
        (MFS, "Some fun x -> x"),
        (MFS, "Some let x = 1 in x"),
        (MFS, "Some let rec f x = x in f 1"),
        (MFS, "Some if true then 1 else 2"),
        (MFS, "Some match 1 with | n -> n"),
        (MFS, "match Some (Some 1) with | Some Some x -> x | _ -> 0"),
        (MFS, "(fun a b -> a && b) !false true"),
    ],
)
def test_a_warning_with_a_safe_fix(language, source):
    finding = only(source, language)
    assert (finding.code, finding.fixes[0].safe) == ("course-parser", True)
    mended = fixed(source, finding)
    assert serious(mended, language) == []
    assert run(mended, language).value == run(source, language).value != None  # noqa: E711


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("fae", "val trueCount = 1; val Box = 2; trueCount + Box"),
        ("lfae", "val Boxes = 1; Boxes + 1"),
        ("rfae", "val Someone = 1; val Nil = 2; val record = 3; Someone + Nil + record"),
        ("rfae", "def f(x) = x || true; val b = { false || true }; f(b) || b"),
        (MFS, "let b = false || true in b"),
        (MFS, "let record = 1 in let rec recur x = x in let rec2 x = x in recur (rec2 record)"),
        (MFS, "let rec Nilpotent x = x in Nilpotent 1"),
        (MFS, "let iffy = true in if (iffy) then iffy else iffy"),
        (MFS, "let matches = 1 in match [matches] with | _ -> matches"),
        (MFS, "let letter = 1 in let a = letter in let b = 1 = letter in (a, b, letter = 1)"),
        (MFS, "Some (None), Some [], Some true, Some (-1)"),
        (MFS, "match None with | Some None -> 1 | _ -> 0"),
        (MFS, "let f b = b in !f true"),
    ],
)
def test_what_the_course_reads_as_we_do(language, source):
    assert serious(source, language) == []
