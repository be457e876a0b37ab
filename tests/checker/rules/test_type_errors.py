import random

import pytest
from benchmarks.type_errors import errors, ill_typed_changes, written_programs

from checker.rules.checks import findings, fixed, only, places, serious
from cose212_interpreter import run
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import apply_edits
from generators import generate
from support import load_cases

TYPED = [language.id for language in LANGUAGES.values() if language.typing]
LIST = "enum L { case Nil(); case Cons(Number, L) };\n"
ID = "val id = forall[T] (x: T) => x; "

# The guilty text is between « and ».
MISTAKES = [
    (
        "tfae",
        "val f = (x: Number) => x; val g = f; f(«g»)",
        "type mismatch: `g` has the type `Number => Number`, but `f` needs `Number`",
    ),
    ("tfae", "(f: Number => Number) => f(«f»)", "so it takes `Number`, and not itself"),
    ("tfae", "«1»(2) + 3", "not a function type"),
    ("tfae", "val total = 1; «totl» + totl", "free identifier: `totl` is not bound here. Did you"),
    ("trfae", "def f(n: Number): Number = if (n < 1) «true» else n; f(1)", "the other branch has"),
    ("trfae", "def f(n: Number): Number = { val m = n; («m < 1») }; f(1)", "declared to give"),
    ("trfae", "def f(x: «Boolean»): Number = x + x; f(1)", "3 places need `Number`"),
    ("trfae", "val n = «true»; val m = n + 1; n * m", "2 places need `Number`"),
    ("trfae", "if («1» && 2) 3 else 4", "The other operand `2` will not fit either"),
    ("trfae", "((f: Number => Number) => 1)((n: Number) => «n < 1»)", "They differ in the result"),
    ("atfae", LIST + "«Nil() match» { case Nil() => 0 }", "missing case"),
    ("atfae", LIST + "Nil() match { case Nil() => 0; case «Con»(a, b) => a }", "unknown case"),
    ("atfae", LIST + "Nil() match { case Nil() => 0; case «Nil»(a, b) => a }", "duplicate case"),
    ("atfae", LIST + "Nil() match { case Nil() => 0; case «Cons(a)» => a }", "arity mismatch"),
    ("atfae", LIST + "val a = «Cons(1)»; 0", "takes 2 arguments, but gets 1"),
    ("atfae", LIST + "«1» match { case Nil() => 0 }", "not a variant"),
    ("atfae", LIST + "«Nil()»", "`L` cannot leave the scope"),
    ("atfae", LIST + "enum «L» { case X() }; X() match { case X() => 1 }", "already defined type"),
    ("ptfae", ID + "«id»(1)", "Give it a type argument"),
    ("ptfae", "«1»[Number]", "not a polymorphic type"),
    ("ptfae", "(x: «U») => (y: U) => x", "unknown type"),
    ("stfae", "val r: {a: {b: Number}} = {a = {b = «{}»}}; 1", "field `b` of the field `a`"),
    ("stfae", "val f: {} => Top = «(p: {a: Top}) => 1»; 1", "the parameter: `{}` has no field `a`"),
    ("stfae", "{a = 1}.«b» + 1", "no such field"),
    ("stfae", "«exit».a", "not a record type"),
    ("tifae", "x => x(«x»)", "an infinite type"),
    ("tifae", "«2»(3)", "Cannot unify: `2` has the type `Number`, but it is called"),
    ("tifae", "def f(n) = if (n < 1) «true» else n * f(n - 1); f(3)", "`1` would fit"),
    ("tifae", "def id(x) = x; if (id(true)) id(«1») else 2", "Only a `val` is polymorphic"),
]


@pytest.mark.parametrize(("language", "marked", "words"), MISTAKES)
def test_one_error_on_the_guilty_text(language, marked, words):
    found = only(marked.replace("«", "").replace("»", ""), language)
    assert (found.code, found.start, found.end) == (
        "type-error",
        marked.index("«"),
        marked.index("»") - 1,
    )
    assert words in found.message


