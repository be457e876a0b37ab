import random
import re

import pytest
from lsprotocol import types

from cose212_parser import parse
from cose212_parser.formatter import format_program
from cose212_parser.tree import Name, walk
from cose212_server.features.completion import complete
from generators import generate

Kind = types.CompletionItemKind
STARTERS = "let match if fun true false None Some"
CONSTANTS = "true false None Some"


def completions(editor, values=None, snippets=True):
    view = editor.view._replace(client=editor.view.client._replace(takes_snippets=snippets))
    return complete(view, editor.position, [values] if values else [])


def labels(editor, *kinds):
    return " ".join(item.label for item in completions(editor).items if item.kind in kinds)


@pytest.mark.parametrize(
    ("kind", "text", "names"),
    [
        ("fae", "val a = 1; val b = 2; ‸", "b a"),
        ("fae", "val a = 1; val b = ‸; val c = 3; c", "a"),
        ("fae", "val a = 1;\nval b = ‸\nval c = 3;\nc", "a"),
        ("fae", "val a = 1; (x => x)(‸)", "a"),
        ("fae", "val value = 1; val‸", "value"),
        ("fae", "val a = 1; val a = 2; val _ = 3; a‸", "a"),
        ("fae", "val a = 1; val ‸", ""),
        ("fae", "val a = 1; a ‸", ""),
        ("fae", "val a = 1; val b = 2\na‸", "b a"),
        ("fae", "val a = 1\n‸\nval b = 2; b", "a"),
        ("fae", "val a = 1; val b = 2\n‸+ 3; b", ""),
        ("rfae", "def f(n) = if (n < 1) ‸", "n f"),
        ("rfae", "val a = 1; def f(‸) = 1; f", ""),
        ("minifsharp", "let x = 1 in\n‸\nlet y = 2 in y", "x"),
        ("minifsharp", "let index = 1 in 2 + in‸", "index"),
        ("minifsharp", "let rec f x = ‸ and g y = 1 in f", "x f g"),
        ("minifsharp", "let f x = g ‸", "x"),
        ("minifsharp", "let a = 1 in let b = 2 ‸", "a"),
        ("minifsharp", "let f x = x + 1 i‸", "x"),
        ("minifsharp", "let a = 1\nlet f x = a 2 ‸", "x a"),
        ("minifsharp", "let f x = x\nlet y = ‸", "f"),
        ("minifsharp", "let f x =\n  g\n    (x,\n     (if let y = ‸", "x"),
        ("minifsharp", "match 1 with | a -> a | b :: c -> ‸", "c b"),
        ("minifsharp", "let a = 1 in match a with | ‸", ""),
        ("minifsharp", "let a = 1 in fun b ‸", ""),
        ("markdown", "```fae\nval a = 1; a\n```\n```fae\nval b = 1;\n‸\n```", "b"),
        ("scala:minifsharp", 'def hanoiMovesBody: String = """1 + ‸"""', "target temp source n"),
    ],
)
def test_names_in_scope_nearest_first(open_file, kind, text, names):
    assert labels(open_file(kind, text), Kind.Variable, Kind.Function) == names


@pytest.mark.parametrize(
    ("kind", "text", "keywords"),
    [
        ("ae", "1 + ‸", ""),
        ("fae", "‸", "val"),
        ("lfae", "f(v‸)", "val"),
        ("rfae", "‸", "val def if true false"),
        ("rfae", "if ‸", ""),
        ("rfae", "if (f(1)) ‸", "val def if true false"),
        ("rfae", "if (a) f(1) e‸", "else"),
        ("rfae", "if (a) (1 ‸", ""),
        ("rfae", "if (a) if (b) 1 else 2 ‸", "else"),
        ("rfae", "if (a) 1 else 2 ‸", ""),
        ("minifsharp", "‸", STARTERS),
        ("minifsharp", "let ‸", f"rec {CONSTANTS}"),
        ("minifsharp", "let rec ‸", ""),
        ("minifsharp", "let x = ‸", STARTERS),
        ("minifsharp", "let x = 1 ‸", f"in {STARTERS}"),
        ("minifsharp", "let x = (1 ‸", STARTERS),
        ("minifsharp", "let rec f x = match x with | _ -> 1 ‸", f"in and {STARTERS}"),
        ("minifsharp", "let rec f x = 1 in f ‸", STARTERS),
        ("minifsharp", "if a ‸", f"then {STARTERS}"),
        ("minifsharp", "if a then 1 ‸", f"else elif {STARTERS}"),
        ("minifsharp", "if a then 1 elif b ‸", f"then {STARTERS}"),
        ("minifsharp", "match a ‸", f"with {STARTERS}"),
        ("minifsharp", "match a with ‸", ""),
        ("minifsharp", "match a with | [x; ‸", CONSTANTS),
    ],
)
def test_only_the_keywords_that_fit(open_file, kind, text, keywords):
    assert labels(open_file(kind, text), Kind.Keyword) == keywords


