from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.uris import to_fs_path

from wire import until


async def run_command(editor, command):
    params = types.ExecuteCommandParams(command.command, command.arguments)
    return await editor.request("workspace/executeCommand", params)


async def test_a_quick_fix_mends_the_program(editor):
    file = editor.open("/* 한😀 */ val width = 3;\nwidht + 1", "fae")
    diagnostic = await file.diagnostic("free-identifier")
    first, *_ = await file.code_actions(diagnostic.range, only=["quickfix"])
    file.apply(first.edit)
    assert (await file.hints(), await file.codes()) == (["⇒ 4"], [])


async def test_actions_silence_a_warning_and_state_the_result(editor):
    file = editor.open("match [1] with\n| x :: _ -> x + 1", "minifsharp")
    for title in "Silence", "State the result":
        actions = await file.code_actions(file.whole)
        file.apply(next(action for action in actions if action.title.startswith(title)).edit)
    assert await file.codes() == []
    assert "// => 2" in file.text


async def test_an_action_evaluates_the_selection(editor):
    file = editor.open("val a = 2; def f(n) = n * a; 1 + f(3) + f(4) + a", "rfae")
    for selected, shown in [
        (" f(3) ", "f(3) ⇒ 6"),
        ("n * a", "n * a ⇒ 6, 8 (evaluated 2 times)"),
        ("1 + f(3)", "1 + f(3) ⇒ 7"),
        ("val a = 2;", "a ⇒ 2"),
    ]:
        actions = await file.code_actions(file.range_of(selected))
        command = next(each for each in actions if each.title == "Evaluate the selection")
        assert await run_command(editor, command) == {"text": shown}
        assert editor.messages[-1] == shown


async def test_scoping_can_be_switched(editor):
    file = editor.open("val x = 1; val f = y => x; val x = 2; f(0)", "fae")
    assert await file.hints() == ["⇒ 1"]
    await file.command("setScoping", scoping="dynamic")
    assert await file.hints() == ["⇒ 2"]
    status = {"language": "fae", "scoping": "dynamic", "offersDynamicScoping": True}
    assert await file.command("status") == status


async def test_passing_can_be_switched(editor):
    file = editor.open("var x = 1; (p => p = 2)(x); x", "mfae")
    assert await file.hints() == ["p = 2", "⇒ 1"]
    status = await file.command("setPassing", passing="reference")
    assert await file.hints() == ["p = 2", "⇒ 2"]
    assert (status["scoping"], status["passing"]) == ("static", "reference")
    assert status["offersCallByReference"]


async def test_derivations_of_the_program_and_of_a_selection(editor):
    file = editor.open("val x = 2;\nx * 3 + 1", "fae")
    assert "⇒ 7" in (await file.command("derive", format="text"))["text"]
    part = (await file.command("derive", file.range_of("x * 3"), format="text"))["text"]
    assert "⇒ 6" in part
    assert "⇒ 7" not in part
    assert 'data-source="1,0,1,5"' in (await file.command("derive", format="html"))["text"]
    assert "x =>" in (await file.command("desugar"))["text"]
    file.replace("1", "")
    assert "error" in await file.command("derive", format="text")


async def test_another_client_gets_the_derivation_as_a_file(editor):
    file = editor.open("1 + 2", "ae")
    lens, _ = await editor.request("textDocument/codeLens", types.CodeLensParams(file.identifier))
    await run_command(editor, lens.command)
    path = Path(to_fs_path((await until(lambda: editor.shown_documents))[0]))
    assert "1 + 2 ⇒ 3" in path.read_text(encoding="utf-8")
    await editor.stop()
    assert not path.parent.exists()


@pytest.mark.parametrize("arguments", [None, [3], [{"uri": "untitled:a", "range": 3}]])
async def test_a_command_with_wrong_arguments_is_refused(editor, arguments):
    editor.open("1", "ae", "untitled:a")
    with pytest.raises(JsonRpcInvalidParams):
        await run_command(editor, types.Command("", "cose212.server.run", arguments=arguments))


async def test_a_selected_pattern_is_not_taken_for_an_expression(editor):
    file = editor.open("let first xs = match xs with | h :: t -> h in first [7]", "minifsharp")
    for selected in "h :: t", "first xs":
        answer = await file.command("evaluateSelection", file.range_of(selected))
        assert "free identifier" not in answer["text"]


async def test_unreached_code_may_call_a_local_recursive_function(editor):
    text = "let g k = let rec f n = if n < 0 then f (n + k) else n in f 1 in g 1 + g 2"
    file = editor.open(text, "minifsharp")
    answer = await file.command("evaluateSelection", file.range_of("f (n + k)"))
    assert answer["text"] == "f (n + k) ⇒ 2, 3"
