"""Run and Evaluate Selection, for a client that shows the result itself."""


async def test_a_value_comes_whole_and_with_no_message(editor):
    file = editor.open(
        "let rec down n = if n = 0 then [] else n :: down (n - 1) in down 900", "minifsharp"
    )
    value = f"[{'; '.join(map(str, range(900, 0, -1)))}]"
    assert await file.command("run", quiet=True) == {"text": value, "failed": False}
    answer = await file.command("evaluateSelection", file.range_of("down 900"), quiet=True)
    assert answer == {"text": f"down 900 ⇒ {value}", "failed": False}
    assert editor.messages == []


async def test_a_failure_is_marked(editor):
    file = editor.open("1 + 4 / 0", "rfae")
    for command in "run", "evaluateSelection":
        answer = await file.command(command, file.range_of("4 / 0"), quiet=True)
        assert answer["failed"] and "invalid operation" in answer["text"]
