"""Fixes that are tried before they are offered, and the advice that stands where none survives."""

import pytest

from checker.rules.checks import MFS, findings, fixed, only, places, serious
from cose212_checker.document import Document, FileType
from cose212_checker.options import Options
from cose212_checker.rules.registry import check_snippet
from cose212_checker.rules.trials import trial
from cose212_checker.snippet import Placement, Snippet
from cose212_interpreter import run
from cose212_parser.parsing import parse

ADD = "let add a b = a + b in "
MAP = "let rec map f l = match l with | [] -> [] | h :: t -> f h :: map f t in "
FOLD = "let rec fold f a l = match l with | [] -> a | h :: t -> fold f (f a h) t in "
APPEND = "let rec append a b = match a with | [] -> b | h :: t -> h :: append t b in "
APPLY = "val apply = f => x => f(x); "


def over_list(empty, other, end="go [1; 2; 3]"):
    return f"let rec go l =\n  match l with\n  | [] -> {empty}\n  | h :: t -> {other} in\n{end}"


def advice(source, language=MFS, **options):
    found = [
        each for each in findings(source, language, **options) if each.code != "unused-binding"
    ]
    return sorted(found, key=lambda each: each.severity == "hint")


@pytest.fixture
def spied(monkeypatch):
    def spy(name):
        calls, real = [], getattr(trial, name)
        monkeypatch.setattr(trial, name, lambda *given: calls.append(given) or real(*given))
        return calls

    return spy


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        (MFS, MAP + "map [1; 2] (fun x -> x * 2)", "[2; 4]"),
        (MFS, FOLD + "fold (fun x a -> x :: a) [] [1; 2]", "[2; 1]"),
        (MFS, FOLD + "let rev l = fold (fun x a -> x :: a) [] l in rev [1; 2]", "[2; 1]"),
        (MFS, FOLD + "fold (fun (a, x) -> a + x) 0 [1; 2]", "3"),
        (MFS, MAP + "map (fun a b -> a + b) [(1, 2); (3, 4)]", "[3; 7]"),
        (MFS, MAP + "let inc x = x + 1 in map (inc 1) [1; 2]", "[2; 3]"),
        (MFS, APPEND + over_list("[]", "append (go t) h"), "[3; 2; 1]"),
        (MFS, over_list("[]", "h, h :: go t"), "[(1, 1); (2, 2); (3, 3)]"),
        (MFS, over_list("[]", "(h + 1, go t)"), "[2; 3; 4]"),
        (MFS, over_list("[]", "[h + 1 :: go t]"), "[2; 3; 4]"),
        (MFS, over_list("0", "h + go t", "go (1, 2, 3)"), "6"),
        (MFS, over_list("0", "if h = 4 then true else go t", "if go [1] then 1 else 2"), "2"),
        (MFS, "let rec to a b = if a = b then b else a :: to (a + 1) b in to 1 3", "[1; 2; 3]"),
        (MFS, "let rec n l = match l with | [] -> 0 | (_, t) -> 1 + n t in n [1; 2]", "2"),
        (MFS, "let rec n l = match l with | [] -> 0 | [_; t] -> 1 + n t in n [1; 2; 3]", "3"),
        (MFS, ADD + "add(1, 2)", "3"),
        (MFS, ADD + "add(add(1, 2), 3) + add(3, 4)", "13"),
        (MFS, "let rec gcd a b = if b = 0 then a else gcd(b, a % b) in gcd(12, 18) + 1", "7"),
        (MFS, over_list("[]", "h + go t"), "6"),
        (MFS, over_list("[]", "h * go t"), "6"),
        (MFS, over_list("[]", "h * 2 + go t") + " // => [2; 4; 6]", "[2; 4; 6]"),
        (MFS, over_list("[]", "h + 1 :: go h"), "[2; 3; 4]"),
        (MFS, over_list("None", "h", "match go [7] with | None -> 0 | Some x -> x"), "7"),
        (MFS, "let f a b = match a b with | 0, _ -> 1 | _ -> 2 in f 1 2", "2"),
        (MFS, "let n = 1 in [n] + 2 * n", "3"),
        (MFS, "[1 2 3]", "[1; 2; 3]"),
        (MFS, "fun x -> x + 1 5", "6"),
        ("fae", "x => x + 1(5)", "6"),
        ("lfae", "x => x * 2(5)", "10"),
        ("fae", "val f = x => 2(x); f(4)", "8"),
        ("fae", APPLY + "apply(1)(y => y + 1)", "2"),
        ("fae", "val inc = x => x + 1; val twice = x => x * 2; inc(twice)(3)", "7"),
        ("fae", "val add = a => b => a + b; add(1(2))", "3"),
        ("rfae", "val n = 3; n(n + 1)", "12"),
    ],
)
def test_the_first_fix_gives_what_was_meant(language, source, value):
    first = next(each for each in advice(source, language) if each.fixes)
    mended = fixed(source, first)
    assert run(mended, language).value == value
    assert advice(mended, language) == []


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (over_list("[]", "go t :: h"), "at the end"),
        (over_list("[]", "go t :: [h]"), "joins two lists"),
        ("let l = [1; 2] in l[0] + l[1]", "no indexing"),
        ("let at l i = l[i] in at [1; 2] 0", "no indexing"),
        (over_list("None", "Some h", "go [1; 2] + 1"), "Take the option apart"),
        ("let div a b = a / b in div 5 0", "divided by zero"),
        (ADD + "add 1 + add 1 2", "still waits"),
    ],
)
def test_where_no_candidate_survives_it_only_explains(source, words):
    found = advice(source)
    assert words in found[0].message
    assert [fix for each in found for fix in each.fixes] == []