@pytest.mark.parametrize(
    ("language", "wrong", "old", "new"),
    [
        ("trfae", "def f(n: Number): Number = n < 1; f(1)", "): Number", "): Boolean"),
        (
            "tfae",
            "val twice = (f: Number) => f(f(1)); twice((n: Number) => n)",
            "f: Number",
            "f: Number => Number",
        ),
        ("tfae", "val total = 1; totl + totl", "totl", "total"),
        ("ptfae", ID + "id((n: Number) => n)", "id(", "id[Number => Number]("),
        ("ptfae", ID + "((f: Number => Number) => 1)(id)", "(id)", "(id[Number])"),
        (
            "atfae",
            LIST + "Nil() match {\n  case Nil() => 0 // none\n}",
            "none",
            "none\n  case Cons(_1, _2) => 0",
        ),
        (
            "atfae",
            LIST + "Nil() match { case Cons(a, b) => true }",
            "true",
            "true; case Nil() => false",
        ),
        (
            "atfae",
            "enum A { case X() }; X() match { case X() => 0; case X() => 1 }",
            " case X() => 1",
            "",
        ),
        ("atfae", "enum List { case A(Lst) }; val f = (x: Lst) => 1; 0", "Lst", "List"),
        ("atfae", LIST + "val a = Cons(Nil(), 1); 0", "Nil(), 1", "1, Nil()"),
        ("stfae", "{width = 1}.widht", "widht", "width"),
        ("stfae", "val p: {x: Top} = {x = 1, y = 2}; p.y", "Top", "Top, y: Number"),
        ("stfae", "((p: {left: Number}) => 1)({lft = 1})", "lft", "left"),
    ],
)
def test_the_first_fix(language, wrong, old, new):
    right = fixed(wrong, only(wrong, language))
    assert right == wrong.replace(old, new)
    assert serious(right, language) == []


def test_a_fix_that_does_not_check_is_not_offered():
    assert only("val f = (x: Number) => x + 1; f(true)", "trfae").fixes == []


def test_a_note_shows_where_the_need_comes_from():
    source = "val f = (x: Number) => x + 1;\nf(true)"
    (note,) = only(source, "trfae").notes
    assert note.start == source.index("Number")


@pytest.mark.parametrize("language", ["trfae", "atfae", "tifae"])
def test_each_of_several_mistakes_is_reported(language):
    source = "val a = 1 + true;\nval b = 2(3);\nval c = if (4) 5 else 6;\nval d = !7;\nnope"
    guilty = [text for _, text in places(source, serious(source, language))]
    assert guilty == ["true", "2", "4", "7", "nope"]


@pytest.mark.parametrize(
    ("source", "guilty"),
    [
        ("def f(x: Number): Number = x + ???;\nf(true)", ["true"]),
        ("val x = ;\nval y = x(1) + x;\n!2", ["2"]),
        ("val x = (1 + 2 < 3;\nval y = 2;\nx + y", []),
    ],
)
def test_around_syntax_errors(source, guilty):
    found = [each for each in serious(source, "trfae") if each.code == "type-error"]
    assert [text for _, text in places(source, found)] == guilty


@pytest.mark.parametrize(
    ("stated", "codes"),
    [
        ("<function>: Number=>Number", []),
        ("<function>", []),
        ("<function>: Number", ["expectation-mismatch"]),
        ("1: Number => Number", ["expectation-mismatch"]),
    ],
)
def test_a_stated_result_has_a_type(stated, codes):
    assert [it.code for it in serious(f"(x: Number) => x // => {stated}", "tfae")] == codes


@pytest.mark.parametrize("name", ["type error", "type mismatch"])
@pytest.mark.parametrize("evaluate", [True, False])
def test_a_stated_type_error_is_not_reported(name, evaluate):
    assert findings(f"1 + true // => error: {name}", "trfae", evaluate) == []


def test_a_capture_is_a_warning_with_a_fix():
    source = "val keep = forall[A] forall[B] (a: A) => (_: B) => a;\nforall[B] keep[B]"
    found = only(source, "ptfae")
    assert (found.code, found.severity) == ("type-capture", "warning")
    assert run(fixed(source, found), "ptfae").type == "[B][B2](B => B2 => B)"


def test_an_argument_that_fits_only_by_capture():
    source = "forall[B] (g: [B](B => B)) => ((f: [A](A => B)) => 1)(g)"
    assert places(source, serious(source, "ptfae")) == [("type-capture", "g")]


@pytest.mark.parametrize("language", TYPED)
def test_findings_agree_with_the_run(language):
    rng = random.Random(3)
    sources = [case["source"] for case in load_cases("typed") if case["language"] == language]
    for source in sources + [generate(language, rng) for _ in range(40)]:
        error = run(source, language, call_limit=20_000).error
        if error != "parse error":
            codes = {each.code for each in errors(source, language)}
            assert codes == ({"type-error"} if error == "type error" else set()), source


@pytest.mark.parametrize("language", TYPED)
def test_every_fix_of_a_one_token_change_parses_and_helps(language):
    for program, _ in ill_typed_changes(written_programs(language), language, 25):
        found = errors(program.text, language)
        assert found, program.text
        for index in range(len(found[0].fixes)):
            after = errors(fixed(program.text, found[0], index), language)
            assert {each.code for each in after} <= {"type-error"}, program.text
            assert found[0].message not in [each.message for each in after], program.text


