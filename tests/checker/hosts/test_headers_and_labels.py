"""How a listing says which language it is in."""

from pathlib import Path

import pytest

from cose212_checker.document import FileType
from cose212_checker.fixing import mend
from cose212_checker.project.file_types import file_type_of
from cose212_cli.main import main
from cose212_parser.headers import read_header, uncovered_language
from cose212_parser.languages import RFAE


def languages(result):
    return [snippet.program.language.id for snippet in result.document.snippets]


@pytest.mark.parametrize(
    ("header", "scoping"),
    [
        ("/* FAE + conditionals */", None),
        ("// fae+Conditionals", None),
        ("/* FAE + conditionals (dynamic scoping) */", "dynamic"),
    ],
)
def test_fae_with_conditionals_is_rfae(markdown, header, scoping):
    assert read_header(header) == (RFAE, scoping)
    result = markdown(f"```fae\n{header}\nif (1 < 2) 3 else 4 // => 3\n```")
    assert (languages(result), result.findings) == (["rfae"], [])


@pytest.mark.parametrize(
    "name",
    ["MiniPython", "BMFAE", "pmfae", "LFACE", "F1VAE + conditionals", "FAE + pairs", "COBALT"],
)
@pytest.mark.parametrize("header", ["/* {} */", "// {}", "/* {} (call by reference) */"])
def test_a_language_that_we_lack_is_not_taken_for_ours(checked, markdown, scala, name, header):
    text = header.format(name) + "\n1 × 2"
    assert uncovered_language(text) == name
    assert markdown(f"```fae\n{text}\n```").programs == []
    assert scala(f'test(eval("""{text}"""), "2")').programs == []
    file = checked(text, *file_type_of(Path("a.fae"), text, editor_id="fae"))
    assert [(each.severity, name in each.message) for each in file.findings] == [("hint", True)]
    assert mend(file.document, unsafe=True, evaluate=True).text == text


@pytest.mark.parametrize(
    ("header", "is_ours"),
    [("/* FAE + recursion */", True), ("// RFAE + my notes", True), ("/* LFACE */", False)],
)
def test_an_addition_that_the_file_does_not_need_is_a_remark(tmp_path, capsys, header, is_ours):
    path, text = tmp_path / "a.rfae", f"{header}\ndef f(n) = n - 1; f(3)"
    assert (file_type_of(path, text) == FileType("program", "rfae")) == is_ours
    path.write_text(text)
    assert main(["run", str(path)]) == (0 if is_ours else 2)
    assert capsys.readouterr().out == ("2\n" if is_ours else "")


@pytest.mark.parametrize(
    "comment", ["// formulae", "/* PREFACE */", "// MiniMax", "// x + y", "// BMFAE has boxes"]
)
def test_other_comments_name_no_language(comment):
    assert uncovered_language(comment) is None


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("mfs", ["minifsharp"]),
        ("{.rfae}", ["rfae"]),
        ('{ #sum .RFAE .numberLines title="a .fae" }', ["rfae"]),
        ("{.python .rfae}", []),
        ("{.rfae .ignore}", []),
    ],
)
def test_labels(markdown, label, expected):
    assert languages(markdown(f"``` {label}\n1\n```")) == expected


@pytest.mark.parametrize("opening", ['!!! note "Sums"', "??? tip", "???+ tip", '=== "Tab"'])
@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("indent", ["    ", "\t"])
def test_a_fence_in_an_admonition(markdown, opening, gap, indent):
    inside = "".join(f"{indent}{line}\n" for line in ["```fae", "1 + 2 // => 4", "```"])
    page = f"Text\n{opening}\n{gap}{inside}\nMore\n\n{inside}"
    result = markdown(page)
    assert result.programs == ["1 + 2 // => 4"]
    assert result.fixed("expectation-mismatch") == page.replace("=> 4", "=> 3", 1)


def test_admonitions_nest_and_may_be_empty(markdown):
    page = "!!! a\n!!! b\n\n    - item\n\n        ??? c\n\n            ```ae\n            1\n"
    assert markdown(page + "            ```\n```ae\n2\n```\n!!! d").programs == ["1", "2"]
