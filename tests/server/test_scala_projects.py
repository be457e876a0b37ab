"""An answer in one Scala file, and its test in another."""

from lsprotocol import types

SPEC = """import Implementation.*
class Spec extends SpecBase {
  def doubleExpr(n: Int): String = s"let double n = $doubleBody in double $n"
  test(afterAllPass(eval(doubleExpr(4))), "8")
  test(afterAllPass(eval(doubleExpr(0))), "0")
}
"""
ANSWER = 'object Implementation {\n  def doubleBody: String = "n * 3"\n}\n'


def make_assignment(tmp_path):
    main, test = (tmp_path / "과제/src" / part / "scala/kuplrg" for part in ("main", "test"))
    for path, text in ((main / "MiniFSharp.scala", ""), (test / "Spec.scala", SPEC)):
        path.parent.mkdir(parents=True)
        path.write_text(text, encoding="utf-8")
    return main, test


async def test_a_closed_file_that_changes_on_disk_refreshes_the_open_ones(editor, tmp_path):
    main, test = make_assignment(tmp_path)
    answer = editor.open(ANSWER, "scala", (main / "Implementation.scala").as_uri())
    assert len(await answer.diagnostics()) == 1
    (test / "Spec.scala").write_text(SPEC.replace('"8"', '"12"'), encoding="utf-8")
    change = types.FileEvent((test / "Spec.scala").as_uri(), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([change]))
    assert await answer.diagnostics() == []


async def test_an_edit_of_either_file_refreshes_the_other(editor, tmp_path):
    main, test = make_assignment(tmp_path)
    answer = editor.open(ANSWER, "scala", (main / "Implementation.scala").as_uri())
    (mismatch,) = await answer.diagnostics()
    assert mismatch.range == answer.range_of("n * 3")
    assert "`8`" in mismatch.message and "`12`" in mismatch.message
    assert "4" in await answer.hover_text("‸n * 3")

    spec = editor.open(SPEC, "scala", (test / "Spec.scala").as_uri())
    assert len(await spec.diagnostics()) == 1
    spec.replace('"8"', '"12"')
    assert await answer.diagnostics() == await spec.diagnostics() == []

    answer.replace("n * 3", "n * 2")
    assert len(await spec.diagnostics()) == len(await answer.diagnostics()) == 1

    spec.close()
    assert await answer.diagnostics() == []
