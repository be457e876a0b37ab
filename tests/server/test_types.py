"""Types in the editor: advice, hover, completion and signature help."""

import pytest
from lsprotocol import types

MAP = "let rec map f xs = match xs with | [] -> [] | h :: t -> f h :: map f t in\n"
TYPE = "('a -> 'b) -> 'a list -> 'b list"


@pytest.mark.parametrize("terms", [1, 400], ids=["at once", "from the worker"])
async def test_advice_is_shown_as_information(editor, terms):
    file = editor.open(f"let f x = x + 1 in\nfun n -> f true{' + n' * terms}", "minifsharp")
    advice = await file.diagnostic("type-advice")
    assert advice.severity == types.DiagnosticSeverity.Information
    assert advice.range == file.range_of("true")


async def test_the_hover_on_a_name_opens_with_its_type(editor):
    file = editor.open(MAP + "map (fun n -> n > 0) [1]", "minifsharp")
    assert (await file.hover_text("map (fun")).startswith(f"`map : {TYPE}`")
    assert (await file.hover_text("n > 0")).startswith("`n : int`")


async def test_completion_and_signature_help_show_types_while_a_call_is_typed(editor):
    file = editor.open(MAP + "let one = 1 in\nmap (o", "minifsharp")
    await file.hints()  # completion does not wait long for the values
    cursor = {"text_document": file.identifier, "position": file.position(len(file.text))}
    offered = await file.client.text_document_completion_async(types.CompletionParams(**cursor))
    details = {item.label: item.detail for item in offered.items}
    assert details["map"] == f"map f xs, of type {TYPE}"
    assert details["one"] == "= 1, of type int"
    params = types.SignatureHelpParams(**cursor)
    (signature,) = (await file.client.text_document_signature_help_async(params)).signatures
    assert (signature.label, signature.documentation) == ("map f xs", f"map : {TYPE}")
