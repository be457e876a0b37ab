"""Compiles derivations. Needs `pdflatex` with the package ebproof, and `pdftotext`."""

import random
import subprocess

from cose212_interpreter.drawing.as_latex import as_latex
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.drawing.reduction.formats import draw
from cose212_interpreter.drawing.reduction.table import table_of
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import derive
from cose212_interpreter.semantics.typing_derivation import derive_type
from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from generators import generate

AWKWARD = [
    ("minifsharp", "let _ = 1 in let a_b = 7 % 2 in let [_x] = (a_b, fun y -> y) in 0"),
    ("minifsharp", "match Some (-1) with | None -> 0"),
    ("minifsharp", ", ".join(["1"] * 200)),
    ("rfae", "def my_loop(n) = my_loop(n); my_loop(0)"),
    ("rfae", "def f(n) = if (n == 0) FAIL else f(n - 1); f(500)"),
    ("rfae", f"def {'W' * 3000}(n) = n; {'W' * 3000}(1)"),
    ("bfae", "; ".join(f"Box({10**n})" for n in range(40))),
    ("stfae", "val my_r = {a_b = 1}; my_r.c_d + {e = exit}"),
    ("atfae", "enum A { case X() }; X() match { case Y() => 1 }"),
    ("ptfae", "((f: [A] A => A) => 1)(forall[T] (x: T) => 1)[Number]"),
    ("ae", "9" * 100_000 + " + -1"),
]


def latex_of(language, source, **options):
    """In a typed language, both trees."""
    program, limits = parse(source, language), Limits(2000)
    trees = [derive(program, "reference" if language == "mfae" else "static", limits)]
    trees += [derive_type(program, limits)] if program.language.typing else []
    return "".join(as_latex(figure_of(tree), **options) for tree in trees)


def compile_to_text(folder, document):
    (folder / "tree.tex").write_text(document, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tree.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout
    return subprocess.check_output(["pdftotext", "tree.pdf", "-"], cwd=folder).decode()


def test_a_whole_document(tmp_path):
    text = compile_to_text(tmp_path, latex_of("lfae", "(x => x * x)(1 + 2)", standalone=True))
    assert all(word in text for word in ("Derivation in LFAE", "StrictExpr", "Domain", "where"))


def test_fragments_of_generated_and_awkward_programs_fit_the_page(tmp_path):
    ids = [id for id, language in LANGUAGES.items() if language.has_big_steps]
    generated = [(id, generate(id, random.Random(seed))) for id in ids for seed in range(4)]
    fragments = "".join(latex_of(*program) for program in generated + AWKWARD)
    preamble = r"\documentclass{article}\usepackage{ebproof,graphicx}\begin{document}"
    text = " ".join(compile_to_text(tmp_path, rf"{preamble}{fragments}\end{{document}}").split())
    assert "unmatched value: (Some -1)" in text and "--max-judgments" in text


def test_reductions_fit_the_page(tmp_path):
    programs = [(id, generate(id, random.Random(1))) for id in ("ae", "fae-cps", "kfae")] + [
        ("kfae", "val a_b = vcc _; _; 1 + a_b(a_b)"),
        ("kfae", f"vcc {'W' * 3000}; {'W' * 3000}({'9' * 5000}) + s_"),
        ("fae-cps", "-1(x => x)"),
        ("ae", "9" * 60_000 + " * " + "9" * 60_000),
    ]
    tables = [table_of(parse(text, id), Limits(2000), 110, max_steps=60) for id, text in programs]
    fragments = "".join(draw(table, "latex", 110) for table in tables)
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb,graphicx}\begin{document}"
    text = " ".join(compile_to_text(tmp_path, rf"{preamble}{fragments}\end{{document}}").split())
    assert "Vcc" in text and "not a function: -1" in text
