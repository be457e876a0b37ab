"""`lsp-check` in the folder of an assignment."""

import pytest

SPEC = """import Implementation.*
class Spec extends SpecBase {
  testExc(eval("7 :: 8"), "not a list")
  test(eval("let x = 1 in [1, 2]"), "[(1, 2)]")
  def doubleExpr(n: Int) = s"let double n = $doubleBody in double $n"
  test(afterAllPass(eval(doubleExpr(4))), "8", weight = 50)
}
"""


@pytest.fixture
def assignment(write):
    def with_body(body):
        write("src/main/scala/kuplrg/MiniFSharp.scala", "")
        answer = f"object Implementation:\n  def doubleBody: String = {body}\n"
        write("src/main/scala/kuplrg/Implementation.scala", answer)
        return write("src/test/scala/kuplrg/Spec.scala", SPEC)

    return with_body


@pytest.mark.parametrize("body", ["???", '"n * 2"'])
def test_correct_tests_get_no_hints_and_no_fixes(assignment, lint, codes, body):
    spec = assignment(body)
    assert codes() == []
    assert codes("--select", "unused-binding") == ["unused-binding"]
    for words in ([], ["--select", "all"], ["--no-eval"]):
        assert "--unsafe-fixes" not in lint(*words).out
        assert lint("--fix", "--unsafe-fixes", *words).status == 0
        assert spec.read_text() == SPEC


def test_a_wrong_answer_fails_the_check_and_changes_no_test(assignment, lint, findings):
    spec = assignment('"n * 3"')
    (error,) = [each for each in findings() if each["severity"] == "error"]
    assert error["path"].endswith("Implementation.scala") and "`12`" in error["message"]
    assert lint("--fix", "--unsafe-fixes").status == 1
    assert spec.read_text() == SPEC


def test_a_language_that_we_lack_is_named_and_left_alone(write, lint):
    text = "/* BMFAE */\n1 × 2\n"
    path = write("a.fae", text)
    result = lint("--fix", "--strict")
    assert (result.status, path.read_bytes()) == (0, text.encode())
    assert "its header names BMFAE" in result.out
    assert "its header names BMFAE" in lint("-", stdin=text.encode()).err


@pytest.mark.parametrize(
    ("body", "line"),
    [
        ('"n * 2"', "3 tests hold."),
        ('"n * 3"', "2 tests hold, 1 fails."),
        ("???", "2 tests hold, 1 could not be checked."),
    ],
)
def test_the_summary_says_how_many_tests_hold(assignment, lint, body, line):
    assignment(body)
    assert lint().out.splitlines()[-1] == line


@pytest.mark.parametrize("command", ["format", "run", "derive"])
def test_no_command_takes_a_language_that_we_lack_for_ours(write, cose212, command):
    path = write("a.fae", "/* BMFAE */\n1+2")
    result = cose212(command, "a.fae")
    assert (result.status, path.read_bytes()) == (2, b"/* BMFAE */\n1+2")
    assert "its header names BMFAE" in result.err
