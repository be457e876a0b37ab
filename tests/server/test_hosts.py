"""Programs inside Scala and Markdown, over the wire. tests/checker/hosts has the details."""

import pytest
from lsprotocol import types

SPEC = """class Spec extends SpecBase {
  /* 한😀 */ test(eval("val sum = 1 + 2;\\nsum * 2"), "7")
  testExc(eval("nobody"), "free identifier")
  val rebound = \"\"\"
    val step = 1; val next = n => n + step;
    val step = 10; next(step)
  \"\"\"
  test(eval(rebound), "11")
  test(evalDS(rebound), "20")
}
"""

PAGE = """# 한😀 total

> 1. A listing:
>    ```rfae
>    /* 한😀 */ val total = 1 + 2;
>    totl * 2
>    + 4
>    ```
"""


def open_scala(editor, root, language, name, text):
    package = root / "과제 1/src/main/scala/kuplrg"
    package.mkdir(parents=True, exist_ok=True)
    (package / f"{language}.scala").touch()
    return editor.open(text, "scala", (root / "과제 1/src" / name).as_uri())


def open_spec(editor, root, language="FAE"):
    return open_scala(editor, root, language, "test/scala/kuplrg/Spec.scala", SPEC)


async def errors(file):
    found = await file.diagnostics()
    return [each for each in found if each.severity != types.DiagnosticSeverity.Hint]


async def take_action(file, range_, title):
    (action,) = [each for each in await file.code_actions(range_) if title in each.title]
    file.apply(action.edit)


async def placed_hints(file):
    return [(hint.label, hint.position) for hint in await file.inlay_hints()]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_a_wrong_test_is_marked_explained_and_mended(start, tmp_path, encoding):
    file = open_spec(await start(encoding=encoding), tmp_path)
    (mismatch,) = await errors(file)
    assert (mismatch.code, mismatch.range) == ("expectation-mismatch", file.range_of('"7"'))
    assert await placed_hints(file) == [
        ("= 3", file.at("2;‸")),
        ("⇒ 6", file.at("* 2‸")),
        ("✓", file.at('identifier")‸')),
        ("✓", file.at('"11")‸')),
        ("✓", file.at('"20")‸')),
    ]
    hover = await file.hover("sum ‸* 2")
    assert hover.range == file.range_of("sum * 2") and "6" in hover.contents.value
    assert await file.hover("Spec") is None

    await take_action(file, mismatch.range, "Expect `6`")
    assert file.text == SPEC.replace('"7"', '"6"')
    assert await errors(file) == []
    assert await file.hints() == ["✓"] * 4

    file.replace('"20"', '"21"')
    assert await file.hints() == ["✓", "✓", "⇒ 20 (dynamic)", "✓"]


async def test_a_program_that_fails_on_purpose_never_shows_an_error(editor, tmp_path):
    file = open_spec(editor, tmp_path)
    await file.diagnostics()
    shown = [found for each in file.publications for found in each.diagnostics]
    severities = {found.severity for found in shown if found.code == "free-identifier"}
    assert severities == {types.DiagnosticSeverity.Hint}


async def test_an_assignment_in_another_language_is_left_alone(editor, tmp_path):
    file = open_spec(editor, tmp_path, "BMFAE")
    assert await file.hints() == []
    assert await file.hover("sum ‸* 2") is None
    assert not file.published


async def test_a_body_is_evaluated_in_its_setting(editor, tmp_path):
    text = 'def hanoiMovesBody: String =\n  """\n    let far = n + target in\n    [far]\n  """\n'
    file = open_scala(
        editor, tmp_path, "MiniFSharp", "main/scala/kuplrg/Implementation.scala", text
    )
    assert await file.diagnostics() == []
    assert await placed_hints(file) == [("= 5", file.at(" in‸")), ("⇒ [5]", file.at("[far]‸"))]
    assert "3" in await file.hover_text("‸n +")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_a_listing_is_mended_and_its_result_stated(start, encoding):
    page = PAGE.replace("\n", "\r\n")
    file = (await start(encoding=encoding)).open(page, "markdown")
    (unbound,) = await errors(file)
    assert (unbound.code, unbound.range) == ("free-identifier", file.range_of("totl"))
    await take_action(file, unbound.range, "Replace with `total`")
    assert await placed_hints(file) == [("= 3", file.at("2;‸")), ("⇒ 10", file.at("+ 4‸"))]
    assert await file.hover("😀 ‸total") is None

    await take_action(file, file.range_of("+ 4"), "State the result")
    assert file.text == page.replace("totl", "total").replace("+ 4", "+ 4 // => 10")
    file.replace("+ 4", "+ 5")
    (mismatch,) = await errors(file)
    assert (mismatch.code, mismatch.range) == ("expectation-mismatch", file.range_of("// => 10"))


async def test_a_selection_may_start_in_the_margin(editor):
    file = editor.open(PAGE.replace("totl", "total"), "markdown")
    line = types.Range(file.at(">    total * 2"), file.at(">    + 4"))
    assert (await file.command("evaluateSelection", line))["text"].endswith("6")