@pytest.mark.parametrize("language", ["fae", "rfae", "minifsharp"])
def test_whatever_a_valid_program_has_at_a_place_is_offered_there(open_file, language):
    for seed in range(10):
        # Formatted, since the parser reads a broken program by its layout.
        text = format_program(parse(generate(language, random.Random(seed), size=20), language))
        snippet = open_file(language, text).view.document.snippets[0]
        program, bound = snippet.program, snippet.scopes.binding_of
        words = [(t.start, t.text) for t in program.tokens if t.kind in program.language.reserved]
        uses = [node for node in walk(program.root) if isinstance(node, Name) and node in bound]
        for start, word in words + [(use.start, use.name) for use in uses if use.name != "_"]:
            for rest in (text[start:], text[start + len(word) :], ""):
                # A later function of a `let rec` is not known before it is typed.
                if rest or "and" not in text:
                    editor = open_file(language, f"{text[:start]}‸{rest}")
                    offered = [item.label for item in completions(editor).items]
                    assert word in offered, f"{text[:start]}‸{rest}"


@pytest.mark.parametrize("language", ["fae", "lfae", "rfae", "minifsharp"])
def test_each_snippet_is_valid_in_its_language(open_file, language):
    items = completions(open_file(language, "‸")).items
    snippets = [item for item in items if item.kind == Kind.Snippet]
    assert len(snippets) >= 2
    for item in snippets:
        assert item.insert_text_format == types.InsertTextFormat.Snippet
        text = re.sub(r"\$\{\d:(.*?)\}", r"\1", item.text_edit.new_text).replace("$0", " 0")
        assert not parse(text, language).errors


def test_a_case_is_offered_only_in_a_match(open_file):
    assert labels(open_file("minifsharp", "match a with ‸"), Kind.Snippet) == "| … -> …"
    assert "|" in labels(open_file("minifsharp", "match a with | _ -> 1 ‸"), Kind.Snippet)
    assert "|" not in labels(open_file("minifsharp", "(match a with | _ -> 1) ‸"), Kind.Snippet)


def test_no_snippets_for_a_client_without_them(open_file):
    items = completions(open_file("fae", "‸"), snippets=False).items
    assert [(item.label, item.text_edit.new_text) for item in items] == [("val", "val")]


def test_a_snippet_adds_no_line_to_a_scala_string(open_file):
    items = completions(open_file("scala:minifsharp", 'Expr("m‸")')).items
    texts = [item.text_edit.new_text for item in items if item.label.startswith("match …")]
    assert texts and all("\n" not in text for text in texts)


def test_values_and_signatures(open_file):
    editor = open_file("fae", "val a = 3; val b = 0; val f = x => y => x; z => ‸")
    items = completions(editor, {4: "3", 15: "9" * 100, 26: "<function>"}).items
    details = {item.label: item.detail for item in items if item.detail}
    assert details == {"a": "= 3", "b": f"= {'9' * 59}…", "f": "f(x)(y)", "z": "parameter"}


def test_dynamic_scoping_promises_no_value_that_a_caller_can_change(open_file):
    text = "/* FAE (dynamic scoping) */ val a = 1; val f = x => ‸; val b = 2; f(0)"
    items = completions(open_file("fae", text), {text.index("a = "): "1"}).items
    details = {item.label: item.detail for item in items}
    assert (details["a"], details["b"]) == (None, "if the caller binds it")


def test_the_typed_part_of_the_word_is_replaced(open_file):
    editor = open_file("fae", "val total = 1; /* 한😀 */ to‸ + 1")
    edit = completions(editor).items[0].text_edit
    assert editor.edited([edit]) == "val total = 1; /* 한😀 */ total + 1"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("fae", "val a = 1; // ‸"),
        ("fae", "val a = 1; /* ‸ */ a"),
        ("fae", "val a = 1; /* open ‸"),
        ("minifsharp", "(* a‸ *) 1"),
        ("fae", "val a = 1; 12‸"),
        ("fae", "val a = 1; b‸ => b"),
        ("fae", 'val a = 1; "te‸xt"'),
        ("markdown", "v‸\n```fae\n1\n```"),
        ("scala:fae", 'v‸\nExpr("1")'),
    ],
)
def test_nothing_in_comments_literals_parameters_or_host_text(open_file, kind, text):
    assert completions(open_file(kind, text)) is None


def test_a_long_list_is_cut_to_what_matches(open_file):
    text = "".join(f"val n{number} = 0;\n" for number in range(2000))
    everything = completions(open_file("fae", text + "n‸"))
    assert everything.is_incomplete and len(everything.items) == 300
    assert "n12" in labels(open_file("fae", text + "n12‸"), Kind.Variable).split()


@pytest.mark.parametrize(
    ("kind", "text", "at_binding", "detail"),
    [
        ("mfae", "var x = 1; ‸", "1", "= 1"),
        ("mfae", "var x = 1; x = 2; ‸", "1", None),
        ("bfae", "val x = Box(1); x.set(2); ‸", "<box> a0 ↦ 1", None),
    ],
)
def test_a_value_that_may_have_changed_is_not_shown(open_file, kind, text, at_binding, detail):
    items = completions(open_file(kind, text), {4: at_binding}).items
    assert [item.detail for item in items if item.label == "x"] == [detail]
