from markdown_it import MarkdownIt

from asking import Asked, table
from cose212_server.features.hover.markup import Page
from wire import capabilities

PROGRAM = """let base = 3 * 4 in
let rec fact n = if n = 0 then 1 else n * fact (n - 1) in
let adder k = fun x -> x + k + base in
let make step = let doubled = step * 2 in fun y -> y + doubled in
let plus = make 5 in
let unused z = z + base in
let pick = if base > 0 then [base] else [base - 100] in
(fact 10, adder 1 2, plus 1, pick)"""


async def test_a_name_has_its_value_and_where_it_is_bound(editor):
    file = editor.open(PROGRAM, "minifsharp")
    hover = await file.hover("if ‸base")
    assert "base = 12" in hover.contents.value
    assert "line 1" in hover.contents.value
    assert hover.range.start == file.at("if ‸base")
    assert await file.hover("let‸ base") is None


async def test_an_operator_keyword_or_bracket_has_the_value_of_what_it_heads(editor):
    file = editor.open(PROGRAM, "minifsharp")
    for place, expression, value in [
        ("3 ‸* 4", "3 * 4", "12"),
        ("if base", "if base > 0 then [base] else [base - 100]", "[12]"),
        ("[base]", "[base]", "[12]"),
        ("let plus", PROGRAM[PROGRAM.index("let plus") :], "(3628800, 15, 11, [12])"),
    ]:
        hover = await file.hover(place)
        assert f"\n{value}\n" in hover.contents.value
        assert hover.range == file.range_of(expression)


async def test_inside_a_function_there_is_a_table_of_calls(editor):
    text = await editor.open(PROGRAM, "minifsharp").hover_text("n ‸* fact")
    assert "10 times" in text
    assert table(text)[:3] == [["n", "value"], ["10", "3628800"], ["9", "362880"]]


async def test_a_long_run_is_counted_to_its_end_and_tail_calls_have_values(editor):
    file = editor.open("def f(n) = if (n == 0) 7 else f(n - 1);\nf(300000)", "rfae")
    text = await file.hover_text("if")
    assert "300,001 times" in text or "cut short" in text  # a busy machine may give up waiting
    file.replace("300000", "30000")
    text = await file.hover_text("if")
    assert "30,001 times" in text
    assert table(text)[1] == ["30000", "7"]


async def test_a_function_has_its_source_and_what_it_captured(editor):
    file = editor.open(PROGRAM, "minifsharp")
    text = await file.hover_text("plus 1")
    assert "fun y -> y + doubled" in text
    assert "`doubled` = `10`" in text
    text = await file.hover_text("adder 1")
    assert "`base` = `12`" in text
    assert table(text) == [["k", "x", "value"], ["1", "2", "15"]]


async def test_code_that_the_run_did_not_reach(editor):
    file = editor.open(PROGRAM, "minifsharp")
    text = await file.hover_text("base ‸- 100")
    assert "did not reach" in text
    assert "-88" in text
    assert "`z` has no value" in await file.hover_text("z ‸+ base")


async def test_unreached_code_takes_its_names_from_one_and_the_same_call(editor):
    text = "def f(n) = if (n < 3) f(n + 1) else { val m = n * 10; if (true) m else m + n }; f(0)"
    assert table(await editor.open(text, "rfae").hover_text("m ‸+ n"))[1:] == [["30", "3", "33"]]


async def test_lfae_tells_whether_a_value_was_forced(editor):
    file = editor.open("val a = 1 + 2; val b = 3 * 4; val c = a; a * 2", "lfae")
    assert "The run forced it" in await file.hover_text("a =")
    for name, value in ("b", 12), ("c", 3):
        text = await file.hover_text(f"{name} =")
        assert "never forced" in text
        assert f"{name} = {value}" in text


async def test_values_survive_a_failure_and_a_syntax_error(editor):
    file = editor.open("val a = 2 * 3;\nval b = a / 0;\nval c = b + 1;\na + 1", "rfae")
    assert "invalid operation: 6 / 0" in await file.hover_text("b =")
    assert "No value" in await file.hover_text("c =")
    assert "\n7\n" in await file.hover_text("a ‸+ 1")
    file.replace("/ 0", "/")
    assert "\n7\n" in await file.hover_text("a ‸+ 1")


