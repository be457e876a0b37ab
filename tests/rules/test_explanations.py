import pytest

from cose212_checker.explanations import EXPLANATIONS
from cose212_checker.finding import SEVERITIES
from cose212_cli.main import main
from rules.checks import findings
from rules.diagnostics_page import PAGE, page


def test_every_code_is_explained():
    assert list(EXPLANATIONS) == list(SEVERITIES)


@pytest.mark.parametrize("code", EXPLANATIONS)
def test_the_examples_are_wrong_and_right(code):
    explanation = EXPLANATIONS[code]
    wrong = findings(explanation.wrong, explanation.language, codes=frozenset(SEVERITIES))
    assert [(f.code, f.severity) for f in wrong] == [(code, SEVERITIES[code])]
    assert findings(explanation.right, explanation.language, codes=frozenset(SEVERITIES)) == []


def test_the_docs_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run tests/rules/diagnostics_page.py"


@pytest.mark.parametrize("code", EXPLANATIONS)
def test_explain_prints_a_page_that_fits_a_terminal(code, capsys):
    assert main(["explain", code]) == 0
    out = capsys.readouterr().out
    assert out.startswith(f"{code} ({SEVERITIES[code]})\n\n")
    assert out.endswith(EXPLANATIONS[code].right.split("\n")[-1] + "\n")
    assert max(map(len, out.split("\n"))) <= 80


def test_explain_takes_the_name_of_an_error(capsys):
    assert main(["explain", "Not a function"]) == 0
    assert capsys.readouterr().out.startswith("not-a-function")


def test_explain_lists_the_codes(capsys):
    assert main(["explain"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(SEVERITIES)


def test_explain_guesses_at_an_unknown_code(capsys):
    assert main(["explain", "unused-bindings"]) == 2
    assert "Did you mean `unused-binding`?" in capsys.readouterr().err