@pytest.mark.parametrize(
    "source",
    [
        "val f = x => x * 2; 10 / (f -1 + 2) + 1 / (f(-1) + 2)",
        "def loop(n) = if (n == 0) 0 else loop(n - 1); val f = x => x; loop(f -1)",
    ],
)
def test_a_fix_that_brings_another_failure_is_not_offered(source):
    assert not only(source, "rfae").fixes


def test_a_mistake_that_was_there_before_holds_no_fix_back():
    source = ADD + "let a = add -1 2 in\nlet b = 1 / 0 in a + b"
    assert "add (-1) 2" in fixed(source, serious(source, MFS)[0])


def test_a_run_may_get_past_one_mistake_and_meet_the_next():
    source = MAP + ADD + "let l = map [1] (fun x -> x) in add 1 true"
    assert "map (fun x -> x) [1]" in fixed(source, serious(source, MFS)[0])


def test_a_program_that_outlasts_a_trial_is_judged_by_its_check(monkeypatch):
    monkeypatch.setattr(trial, "_LIMITS", trial.Limits(calls=50))
    source = "def f(n) = if (n == 0) 0 else f(n - 1); val slow = f(500); 2(slow + 1)"
    assert fixed(source, only(source, "rfae")).endswith("2 * (slow + 1)")


def test_the_advice_of_types_gives_way_to_a_fix_that_survives():
    source = over_list("0", "h + go t", "go 1 :: [2]")
    error, hint = advice(source)
    assert places(source, [hint]) == [("type-advice", "go 1 :: [2]")]
    assert fixed(source, error) == fixed(source, hint) == source.replace("1 :: [2]", "(1 :: [2])")


def test_nothing_runs_without_evaluation(spied):
    runs = spied("evaluate")
    assert only("x => x + 1(5)", "fae", evaluate=False).fixes
    assert runs == []
    assert only("x => x + 1(5)", "fae").fixes
    assert runs


def test_a_check_in_a_hurry_leaves_the_trials_to_a_later_one(spied):
    parses = spied("parse_program")
    document = Document("2(3 + 4)", FileType("program", "fae"), Options())
    (hurried,) = document.findings(in_a_hurry=True)
    assert (hurried.fixes, parses, document.has_work_put_off) == ([], [], True)
    assert document.findings()[0].fixes


def test_the_work_of_trials_does_not_grow_with_the_program(spied):
    parses, work = spied("parse_program"), []
    for count in (200, 1000):
        parses.clear()
        source = "".join(f"val a{n} = x => 2(x + {n});\n" for n in range(count)) + "0"
        found = serious(source, "fae", evaluate=False)
        assert len(found) == count
        assert found[0].fixes
        work.append(sum(len(text) for text, _ in parses))
    assert work[1] < 1.2 * work[0]


def test_the_call_that_the_types_blame_is_tried_first(spied):
    parses = spied("parse_program")
    error, hint = advice(MAP + "map [1; 2] (fun x -> x * 2)")
    assert error.fixes == hint.fixes != []
    assert len(parses) == 1


def test_no_code_is_moved_where_there_are_effects():
    source = "apply(1)(y => y + 1)"
    assert only(APPLY + source, "fae").fixes
    assert not only(APPLY + source, "bfae").fixes
    assert not only(APPLY + source, "kfae").fixes


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        (
            MFS,
            "let rec f n = if n = 0 then 0 else f (n - 1) + f (n - 2) in f 5",
            "`n` went 1, -1, -2, … and passed the base case `n = 0`.",
        ),
        (MFS, "let rec f n = match n with | 0 -> 0 | _ -> f (n - 2) in f 101", "went 1, -1, -3,"),
        (MFS, "let rec f i n = if n = i then 0 else f (i + 2) n in f 0 7", "`i` went 6, 8, 10,"),
        ("rfae", "def f(n) = if (n <= 0) 0 else f(n + 1); f(3)", "3, 4, 5, … and moved away from"),
        ("rfae", "def f(n) = if (n == 0) 0 else if (n > 99999) 1 else f(n + 1); f(3)", "only slow"),
        ("f1vae", "def f(x) = f(x); f(1)", "F1VAE has no conditional"),
        ("kfae", "val k = { vcc c; c }; k(k)(1)", "goes back to its `vcc`"),
    ],
)
def test_a_recursion_that_misses_its_base_case(language, source, words):
    finding = only(source, language)
    assert words in finding.message
    assert not finding.fixes


def test_a_wider_base_case_is_offered_only_if_the_stated_result_bears_it_out():
    source = "let rec even n = if n = 0 then true else even (n - 2) in even 7 // => "
    assert not only(source + "false", MFS).fixes
    assert "n <= 0" in fixed(source + "true", only(source + "true", MFS))


