import pytest

from cose212_parser.problems import apply_edits


@pytest.mark.parametrize(
    ("info", "language"),
    [
        ("fae", "fae"),
        ("RFAE", "rfae"),
        (" MiniFSharp ", "minifsharp"),
        ("fae,run", "fae"),
        ('lfae title="do not ignore this"', "lfae"),
        ("ae{1}", "ae"),
        ("ae=", "ae"),
        ("fae,ignore", None),
        ("fae run IGNORE", None),
        ("fae {ignore}", None),
        ("faery", None),
        ("fae-cps", "fae-cps"),
        ("fae-lazy", None),
        ("scala fae", None),
        ("", None),
        ("text", None),
    ],
)
def test_the_label_tells_the_language(markdown, info, language):
    snippets = markdown(f"On FAE\n```{info}\n1\n```\n").document.snippets
    assert [snippet.program.language.id for snippet in snippets] == ([language] if language else [])


@pytest.mark.parametrize(
    ("info", "header", "languages"),
    [
        ("", "/* RFAE */", ["rfae"]),
        ("text", "/* lfae */", ["lfae"]),
        ("PL", "/* MiniFSharp */", ["minifsharp"]),
        ("fae", "/* RFAE */", ["rfae"]),
        ("text,ignore", "/* RFAE */", []),
        ("scala", "/* RFAE */", []),
        ("", "/* BMFAE */", []),
        ("", "/* not RFAE */", []),
    ],
)
def test_a_header_tells_the_language(markdown, info, header, languages):
    snippets = markdown(f"```{info}\n{header}\n1\n```\n").document.snippets
    assert [snippet.program.language.id for snippet in snippets] == languages


def test_a_listing_that_mdbook_includes_is_skipped(markdown):
    assert markdown("```fae\n{{#include ../sum.fae}}\n```").programs == []


def test_a_header_tells_the_scoping(markdown):
    page = "```\n/* FAE (dynamic scoping) */\nval f = x => y; val y = 1; f(0) // => 1\n```"
    assert markdown(page).problems == []


@pytest.mark.parametrize(
    "page",
    [
        "    ```fae\n    x\n    ```\n",
        "````markdown\n```fae\nx\n```\n````\n",
        "<!--\n```fae\nx\n```\n-->\n",
        "Write ```fae x``` in a line.\n",
        "```fae\n\n```\n",
        "```fae",
    ],
)
def test_what_holds_no_program(markdown, page):
    assert markdown(page).programs == []


PAGES = [
    "```fae\nval a = 1;\n\na + y\n```\n",
    "\ufeff~~~fae\nval a = 1;\n\na + y\n~~~",
    "한글 😀\u2028\f\0\n\n  ```fae\n  val a = 1;\n\n a + y\n  ```\n",
    "- ```fae\n  val a = 1;\n\n  a + y\n  ```\n",
    "10. item\n\n    - ```fae\n      val a = 1;\n\n      a + y\n      ```\n",
    "-\t```fae\n\tval a = 1;\n\n\ta + y\n\t```\n",
    "> ```fae\n> val a = 1;\n>\n>a + y\n> ```\n",
    ">- > ```fae\n>   > val a = 1;\n>   >\n>   > a + y\n\nafter y\n",
    "```fae\nval a = 1;\n\na + y",
]


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_finding_lies_at_its_place(markdown, page, newline):
    result = markdown(page.replace("\n", newline))
    assert result.programs == [f"val a = 1;{newline}{newline}a + y"]
    assert result.problems == [("free-identifier", "y")]
    assert result.only("free-identifier").start == result.text.index("+ y") + 2


def test_a_margin_may_end_inside_a_tab(markdown):
    result = markdown("- ```fae\n\t1 + y\n  ```\n")
    assert result.programs == ["  1 + y"]
    assert result.problems == [("free-identifier", "y")]


def test_only_a_program_is_inside_a_program(markdown):
    page = "a\n> ```fae\n> 1 +\n> 2\n> ```\n"
    document = markdown(page).document
    inside = [offset for offset in range(len(page) + 1) if document.snippet_at(offset)]
    assert "".join(page[offset] for offset in inside) == "1 +\n2\n"


def test_an_error_at_the_end_stays_in_its_fence(markdown):
    page = "Text\n\n> ```fae\n> (1 +\n> 2\n> ```\n"
    finding = markdown(page).only("syntax-error")
    assert page.index("(") <= finding.start <= finding.end <= page.index("2") + 1
    assert "line 4" in finding.message


def test_a_stated_result_is_added_and_updated_inside_the_margin(markdown):
    page = "> - ```ae\r\n>   1 + 2 // sum\r\n>   ```\r\n"
    result = markdown(page)
    fix = result.document.result_statement(result.document.snippets[0], result.outcomes[0])
    stated = apply_edits(page, fix.edits)
    assert stated == page.replace("sum", "sum\r\n>   // => 3")
    assert markdown(stated.replace("=> 3", "=> 4")).fixed("expectation-mismatch") == stated


def test_a_comment_silences_a_code(markdown):
    page = "> ```fae\n> 1 +\n> y\n> ```\n"
    result = markdown(page)
    silenced = apply_edits(page, result.document.silencing_fix(result.findings[0]).edits)
    assert silenced == page.replace("y", "y // cose212: ignore[free-identifier]")
    assert markdown(silenced).findings == []


def test_a_page_past_the_limit(markdown):
    assert markdown("```ae\n1\n```\n" + "x" * (5 << 20)).problems == [("input-limit", "")]


def test_a_quote_goes_on_over_a_line_without_its_mark(markdown):
    assert markdown("> 10. item\nlazy\n>     ```ae\n>     1\n>     ```\n").programs == ["1"]


def test_thousands_of_quotes_with_no_blank_line_between(markdown):
    page = "> ```ae\n> 1\n> ```\ntext\n" * 2000
    assert markdown(page, evaluate=False).programs == ["1"] * 2000
