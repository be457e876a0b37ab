"""Fixes, the parser's too, settle, add no syntax error and, if safe, keep a program's value."""

import random
import re

import pytest

from checker.rules.checks import CALL_LIMIT, findings
from cose212_interpreter import run
from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import apply_edits
from generators import generate
from support import rounds

PROGRAMS = 100
AWKWARD_NAMES = ["trueish", "Someone", "Nile", "record", "iffy", "matches", "letter", "Box", "_x"]
STRAY_WORDS = (
    "True not mod xx 0 1 true None Some [] - + * / == != = <> ! || :: , ; | => -> × λ ( ) [ ] { }"
    " rec in let val def if else with fun match"
)


def awkward(source, rng):
    """Some names become ones that the course's parser stumbles on."""
    for name in rng.sample(["x", "y", "z", "f", "g", "n", "acc"], 3):
        source = re.sub(rf"\b{name}\b", rng.choice(AWKWARD_NAMES), source)
    return source


def mutated(source, language, rng):
    token = rng.choice(parse(source, language).tokens)
    word = rng.choice(STRAY_WORDS.split())
    new = rng.choice(["", f" {word} ", f" {word} {token.text}", token.text])
    return source[: token.start] + new + source[token.end :]


def programs(language, count=PROGRAMS, seed=212):
    rng = random.Random(seed)
    for _ in range(count):
        source = awkward(generate(language, rng, size=rng.randint(3, 30)), rng)
        if rng.random() < 0.3:
            source = re.sub(r" (?=\| |let |val )", rng.choice(["\n", "\r\n  ", " // c\n"]), source)
        yield mutated(source, language, rng)


def check_each_fix(source, language):
    errors = len(parse(source, language).errors)
    value = run(source, language, call_limit=CALL_LIMIT).value
    tried = 0
    for finding in findings(source, language):
        assert 0 <= finding.start <= finding.end <= len(source)
        for fix in finding.fixes:
            tried += 1
            mended = apply_edits(source, fix.edits)
            assert mended != source, fix
            assert len(parse(mended, language).errors) <= errors, (source, fix)
            if fix.safe and value is not None:
                assert run(mended, language, call_limit=CALL_LIMIT).value == value, (source, fix)
    return tried


def check_settling(source, language):
    text = source
    for _ in range(100):
        fixes = [finding.fixes[0] for finding in findings(text, language) if finding.fixes]
        if not fixes:
            return
        text = apply_edits(text, fixes[0].edits)
    raise AssertionError(f"the fixes of {source!r} do not settle: {text!r}")


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_fix_does_harm(language):
    sources = list(programs(language, rounds(language, PROGRAMS)))
    assert sum(check_each_fix(source, language) for source in sources) > len(sources) / 5


@pytest.mark.parametrize("language", LANGUAGES)
def test_fixes_settle(language):
    for source in programs(language, rounds(language, PROGRAMS // 2)):
        check_settling(source, language)
