"""The limits of the text and of a run, as the editor meets them."""

import sys

import pytest

from wire import until

DOUBLED = "let a = (1, 1) in\n" + "let a = (a, a) in\n" * 60


async def result_of(file):
    async def last_label():
        labels = await file.hints()
        return labels and "still running" not in labels[-1] and labels[-1]

    return await until(last_label)


@pytest.mark.parametrize(
    ("text", "language", "result"),
    [
        ("1 + " * 100_000 + "1", "ae", "100001"),
        ("let x = 1 - 1 in\n" + "let x = x + 1 in\n" * 20_000 + "x", "minifsharp", "20000"),
        ("(1 + " * 990 + "1" + ")" * 990, "rfae", "991"),
        ("def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)", "rfae", "1000000"),
    ],
    ids=["operators", "bindings", "brackets", "recursion"],
)
async def test_within_the_limits(editor, text, language, result):
    file = editor.open(text, language)
    assert await result_of(file) == f"⇒ {result}"
    assert await file.codes() == []
    assert await file.hover("+")


async def test_past_the_limits(start):
    editor = await start(settings={"callLimit": 3_000_000})
    for text, language, code in [
        ("(" * 200_000, "fae", "input-limit"),
        ("1 + " * 1_400_000 + "1", "ae", "input-limit"),
        ("def f(n) = 1 + f(n); f(0)", "rfae", "evaluation-limit"),
        ("def f(n) = f(n * n); f(2)", "rfae", "evaluation-limit"),
        (DOUBLED + "a = a", "minifsharp", "evaluation-limit"),
        (DOUBLED + "a", "minifsharp", "evaluation-limit"),
    ]:
        file = editor.open(text, language)
        await file.diagnostic(code)
        await file.hover(text[-1])
        file.close()
    assert await editor.open("1 + 2", "ae").hints() == ["⇒ 3"]
    assert editor.messages == []


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux's caps are known")
native = pytest.mark.only_on("native", because="Node does not start under such a cap")


@on_linux
@native
async def test_runs_stop_short_of_a_cap_on_memory(start):
    editor = await start(megabytes=350)
    for text in ("let rec f n = 1 + f n in f 0", "let rec f xs = f (0 :: xs) in f []"):
        diagnostic = await editor.open(text, "minifsharp").diagnostic("evaluation-limit")
        assert "memory" in diagnostic.message
    assert await editor.open("1 + 2", "ae").hints() == ["⇒ 3"]
    assert editor.messages == []


@on_linux
@native
async def test_a_file_too_large_for_a_cap_on_memory_is_refused(start):
    editor = await start(megabytes=350)
    file = editor.open("let x = [1; 2] in\n" * 280_000 + "x", "minifsharp")
    assert "not enough memory" in (await file.diagnostic("input-limit")).message
    assert await file.hints() == []
    assert await file.hover("x") is None
    assert "not enough memory" in (await file.command("desugar"))["error"]
    file.rewrite("1 + " * 10_000 + "2")
    assert await result_of(file) == "⇒ 10002"
    assert await file.codes() == []
