"""Programs that are put together from several strings, in one file or across a project."""

import pytest

from cose212_checker.hosts.scala import Project
from cose212_checker.project.assignment import read_project
from cose212_parser.problems import apply_edits

MISMATCH = "expectation-mismatch"
MAIN, TEST = "main/scala/kuplrg/Implementation.scala", "test/scala/kuplrg/Spec.scala"
SPEC = '''package kuplrg
import Implementation.*
class Spec extends SpecBase {
  test(afterAllPass(eval(stepsExpr(3, 2))), "[6; 4; " + "2]", weight = 50)
  test(afterAllPass(eval(stepsExpr(0, 2))), "[]", weight = 50)
  def stepsExpr(n: Int, size: Int): String =
    s"""let steps n size = $stepsBody in steps $n $size"""
}
'''
TEMPLATE = "trait Template {\n  def stepsBody: String\n}"
RIGHT = "let rec go k = if k = 0 then [] else k * size :: go (k - 1) in go n"


def implementation(body, method=""):
    definition = f'def stepsBody: String = """{body}"""{method}'
    return f"object Implementation extends Template {{\n  {definition}\n}}"


@pytest.fixture
def in_project(scala):
    def check(own, body, spec=SPEC, method=""):
        files = {MAIN: implementation(body, method), TEST: spec, "main/Template.scala": TEMPLATE}
        text = files.pop(own)
        return scala(text, "minifsharp", project=Project(own, tuple(files.items())))

    return check


@pytest.mark.parametrize(
    ("code", "programs"),
    [
        ('val a = "1 +"\neval(a + "1"); eval(a + 2)', ["1 +1", "1 +2"]),
        ('val a = "1"\nval b = s"$a + ${a + a}"\neval(b)', ["1 + 11"]),
        ('def f(n: Int, s: String) = s"$s * ${n + 1}"\neval(f(2, "x"))', ["x * 3"]),
        ('def f(a: Int = 1, b: Int = 2) = s"$a $b"\neval(f(b = -5))', ["1 -5"]),
        ('def f(s: String) = s"($s)"\neval(f(f("1")))', ["((1))"]),
        ('eval(1 + 2 + "" + 1 + 2)', ["312"]),
        ('eval(s"$$ $" \\n")', ['$ " \n']),
        ('val a = "1\\n |2"\neval(s"""|$a""".stripMargin)', ["1\n2"]),
        ('class S {\n  eval(later)\n  def later = "1"\n}', ["1"]),
        ('object P:\n  val p = "1"\nobject Q:\n  val p = "2"\neval(Q.p)', ["2"]),
        ('val n = "0"\ndef f(n: Int) = s"$n"\neval(f(1))', ["1"]),
        ('val n = "0"\ndef f(n: Int) = eval(s"$n")', []),
        ('def f(n: Int) =\n  val p = s"$n"\n  eval(p)\nval n = "0"', []),
        ('def f(x: Double) = s"$x"\neval(f(1))', []),
        ('def f(n: Int) = s"$n"\ndef f(n: String) = "2"\neval(f(1))', []),
        ('def f(n: Int) = s"$n"\neval(f()); eval(f(1, 2)); eval(f(m = 1))', []),
        ('def f(n: Int): String = "1" + f(n)\neval(f(1))', []),
        ("def a: String = b\ndef b: String = a\neval(a)", []),
        ('def f(n: Int) = if (n < 1) "0" else "1"\neval(f(1))', []),
        ('eval(s"${2147483647 + 1}")', []),
        ('eval("/* BMFAE */ Box(1)")', []),
    ],
)
def test_the_value_of_a_built_string(scala, code, programs):
    assert scala(code).programs == programs


def test_strings_that_keep_doubling_are_given_up(scala):
    lines = [f"def s{n + 1}(x: Int) = s{n}(x) + s{n}(x)" for n in range(60)]
    result = scala("\n".join([f'def s0(x: Int) = "{"1" * 5000}"', *lines, "eval(s60(1))"]))
    assert result.programs == []


SHARED = """val defs = "val a = 1; val b = 2; val c = {};"
test(eval(defs + "a"), "1")
test(eval(s"$defs b"), "2")"""


def test_a_shared_name_is_unused_only_if_no_program_reads_it(scala):
    assert scala(SHARED.format(3)).hints == [("unused-binding", "c")]


def test_a_mistake_in_a_shared_string_is_shown_there_once(scala):
    result = scala(SHARED.format("3 × 4"))
    assert result.problems == [("foreign-syntax", "×")]
    assert result.fixed("foreign-syntax") == SHARED.format("3 * 4")


def test_a_name_that_only_the_dynamic_run_reads_is_used(scala):
    code = 'val e = "val f = _x => y; val y = 1; val z = 2; f(0)"\n'
    result = scala(code + 'testExc(eval(e))\ntest(evalDS(e), "1")')
    assert result.hints == [("free-identifier", "y"), ("unused-binding", "z")]


def test_a_wrong_test_of_a_built_program_is_mended(scala):
    code = 'def twice(n: Int) = s"$n + $n"\ntest(eval(twice(1)), "2")\ntest(eval(twice(2)), "5")'
    assert scala(code).problems == [(MISMATCH, '"5"')]
    assert scala(code).fixed(MISMATCH) == code.replace("5", "4")


