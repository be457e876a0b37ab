"""What the tests of an assignment say about their programs."""

import pytest

from cose212_parser.problems import apply_edits
from support import load_cases

MISMATCH = "expectation-mismatch"
LOOP = "(x => x(x))(x => x(x))"


@pytest.mark.parametrize(
    "code",
    [
        'test(eval("1 + 2"), "3")',
        'test(\n  eval("1 + 2"),\n  "3",\n  weight = 5,\n)',
        'test(eval("10 + 2"), "1" +\n "2", 5)',
        'test(eval("1 + 2"), expected = "3")',
        'val three = "3"\ntest(eval("1 + 2"), three)',
        'test(eval("val f = x => y; 1"), "1")',
        'test(evalDS("val f = x => y; val y = 1; f(0)"), "1")',
        'test(evalN("val x = 1(2); x"), "<expr>")',
        'testExc(eval("x"))',
        'testExc(eval("x"),\n)',
        'testExc(eval("x"), weight = 5)',
        'testExc(eval("x"), "")',
        'testExc(eval("x"), "free")',
        'testExc(eval("x"), "free identifier: worded otherwise")',
        'testExc(eval("1(2)"), "not a function")',
        'testExc(eval("1 +"), "parse error")',
        'testExc(eval("1 +"))',
        'testExc(Expr("1 +"), "parse error")',
        'test(freeIds(Expr("x + y")), Set("x", "y"))',
        'test(eval("x"), ???)',
        'test(eval("1"), "???")',
        'test(eval("1"), s"$n")',
        'test(eval("10").length, "2")',
        'test(eval("10") + "0", "100")',
        'testExc(eval("x"), message)',
        'testExc(eval("x"), "free ident',
        'mustFail(eval("x +"))',
        'other(eval("x"), 1)',
        'intercept[PLError] { eval("x") }',
        'try\n  eval("x")\ncatch case _ => ()',
        'check(Try(Expr("1 +")).isFailure)',
        'val later = () => eval("x")',
    ],
)
@pytest.mark.parametrize("evaluate", [True, False])
def test_a_correct_test_has_no_error_and_no_warning(scala, code, evaluate):
    assert scala(code, evaluate=evaluate).problems == []


def test_each_recorded_result_holds_as_a_test_and_a_wrong_one_is_mended(scala):
    for case in load_cases("evaluation")[::7]:
        call = f'{"evalDS" if case.get("dynamic") else "eval"}("""{case["source"]}""")'
        word, text = ("test", case["value"]) if "value" in case else ("testExc", case["error"])
        right = f'{word}({call}, "{text}")'
        problems = scala(right, case["language"], call_limit=10_000_000).problems
        assert {code for code, _ in problems} <= {"course-parser"}, right
        if text != "parse error":
            wrong = scala(f'test({call}, "?")', case["language"], call_limit=10_000_000)
            assert wrong.fixed(MISMATCH) == right


@pytest.mark.parametrize(
    ("code", "marked", "fixed"),
    [
        ('test(eval("1 + 2"), "4")', '"4"', 'test(eval("1 + 2"), "3")'),
        ('test(eval("3"), "", weight = 5)', '""', 'test(eval("3"), "3", weight = 5)'),
        ('test(eval("3"), " 3")', '" 3"', 'test(eval("3"), "3")'),
        ('test(eval("123"), "1" +\n "93")', '"1" +\n "93"', 'test(eval("123"), "1" +\n "23")'),
        ('test(eval("123"), "9" + "9")', '"9" + "9"', 'test(eval("123"), "123")'),
        ('val v = "4"; test(eval("3"), v)', "v", 'val v = "4"; test(eval("3"), "3")'),
        ('test(eval("x"), "3")', '"3"', 'testExc(eval("x"), "free identifier")'),
        ('testExc(eval("x"), "not a")', '"not a"', 'testExc(eval("x"), "free identifier")'),
        ('testExc(eval("x"), "ident")', '"ident"', 'testExc(eval("x"), "free identifier")'),
        ('testExc(eval("3"), "free")', '"free"', 'test(eval("3"), "3")'),
        ('testExc(eval("3"), weight = 2)', "testExc", 'test(eval("3"), "3", weight = 2)'),
    ],
)
def test_a_wrong_expectation_is_marked_and_mended(scala, code, marked, fixed):
    result = scala(code)
    assert (MISMATCH, marked) in result.problems
    assert not result.only(MISMATCH).fixes[0].safe
    assert result.fixed(MISMATCH) == fixed
    assert scala(fixed).problems == []


def test_a_mismatch_shows_the_right_value(scala):
    assert scala('test(evalDS("1 + 2"), "4")').only(MISMATCH).message == (
        "The test expects `4`, but with dynamic scoping the program gives `3`."
    )
    assert scala('testExc(eval("1(2)"), "free")').only(MISMATCH).message == (
        "The test expects the error `free`, but the program fails with `not a function`."
    )


def test_a_long_mismatch_shows_where_the_values_part(scala):
    source = "let rec from n = if n > 2000 then [] else n :: from (n + 1) in from 1"
    value = f"[{'; '.join(map(str, range(1, 2001)))}]"
    joined = " +\n".join(f'"{value[start : start + 70]}"' for start in range(0, len(value), 70))
    right = f'test(eval("{source}"),\n{joined})'
    assert scala(right, "minifsharp").problems == []
    wrong = scala(right.replace("1500", "1599"), "minifsharp")
    message = wrong.only(MISMATCH).message
    assert len(message) < 600 and "1500" in message and "1599" in message
    assert wrong.fixed(MISMATCH) == right


