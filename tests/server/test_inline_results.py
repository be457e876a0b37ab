import pytest
from lsprotocol import types

from asking import Asked
from wire import until

LOOP = "val a = 1 + 1;\ndef spin(n) = spin(n + 1);\nval b = spin(a);\nval c = a * 3;\nb + c"

SHOWN = {
    "each language": [
        ("ae", "1 + 2", ["⇒ 3"]),
        ("fae", "val x = 1 + 2;\nx * x", ["= 3", "⇒ 9"]),
        ("lfae", "val x = 1 + 2;\nx * x", ["= 3", "⇒ 9"]),
        ("rfae", "val x = 1 < 2;\n!x", ["= true", "⇒ false"]),
        ("minifsharp", "let a, b = 1 + 1, [2] in\na :: b", ["= (2, [2])", "⇒ [2; 2]"]),
    ],
    "nothing that the line says already": [
        ("minifsharp", "let a = [1; -2] in let f x = x in let g = f f in g a", ["⇒ [1; -2]"]),
        ("fae", "val f = x => x; 7", []),
    ],
    "many runs": [
        ("rfae", "def f(n) = val m = n * n; if (n == 2) 0 else f(n + 1); f(1)", ["= 1, 4", "⇒ 0"]),
        (
            "rfae",
            "def f(n) = val m = n * n; if (n == 99) 0 else f(n + 1); f(1)",
            ["= 1, 4, 9, 16, …", "⇒ 0"],
        ),
    ],
    "laziness": [
        (
            "lfae",
            "val b = 1 + (x => x);\nb * 2",
            ["= error: invalid operation", "⇒ error: invalid operation"],
        ),
        ("lfae", "val x = 1 + 2;\nx", ["= 3 (never forced)", "⇒ <expr>, forced: 3"]),
        ("lfae", "val w = (x => x(x))(x => x(x));\n1 + 1", ["= <expr> (never forced)", "⇒ 2"]),
    ],
    "syntax errors": [
        (
            "rfae",
            "val a = 1 + 1\nval b = a + ;\nval c = b * 2;\nval d = a * 3;\nd",
            ["= 2", "= 6", "⇒ 6"],
        ),
        ("minifsharp", "let a = (1 + 2 * 3 in\nlet b = 2 * 2 in\na", ["= 4"]),
        ("minifsharp", "let a = 1 == 1 in\nlet b = 2 * 2 in\n(a, b)", ["= 4"]),
        ("fae", "val a = 6 / 2;\nval b = 2 * 2;\na", ["= 4"]),
    ],
    "failures": [
        (
            "minifsharp",
            "let rec f n =\n let a = 6 / n in\n let b = f (n - 1) in\n a + b in\nf 3",
            ["= 2, 3, 6", "⇒ error: invalid operation"],
        ),
        (
            "rfae",
            "val a = nope;\nval b = a + 1;\nval c = 2 * 2;\nc",
            ["= error: free identifier", "= 4", "⇒ error: free identifier; 4 without line 1"],
        ),
        (
            "minifsharp",
            "let f x =\n let a = x / 0 in\n let b = x + 1 in\n b in\nlet r = f 1 in\nr",
            ["= 2", "= error: invalid operation", "⇒ error: invalid operation"],
        ),
        (
            "fae",
            "/* FAE (dynamic scoping) */ val x = 1; val f = y => x; val x = f + 1; val z = f(0); z",
            ["= error: invalid operation", "⇒ error: invalid operation"],
        ),
    ],
}


@pytest.mark.parametrize("kind", SHOWN)
async def test_labels(editor, kind):
    for language, text, labels in SHOWN[kind]:
        assert await editor.open(text, language).hints() == labels, text


async def test_hints_stand_at_the_ends_and_only_in_the_range_asked_for(editor):
    file = editor.open(
        "let a = 1 + 1 in // 한😀\nlet b =\n  a * 2\nin\nb + 1 // end\n", "minifsharp"
    )
    places = [hint.position for hint in await file.inlay_hints()]
    assert places == [file.at("1 in‸"), file.at("a * 2‸"), file.at("b + 1‸")]
    params = types.InlayHintParams(file.identifier, file.range_of("  a * 2\n"))
    assert [hint.label for hint in await editor.request("textDocument/inlayHint", params)] == [
        "= 4"
    ]