@pytest.mark.parametrize("evaluate", [True, False])
def test_a_call_that_makes_no_progress_is_a_hint_until_it_runs(evaluate):
    source = "let rec fact n = if n = 0 then 1 else n * fact n - 1 in 0"
    (hint,) = advice(source, evaluate=evaluate)
    assert (hint.severity, *places(source, [hint])) == ("hint", ("evaluation-limit", "fact n"))
    assert "fact (n - 1)" in fixed(source, hint)
    assert advice(source + " // => 0") == []


@pytest.mark.parametrize(
    "source",
    [
        "let rec go l a = match l with | [] -> a | h :: t -> go t a in 0",
        "let rec later n = if n = 0 then 0 else (let f = fun _ -> later n in 1) in later 1",
        "let rec loop x = loop x in 0",
    ],
)
def test_no_hint_on_a_recursion_that_may_be_meant(source):
    assert advice(source) == []


@pytest.mark.parametrize(
    "cases",
    [
        "| [] -> false | x :: _ -> true | _ :: t -> has x t",
        "| x -> true | _ -> false",
        "| None -> false | Some x -> true | Some _ -> false",
    ],
)
def test_a_name_in_a_pattern_that_was_meant_as_a_comparison(cases):
    finding = only(f"let rec has x l = match l with {cases} in 0", MFS)
    assert "is not a comparison: it binds a new `x`" in finding.message
    assert not finding.fixes


def test_it_is_a_hint_where_every_case_can_still_be_reached():
    source = "fun k l -> match l with | (k, v) :: _ -> v | _ -> 0"
    hint = findings(source, MFS)[-1]
    assert (hint.severity, hint.fixes) == ("hint", [])
    assert "is not a comparison" in hint.message


def test_a_variable_that_is_passed_by_reference_may_change():
    source = "var f = 1; var set = v => { v = x => x; 0 }; set(f); f(2)"
    by_reference = Snippet(parse(source, "mfae"), "reference", Placement())
    assert check_snippet(by_reference, None) == []
    assert only(source, "mfae", evaluate=False).code == "not-a-function"


def test_a_part_that_is_named_after_its_whole_is_no_comparison():
    source = "fun l -> match l with | [] -> 0 | _ :: l -> 1 | [_] -> 2"
    assert only(source, MFS).fixes[0].title == "Remove the case"


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("mfae", "var f = 1; f = x => x; f(2)"),
        ("mfae", "var f = 1; var g = _ => f(2); f = x => x; g(0)"),
        ("kfae", "vcc k; 1(k(2))"),
    ],
)
def test_no_value_is_taken_as_known_where_an_effect_can_change_it(language, source):
    assert serious(source, language, evaluate=False) == []


@pytest.mark.parametrize(
    ("language", "source", "code", "words"),
    [
        (
            "bfae",
            "val n = 1; n.get",
            "not-a-box",
            "`.get` works on boxes only, but `n` is a number",
        ),
        ("bfae", "(x => x).set(1)", "not-a-box", "`.set` works on boxes only"),
        ("bfae", "val b = Box(1); b + 1", "invalid-operation", "`b` is a box"),
        ("mfae", "var n = 1; n += x => x", "invalid-operation", "`+=` works on numbers only"),
        ("kfae", "val n = 1; n(2)", "not-a-function", "a function or a continuation"),
        ("face", "1 < 2 < 3", "invalid-operation", "test one in an `if`"),
    ],
)
@pytest.mark.parametrize(("evaluate", "severity"), [(True, "error"), (False, "warning")])
def test_failures_in_the_rest_of_the_family(language, source, code, words, evaluate, severity):
    finding = only(source, language, evaluate=evaluate)
    assert (finding.code, finding.severity) == (code, severity)
    assert words in finding.message


@pytest.mark.parametrize("source", ["val b = Box(1); b + 1", "val b = 1; b.set(b.get + 1)"])
def test_a_box_for_its_content_and_the_reverse(source):
    assert run(fixed(source, serious(source, "bfae")[0]), "bfae").value == "2"


def test_no_fix_only_steers_the_run_around_a_conflict():
    source = (
        "let rec prime n d =\n  if d * d > n then true\n  else if n % d = 0 then false\n"
        "  else prime (d + 1) in\nif prime 7 2 then 1 else 0"
    )
    error, hint = advice(source)
    assert not error.fixes and not hint.fixes
    assert "The likely cause is `prime (d + 1)`, on line 4." in error.message


@pytest.mark.parametrize(
    ("source", "untrue"),
    [
        (ADD + "let sum n = add n in sum 10 + 1", "parentheses"),
        ("let first (a, _) = a in first [1; 2]", "`f a b`"),
        ("let plus a b = a + b in plus [] 3", "two lists"),
        (MAP + ADD + "map add [(1, 2)]", "`::`"),
    ],
)
def test_a_guess_that_cannot_be_right_is_not_made(source, untrue):
    found = advice(source)
    assert found and all(untrue not in each.message and not each.fixes for each in found)
