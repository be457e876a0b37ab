"""The worker's answers on damaged programs, without the wire, so that many can be tried."""

import random

import pytest

from cose212_checker.document import Document, FileType
from cose212_checker.options import Options
from cose212_interpreter.runtime import code_cache as chunks
from cose212_parser import parse
from cose212_server.features.session import Session
from cose212_server.workers import messages
from generators import generate

pytestmark = pytest.mark.filterwarnings("error")

PROGRAMS = 25
CALLS = 2000
STRAY = [
    "",
    "",
    "(",
    ")",
    "let",
    "rec",
    "in",
    "fun",
    "=>",
    "->",
    "|",
    ",",
    ";",
    "==",
    "if",
    "λ",
    "1.5",
]


def damage(text, language, rng):
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        token = rng.choice(parse(text, language).tokens)
        end = rng.choice([token.start, token.end, token.end, token.end, len(text)])
        text = f"{text[: token.start]} {rng.choice(STRAY)} {text[end:]}"
    return text


@pytest.mark.parametrize("language", ["ae", "fae", "lfae", "rfae", "minifsharp"])
def test_any_text_has_answers_inside_it_and_the_linters_findings(language):
    rng = random.Random(language)
    session = Session(lambda: False)
    for _ in range(PROGRAMS):
        text = damage(generate(language, rng, 25), language, rng)
        options = Options(call_limit=CALLS, scoping=rng.choice(["static", "static", "dynamic"]))
        source = messages.Source(text, FileType("program", language), options)

        def ask(question, source=source):
            return session.answer(messages.Job(source, question, CALLS)).content

        if rng.random() < 0.8:  # without it, each hover makes a run of its own
            analysis = ask(messages.Analyse())
            document = Document(*source)
            findings = analysis.findings[0] if analysis.findings else document.findings()
            assert findings == document.findings(document.run()), text
            assert all(0 < hint.offset <= len(text) for hint in analysis.hints), text
        for token in parse(text, language).tokens:
            hover = ask(messages.Hover(token.start, as_markdown=True))
            assert hover is None or (hover.text and 0 <= hover.start <= hover.end <= len(text)), (
                text
            )
        for _ in range(5):
            start, end = sorted(rng.randint(0, len(text)) for _ in range(2))
            assert ask(messages.Evaluate(start, end)).text, text
            assert ask(messages.Desugar(start, end)).text, text


def test_code_that_is_used_again_gives_the_new_texts_answers(monkeypatch):
    functions = "".join(f"let f{n} x = x / d + {n} in\n" for n in range(100))

    def analyse(divisor):
        text = f"let d = {divisor} in\n{functions}f99 12"
        source = messages.Source(text, FileType("program", "minifsharp"), Options())
        return Session(lambda: False).answer(messages.Job(source, messages.Analyse(), CALLS))

    divisors = ["3", "4", "0", "  0", "true", "1 + 1", "3"]
    fresh = [analyse(divisor) for divisor in divisors]
    assert fresh[1].content.hints[-1].label == "⇒ 102"
    monkeypatch.setattr(chunks, "_keeps_recent", True)
    assert [analyse(divisor) for divisor in divisors] == fresh
    assert chunks._compile_or_reuse.cache_info().hits
