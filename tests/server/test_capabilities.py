"""The server sends only what the client has declared, and follows its settings."""

from lsprotocol import types

from wire import capabilities, until

BROKEN = "val x = 2\nval y = 3;\nx × y"


def bare():
    return types.ClientCapabilities(workspace=types.WorkspaceClientCapabilities(apply_edit=True))


async def test_a_client_that_declares_nothing_gets_the_plain_forms(start):
    editor = await start(abilities=bare())
    offered = editor.initialized.capabilities
    assert (offered.rename_provider, offered.code_action_provider) == (True, True)
    file = editor.open(BROKEN, "fae")
    diagnostics = await file.diagnostics() + await editor.open("val x = 1; 2", "fae").diagnostics()
    assert {each.code for each in diagnostics} >= {"unused-binding", "syntax-error"}
    assert not any(each.tags or each.related_information for each in diagnostics)
    assert (await file.hover("y =")).contents.kind == "plaintext"

    applied = []

    @editor.client.feature(types.WORKSPACE_APPLY_EDIT)
    def on_edit(params):
        applied.append(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    actions = await file.code_actions(file.range_of("×"))
    assert all(isinstance(action, types.Command) for action in actions)
    fix = types.ExecuteCommandParams(actions[0].command, actions[0].arguments)
    await editor.client.workspace_execute_command_async(fix)
    file.apply((await until(lambda: applied))[0])
    assert file.text.endswith("x * y")
    assert "changed" in (await editor.client.workspace_execute_command_async(fix))["error"]


async def test_hover_formats_go_by_the_client_s_order(start):
    abilities = capabilities("utf-16")
    abilities.text_document.hover.content_format = ["plaintext", "markdown"]
    file = (await start(abilities=abilities)).open("1 + 2", "ae")
    assert (await file.hover("+")).contents.kind == "plaintext"


async def test_each_signature_names_its_active_parameter(editor):
    file = editor.open("let add a b = a + b in add 1 ", "minifsharp")
    params = types.SignatureHelpParams(file.identifier, file.position(len(file.text)))
    found = await editor.client.text_document_signature_help_async(params)
    assert [each.active_parameter for each in found.signatures] == [1]


async def test_fix_all_and_the_explanation_of_a_finding(editor):
    file = editor.open(BROKEN, "fae")
    await file.diagnostics()
    titles = [action.title for action in await file.code_actions(file.range_of("×"))]
    assert "Explain foreign-syntax" in titles
    page = await file.command("explain", code="foreign-syntax")
    assert "belongs to another language" in page["text"]
    assert (await until(lambda: editor.shown_documents))[0].endswith("foreign-syntax.txt")

    [fix_all] = await file.code_actions(file.range_of("val"), only=["source.fixAll"])
    file.apply(fix_all.edit)
    assert file.text.endswith("val x = 2;\nval y = 3;\nx * y")
    assert await file.code_actions(file.whole, only=["source.fixAll"]) == []


async def test_nothing_jumps_or_is_wrong_in_a_program_that_is_only_begun(editor):
    file = editor.open("", "rfae")
    for text, codes in ("", []), ("/* RFAE */\n", []), ("val", ["syntax-error"]):
        file.rewrite(text)
        assert await file.codes() == codes
        params = types.CodeLensParams(file.identifier)
        assert len(await editor.client.text_document_code_lens_async(params)) == 2


async def test_settings_are_fetched_on_any_change_and_a_removed_one_is_forgotten(start):
    abilities = capabilities("utf-16")
    abilities.workspace.did_change_configuration = types.DidChangeConfigurationClientCapabilities(
        dynamic_registration=True
    )
    editor = await start(abilities=abilities)
    await until(lambda: types.WORKSPACE_DID_CHANGE_CONFIGURATION in editor.registered)
    file = editor.open("1 + 2", "ae")

    async def shows(hints):
        return await file.hints() == hints

    for configuration, hints in ({"inlineResults": False}, []), (None, ["⇒ 3"]):
        editor.configuration = configuration
        params = types.DidChangeConfigurationParams({"another": {"tool": 1}})
        editor.client.workspace_did_change_configuration(params)
        await until(lambda hints=hints: shows(hints))


async def test_a_setting_that_is_no_longer_sent_has_its_default(start):
    editor = await start(settings={"inlineResults": False}, abilities=bare())
    file = editor.open("1 + 2", "ae")
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams({}))
    assert await file.hints() == []
    editor.configure()
    assert await file.hints() == ["⇒ 3"]


async def test_a_broken_configuration_file_keeps_its_last_good_settings(editor, tmp_path):
    config = tmp_path / "cose212.toml"
    config.write_text('ignore = ["unused-binding"]')
    file = editor.open("val x = 1; 2", "fae", (tmp_path / "a.fae").as_uri())
    assert await file.codes() == []
    config.write_text('ignore = ["unused-binding"')
    file.replace("2", "3")
    assert await file.codes() == []
    assert "not valid TOML" in editor.messages[0]
    config.write_text("")
    file.replace("3", "4")
    assert await file.codes() == ["unused-binding"]
