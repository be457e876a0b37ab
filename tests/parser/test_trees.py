"""What valid programs parse to."""

import pickle

import pytest

from cose212_parser import parse
from cose212_parser.headers import read_header
from cose212_parser.positions import LineIndex
from cose212_parser.tree import Binding, Hole, Let, Name, path_to, walk
from support import load_cases


def bracketed(program, node):
    """The source, with ‹ › around each node that has parts."""
    parts, done = [], node.start
    for child in node.children():
        parts += [program.text[done : child.start], bracketed(program, child)]
        done = child.end
    text = "".join(parts) + program.text[done : node.end]
    return f"‹{text}›" if parts else text


@pytest.mark.parametrize(
    ("language", "shape"),
    [
        ("ae", "‹‹1 + ‹2 * -3›› + 4›"),
        ("fae", "‹1 + ‹x => ‹x + 1›››"),
        ("fae", "‹2 * ‹‹f(1)›(2)››"),
        ("fae", "‹‹val if = 1›; ‹‹{if}› + true››"),
        ("rfae", "‹a || ‹b && ‹c == ‹d < ‹e - ‹f % ‹-‹g(1)››››››››"),
        ("rfae", "‹‹1 -2› - 3›"),
        ("rfae", "‹if (a) 1 else ‹2 + 3››"),
        ("rfae", "‹if (a) ‹then(1)› else then›"),
        ("rfae", "‹‹def f‹(x) = ‹y => x›››; f›"),
        ("minifsharp", "‹f -1›"),
        ("minifsharp", "‹-‹f x››"),
        ("minifsharp", "‹‹f ‹Some 1›› ‹!b››"),
        ("minifsharp", "‹‹‹1 + 2› :: ‹3 :: []›› = xs›"),
        ("minifsharp", "‹[‹1, 2›; 3]›"),
        ("minifsharp", "‹fun x ‹y, z› -> ‹x, y››"),
        ("minifsharp", "‹if a then 1 ‹elif b then 2 else 3››"),
        ("minifsharp", "‹match a with ‹| 0 -> ‹match b with ‹| 1 -> 2› ‹| _ -> 3››››"),
        ("minifsharp", "‹match a with ‹| when -> function› ‹| ‹‹Some x› :: as› -> val››"),
        ("minifsharp", "‹‹let rec f ‹x = g›› ‹and g ‹y = f›› in 1›"),
        ("minifsharp", "‹‹f 1›x›"),
    ],
)
def test_precedence_and_reach(language, shape):
    program = parse(shape.replace("‹", "").replace("›", ""), language)
    assert not program.errors
    assert bracketed(program, program.root) == shape


def test_exactly_the_cases_that_the_course_rejects_have_errors():
    for case in load_cases("evaluation"):
        is_rejected = case.get("error") == "parse error"
        assert bool(parse(case["source"], case["language"]).errors) == is_rejected, case


def test_comments_are_kept_apart_from_the_tokens():
    program = parse("\ufeff(* a (* b *) *) 1 /* 둘 */ + // c\r2", "minifsharp")
    assert [comment.text for comment in program.comments] == ["(* a (* b *) *)", "/* 둘 */", "// c"]
    assert [token.text for token in program.tokens] == ["1", "+", "2", ""]
    assert not program.errors


def test_a_broken_binding_is_a_hole_and_the_others_stay_whole():
    program = parse("let a = 1 in\nlet b = (a + 2 in\nlet c = a in\nc", "minifsharp")
    values = [node.value for node in walk(program.root) if isinstance(node, Binding)]
    assert [isinstance(value, Hole) for value in values] == [False, True, False]


def test_path_to_goes_from_the_root_inward():
    root = parse("val x = y; 1", "fae").root
    assert [type(node) for node in path_to(root, 8, 9)] == [Let, Binding, Name]


def test_nodes_survive_pickling():
    node = pickle.loads(pickle.dumps(parse(" x", "fae").root))
    assert (type(node), node.start, node.end, node.name) == (Name, 1, 2, "x")


def test_an_unknown_language_is_named():
    with pytest.raises(ValueError, match="unknown language 'xae'"):
        parse("1", "xae")


@pytest.mark.parametrize(
    ("text", "name", "scoping"),
    [
        ("/* rfae */ 1", "RFAE", None),
        ("\ufeff\n(* MiniFSharp *)", "MiniFSharp", None),
        ("// FAE (dynamic scoping)\n1", "FAE", "dynamic"),
        ("// FAE is fun\n1", None, None),
        ("1 /* FAE */", None, None),
    ],
)
def test_headers(text, name, scoping):
    language, found_scoping = read_header(text)
    assert (language and language.name, found_scoping) == (name, scoping)


def test_only_lf_crlf_and_cr_end_a_line():
    lines = LineIndex("a\r\nb\rc\u2028d\f\ne")
    assert [lines.line_text(line) for line in range(4)] == ["a", "b", "c\u2028d\f", "e"]
    assert (lines.position(7), lines.offset(1, 99), lines.newline) == ((2, 2), 4, "\r\n")
