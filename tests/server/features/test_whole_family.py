"""Navigation, rename, completion and signatures for the names that the later languages add."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cose212_server.features.completion import complete
from cose212_server.features.navigation import definition, references
from cose212_server.features.outline import document_symbols
from cose212_server.features.rename import rename
from cose212_server.features.signature_help import signature_help

LIST = "enum L { case Nil(); case Cons(Number, L) }\n"


def unmarked(text):
    return text.replace("«", "").replace("»", "")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("f1vae", "def «f»(f) = «f»(f); val f = 1; «‸f»(f)"),
        ("f1vae", "def f(«f») = f(«‸f»); val f = 1; f(f)"),
        ("mfae", "var «a» = 1; «‸a» += «a»; (a => a = 2)(«a»)"),
        ("kfae", "vcc «k»; «‸k»(vcc k; k(1))"),
        ("ptfae", "forall[«T»] (T: «‸T») => (g: [T] T => T) => g[«T»](T)"),
        ("atfae", "enum «A» { case A(«A») }; (a: «‸A») => 0"),
        (
            "atfae",
            "enum A { case «X»() }; val a = «X»(); enum B { case X() };"
            " (a match { case «‸X»() => 0 }) + (X() match { case X() => 1 })",
        ),
        ("stfae", "val f = (r: {«a»: Number}) => r.«‸a»; f({«a» = 1, b = 2}) + {a = 3}.a"),
    ],
)
def test_references_and_rename_keep_to_one_meaning(open_file, language, text):
    editor = open_file(language, unmarked(text))
    params = types.ReferenceParams(types.ReferenceContext(True), **editor.cursor)
    found = [each.range for each in references(editor.view, params)]
    assert editor.marked(found) == text.replace("‸", "")
    (target,) = definition(editor.view, types.DefinitionParams(**editor.cursor))
    assert target.range == found[0]
    edit = rename(editor.view, types.RenameParams(new_name="zz", **editor.cursor))
    assert [each.range for each in edit.changes[editor.view.uri]] == found


@pytest.mark.parametrize(
    ("language", "text", "new_name"),
    [
        ("f1vae", "def ‸f(x) = x; def g(x) = x; 0", "g"),
        ("ptfae", "forall[A] forall[‸B] (x: B) => x", "A"),
        ("atfae", LIST + "‸Nil()", "Cons"),
        ("stfae", "{‸a = 1, b = 2}", "b"),
    ],
)
def test_a_rename_that_would_clash_is_refused(open_file, language, text, new_name):
    editor = open_file(language, text)
    with pytest.raises(JsonRpcException, match="Cannot rename"):
        rename(editor.view, types.RenameParams(new_name=new_name, **editor.cursor))


@pytest.mark.parametrize(
    ("language", "text", "labels"),
    [
        ("f1vae", "def f(x) = x; val a = 1; ‸", "a f val"),
        ("f1vae", "def f(x) = x; ‸", "f val def"),
        ("bfae", "val b = Box(1); b.‸", "get set"),
        ("bfae", "val b = Box(1); b.set(2); ‸", "b val Box"),
        ("mfae", "var a = 1; a += ‸", "a var"),
        ("kfae", "vcc k; ‸", "k val vcc"),
        ("kfae", "val a = 1; vcc ‸", ""),
        ("trfae", "def f(x: ‸", "Boolean Number"),
        ("trfae", "val f = (g: Number => B‸) => 1; f", "Boolean Number"),
        ("ptfae", "val id = forall[T] (x: T) => x; forall[U] id[‸", "U Number"),
        ("ptfae", "val a = 1; forall[T] ‸", "a val forall"),
        ("atfae", LIST + "def f(a: Number, b: ‸", "L Boolean Number"),
        ("atfae", LIST + "def f(a: Number, ‸", ""),
        ("atfae", LIST + "enum M { case Z() }\nNil() match { case Nil() => 0 case ‸", "Cons"),
        ("atfae", LIST + "Nil() match { ‸", "case"),
        ("atfae", LIST + "Nil() ‸", "match"),
        ("stfae", "val r = {a = 1, b = {c = 2}}; r.‸", "a b"),
        ("stfae", "val f = (r: {b: {c: Top}}) => r.b.‸ + 1; 0", "c"),
        ("stfae", "val a = 1\n‸", "a val exit"),
    ],
)
def test_completion_offers_what_may_stand_there(open_file, language, text, labels):
    editor = open_file(language, text)
    items = complete(editor.view, editor.position, []).items
    words = [each for each in items if each.kind != types.CompletionItemKind.Snippet]
    assert " ".join(each.label for each in words) == labels


@pytest.mark.parametrize(
    ("language", "text", "active"),
    [
        ("atfae", "def f(a: Number, b: Boolean): Number = a; f(f(1, true), ‸", "b: Boolean"),
        ("atfae", LIST + "Cons(1, ‸", "L"),
        ("ptfae", "val k = forall[T] (a: T) => (b: T) => a; k[Number](1)(‸", "b: T"),
    ],
)
def test_signatures_have_types_and_count_commas(open_file, language, text, active):
    editor = open_file(language, text)
    (shown,) = signature_help(editor.view, types.SignatureHelpParams(**editor.cursor)).signatures
    assert shown.label[slice(*shown.parameters[shown.active_parameter].label)] == active


def test_an_enum_holds_its_variants_in_the_outline(open_file):
    editor = open_file("atfae", LIST + "val n = 1; n")
    enum, binding = document_symbols(editor.view, types.DocumentSymbolParams(editor.file))
    assert [each.name for each in (enum, *enum.children, binding)] == ["L", "Nil", "Cons", "n"]
