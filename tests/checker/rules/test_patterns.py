import itertools
import random

import pytest

from checker.rules.checks import MFS, fixed, only, places, serious, settled
from cose212_interpreter import run


def match(*patterns):
    return "fun v -> match v with" + "".join(f"\n| {pattern} -> 1" for pattern in patterns)


@pytest.mark.parametrize(
    ("patterns", "missing"),
    [
        (["true"], ["false"]),
        (["[_]"], ["[]", "_ :: _ :: _"]),
        (["[]", "0 :: _"], ["_ :: _"]),
        (["Some (Some _)"], ["None", "Some None"]),
        (["Some []", "None"], ["Some (_ :: _)"]),
        (["[]", "[] :: _"], ["(_ :: _) :: _"]),
        (["[], []"], ["(_ :: _, _)", "([], _ :: _)"]),
        (["0, true"], ["(0, false)", "(_, _)"]),
        (["0", "true"], ["false", "_"]),
        (["None", "[]"], ["Some _", "_ :: _"]),
        (["[]", "[true]", "_ :: _ :: _"], ["[false]"]),
    ],
)
def test_the_fix_adds_the_patterns_that_the_message_shows(patterns, missing):
    source = match(*patterns)
    finding = only(source, MFS)
    assert finding.code == "non-exhaustive-match"
    assert all(f"`{pattern}`" in finding.message for pattern in missing)
    assert fixed(source, finding) == source + "".join(f"\n| {p} -> 0" for p in missing)
    assert serious(fixed(source, finding), MFS) == []


@pytest.mark.parametrize(
    "patterns",
    [
        ["()"],
        ["(_, _)", "(_, _, _)"],
        ["(_, _)", "_"],
        ["[]", "_ :: _", "_"],
        ["true", "false", "None", "Some _"],
        ["Some true", "Some false", "Some _", "None"],
    ],
)
def test_without_types(patterns):
    assert serious(match(*patterns), MFS) == []


@pytest.mark.parametrize(
    ("patterns", "words"),
    [
        (["[]", "[_]", "_ :: _ :: _", "_ :: t"], "cases before it"),
        (["[]", "_ :: _", "_ :: 0"], "always a list"),
    ],
)
def test_unreachable(patterns, words):
    source = match(*patterns)
    finding = only(source, MFS)
    assert places(source, [finding]) == [("unreachable-case", patterns[-1])]
    assert words in finding.message
    assert fixed(source, finding).rstrip() == match(*patterns[:-1])


def test_the_constants_of_other_languages_are_only_names():
    source = match("Nothing", "Some _")
    assert fixed(source, only(source, MFS)) == match("None", "Some _")


def test_a_match_whose_only_case_is_impossible():
    assert only(match("_ :: 5"), MFS).code == "unreachable-case"


@pytest.mark.parametrize(
    ("source", "mended"),
    [
        ("fun b -> (match b with | true -> 1)", "fun b -> (match b with | true -> 1 | false -> 0)"),
        (
            "fun b ->\r\n\tmatch b with\r\n\t| true -> 1 // yes\r\n",
            "fun b ->\r\n\tmatch b with\r\n\t| true -> 1 // yes\r\n\t| false -> 0\r\n",
        ),
        (
            "fun b -> match b with | true -> match b with | _ -> 1",
            "fun b -> match b with | true -> (match b with | _ -> 1) | false -> 0",
        ),
        (
            "fun b -> match b with\n| _ -> 1 // all\n| 0 -> 2\n",
            "fun b -> match b with\n| 0 -> 2\n| _ -> 1 // all\n",
        ),
        (
            "fun b -> match b with\n| _ -> 1 // all\n| _ -> 2\n",
            "fun b -> match b with\n| _ -> 1 // all\n",
        ),
        (
            "fun b -> match b with | n -> n | 0 -> 2 | 1 -> 3",
            "fun b -> match b with | 0 -> 2 | 1 -> 3 | n -> n",
        ),
        (
            "fun a b -> match a with | 0 -> match b with | _ -> 1 | _ -> 2",
            "fun a b -> match a with | 0 -> (match b with | _ -> 1) | _ -> 2",
        ),
    ],
)
def test_fixes_follow_the_layout(source, mended):
    assert settled(source, MFS) == mended


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["[]", "[_ :: _]"], ["[]", "_ :: _"]),
        (["[], _", "_, []", "[_ :: _], [_ :: _]"], ["[], _", "_, []", "(_ :: _), (_ :: _)"]),
        (["[]", "[_, _]", "[_]", "_ :: _ :: _ :: _"], ["[]", "[_; _]", "[_]", "_ :: _ :: _ :: _"]),
        (["[]", "_, _ :: _"], ["[]", "(_, _) :: _"]),
        (["None", "Some _, _"], ["None", "Some (_, _)"]),
        (["None", "Some []", "Some _ :: _"], ["None", "Some []", "Some (_ :: _)"]),
    ],
)
def test_a_slip_of_the_brackets_is_mended_rather_than_given_more_cases(written, meant):
    source = match(*written)
    finding = only(source, MFS)
    assert (finding.code, fixed(source, finding)) == ("non-exhaustive-match", match(*meant))
    assert finding.fixes[1].title.startswith("Add")