def test_no_fix_reaches_over_a_splice(scala):
    code = 'val x = "1"\neval(s"/* $x */ 2")'
    assert scala(code).only("course-parser").fixes == []


def test_a_right_answer_has_no_findings(in_project):
    assert in_project(MAIN, RIGHT).findings == []
    spec = in_project(TEST, RIGHT)
    assert spec.findings == []
    assert +spec.document.tally(spec.outcomes) == {"holds": 2}


def test_a_wrong_answer_is_marked_and_its_test_is_not_offered_a_fix(in_project):
    body = RIGHT.replace("*", "+")
    result = in_project(MAIN, body)
    assert result.problems == [(MISMATCH, body)]
    assert result.only(MISMATCH).message == (
        "The test of `stepsExpr(3, 2)` on line 4 of Spec.scala expects `[6; 4; 2]`,"
        " but the program gives `[5; 4; 3]`."
    )
    spec = in_project(TEST, body)
    assert (spec.problems, spec.hints) == ([], [(MISMATCH, "test")])
    assert "`stepsBody` of Implementation.scala" in spec.only(MISMATCH).message
    assert not result.only(MISMATCH).fixes and not spec.only(MISMATCH).fixes


def test_both_values_are_whole(in_project):
    expected, real = (f"[{'; '.join(str(k * by) for k in range(300, 0, -1))}]" for by in (3, 2))
    spec = SPEC.replace("(3, 2)", "(300, 2)").replace('"[6; 4; " + "2]"', f'"{expected}"')
    message = in_project(MAIN, RIGHT, spec).only(MISMATCH).message
    assert expected in message and real in message


@pytest.mark.parametrize("body", ["n +", "(n", "let a = n", "n)"])
def test_a_syntax_error_in_an_answer_is_one_error_there(in_project, body):
    result = in_project(MAIN, body)
    (error,) = result.findings
    start = result.text.index('"""') + 3
    assert error.code == "syntax-error" and start <= error.start <= error.end <= start + len(body)
    assert in_project(TEST, body).problems == []


@pytest.mark.parametrize("body", ["", " ??? "])
def test_the_tests_of_an_unwritten_answer_are_not_checked(in_project, body):
    spec = in_project(TEST, body)
    assert in_project(MAIN, body).findings == spec.findings == []
    assert spec.document.tally(spec.outcomes) == {"unknown": 2}


@pytest.mark.parametrize("margin", ["", "|"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_strip_margin_eats_the_bars_of_cases(in_project, scala, margin, newline):
    lines = [
        "",
        f"{margin}let rec go k = match k with",
        "| 0 -> []",
        "| other -> other * size :: go (k - 1)",
        f"{margin}in go n",
    ]
    result = in_project(MAIN, f"{newline}    ".join(lines), method=".stripMargin.trim")
    (error,) = result.findings
    assert "`.stripMargin` has eaten the `|` of each of 2 cases" in error.message
    assert error.fixes[0].safe
    mended = result.document.with_text(apply_edits(result.text, error.fixes[0].edits))
    assert mended.text == result.text.replace("| ", "|| ")
    assert mended.findings(mended.run()) == []


def test_a_margin_before_a_case_that_has_its_bar_is_not_blamed(scala):
    code = 'eval("""match 1 with\n  |  | 0 -> 1\n  |  | _ -> (fun x\n  | y -> x) +""".stripMargin)'
    assert "stripMargin" not in scala(code, "minifsharp").only("syntax-error").message


def test_a_mistake_in_a_string_of_another_test_file_names_its_place(scala):
    project = Project(TEST, (("test/Shared.scala", 'object Shared {\n  val sum = "1 + * 2"\n}'),))
    result = scala('test(eval(Shared.sum), "3")', project=project)
    assert result.problems == [("syntax-error", "Shared.sum")]
    assert result.only("syntax-error").message.endswith("This is on line 2 of Shared.scala.")
    assert scala('test(eval(sum), "3")', project=project).programs == []


def test_a_project_is_read_from_disk_and_from_what_is_unsaved(tmp_path):
    source = tmp_path / "과제" / "src"
    files = {MAIN: "// 한글".encode("cp949"), TEST: b"own", "main/A.scala": b"saved"}
    for name, content in {**files, "main/Binary.scala": b"\0\1\2"}.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_bytes(content)
    (source / "Folder.scala").mkdir()
    unsaved = {source / "main/A.scala": "typed", tmp_path / "Elsewhere.scala": "no"}
    assert read_project(source / TEST, unsaved) == Project(
        TEST, (("main/A.scala", "typed"), (MAIN, "// 한글"))
    )


def test_a_comment_that_hides_the_rest_of_the_wrapper_is_the_one_error(in_project):
    result = in_project(MAIN, "[n]// mine")
    assert result.problems == [("syntax-error", "// mine")]
    assert result.fixed("syntax-error") == implementation("[n]")


def test_a_mistake_in_the_wrapper_names_its_place(in_project):
    result = in_project(MAIN, RIGHT, SPEC.replace("in steps", "in stairs"))
    assert result.only("free-identifier").message.endswith("This is on line 7 of Spec.scala.")
