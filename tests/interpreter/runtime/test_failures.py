import pytest

from cose212_interpreter import run


def failure_of(source, language="minifsharp", **options):
    failure = run(source, language, **options).failure
    return failure, source[failure.node.start : failure.node.end]


@pytest.mark.parametrize(
    ("source", "message", "place"),
    [
        ("1 + (2 * true)", "invalid operation: 2 * true", "2 * true"),
        ("let z = 0 in 7 % z", "invalid operation: 7 % 0", "7 % z"),
        ("-[1]", "invalid operation: -[1]", "-[1]"),
        ("let f = 3 in f 4", "not a function: 3", "f 4"),
        ("let f x = x in f 1 2", "not a function: 1", "f 1 2"),
        ("if 1 + 1 then 2 else 3", "not a boolean: 2", "1 + 1"),
        ("1 :: 2", "not a list: 2", "1 :: 2"),
        ("let x :: y = [] in x", "invalid pattern match: []", "x :: y"),
        ("match 1, 2 with | 0, _ -> 0", "unmatched value: (1, 2)", "match 1, 2 with | 0, _ -> 0"),
        ("1 + nope", "free identifier: nope", "nope"),
    ],
)
def test_a_failure_has_its_place_and_values(source, message, place):
    assert run(source, "minifsharp").message == message
    assert failure_of(source)[1] == place


def test_a_failure_lists_the_calls_that_led_there():
    source = "let rec f n k = if n = 0 then k / 0 else 1 + f (n - 1) k in f 20 (-1)"
    failure, _ = failure_of(source)
    assert failure.depth == 21
    assert [call.text for call in failure.calls] == [f"f {n} (-1)" for n in (0, 1, 2, 3, 19, 20)]
    sites = [source[call.site.start : call.site.end] for call in failure.calls]
    assert (sites[0], sites[-1]) == ("f (n - 1) k", "f 20 (-1)")


LIBRARY = """
let rec map f xs = match xs with | [] -> [] | x :: rest -> f x :: map f rest in
let rec down n = if n = 0 then 0 else down (n - 1) in
let rec spin n = spin (down 50 + n) in
let rec ping n = pong (down 50) and pong n = ping n in
let rec grow n = 1 + grow (down 3) in
"""


@pytest.mark.parametrize(
    ("last", "names"),
    [
        ("map (fun x -> 1 + spin x) [1; 2]", ["spin"]),
        ("map down [1; 2; -1]", ["down"]),
        ("map ping [1]", ["ping", "pong"]),
        ("map grow [1]", ["grow"]),
    ],
)
def test_the_loop_is_named_and_not_its_callers_or_helpers(last, names):
    for limit in range(100_000, 100_060, 7):
        assert failure_of(LIBRARY + last, call_limit=limit)[1] in names


def test_the_call_limit_is_exact():
    source = "def f(n) = if (n == 0) 0 else f(n - 1); f(9999)"
    assert run(source, "rfae", call_limit=10_000).value == "0"
    assert run(source, "rfae", call_limit=9_999).error == "evaluation limit"


def test_only_a_syntax_error_keeps_a_program_from_running():
    assert run("1 +", "ae").error == "parse error"
    assert run("if (true) 1 else nope", "rfae").value == "1"


def test_the_header_chooses_the_scoping_unless_the_caller_does():
    source = "/* FAE (dynamic scoping) */ val x = 1; val f = y => x; val x = 2; f(0)"
    assert run(source, "fae").value == "2"
    assert run(source, "fae", scoping="static").value == "1"


@pytest.mark.parametrize(
    ("language", "scoping"), [("python", None), ("fae", "lexical"), ("lfae", "dynamic")]
)
def test_a_wrong_argument_is_refused(language, scoping):
    with pytest.raises(ValueError, match=scoping or language):
        run("1", language, scoping=scoping)


def test_names_of_python_are_only_names():
    source = (
        "let ticks = 1 in let fail exec = exec + ticks in let __import__ = 2 in fail __import__"
    )
    assert run(source, "minifsharp").value == "3"


def test_functions_of_many_parameters():
    names = [f"p{i}" for i in range(15)]
    source = f"let f {' '.join(names)} = [{'; '.join(names)}] in let g = f 0 1 2 in g "
    source += " ".join(map(str, range(3, 15)))
    assert run(source, "minifsharp").value == f"[{'; '.join(map(str, range(15)))}]"


def test_false_is_no_kind_of_zero():
    source = "let x = false in (x = -0, x <> 0, x = --0, x = 1 - 1, !x = - -1, !x = 3 / 3)"
    assert run(source, "minifsharp").value == "(false, true, false, false, false, false)"


def test_division_rounds_toward_zero_at_any_size():
    for scale in 1, 10**12:
        for a, b, results in (7, 2, (3, 1)), (-7, 2, (-3, -1)), (7, -2, (-3, 1)), (-7, -2, (3, -1)):
            source = f"let a = {a * scale} in let b = {b * scale} in (a / b, a % b / {scale})"
            assert run(source, "minifsharp").value == str(results)


def test_a_call_that_was_reached_by_tail_calls_says_so():
    for body, is_direct in ("g(n)", False), ("1 + g(n)", True):
        failure, _ = failure_of(f"def g(x) = 1 / x; def f(n) = {body}; 1 + f(0)", "rfae")
        assert (failure.calls[0].text, failure.calls[0].is_direct) == ("g(0)", is_direct)
