import random
import re

import pytest

from cose212_interpreter.drawing.as_text import as_text
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.drawing.rendering import render_derivation
from cose212_interpreter.outcome import Cancelled, Limits
from cose212_interpreter.semantics.derivation import CannotDerive, derive
from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from cose212_parser.tree import path_to
from generators import generate
from interpreter.semantics.terms import desugar, read, read_notation

SUBSCRIPT = "[₀-₉]+"


def render(marked, language, format="text", **options):
    """The selection stands between « and »."""
    program = parse(re.sub("[«»]", "", marked), language)
    if "«" in marked:
        options["focus"] = path_to(program.root, marked.index("«"), marked.index("»") - 1)[-1]
    return render_derivation(program, "static", format, **options)


def generated_figure(language, seed):
    source = generate(language, random.Random(seed))
    return source, figure_of(derive(parse(source, language), "static", Limits(5000)))


def count_judgments(inference):
    return 1 + sum(count_judgments(item) for item in inference.above if not isinstance(item, str))


def test_the_notation_of_the_course():
    assert render("(x => x)(1)", "fae").splitlines() == [
        "                                              x ∈ Domain(σ₀)",
        "Fun ────────────────────   Num ─────────   Id ──────────────",
        "    ∅ ⊢ λx.x ⇒ ⟨λx.x, ∅⟩       ∅ ⊢ 1 ⇒ 1        σ₀ ⊢ x ⇒ 1",
        "App ──────────────────────────────────────────────────────",
        "                      ∅ ⊢ (λx.x)(1) ⇒ 1",
        "",
        "where σ₀ = [x ↦ 1]",
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_text_fits_and_draws_each_judgment_and_part_once(language):
    for seed in range(30):
        _, figure = generated_figure(language, seed)
        for width, ascii_only in ((40, False), (80, False), (133, False), (60, True)):
            text = as_text(figure, width, ascii_only=ascii_only)
            assert max(map(len, text.splitlines())) <= width
            if ascii_only:
                assert text.isascii()
                continue
            assert len(re.findall("─+", text)) == count_judgments(figure.root)
            assert set(re.findall(f"[σev]{SUBSCRIPT}", text)) == set(figure.definitions)
            parts = re.findall(f"^(D{SUBSCRIPT}):$", text, re.MULTILINE)
            assert sorted(parts) == sorted(set(re.findall(f"D{SUBSCRIPT}", text)))


@pytest.mark.parametrize("language", LANGUAGES)
def test_abbreviations_lose_nothing(language):
    for seed in range(40):
        source, figure = generated_figure(language, seed)
        text = figure.root.expression
        while name := re.search(f"e{SUBSCRIPT}", text):
            text = f"{text[: name.start()]}({figure.definitions[name[0]]}){text[name.end() :]}"
        assert read_notation(text, language) == desugar(read(source, language), language)


def test_a_wide_judgment_breaks_at_its_arrow():
    figure = figure_of(derive(parse("x => y => z => x + y * z", "fae"), "static", Limits()))
    assert as_text(figure, 50).splitlines()[1:] == [
        "    ∅ ⊢ λx.λy.λz.x + y * z",
        "    ⇒ ⟨λx.λy.λz.x + y * z, ∅⟩",
    ]


@pytest.mark.parametrize(
    ("language", "source", "count"),
    [
        ("lfae", "(y => y + y)((z => z)(1))", 2),
        ("rfae", "def f(n) = n; f(1) <= f(1) + f(2)", 3),
        ("rfae", "def f(n) = 0; f(1) + f(true)", 3),
    ],
)
def test_equal_environments_have_one_name(language, source, count):
    definitions = figure_of(derive(parse(source, language), "static", Limits())).definitions
    assert sum(name[0] == "σ" for name in definitions) == count


def test_many_premises_are_named_as_a_range():
    text = render(", ".join(["1"] * 30), "minifsharp")
    assert "D₁ … D₃₀" in text and text.count("∅ ⊢ 1 ⇒ 1") == 30


@pytest.mark.parametrize(
    ("source", "condition", "reason"),
    [
        ("1 +\ny", "y ∉ Domain(∅)", "line 2: free identifier: y"),
        ("1 + true", "true ∉ NumV", "line 1: invalid operation: true is not a number"),
        ("1 % 0", "0 = 0", "line 1: invalid operation: 1 is divided by zero"),
        ("1 2", "1 ∉ CloV", "line 1: not a function: 1"),
        ("!1", "1 ∉ BoolV", "line 1: not a boolean: 1"),
        ("1 :: 2", "2 ∉ ListV", "line 1: not a list: 2"),
        ("let [] = 1 in 2", "(∅, [], 1) ∉ extend", "line 1: invalid pattern match: the pattern []"),
        ("match 1 with | 2 -> 3", "∈ extend} = ∅", "line 1: unmatched value: 1"),
    ],
)
def test_a_failure_shows_the_condition_and_the_reason(source, condition, reason):
    text = render(source, "minifsharp")
    assert condition in text and "⇒ FAIL" in text and f"FAIL on {reason}" in text


def test_a_stuck_premise_beyond_the_cut_is_still_shown():
    text = render("def f(n) = if (n == 0) oops else f(n - 1); f(500)", "rfae")
    assert re.search(f"lies in what is cut: σ{SUBSCRIPT} ⊢ oops ⇒ FAIL", text)


@pytest.mark.parametrize(
    ("language", "marked", "expected"),
    [
        ("rfae", "def f(n) = «n + 1»; f(5) + f(6)", ["σ₁ ⊢ n + 1 ⇒ 6", "σ₁ = σ₀[n ↦ 5]"]),
        ("rfae", "«def f(n) = n»; 1", ["σ₀ ⊢ λn.n ⇒ ⟨λn.n, σ₀⟩"]),
        ("rfae", "def f(n) = f(n); val a = «(1 + 2)»; f(0)", ["σ₀ ⊢ 1 + 2 ⇒ 3"]),
        ("rfae", "val a = 4; 1 <= «a * 2»", ["σ₀ ⊢ a * 2 ⇒ 8"]),
        ("rfae", "if (true) 1 else «2 * 3»", ["∅ ⊢ 2 * 3 ⇒ 6", "does not reach"]),
        ("lfae", "val a = 1; val unused = «a + 1»; 5", ["σ₀ ⊢ a + 1 ⇒ 2"]),
        ("minifsharp", "match Some 2 with «| Some n -> -n»", ["σ₀ ⊢ -n ⇒ -2"]),
    ],
)
def test_a_selection_is_derived_where_the_run_first_reaches_it(language, marked, expected):
    text = render(marked, language)
    assert [piece for piece in expected if piece not in text] == []


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("val f = x => «x + 1»; 2", "never reaches this expression, so `x` has no value"),
        ("val a = 1 / 0; «a»", r"fails \(invalid operation\) before"),
        ("def f(n) = f(n); val a = f(0); «a»", "stopped"),
        ("val «a» = 1; a", "Select an expression"),
        ("val a = ; a", "error on line 1"),
    ],
)
def test_what_cannot_be_derived_says_why(marked, message):
    with pytest.raises(CannotDerive, match=message):
        render(marked, "rfae", limits=Limits(1000))


@pytest.mark.parametrize("marked", ["def f(n) = f(n); f(0)", "def f(n) = f(n); f(0) + «1»"])
def test_it_can_be_cancelled(marked):
    answers = iter([False, False, True])
    with pytest.raises(Cancelled):
        render(marked, "rfae", limits=Limits(None, None, lambda: next(answers)))


def test_what_the_editor_gives_stays_text_in_the_page():
    page = render("1", "ae", "html", locate=lambda node: '"><b>')
    assert 'data-source="&quot;&gt;&lt;b&gt;"' in page
