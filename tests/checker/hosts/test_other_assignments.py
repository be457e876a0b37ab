"""The helpers and projects of the assignments outside the core."""

import pytest

from cose212_checker.project.file_types import file_type_of

PROGRAM = 'Expr("val a = b; { val a = a + c; a } + val d = { val e = 1; e }; b")'


@pytest.mark.parametrize(
    ("asked", "names"),
    [
        ("freeIds", '"c", "b"'),
        ("boundIds", '"a", "e"'),
        ("bindingIds", '"a", "d", "e",'),
        ("shadowedIds", '"a"'),
    ],
)
def test_the_sets_of_names(scala, asked, names):
    right = scala(f"test({asked}({PROGRAM}), Set({names}), weight = 2)", "vae")
    assert right.problems == []
    assert right.document.tally(right.outcomes)["holds"] == 1
    wrong = scala(f"test({asked}({PROGRAM}), Set())", "vae")
    assert wrong.problems == [("expectation-mismatch", "Set()")]
    assert scala(wrong.fixed("expectation-mismatch"), "vae").problems == []


@pytest.mark.parametrize(
    ("language", "test"),
    [
        ("mfae", 'test(eval("var a = 1; (n => n = 5)(a); a"), "1")'),
        ("mfae", 'test(evalCBR("var a = 1; (n => n = 5)(a); a"), "5")'),
        ("fae-cps", 'testExc(evalCPS("7(nowhere)"), "not a function")'),
        ("fae-cps", 'testExc(evalK("7(nowhere)"), "free identifier")'),
        ("f1vae", 'test(evalDS("def f(n) = n + k; val k = 2; f(1)"), "3")'),
        ("f1vae", 'testExc(eval("def f(n) = n; g(1)"), "unknown function")'),
        ("trfae", 'test(eval("1 < 2"), "true: Boolean")'),
        ("tfae", 'testExc(eval("1(2)"))'),
        (
            "atfae",
            'val e = "enum A { case X() }; "\n'
            'test(eval(e + "X() match { case X() => 1 }"), "1: Number")',
        ),
    ],
)
def test_each_helper_runs_its_own_way(scala, language, test):
    file = scala(test, language)
    assert file.problems == []
    assert file.document.tally(file.outcomes)["holds"] == 1


@pytest.mark.parametrize(
    ("definitions", "language"), [("enum Expr:", "fae"), ("enum Cont:\n  case EmptyK", "fae-cps")]
)
def test_two_assignments_have_a_file_named_fae(tmp_path, definitions, language):
    package = tmp_path / "src/main/scala/kuplrg"
    package.mkdir(parents=True)
    (package / "FAE.scala").write_text(definitions)
    assert file_type_of(tmp_path / "src/test/scala/kuplrg/Spec.scala", "").language == language
