import pytest
from lsprotocol import types

from cose212_server.features.signature_help import signature_help
from cose212_server.protocol.capabilities import Client

RFAE = "def add(a) = b => a + b; val inc = n => n + 1; val one = 1;\n"
FSHARP = "let add a (b, c) = a in let inc = fun n -> n + 1 in let one = 1 in\n"


def shown(editor):
    found = signature_help(editor.view, types.SignatureHelpParams(**editor.cursor))
    if found is None:
        return None
    signature = found.signatures[found.active_signature]
    start, end = signature.parameters[found.active_parameter].label
    return f"{signature.label[:start]}«{signature.label[start:end]}»{signature.label[end:]}"


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("rfae", RFAE + "add(‸", "add(«a»)(b)"),
        ("rfae", RFAE + "add(‸)", "add(«a»)(b)"),
        ("rfae", RFAE + "add(inc(1))(‸)", "add(a)(«b»)"),
        ("rfae", RFAE + "add(inc(‸))", "inc(«n»)"),
        ("rfae", RFAE + "add(1)((2 + ‸", "add(a)(«b»)"),
        ("rfae", RFAE + "add({ val x = 1; ‸ })", "add(«a»)(b)"),
        ("rfae", RFAE + "add(1)(2)‸", None),
        ("rfae", RFAE + "add(1)(2)(‸)", None),
        ("rfae", RFAE + "one(‸)", None),
        ("rfae", RFAE + "add => add(‸)", None),
        ("rfae", RFAE + "add(/* ‸ */)", None),
        ("rfae", RFAE + "val x = add(1;\nval y = ‸", None),
        ("rfae", "def f(‸n) = 1; f", None),
        ("rfae", "def f(n) = f(‸", "f(«n»)"),
        ("minifsharp", FSHARP + "add ‸", "add «a» (b, c)"),
        ("minifsharp", FSHARP + "add 1‸", "add «a» (b, c)"),
        ("minifsharp", FSHARP + "add 1 ‸", "add a «(b, c)»"),
        ("minifsharp", FSHARP + "add Some 1 (2, ‸", "add a «(b, c)»"),
        ("minifsharp", FSHARP + "add (inc ‸)", "inc «n»"),
        ("minifsharp", FSHARP + "add [1; one‸]", "add «a» (b, c)"),
        ("minifsharp", FSHARP + "1 + inc ‸one", "inc «n»"),
        ("minifsharp", FSHARP + "add‸", None),
        ("minifsharp", FSHARP + "inc 1 + ‸", None),
        ("minifsharp", FSHARP + "let add x ‸", None),
        ("markdown", f"```rfae\n{RFAE}inc(‸)\n```", "inc(«n»)"),
        ("markdown", f"```rfae\n{RFAE}inc(\n```\n‸", None),
        ("scala:rfae", f'Expr("""{RFAE}inc(‸)""")', "inc(«n»)"),
    ],
)
def test_signature_help(open_file, kind, text, expected):
    assert shown(open_file(kind, text)) == expected


def test_a_plain_client_gets_the_parameters_as_text(open_file):
    editor = open_file("rfae", RFAE + "add(‸", client=Client())
    found = signature_help(editor.view, types.SignatureHelpParams(**editor.cursor))
    assert [parameter.label for parameter in found.signatures[0].parameters] == ["a", "b"]
