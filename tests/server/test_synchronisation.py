"""The server's copy of a file, and what it publishes of it."""

import json
import random
import subprocess
import sys

import pytest
from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException

from support import CORE, ROOT
from wire import until

converter = converters.get_converter()

EXAMPLES = sorted((ROOT / "examples" / "programs").iterdir())
PIECES = [
    "",
    "",
    "1",
    " ",
    "\n",
    "\r\n",
    "\r",
    "x",
    "(",
    ")",
    " in ",
    "let ",
    "+",
    "한",
    "😀",
    "\f",
]


def language_of(path):
    return path.suffix[1:].replace("mfs", "minifsharp")


async def ask_everything(file, offset):
    position, document = converter.unstructure(file.position(offset)), {"uri": file.uri}
    place = {"textDocument": document, "position": position}
    whole = {"textDocument": document, "range": converter.unstructure(file.whole)}
    answers = {}
    for method, params in {
        "inlayHint": whole,
        "hover": place,
        "completion": place,
        "definition": place,
        "references": place | {"context": {"includeDeclaration": True}},
        "documentHighlight": place,
        "signatureHelp": place,
        "prepareRename": place,
        "rename": place | {"newName": "renamed"},
        "selectionRange": {"textDocument": document, "positions": [position]},
        "codeAction": whole | {"context": {"diagnostics": []}},
        "codeLens": {"textDocument": document},
        "documentSymbol": {"textDocument": document},
        "foldingRange": {"textDocument": document},
        "semanticTokens/full": {"textDocument": document},
        "formatting": {"textDocument": document, "options": {"tabSize": 2, "insertSpaces": True}},
    }.items():
        method = f"textDocument/{method}"
        typed = converter.structure(params, types.METHOD_TO_TYPES[method][2])
        try:
            answers[method] = await file.editor.request(method, typed)
        except JsonRpcException as refusal:
            assert refusal.code == types.LSPErrorCodes.RequestFailed, (method, file.text)
    return answers


async def state_of(file):
    hints = [(hint.position, hint.label) for hint in await file.inlay_hints()]
    return hints, [(each.range, each.code, each.message) for each in await file.diagnostics()]


@pytest.mark.parametrize("share", range(4))
async def test_every_feature_on_a_growing_prefix(start, share, capfd):
    editor = await start(settings={"callLimit": 2000})
    for path in EXAMPLES[share::4]:
        text = path.read_text(encoding="utf-8")
        file = editor.open("", language_of(path))
        stride = 3 if language_of(path) in CORE else 9
        for end in range(len(text) % stride, len(text) + 1, stride):
            file.rewrite(text[:end])
            await ask_everything(file, max(0, end - 1))
        assert (editor.messages, await file.codes()) == ([], []), path.name
    await editor.stop()
    assert "Traceback" not in capfd.readouterr().err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_random_edits_end_as_a_fresh_open_and_as_the_linter(start, encoding, tmp_path):
    editor = await start(encoding=encoding, settings={"callLimit": 2000})
    rng = random.Random(encoding)
    file = editor.open((ROOT / "examples/programs/lists.mfs").read_text(), "minifsharp")
    for _ in range(70):
        start_at = rng.randrange(len(file.text) + 1)
        end = min(len(file.text), start_at + rng.choice([0, 0, 1, 2]))
        if any(file.text[max(0, at - 1) : at + 1] == "\r\n" for at in (start_at, end)):
            continue  # the protocol has no position there
        removed, added = file.text[start_at:end], rng.choice(PIECES)
        file.edit(start_at, end, added)
        if rng.random() < 0.1:
            await ask_everything(file, start_at)
        if rng.random() < 0.9 and "\r" not in file.text[max(0, start_at - 1) : end + 2]:
            file.edit(start_at, start_at + len(added), removed)
    hints, diagnostics = await state_of(file)
    assert (hints, diagnostics) == await state_of(editor.open(file.text, "minifsharp"))

    (tmp_path / "cose212.toml").write_text("call-limit = 2000")
    (tmp_path / "a.mfs").write_bytes(file.text.encode())
    command = [sys.executable, "-m", "cose212_cli.lsp_check", "--output-format", "json", tmp_path]
    findings = json.loads(subprocess.run(command, capture_output=True).stdout)
    assert findings
    assert [(each["start"]["line"] - 1, each["code"], each["message"]) for each in findings] == [
        (range_.start.line, code, message) for range_, code, message in diagnostics
    ]


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 14), ("utf-16", 10), ("utf-32", 9)])
async def test_an_error_after_wide_characters_selects_its_token(start, encoding, column):
    editor = await start(encoding=encoding)
    assert editor.initialized.capabilities.position_encoding == encoding
    range_ = (await editor.open("/* 한😀 */ oops", "fae").diagnostic("free-identifier")).range
    assert (range_.start.character, range_.end.character) == (column, column + 4)