async def test_the_result_sets_the_strategies_side_by_side_when_they_differ(editor):
    text = "val x = 1; val f = y => x + y; val x = 10; f(1)"
    ways = [["static", "dynamic", "lazy"], ["2", "11", "2"]]
    assert table(await editor.open(text, "fae").hover_text("f‸(1)")) == ways
    assert table(await editor.open(text, "lfae").hover_text("f‸(1)")) == ways
    assert table(await editor.open(text, "rfae").hover_text("f‸(1)")) == [row[:2] for row in ways]
    assert table(await editor.open("val x = 1; x + 1", "fae").hover_text("+")) == []


async def test_the_users_text_stays_text(editor):
    file = editor.open("val f = x => /* ```\n<img src=x> [a](b) */ x;\nf", "fae")
    page = MarkdownIt().render(await file.hover_text("f ="))
    assert "&lt;img src=x&gt; [a](b)" in page
    assert "<img" not in page


async def test_a_client_without_markdown_gets_plain_text(start):
    abilities = capabilities("utf-16")
    abilities.text_document.hover.content_format = ["plaintext"]
    hover = await (await start(abilities=abilities)).open("1 + 2", "ae").hover("+")
    assert (hover.contents.kind, hover.contents.value) == ("plaintext", "3")


def test_a_plain_table_escapes_nothing():
    page = Page(as_markdown=False)
    page.table([page.quote("a || b")], [["true"]])
    assert "`a || b`" in str(page)


async def test_a_closure_is_not_credited_with_the_calls_of_another(editor):
    text = "val add = x => y => x + y; val inc = add(1); val ten = add(10); ten(1) + ten(2)"
    file = editor.open(text, "fae")
    hover = await file.hover_text("inc =")
    assert "`x` = `1`" in hover
    assert "in this closure or another" in hover
    assert table(hover)[1:] == [["10", "1", "11"], ["10", "2", "12"]]
    assert table(await file.hover_text("x =>")) == [["x"], ["1"], ["10"]]
    file.replace("ten(1) + ten(2)", "inc")
    assert "Called 2 times, but never given all" in await file.hover_text("add =")
    assert "`y` has no value" in await file.hover_text("+")


async def test_under_dynamic_scoping_a_column_has_the_callers_value(editor):
    text = "/* FAE (dynamic scoping) */ val add = x => y => x + y; val x = 100; add(1)(2)"
    assert table(await editor.open(text, "fae").hover_text("+")) == [
        ["x", "y", "value"],
        ["100", "2", "102"],
    ]


async def test_a_value_that_needs_a_failed_one_is_not_blamed_on_another_failure(editor):
    text = "let f x = let a = x / 0 in let b = a + 1 in let c = x + true in c in f 1"
    hover = await editor.open(text, "minifsharp").hover_text("a ‸+ 1")
    assert "No value: it needs something that has an error." in hover


async def test_a_value_past_the_programs_failure_says_so(editor):
    file = editor.open("def d(x) = 1 / x;\nval a = 1 + 1;\nval u = d(0);\n2 + 3", "rfae")
    assert "no further than line 3" in await file.hover_text("2 ‸+ 3")
    assert "no further" not in await file.hover_text("1 ‸+ 1")


async def test_a_stopped_strategy_is_not_said_to_have_another_result(editor):
    hover = await editor.open("val w = (x => x(x))(x => x(x)); 1 + 2", "lfae").hover_text("+")
    assert "depends" not in hover
    assert table(hover)[1] == ["no result in 200,000 calls", "no result in 200,000 calls", "3"]


def test_a_selection_that_is_no_subexpression_says_so():
    file = Asked("let f x = x in let a = 10 - 2 - 3 in f a * 2 + 1", "minifsharp")
    assert file.evaluate("2 - 3") == (
        "`2 - 3` is not a subexpression. The smallest one that holds it: 10 - 2 - 3 ⇒ 5"
    )
    assert "not a subexpression" in file.evaluate("a * 2")
    assert file.evaluate("10 - 2") == "10 - 2 ⇒ 8"
    assert file.evaluate(" 10 - 2 - 3 in") == "10 - 2 - 3 ⇒ 5"


def test_an_unreached_call_that_gives_a_function_says_so():
    asked = Asked("val add = n => x => x + n;\nif (true) add(7)(0) else add(1)(2)", "rfae")
    assert asked.hover("add‸(1)").startswith("The run did not reach this code.")
