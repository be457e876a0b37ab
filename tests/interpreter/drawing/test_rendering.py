import random
import re

import pytest

from cose212_interpreter.drawing.as_text import as_text
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.drawing.rendering import render_derivation
from cose212_interpreter.outcome import Cancelled, Limits
from cose212_interpreter.semantics.derivation import CannotDerive, derive
from cose212_interpreter.semantics.typing_derivation import derive_type
from cose212_parser import parse
from cose212_parser.languages import CORE, LANGUAGES
from cose212_parser.tree import path_to
from generators import generate
from interpreter.semantics.terms import desugar, read, read_notation

WAYS = [(id, False) for id, it in LANGUAGES.items() if it.has_big_steps]
WAYS += [(id, True) for id, it in LANGUAGES.items() if it.typing]
SUBSCRIPT = "[₀-₉]+"


def render(marked, language, format="text", **options):
    """The selection stands between « and »."""
    program = parse(re.sub("[«»]", "", marked), language)
    if "«" in marked:
        options["focus"] = path_to(program.root, marked.index("«"), marked.index("»") - 1)[-1]
    return render_derivation(program, "static", format, **options)


def generated_figure(language, seed, typing=False):
    source = generate(language, random.Random(seed))
    program, limits = parse(source, language), Limits(5000)
    return source, figure_of(
        derive_type(program, limits) if typing else derive(program, "static", limits)
    )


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


@pytest.mark.parametrize(("language", "typing"), WAYS)
def test_text_fits_and_draws_each_judgment_and_part_once(language, typing):
    for seed in range(20 if LANGUAGES[language] in CORE else 6):
        _, figure = generated_figure(language, seed, typing)
        for width, ascii_only in ((40, False), (80, False), (133, False), (60, True)):
            text = as_text(figure, width, ascii_only=ascii_only)
            assert max(map(len, text.splitlines())) <= width
            if ascii_only:
                assert text.isascii()
                continue
            assert len(re.findall("(?<![┌┬└┴─])─+", text)) == count_judgments(figure.root)
            assert set(re.findall(f"Λ|[σevMΓψτ]{SUBSCRIPT}", text)) == set(figure.definitions)
            parts = re.findall(f"^(D{SUBSCRIPT}):$", text, re.MULTILINE)
            assert sorted(parts) == sorted(set(re.findall(f"D{SUBSCRIPT}", text)))


@pytest.mark.parametrize("language", [id for id, typing in WAYS if not typing])
def test_abbreviations_lose_nothing(language):
    for seed in range(40 if LANGUAGES[language] in CORE else 12):
        source, figure = generated_figure(language, seed)
        text = figure.root.fields["expression"]
        while name := re.search(f"e{SUBSCRIPT}", text):
            text = f"{text[: name.start()]}({figure.definitions[name[0]]}){text[name.end() :]}"
        core = desugar(read(source, language), language)
        is_main = "functions" in figure.root.fields and core[0] == "rec" and figure.root.rule
        assert read_notation(text, language) == (core[-1] if is_main else core)


def test_a_memory_is_a_row_of_cells():
    assert render("Box(Box(10))", "bfae").splitlines()[-4:] == [
        "             a₀   a₁",
        "           ┌────┬────┐",
        "      M₁ = │ 10 │ a₀ │",
        "           └────┴────┘",
    ]


def test_side_conditions_that_do_not_fit_in_a_row_are_stacked():
    lines = [
        line.strip()
        for line in render("val id = x => y => x; id", "tifae", typing=True).splitlines()
    ]
    row = lines.index("Γ₂(id) = ∀α₁, α₂.α₁ → α₂ → α₁")
    assert lines[row + 1].startswith("inst(")


def test_a_large_memory_shows_its_oldest_and_newest_cells():
    text = render("val f = x => Box(x); " + "; ".join(f"f({n})" for n in range(1000, 1300)), "bfae")
    assert all(piece in text for piece in ("│ 1000 │", "│ … │", "a₂₉₉", "│ 1299 │"))


@pytest.mark.parametrize(
    ("language", "marked", "expected"),
    [
        (
            "stfae",
            "((r: {a: Top}) => 1)({a = 1, b = 2})",
            ["{a: num, b: num} <: {a: num}", "num <: ⊤"],
        ),
        ("stfae", "val f: Top => Top = (n: Number) => n; 1", ["⊤ </: num", "num → num </: ⊤ → ⊤"]),
        (
            "ptfae",
            "forall[T] (x: T) => x",
            ["T ∉ Domain(∅)", "Γ₀ ⊢ T", "Γ₁ = Γ₀[x : T]", ": ∀T.T → T"],
        ),
        ("atfae", "enum A { case X() }; X()", ["A ∉ Domain(∅)", "Γ₀ = [A = X()]", ": FAIL"]),
        ("tifae", "x => x + 1", ["ψ₀ = [α₁ ↦ •]", "ψ₁ = [α₁ ↦ num]", "`Number => Number`"]),
        (
            "tifae",
            "x => x(x)",
            ["unify(α₁ → α₂, α₁, ψ₁) = FAIL", "line 1: type error: Cannot unify"],
        ),
        ("trfae", "(n: Number) => «n < 1»", ["Γ₀ ⊢ n < 1 : bool", "Γ₀ = [n : num]"]),
        ("trfae", "val a = 1 + true; «a * 2»", ["Γ₀ ⊢ a * 2 : num"]),
    ],
)
def test_typing_derivations(language, marked, expected):
    text = render(marked, language, typing=True)
    assert [piece for piece in expected if piece not in text] == []


@pytest.mark.parametrize(
    ("language", "marked", "message"),
    [
        ("tfae", "val a = nowhere;\n«a + 1»", "Mend the type error on line 1"),
        ("rfae", "1", "RFAE has no typing rules. TFAE, .* and TIFAE have"),
    ],
)
def test_what_has_no_typing_derivation_says_why(language, marked, message):
    with pytest.raises(CannotDerive, match=message):
        render(marked, language, typing=True)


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
        (
            "f1vae",
            "def f(x) = «g(x)»; def g(y) = y; f(3)",
            ["σ₀, Λ ⊢ g(x) ⇒ 3", "g ↦ def g(y) = y"],
        ),
        ("bfae", "val b = Box(1); b.set(5); «b.get»", ["σ₀, M₀ ⊢ b.get ⇒ 5, M₀", "M₀ = │ 5  │"]),
        (
            "mfae",
            "var n = 1; n = 2; «n += 1»; n = 9",
            ["σ₀, M₀ ⊢ n = n + 1 ⇒ 3, M₁", "M₀ = │ 2  │"],
        ),
        ("trfae", "val a = 1; if (true) «a» else false", ["σ₀ ⊢ a ⇒ 1", "ignores types"]),
        ("stfae", "val a = 1; «a + exit»", ["σ₀ ⊢ a + exit ⇒ ERROR", "No rule evaluates"]),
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