@pytest.mark.parametrize(
    ("language", "wrong", "written"),
    [
        ("tfae", "val f = x => x + 1; f(1)", "(x: Number) =>"),
        ("tfae", "val f = g => g(1); f", "(g: Number => Number) =>"),
        ("trfae", "def f(x: Number) = x == 1; f(1)", "(x: Number): Boolean ="),
        ("trfae", "def f(x) = !x; f(true)", "(x: Boolean): Boolean ="),
        ("atfae", "val f = (a, b) => a < 1 && b; 1", "(a: Number, b: Boolean) =>"),
        ("stfae", "val f = p => p.x + 1; f({x = 1})", "(p: {x: Number}) =>"),
    ],
)
def test_a_missing_annotation_gets_a_type_that_checks(language, wrong, written):
    right = fixed(wrong, only(wrong, language))
    assert written in right
    assert serious(right, language) == []


@pytest.mark.parametrize(
    ("wrong", "old", "new"),
    [
        ("def f(x) = x; val g = f; if (g(true)) g(1) else 2", "def f(x) =", "val f = x =>"),
        ("val n = 3; if (n) 1 else 2", "(n)", "(n != 0)"),
        ("def id(x) = x; if (id(true)) id(1) else 2", "def id(x) =", "val id = x =>"),
        ("def f(n) = if (n < 1) true else n * f(n - 1); f(3)", "true", "1"),
        ("val ap = f => n => f(n + 1); ap(2)(x => x)", "(2)(x => x)", "(x => x)(2)"),
    ],
)
def test_a_fix_for_types_that_do_not_unify(wrong, old, new):
    assert fixed(wrong, only(wrong, "tifae")) == wrong.replace(old, new)


@pytest.mark.parametrize(
    ("language", "source", "unbound"),
    [
        ("tfae", "val ??? = 1; x + x", []),
        ("rfae", "val ??? = 1; x + x * y", ["y"]),
        ("stfae", "val = {a = b}; r.a", ["b"]),
        ("trfae", "def (n: Number): Number = f(n); f(1)", []),
        ("trfae", "val f = (: Number) => x + 1; f(x)", ["x"]),
        ("atfae", "enum { case X(Number) }; val f = (a: A) => 1; f(y)", ["y"]),
        ("atfae", "enum A { case (Number) }; val a = X(1); 0", []),
    ],
)
def test_a_binder_that_lost_its_name_still_binds_one(language, source, unbound):
    found = places(source, serious(source, language))
    assert [text for code, text in found if code != "syntax-error"] == unbound


@pytest.mark.parametrize(
    ("language", "source", "words"),
    [
        ("atfae", "enum A { case X() }; X() match {}", "needs at least one case"),
        ("atfae", "enum A {}; 1", "needs at least one case"),
        ("atfae", "enum A { case X() }; X() match { case }", "Expected a name after `case`"),
        ("atfae", "val n = (4 + 1)\n", "After the bindings comes"),
        ("tfae", "(x: ???) => x", "Expected a type, found a placeholder"),
    ],
)
def test_a_half_typed_program_is_told_what_it_lacks(language, source, words):
    found = only(source, language)
    assert words in found.message and not found.fixes


@pytest.mark.parametrize("language", ["atfae", "tifae"])
@pytest.mark.parametrize(
    ("result", "value"), [("(n + 1)", "5"), ("(n + 1) * 2", "10"), ("-n", "-4")]
)
def test_a_result_that_continues_the_last_definition_gets_a_semicolon(language, result, value):
    source = f"val n = 4\n{result}"
    found = only(source, language)
    assert "takes all it can" in found.message
    assert run(apply_edits(source, found.fixes[0].edits), language).value == value


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        (
            "atfae",
            LIST + "val l = Nil()\nl match { case Nil() => 0; case Cons(_, _t) => 1 } + 2",
            "2",
        ),
        (
            "atfae",
            LIST
            + "def n(l: L): Number = l match { case Nil() => 0; case Cons(h, t) => 1 + n(h) }\n"
            "n(Cons(7, Nil()))",
            "1",
        ),
        ("ptfae", "val id = (x: T) => x; id[Number](1) + id[Number](2)", "3"),
    ],
)
def test_one_slip_gets_one_error_whose_first_fix_undoes_it(language, source, value):
    (found,) = serious(source, language)
    assert run(fixed(source, found), language).value == value


def test_no_fix_trades_two_errors_for_a_new_one():
    source = "val f = (p: {x: Number, y: Number}) => p.x + p.y; f({x = 1}) + f({x = 2})"
    assert [each.fixes for each in serious(source, "stfae")] == [[], []]


@pytest.mark.parametrize(
    ("language", "source", "code"),
    [
        ("atfae", "def f(): Number = 1;\nval a = f(\nval b = 2;\nb", "syntax-error"),
        ("stfae", "val f = (r: {a: Number}) => r.b + r.b; f({a = 1})", "type-error"),
    ],
)
def test_no_error_follows_from_another(language, source, code):
    assert [each.code for each in serious(source, language)] == [code]