@pytest.mark.parametrize(
    "patterns", [["[]", "Some _ :: _"], ["[], _", "_, _ :: _"], ["[_ :: _]"], ["Some _, _"]]
)
def test_brackets_that_may_be_meant_are_left(patterns):
    assert len(only(match(*patterns), MFS).fixes) == 1


def test_many_missing_patterns_are_cut_short():
    source = match("[" + "; ".join(["true"] * 20) + "]")
    finding = only(source, MFS)
    assert "and more" in finding.message
    assert serious(fixed(source, finding), MFS) == []


NESTED = """\
let f a b =
  match a with
  | 0 ->
    let c = b in
    match c with
    | [] -> 1
    | _ :: _ ->
      match c with
      | [_] -> 2
      | _ -> 3
{}| _ -> 4 in
f {}"""


@pytest.mark.parametrize(("indent", "arguments"), [("  ", "1 []"), ("    ", "0 true")])
def test_a_misplaced_case_goes_back_to_the_match_that_it_is_indented_for(indent, arguments):
    source = NESTED.format(indent, arguments)
    finding = serious(source, MFS, evaluate=False)[-1]
    assert places(source, [finding]) == [("misplaced-case", "| _")]
    assert run(fixed(source, finding), MFS).value == "4"


@pytest.mark.parametrize(
    "source",
    [
        "fun a b ->\nmatch a with\n| [] -> 0\n| _ -> match b with\n| true -> 1\n| false -> 2",
        "fun a b ->\nmatch a with\n| [] -> 0\n| _ ->\n  match b with\n  | true -> 1\n  | _ -> 2",
        "fun a b ->\nmatch a with\n| [] ->\n  (match b with\n  | _ -> 1)\n| _ -> 2",
        "fun a b ->\nmatch a with\n| _ -> match b with | true -> 1\n       | false -> 2",
    ],
)
def test_an_inner_match_that_is_meant(source):
    assert serious(source, MFS) == []


@pytest.mark.parametrize(
    ("source", "pattern", "lack"),
    [
        ("fun v -> let (a, [b]) = v in a + b", "(a, [b])", "`(_, [])`"),
        ("let f 0 = 1 in f 0", "0", "such as `1`"),
        ("let rec f _ true = f in f", "true", "`false`"),
        ("fun (_ :: true) -> 1", "(_ :: true)", "always a list"),
    ],
)
def test_refutable(source, pattern, lack):
    finding = only(source, MFS)
    assert places(source, [finding]) == [("refutable-pattern", pattern)]
    assert lack in finding.message


LEAVES = ["_", "_", "_", "0", "1", "true", "false", "None", "[]"]
PLAIN_VALUES = ["0", "1", "2", "true", "false", "None", "[]", "()"]


def random_pattern(rng):
    first, second = rng.choice(LEAVES), rng.choice(LEAVES)
    forms = [first, f"Some {first}", f"({first}, {second})", f"[{first}]", f"{first} :: {second}"]
    return rng.choice(forms)


def test_reachability_agrees_with_running_every_kind_of_value():
    values = [
        *PLAIN_VALUES,
        *[form.format(value) for form in ("Some {}", "[{}]", "[{}; 0]") for value in PLAIN_VALUES],
        *[f"({a}, {b})" for a, b in itertools.product(PLAIN_VALUES, repeat=2)],
    ]
    rng = random.Random(212)
    for _ in range(60):
        patterns = [random_pattern(rng) for _ in range(rng.randint(2, 12))]
        cases = "".join(f"\n| {pattern} -> {line}" for line, pattern in enumerate(patterns, 1))
        calls = "; ".join(f"f ({value})" for value in values)
        taken = run(f"let f v = match v with {cases} | _ -> 0 in [{calls}]", MFS).value
        reached = {int(line) for line in taken[1:-1].split(";")}
        source = f"fun v -> match v with {cases}"
        found = [f for f in serious(source, MFS) if f.code == "unreachable-case"]
        unreachable = {source.count("\n", 0, finding.start) for finding in found}
        assert unreachable == set(range(1, len(patterns) + 1)) - reached, source


@pytest.mark.parametrize("margin", [" ", "\n", "\n    "])
@pytest.mark.parametrize("inner", [("true", "false"), ("[]", "_ :: _")])
def test_a_swallowed_case_is_found_without_help_from_the_layout(margin, inner):
    cases = "".join(f"{margin}| {pattern} -> 1" for pattern in inner)
    source = f"fun a b -> match a with | _ :: _ -> match b with{cases}{margin}| [] -> 7"
    first, *others = serious(source, MFS)
    assert "takes every case that follows it" in first.message
    assert [other.code for other in others] in ([], ["unreachable-case"])
    assert run(f"({fixed(source, first)}) [] 0", MFS).value == "7"


def test_a_run_that_misses_a_swallowed_case_names_the_cause():
    source = NESTED.format("  ", "1 []")
    error, warning = serious(source, MFS)
    assert (error.code, warning.code) == ("unmatched-value", "misplaced-case")
    assert "belongs to the inner `match`" in error.message
    assert error.fixes[0] == warning.fixes[0]
