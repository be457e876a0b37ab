import random
import sys

import pytest

from cose212_checker import check
from cose212_parser import parse
from cose212_parser.formatter import format_program
from cose212_parser.headers import read_header
from cose212_parser.languages import LANGUAGES
from cose212_parser.tree import Node, walk
from generators import generate
from support import load_cases, rounds

SPACES = ["", " ", "  ", "\t", "\n", "\n\n\n", "\r\n", "\n    "]
COMMENTS = ["/* a */", "// b\n", "/* 한글😀 */", "/* c\n   d */", "\n// e\n", "/**/", "//\n\n"]


def shape(program):
    def details(node):
        found = (getattr(node, each, None) for each in ("name", "operator", "named"))
        return [each for each in found if not isinstance(each, Node)]

    return [(type(node), len(node.children()), details(node)) for node in walk(program.root)]


def pieces(program):
    ordered = sorted([*program.tokens, *program.comments], key=lambda piece: piece.start)
    return [piece.text.replace("\r\n", "\n") for piece in ordered]


def trailing_comments(program):
    """Whether each line comment has code before it on its line."""
    line_of, tokens = program.lines.line_of, program.tokens
    code_lines = {line_of(token.start) for token in tokens[:-1]}
    return [line_of(each.start) in code_lines for each in program.comments if each.text[1] == "/"]


def scramble(source, language, rng, comments=COMMENTS):
    """Other white space, and comments, between the tokens."""
    comments = comments + ["(* f (* g *) *)"] * (language == "minifsharp")
    chance = rng.choice([0, 0.05, 0.4])
    text, end = "", 0
    for token in parse(source, language).tokens:
        if token.start > end or not text.endswith("-"):
            text += " " * (token.start > end) + rng.choice(SPACES)
            while rng.random() < chance:
                text += " " + rng.choice(comments) + rng.choice(SPACES)
        text, end = text + token.text, token.end
    return text


def assert_formats_faithfully(source, language):
    before = parse(source, language)
    assert not before.errors, source
    text = format_program(before)
    after = parse(text, language)
    assert not after.errors, source
    assert shape(after) == shape(before), source
    assert pieces(after) == pieces(before), source
    assert trailing_comments(after) == trailing_comments(before), source
    assert read_header(text) == read_header(source), source
    assert format_program(after) == text, source
    return text


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_tree_and_the_comments_stay_and_a_second_run_changes_nothing(language):
    for seed in range(rounds(language, 150)):
        rng = random.Random(seed)
        source = generate(language, rng, size=rng.choice([5, 30, 80]))
        assert_formats_faithfully(scramble(source, language, rng), language)


@pytest.mark.parametrize("language", ["fae", "rfae", "minifsharp"])
def test_a_comment_silences_what_it_did_and_no_more(language):
    ignore = "cose212: ignore[unused-binding]"
    comments = [*COMMENTS, f"// {ignore}\n", f"\n// {ignore}\n", f"/* {ignore} */"]

    def unused(text):
        token_after = parse(text, language).token_after
        found = check(text, language, evaluate=False)
        return [token_after(each.start) for each in found if each.code == "unused-binding"]

    silenced = 0
    for seed in range(60):
        rng = random.Random(seed)
        source = scramble(generate(language, rng, size=30), language, rng, comments)
        assert unused(assert_formats_faithfully(source, language)) == unused(source), source
        silenced += len(unused(source.replace(ignore, ""))) - len(unused(source))
    assert silenced > 10


@pytest.mark.parametrize("language", LANGUAGES)
def test_lines_fit_and_end_in_no_space(language):
    for seed in range(rounds(language, 100)):
        source = generate(language, random.Random(seed), size=60)
        for line in format_program(parse(source, language)).splitlines():
            assert len(line) <= 80 and line == line.rstrip(), source


def test_the_recorded_programs():
    for case in load_cases("evaluation"):
        if not parse(case["source"], case["language"]).errors:
            assert_formats_faithfully(case["source"], case["language"])


@pytest.mark.parametrize("language", LANGUAGES)
def test_any_text_formats(language):
    for seed in range(rounds(language, 100)):
        rng = random.Random(seed)
        source = generate(language, rng, size=10)
        at = rng.randrange(len(source))
        junk = rng.choice(["", "(", "-", "/*", "//", "\n", "λ", "\0", "\ufeff", " in ", "\ud800"])
        source = source[:at] + junk + source[at + rng.randrange(3) :]
        program = parse(source, language)
        if program.errors:
            assert format_program(program) == source
        else:
            assert_formats_faithfully(source, language)


LARGE = {
    "operators": ("ae", "1" + " + 1" * 20_000),
    "conses": ("minifsharp", "1 :: " * 10_000 + "[]"),
    "bindings": ("fae", "val x = 1; " * 5000 + "x"),
    "calls": ("fae", "f" + "(1)" * 5000),
    "negations": ("rfae", "!" * 5000 + "true"),
    "elif": ("minifsharp", "if a then 1 " + "elif a then 1 " * 3000 + "else 0"),
    "brackets": ("ae", "(1 + " * 1000 + "1" + ")" * 1000),
    "blocks": ("fae", "{ val x = 1; " * 1000 + "x" + "}" * 1000),
    "functions": ("fae", "x => " * 1000 + "x"),
    "matches": ("minifsharp", "match x with | _ -> " * 1000 + "x"),
}


@pytest.mark.parametrize(("language", "source"), LARGE.values(), ids=LARGE)
def test_long_chains_and_deep_nesting(language, source):
    limit = sys.getrecursionlimit()
    assert len(assert_formats_faithfully(source, language)) < 20 * len(source)
    assert sys.getrecursionlimit() == limit
