import pytest

from checker.rules.checks import findings
from checker.rules.diagnostics_page import PAGE, page
from cose212_checker.rules.registry import RULES
from cose212_cli.main import main


@pytest.mark.parametrize("code", RULES)
def test_the_examples_are_wrong_and_right(code):
    explanation = RULES[code]
    wrong = findings(explanation.wrong, explanation.language, codes=frozenset(RULES))
    assert [(f.code, f.severity) for f in wrong] == [(code, RULES[code].severity)]
    assert findings(explanation.right, explanation.language, codes=frozenset(RULES)) == []


def test_the_docs_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run tests/checker/rules/diagnostics_page.py"


@pytest.mark.parametrize("code", RULES)
def test_explain_prints_a_page_that_fits_a_terminal(code, capsys):
    assert main(["explain", code]) == 0
    out = capsys.readouterr().out
    assert out.startswith(f"{code} ({RULES[code].severity})\n\n")
    assert out.endswith(RULES[code].right.split("\n")[-1] + "\n")
    assert max(map(len, out.split("\n"))) <= 80


def test_explain_takes_the_name_of_an_error(capsys):
    assert main(["explain", "Not a function"]) == 0
    assert capsys.readouterr().out.startswith("not-a-function")


def test_explain_lists_the_codes(capsys):
    assert main(["explain"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(RULES)


def test_explain_guesses_at_an_unknown_code(capsys):
    assert main(["explain", "unused-bindings"]) == 2
    assert "Did you mean `unused-binding`?" in capsys.readouterr().err
