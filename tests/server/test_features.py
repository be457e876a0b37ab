"""The requests of `cose212_server.features`, over the wire. tests/features has the details."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from wire import until

PROGRAM = "/* 한😀 */ val total = 1 + 2;\ndef add(a) = b =>\n  a+b;\nval idle = 0;\nadd(total)(4)"
BROKEN = PROGRAM.replace("0;", "(0 +")


def cursor(file, marked):
    return {"text_document": file.identifier, "position": file.at(marked)}


def formatting_params(file):
    return types.DocumentFormattingParams(file.identifier, types.FormattingOptions(4, True))


async def rename(file, marked, new_name):
    params = types.RenameParams(new_name=new_name, **cursor(file, marked))
    file.apply(await file.client.text_document_rename_async(params))


async def completions(file, marked):
    params = types.CompletionParams(**cursor(file, marked))
    found = await file.client.text_document_completion_async(params)
    return found and {item.label: item.detail for item in found.items}


async def test_each_feature_is_announced(editor):
    announced = editor.initialized.capabilities
    names = "definition references document_highlight completion signature_help document_symbol"
    names += " folding_range selection_range semantic_tokens document_formatting rename"
    for name in names.split():
        assert getattr(announced, f"{name}_provider"), name
    assert announced.rename_provider.prepare_provider
    assert "(" in announced.signature_help_provider.trigger_characters


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
async def test_navigation_and_rename(start, encoding):
    editor = await start(encoding=encoding)
    client = editor.client
    for text, language in [
        (PROGRAM, "rfae"),
        (BROKEN, "rfae"),
        (f"# Sum\n\n```rfae\n{PROGRAM}\n```\n", "markdown"),
    ]:
        file = editor.open(text, language)
        here, bound = cursor(file, "(‸total)"), file.range_of("total")
        used = types.Range(file.at("(‸total)"), file.at("(total‸)"))
        found = await client.text_document_definition_async(types.DefinitionParams(**here))
        assert list(found) == [types.Location(file.uri, bound)]
        params = types.ReferenceParams(types.ReferenceContext(False), **here)
        found = await client.text_document_references_async(params)
        assert [each.range for each in found] == [used]
        params = types.DocumentHighlightParams(**here)
        found = await client.text_document_document_highlight_async(params)
        assert [each.range for each in found] == [bound, used]
        params = types.PrepareRenameParams(**here)
        assert await client.text_document_prepare_rename_async(params) == used
        await rename(file, "(‸total)", "sum")
        assert file.text == text.replace("total", "sum")


async def test_a_refused_rename_is_an_error_that_says_why(editor):
    file = editor.open(PROGRAM, "rfae")
    with pytest.raises(JsonRpcException, match="`def` is a reserved word of RFAE") as refusal:
        await rename(file, "total", "def")
    assert refusal.value.code == types.LSPErrorCodes.RequestFailed
    with pytest.raises(JsonRpcException, match="would be captured by the `idle`"):
        await rename(file, "total", "idle")
    assert editor.messages == []


async def test_completion_has_values_also_in_a_broken_program(editor):
    file = editor.open("val total = 1 + 2;\nval next = to\nnext", "fae")
    await until(file.hints)
    found = await completions(file, "= to‸")
    assert found == {"total": "= 3", "val": None, "val … = …;": None, "x => …": None}


async def test_signature_help(editor):
    file = editor.open(BROKEN, "rfae")
    params = types.SignatureHelpParams(**cursor(file, "(‸4)"))
    found = await editor.client.text_document_signature_help_async(params)
    assert (found.signatures[0].label, found.active_parameter) == ("add(a)(b)", 1)


async def test_symbols_folding_and_selection(editor):
    file, client = editor.open(BROKEN, "rfae"), editor.client
    params = types.DocumentSymbolParams(file.identifier)
    symbols = await client.text_document_document_symbol_async(params)
    assert [each.name for each in symbols] == ["total", "add", "idle"]
    assert symbols[0].selection_range == file.range_of("total")
    params = types.FoldingRangeParams(file.identifier)
    fold = (await client.text_document_folding_range_async(params))[0]
    assert (fold.start_line, fold.end_line) == (1, 2)
    params = types.SelectionRangeParams(file.identifier, [file.at("1 + 2")])
    (selection,) = await client.text_document_selection_range_async(params)
    assert selection.parent.range == file.range_of("1 + 2")


async def test_a_plain_client_gets_flat_symbols_and_no_snippets(start):
    editor = await start(abilities=types.ClientCapabilities())
    file = editor.open(PROGRAM, "rfae")
    params = types.DocumentSymbolParams(file.identifier)
    symbols = await editor.client.text_document_document_symbol_async(params)
    assert [each.location.uri for each in symbols] == [file.uri] * 3
    assert all(label.isalpha() for label in await completions(file, "(‸4)"))


async def test_semantic_tokens_and_formatting(editor):
    file, client = editor.open("val idle=0;1", "fae"), editor.client
    legend = editor.initialized.capabilities.semantic_tokens_provider.legend
    params = types.SemanticTokensParams(file.identifier)
    data = (await client.text_document_semantic_tokens_full_async(params)).data
    kinds = [legend.token_types[index] for index in data[3::5]]
    assert kinds == ["keyword", "variable", "operator", "number", "number"]
    assert data[9] >> legend.token_modifiers.index("unused") & 1
    edits = await client.text_document_formatting_async(formatting_params(file))
    file.apply(types.WorkspaceEdit({file.uri: edits}))
    assert file.text == "val idle = 0;\n1\n"


async def test_in_scala_only_the_program_is_served(editor, tmp_path):
    package = tmp_path / "src/main/scala/kuplrg"
    package.mkdir(parents=True)
    (package / "FAE.scala").touch()
    uri = (tmp_path / "src/test/scala/kuplrg/Spec.scala").as_uri()
    file = editor.open('val x = 0\ntest(eval("val x=1; x"), "1")', "scala", uri)
    assert await completions(file, "val x‸ = 0") is None
    assert "x" in await completions(file, "; x‸")
    assert await editor.client.text_document_formatting_async(formatting_params(file)) is None
    params = types.SemanticTokensParams(file.identifier)
    assert await editor.client.text_document_semantic_tokens_full_async(params) is None
    await rename(file, "; ‸x", "y")
    assert file.text == 'val x = 0\ntest(eval("val y=1; y"), "1")'


async def test_answers_about_a_deep_tree_arrive(editor):
    file = editor.open("let x = " * 990 + "1" + " in x" * 990, "minifsharp")
    params = types.DocumentSymbolParams(file.identifier)
    (outermost,) = await editor.client.text_document_document_symbol_async(params)
    assert outermost.children
    params = types.SelectionRangeParams(file.identifier, [file.at("1")])
    (selection,) = await editor.client.text_document_selection_range_async(params)
    assert selection.range == file.range_of("1")
