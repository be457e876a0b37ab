import pytest

from cose212_checker import check
from cose212_parser.problems import apply_edits

MISMATCH = "expectation-mismatch"


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("ae", "1 + 2 // => 3"),
        ("ae", "1 + -2\r\n\r\n//=>-1  \r\n"),
        ("ae", "1 + 2 // => 3 // as expected"),
        ("fae", "x => x // => <function>"),
        ("lfae", "val x = 1 + 2; x // => <expr>"),
        ("minifsharp", "Some [1; 2], () // => ((Some [1; 2]), ())"),
        ("minifsharp", "Some (Some [1; 2]) // => Some (Some [1;2])"),
        ("minifsharp", "Some (-1), (), [()] // => (Some (-1), (), [()])"),
        ("fae", "x + y // => error: free identifier"),
        ("fae", "x // => error: free identifier: x"),
        ("fae", "1(2) // => error"),
        ("fae", "1 + // => error: parse error"),
        ("fae", "(x => x(x))(x => x(x)) // => error: evaluation limit"),
        ("rfae", "1 / 0 // => error: invalid operation"),
        ("minifsharp", "let f x = match x with | 0 -> 1 in f 2 // => error: unmatched value"),
        ("minifsharp", "let f [x] = x in f [] // => error: invalid pattern match"),
    ],
)
@pytest.mark.parametrize("evaluate", [True, False])
def test_a_true_statement_leaves_nothing_to_report(program, language, source, evaluate):
    assert program(source, language, evaluate=evaluate).problems == []


@pytest.mark.parametrize(
    "source",
    [
        "1 // 2",
        "1 // = 2",
        "1 // -> 2",
        "1 // ==> 2",
        "1 // result => 2",
        "1 /* => 2 */",
        "1 // => 1 + 1",
        "1 // => the first number",
        "1 // => errors are rare",
        "1 // =>",
        "val x = 2; // => 2\nx + 1",
        "// => 2\n1",
    ],
)
def test_other_comments_assert_nothing(program, source):
    assert program(source).findings == []


@pytest.mark.parametrize(
    ("source", "stated", "real"),
    [
        ("1 + 2 // => {}", "4", "3"),
        ("1 + 2\n// => {} // remark\n(* more *)\n", "-3", "3"),
        ("1 + 2 // => {}", "error: not a list", "3"),
        ("x // => {}", "3", "error: free identifier"),
        ("x // => {}", "error: not a function", "error: free identifier"),
        ("Some 1, 2 // => {}", "Some (1, 2)", "((Some 1), 2)"),
        ("[12] // => {}", "[1 2]", "[12]"),
    ],
)
def test_a_false_statement_is_marked_and_updated(program, source, stated, real):
    result = program(source.format(stated), "minifsharp")
    assert (MISMATCH, f"// => {stated}") in result.problems
    assert result.fixed(MISMATCH) == source.format(real)


def test_only_the_stated_error_is_left_out(program):
    result = program("val f = x => y; 1 / 0 // => error: invalid operation")
    assert result.problems == [("free-identifier", "y")]


def test_an_error_that_is_stated_but_does_not_happen_is_reported(program):
    result = program("x => y // => error: free identifier")
    assert [code for code, _ in result.problems] == ["free-identifier", MISMATCH]


@pytest.mark.parametrize(
    ("source", "code"),
    [("1 + // => 3", "syntax-error"), ("def f(n) = f(n); f(0) // => 3", "evaluation-limit")],
)
def test_no_mismatch_without_a_result(program, source, code):
    assert [found for found, _ in program(source).problems] == [code]


def test_a_lazy_result_is_explained(program):
    assert "forces" in program("val x = 1; x // => 1", "lfae").only(MISMATCH).message


@pytest.mark.parametrize(
    ("source", "stated"),
    [
        ("1 + 2\n", "1 + 2 // => 3\n"),
        ("1 +\r\n2 // sum \r\n", "1 +\r\n2 // sum \r\n// => 3\r\n"),
        ("1 + 2 // =>", "1 + 2 // => 3"),
        ("x", "x // => error: free identifier"),
        ("1 + " * 19 + "1", "1 + " * 19 + "1\n// => 20"),
        ("1 // => 1", None),
        ("1 // => 2", None),
        ("1 +", None),
        ("def f(n) = f(n); f(0)", None),
    ],
)
def test_adding_a_statement(program, source, stated):
    result = program(source)
    fix = result.document.result_statement(result.document.snippets[0], result.outcomes[0])
    assert (fix and apply_edits(source, fix.edits)) == stated


def test_no_statement_is_added_to_a_scala_string(scala):
    result = scala('test(eval("1"), "1")')
    assert result.document.result_statement(result.document.snippets[0], result.outcomes[0]) is None


def test_check_from_a_script():
    source = "val f = x => x + y; val y = 1; f(y) // => 3"
    assert [finding.code for finding in check(source, "FAE", scoping="dynamic")] == [MISMATCH]
    assert check(source, "fae", scoping="dynamic", evaluate=False) == []
    with pytest.raises(ValueError, match="unknown language"):
        check("1", "scala")
    with pytest.raises(ValueError, match="unknown scoping"):
        check("1", "fae", scoping="lexical")