async def test_only_three_line_ends_count_and_columns_are_clamped(editor):
    file = editor.open("/* \f\u2028\x85\v\x1c */ 1\r+ 2\r\n+ 3\n+ 4", "ae")
    past_the_end = types.Position(1, 99)
    file.version += 1
    editor.client.text_document_did_change(
        types.DidChangeTextDocumentParams(
            types.VersionedTextDocumentIdentifier(file.version, file.uri),
            [types.TextDocumentContentChangePartial(types.Range(past_the_end, past_the_end), "0")],
        )
    )
    (hint,) = await file.inlay_hints()
    assert (hint.label, hint.position) == ("⇒ 28", types.Position(3, 3))


@pytest.mark.parametrize(
    "uri", ["untitled:Untitled", "file://", "file:///c%3A/%ED%95%9C%20a.fae", "file:///C:/a%00.fae"]
)
async def test_any_uri_is_served_and_echoed(editor, uri):
    file = editor.open("val x = 1 + 1;\nx + y", "fae", uri)
    assert await file.codes() == ["free-identifier"]
    answers = await ask_everything(file, file.text.index("x + y"))
    assert "x = 2" in answers["textDocument/hover"].contents.value
    assert list(answers["textDocument/rename"].changes) == [uri]


async def test_a_file_that_is_not_open_is_not_read(editor):
    file = editor.open("1 + 2", "ae", EXAMPLES[0].as_uri())
    file.close()
    assert not any((await ask_everything(file, 0)).values())


async def test_the_header_wins_over_the_editors_id_and_the_id_over_the_extension(editor):
    assert await editor.open("/* RFAE */ 3 - 1", "fae", "file:///a.ae").hints() == ["⇒ 2"]
    assert await editor.open("3 - 1", "rfae", "file:///b.ae").hints() == ["⇒ 2"]
    assert await editor.open("3 - 1", "plaintext", "file:///c.RFAE").hints() == ["⇒ 2"]
    assert await editor.open("3 - 1", "plaintext", "file:///d.txt").hints() == []


async def test_a_file_closed_in_mid_run_ends_with_no_diagnostics(editor):
    file = editor.open("def f(n) = f(n); f(0) + oops", "rfae")
    await file.diagnostic("free-identifier")
    file.close()
    # The same loop, begun later, has ended: so the first would have too.
    await editor.open("def f(n) = f(n); f(0)", "rfae").diagnostic("evaluation-limit")
    assert list(file.publications[-1].diagnostics) == []


async def test_a_line_shortened_in_mid_run_has_no_hint_outside_it(editor):
    file = editor.open("def f(n) = f(n); val a = 1 + 1; f(a)", "rfae")
    await file.hints()
    file.rewrite("1 + 1")
    assert [(hint.position, hint.label) for hint in await file.inlay_hints()] == [
        (types.Position(0, 5), "⇒ 2")
    ]
    versions = [each.version for each in file.publications]
    assert versions == sorted(versions)


async def test_diagnostics_that_need_no_run_come_first(editor):
    file = editor.open("def f(n) = f(n); f(0) + oops", "rfae")
    await file.diagnostic("evaluation-limit")
    assert [each.code for each in file.publications[0].diagnostics] == ["free-identifier"]
    assert editor.initialized.capabilities.diagnostic_provider is None


async def test_thousands_of_errors_are_a_hundred_and_the_count(editor):
    file = editor.open(" +\n".join(f"unbound{i}" for i in range(3000)), "fae")
    *shown, summary = await file.diagnostics()
    assert len(shown) == 100
    assert "3,000" in summary.message


async def test_the_configuration_is_shared_with_the_linter(editor, tmp_path):
    config = tmp_path / "cose212.toml"
    config.write_text('ignore = ["unused-binding"]')
    file = editor.open("val x = 1; 2", "fae", (tmp_path / "a.fae").as_uri())
    assert await file.codes() == []
    config.write_text("")
    change = types.FileEvent(config.as_uri(), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([change]))
    await until(lambda: file.published)
    file.replace("2", "3")
    assert await file.codes() == ["unused-binding"]
    config.write_text("igonre = []")
    for digit in "34":
        file.replace(digit, str(int(digit) + 1))
        assert await file.codes() == ["unused-binding"]
    (complaint,) = editor.messages
    assert "igonre" in complaint