async def test_a_long_value_is_cut_and_its_tooltip_has_more(editor):
    text = "let rec down n = if n = 0 then [] else n :: down (n - 1) in\nlet xs = down 50 in\nxs"
    for hint in await editor.open(text, "minifsharp").inlay_hints():
        assert hint.label.endswith("…")
        assert len(hint.label) <= 43
        assert "2; 1]" in (await editor.request("inlayHint/resolve", hint)).tooltip.value


async def test_an_endless_loop_is_named_and_the_other_values_show(editor):
    file = editor.open(LOOP, "rfae")
    first = await until(file.hints)
    assert (first[0], first[2]) == ("= 2", "= 6")
    assert "spin" in first[1]
    assert (await file.diagnostic("evaluation-limit")).range == file.range_of("spin")
    assert await file.hints() == ["= 2", "= stopped in spin", "= 6", "⇒ stopped in spin"]


async def test_after_a_long_run_the_client_is_told_to_ask_again(editor):
    file = editor.open("def f(n) = if (n == 0) 7 else f(n - 1);\nf(3000000)", "rfae")
    await until(lambda: editor.refreshes >= 2)
    assert await file.hints() == ["⇒ 7"]


async def test_a_raised_limit_lets_a_stopped_program_finish(start):
    editor = await start(settings={"callLimit": 100})
    file = editor.open("def f(n) = if (n == 0) 7 else f(n - 1);\nf(1000)", "rfae")
    assert "100 calls" in (await file.diagnostic("evaluation-limit")).message
    editor.configure(callLimit=2000)
    assert await file.hints() == ["⇒ 7"]
    assert await file.codes() == []


async def test_inline_results_can_be_turned_off(editor):
    file = editor.open("1 + 2", "ae")
    assert await file.hints() == ["⇒ 3"]
    refreshes = editor.refreshes
    editor.configure(inlineResults=False)
    assert await file.hints() == []
    assert editor.refreshes > refreshes
    assert "3" in await file.hover_text("+")


async def test_evaluation_on_save_shows_no_value_of_an_older_text(start):
    file = (await start(settings={"evaluation": "onSave"})).open("val x = 4 / (3 - 1); x", "rfae")
    assert await file.hints() == ["= 2", "⇒ 2"]
    file.replace("1", "3")
    assert (await file.hints(), await file.codes()) == ([], [])
    assert "not been evaluated" in await file.hover_text("x")
    file.save()
    assert await file.codes() == ["invalid-operation"]


async def test_without_evaluation_only_a_command_runs_the_program(start):
    file = (await start(settings={"evaluation": "never"})).open("val x = 4 / 2; x + y", "rfae")
    assert (await file.hints(), await file.codes()) == ([], ["free-identifier"])
    assert await file.command("run") == {"text": "free identifier: y"}


async def test_settings_are_fetched_and_a_wrong_one_is_named(editor):
    file = editor.open("1 + 2", "ae")
    editor.configuration = {"inlineResults": False, "callLimit": "many"}
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(None))
    assert "cose212.callLimit" in (await until(lambda: editor.messages))[0]
    assert await file.hints() == []


@pytest.mark.parametrize(
    ("language", "text", "labels"),
    [
        ("rfae", "val x = 1 + 2;\nx * 2 // => 6", ["= 3"]),
        ("rfae", "val x = 1 + 2;\nx * 2 // => 7", ["= 3", "⇒ 6"]),
        ("rfae", "3 / 0 // => error: invalid operation", []),
        ("rfae", "3 / 0 // => error: free identifier", ["⇒ error: invalid operation"]),
        ("rfae", "1 + 2 // =>", ["⇒ 3"]),
        ("minifsharp", "Some [1 + 1; 3]\n// => Some [2;3]", []),
        ("lfae", "(x => x)(1 + 2) // => <expr>", ["⇒ forced: 3"]),
    ],
)
def test_a_stated_result_that_holds_is_not_repeated(language, text, labels):
    assert Asked(text, language).labels == labels