def test_findings_drop_to_hints_only_where_the_expectation_holds(scala):
    assert scala('testExc(eval("x"), "free")').hints == [("free-identifier", "x")]
    assert ("free-identifier", "x") in scala('test(eval("x"), "1")').problems


def test_no_safe_fix_mends_a_fault_that_is_tested(scala):
    result = scala('testExc(eval("1 × 2"), "parse error")')
    assert [[fix.safe for fix in finding.fixes] for finding in result.findings] == [[False]]


@pytest.mark.parametrize(
    "code",
    [
        'test(eval("1 +"), "3")',
        'testExc(eval("1 +"), "free identifier")',
        'test(countNums(Expr("1 +")), 1)',
        'test(eval("1 +"), ???)',
        'val e = "1 +"\ntest(eval(e), "1")\ntest(evalDS(e), "1")',
    ],
)
@pytest.mark.parametrize("evaluate", [True, False])
def test_a_syntax_error_is_one_error(scala, code, evaluate):
    assert [code for code, _ in scala(code, evaluate=evaluate).problems] == ["syntax-error"]


def test_a_call_outside_a_test_is_checked_like_a_file(scala):
    assert scala('println(eval("1 + y"))').problems == [("free-identifier", "y")]


def test_one_string_under_both_scopings(scala):
    code = 'val e = "val f = x => y; val y = 1; f(0)"\ntestExc(eval(e))\ntest(evalDS(e), "{}")'
    assert scala(code.format(1)).problems == []
    assert scala(code.format(1)).hints.count(("free-identifier", "y")) == 1
    assert scala(code.format(2)).problems == [(MISMATCH, '"2"')]


def test_a_program_that_has_not_run_yet_shows_no_error(scala):
    result = scala('test(eval("1"), "2")\ntest(eval("x"), "2")')
    found = result.document.findings([result.outcomes[0], None])
    assert [(each.code, each.severity) for each in found] == [
        (MISMATCH, "error"),
        ("free-identifier", "hint"),
    ]


@pytest.mark.parametrize("test", [f'test(eval("{LOOP}"), "1")', f'testExc(eval("{LOOP}"))'])
def test_a_stopped_run_proves_no_mismatch(scala, test):
    assert [code for code, _ in scala(test).problems] == ["evaluation-limit"]


@pytest.mark.parametrize(
    ("source", "comment", "without"),
    [
        ("1 + 2 // sum", "// sum", "1 + 2"),
        ("1 /* one */ + 2", "/* one */", "1 + 2"),
        ("val/**/x = 3; x", "/**/", "val x = 3; x"),
    ],
)
def test_a_comment_in_a_string_stays_a_warning(scala, source, comment, without):
    result = scala(f'test(eval("{source}"), "3")')
    assert result.problems == [("course-parser", comment)]
    assert result.only("course-parser").severity == "warning"
    assert result.fixed("course-parser") == f'test(eval("{without}"), "3")'


def test_a_stumble_of_the_course_parser_stays_a_warning(scala):
    result = scala('test(eval("Some None"), "(Some None)")', "minifsharp")
    assert [code for code, _ in result.problems] == ["course-parser"]


def test_an_error_of_the_course_parser_may_be_expected(scala):
    result = scala('testExc(eval("1 // no"), "parse error")')
    assert result.problems == [("course-parser", "// no")]


@pytest.mark.parametrize("code", ['eval("1 + y")\neval("z")', 'eval("""\n y\n""")\neval("z")'])
def test_a_scala_comment_silences_a_code(scala, code):
    result = scala(code)
    silenced = apply_edits(code, result.document.silencing_fix(result.findings[0]).edits)
    assert silenced == code.replace(")\n", ") // cose212: ignore[free-identifier]\n")
    assert scala(silenced).problems == [("free-identifier", "z")]


def body(scala, source):
    text = f'object Implementation {{\n  def hanoiMovesBody: String =\n    """{source}"""\n}}'
    return scala(text, "minifsharp")


def test_a_body_runs_in_its_wrapper(scala):
    result = body(scala, "\n  [(n, source); (temp, target)]\n")
    assert result.findings == []
    assert result.outcomes[0].value == "[(3, 0); (1, 2)]"


def test_a_wrapper_has_no_findings_of_its_own(scala):
    assert body(scala, "[]").findings == []


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        ("n + sorce", ("free-identifier", "sorce")),
        ("hanoiMoves n", ("free-identifier", "hanoiMoves")),
        ("n // the count", ("course-parser", "// the count")),
    ],
)
def test_a_mistake_in_a_body(scala, source, problem):
    assert body(scala, source).problems == [problem]


@pytest.mark.parametrize(
    "source", ["n +", "\n let a = n\n", "(n", "n)", "if n = 0 then []", "n / 0"]
)
def test_an_error_in_a_body_lies_in_the_body(scala, source):
    result = body(scala, source)
    start = result.text.index('"""') + 3
    (finding,) = [finding for finding in result.findings if finding.severity == "error"]
    for place in [finding, *finding.notes, *[edit for fix in finding.fixes for edit in fix.edits]]:
        assert start <= place.start <= place.end <= start + len(source)


@pytest.mark.parametrize("source", ["", "\n  ", " ??? "])
def test_an_unwritten_body_is_skipped(scala, source):
    assert body(scala, source).programs == []


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("let a = n", "after `n`, found the end"),
        ("n +", "after `+`, found the end"),
        ("hanoiMoves 1", "a function of your own"),
    ],
)
def test_messages_about_a_body_speak_of_what_the_student_can_edit(scala, source, words):
    (error,) = [each for each in body(scala, source).findings if each.severity == "error"]
    assert words in error.message


def test_a_body_of_only_a_comment_is_unwritten_but_for_the_comment(scala):
    assert body(scala, "\n  // yours\n").problems == [("course-parser", "// yours")]
