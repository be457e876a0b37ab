"""A batch of fixes does no harm to tests and stated results."""

import pytest

from cose212_checker.fixing import mend
from support import load_cases


def mended(result, evaluate=True):
    return mend(result.document, unsafe=True, evaluate=evaluate).text


@pytest.mark.parametrize("evaluate", [True, False])
@pytest.mark.parametrize(
    "code",
    [
        'testExc(eval("7 :: 8"), "not a list")',
        'testExc(eval("1 × 2"), "parse error")',
        'test(eval("let x = 1 in 2"), "2")',
        'test(eval("[1, 2]"), "[(1, 2)]")',
        'test(freeIds(Expr("let total = 1 in totl")), Set("totl"))',
        'test(eval("let x = 1 in 2"), computed)',
        'val p = "let x = 1 in"\ntest(eval(p + " 2"), "2")\nprintln(eval(p + " 3"))',
    ],
)
def test_a_test_that_may_hold_is_left_alone(scala, code, evaluate):
    result = scala(code, "minifsharp")
    assert any(finding.fixes for finding in result.findings)
    assert mended(result, evaluate) == code


def test_no_mistake_is_mended_once_its_result_is_expected(checked):
    had_fixes = 0
    for case in load_cases("mistakes"):
        source, language = case["source"], case["language"]
        alone = checked(source, "program", language)
        if '"' in source or "//" in source or "/*" in source or "(*" in source:
            continue
        had_fixes += any(finding.fixes for finding in alone.findings)
        outcome = alone.outcomes[0]
        value = outcome and outcome.value
        test = (
            f'test(eval("""{source}"""), "{value}")' if value else f'testExc(eval("""{source}"""))'
        )
        stated = f"{source}\n// => {value or 'error'}"
        page = f"```{language}\n{stated}\n```\n"
        for text, host in ((test, "scala"), (stated, "program"), (page, "markdown")):
            assert mended(checked(text, host, language)) == text
    assert had_fixes > 30


@pytest.mark.parametrize(
    ("code", "fixed"),
    [
        ('test(eval("let total = 1 in totl"), "1")', 'test(eval("let total = 1 in total"), "1")'),
        ('test(eval("7 :: 8"), "[1]")', 'test(eval("7 :: [8]"), "[1]")'),
        ('test(eval("2 × 3"), "5")', 'test(eval("2 * 3"), "5")'),
        ('test(eval("let x = 1 in 2"), "3")', 'test(eval("let _x = 1 in 2"), "2")'),
        ('testExc(eval("7 :: 8"), "no list")', 'testExc(eval("7 :: 8"), "not a list")'),
        (
            'val p = "let x = 1 in 2"\ntest(eval(p), "2")\ntest(eval(p), "3")',
            'val p = "let x = 1 in 2"\ntest(eval(p), "2")\ntest(eval(p), "2")',
        ),
        (
            'test(eval("7 :: 8"), "1")\ntest(eval("[7; 8]"), "1")',
            'test(eval("7 :: [8]"), "1")\ntest(eval("[7; 8]"), "[7; 8]")',
        ),
    ],
)
def test_an_expectation_gets_only_the_result_that_its_program_had(scala, code, fixed):
    assert mended(scala(code, "minifsharp")) == fixed


def test_each_listing_of_a_page_is_judged_by_itself(markdown):
    page = "```mfs\n{}\n```\n" * 4
    before = ["[1, 2] // => [ (1, 2) ]", "2 × 3 // => 5", "1 + 1 // => 3", "[1, 2]"]
    after = ["[1, 2] // => [ (1, 2) ]", "2 * 3 // => 5", "1 + 1 // => 2", "[1; 2]"]
    assert mended(markdown(page.format(*before))) == page.format(*after)


def test_the_recipe_for_staff_edits_only_results(markdown):
    page = "```mfs\nlet x = 1 in [1, 2] // => {}\n```\n"
    result = markdown(page.format("0"), codes=frozenset({"expectation-mismatch"}))
    assert mended(result) == page.format("[(1, 2)]")
