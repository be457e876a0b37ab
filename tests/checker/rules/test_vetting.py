"""No fix loses a comment, and no safe fix adds a syntax error."""

import random
import re
from collections import Counter

import pytest

from checker.rules.checks import MFS, findings, fixed, settled
from checker.rules.test_fix_properties import awkward, mutated
from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import apply_edits
from generators import generate
from parser.test_foreign_forms import REWRITES
from support import rounds

PROGRAMS = 45


def with_comments(source, language, rng):
    """A comment of its own in each gap between tokens."""
    tokens = parse(source, language).tokens
    forms = [" /* c{} */ ", "/* c{} */", " // c{}\n", " // c{}\r\n  "]
    forms += [" (* c{} *) "] * (language == MFS)
    text, done = "", 0
    for number, token in enumerate(tokens):
        is_negative_number = token.kind == "number" and source[: token.start].endswith("-")
        if not is_negative_number:
            gap = " " if text.endswith("/") else ""
            text += source[done : token.start] + gap + rng.choice(forms).format(number)
        text, done = text + source[token.start : token.end], token.end
    return text


def damaged_programs(language, count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        if language in REWRITES and rng.random() < 0.4:
            source, damages = rng.choice(REWRITES[language])[0], rng.randint(0, 2)
        else:
            source = awkward(generate(language, rng, size=rng.randint(3, 20)), rng)
            damages = rng.randint(1, 3)
        for _ in range(damages):
            source = mutated(source, language, rng)
        yield source
        yield with_comments(source, language, rng)


def planted(program):
    return Counter(re.findall(r"\bc\d+", " ".join(comment.text for comment in program.comments)))


def check_fixes(source, language):
    before = parse(source, language)
    fixes = [fix for finding in findings(source, language) for fix in finding.fixes]
    for fix in fixes:
        after = parse(apply_edits(source, fix.edits), language)
        if fix.safe:
            assert planted(after) == planted(before), (source, fix)
            assert len(after.errors) <= len(before.errors), (source, fix)
        elif fix.title != "Remove the space":
            assert planted(after) >= planted(before), (source, fix)
    return len(fixes)


@pytest.mark.parametrize("language", LANGUAGES)
def test_fixes_of_damaged_programs_with_comments_everywhere(language):
    sources = damaged_programs(language, rounds(language, PROGRAMS), seed=212)
    assert sum(check_fixes(source, language) for source in sources) > PROGRAMS / 10


@pytest.mark.parametrize(
    ("language", "source", "meant"),
    [
        ("fae", "let w = 3 // in metres\nin w * 2", "val w = 3; // in metres\nw * 2"),
        (
            "rfae",
            "def area(w, // width\n  h) = w * h;\narea(2, // metres\n  3)",
            "def area(w) = // width\n  h => w * h;\narea(2)( // metres\n  3)",
        ),
        ("ae", "5 - /* two */ 2", "5 + /* two */ -2"),
        ("rfae", "val f = /* c */ n => f(n); f", "def f( /* c */ n) = f(n); f"),
    ],
)
def test_a_comment_stays_in_its_place(language, source, meant):
    assert all(finding.fixes[0].safe for finding in findings(source, language))
    assert settled(source, language) == meant


def test_a_guess_that_makes_more_errors_is_not_offered():
    source = "val g = 1;\ng(val _ = g []  (y: Number) => y)"
    (finding,) = (each for each in findings(source, "trfae") if each.code == "syntax-error")
    assert parse(source, "trfae").errors[0].fixes and not finding.fixes


def test_a_comment_that_is_in_the_way_makes_the_fix_unsafe():
    source = "- /* c */ 2"
    (finding,) = findings(source, "ae")
    assert (finding.fixes[0].safe, fixed(source, finding)) == (False, "-2")


@pytest.mark.parametrize("lines", [1, 4, 3000])
def test_only_the_harmful_fix_among_many_is_unsafe(lines):
    """`÷*` would become `/*`. A few fixes are tried one by one, and more of them together."""
    harmless = "val a = 1 × 2;\n" * lines
    source = f"{harmless}val b = 1;\nval c = 1;\nval d = 4 ÷* 2;\nd"
    found = findings(source, "rfae", evaluate=False)
    safety = Counter(
        (source[f.start], f.fixes[0].safe) for f in found if f.code == "foreign-syntax"
    )
    assert safety == {("×", True): lines, ("÷", False): 1}
