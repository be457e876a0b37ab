"""Seeded properties: what holds for every text, and where the line between valid and not runs."""

import random
from functools import cache
from itertools import pairwise

import pytest

from cose212_parser import parse
from cose212_parser.languages import LANGUAGES
from cose212_parser.problems import apply_edits
from cose212_parser.tree import Hole, PHole, walk
from cose212_parser.type_tree import Constructor, Label
from support import ROOT, load_cases

# The grammars again, as bare rules. They are ambiguous, which does not change what is valid.
# The names are those that other languages reserve, to tempt the parser.
NAMES = "x | f | function | when | as | fn | lambda | type | case | not | var | return | mod"
FAE_RULES = f"""
    E = number | - number | N | ( E ) | {{ E }} | E ( E ) | E OP E | N => E | val N = E ; E
    OP = + | *
    N = {NAMES} | if | else | then | let | in | def | fun | match | rec | true
"""
RULES = {
    "ae": "E = number | - number | ( E ) | E + E | E * E",
    "fae": FAE_RULES,
    "rfae": f"""
        E = number | true | N | ( E ) | {{ E }} | E ( E ) | E OP E | - E | ! E | N => E
        E = val N = E ; E | def N ( N ) = E ; E | if ( E ) E else E
        OP = + | - | * | / | == | != | < | >= | && | ||
        N = {NAMES} | then | let | in | fun | match | rec | elif | while
    """,
    "minifsharp": f"""
        E = U | E OP U
        OP = , | + | - | * | % | = | <> | < | :: | && | ||
        U = A | - U | ! U
        A = I | A I | A ! T
        T = I | - T | ! T
        I = number | true | N | None | Some T | ( ) | ( E ) | [ ] | [ ES ] | if E then E ELSE
        I = fun PS -> E | let P = E in E | let DEF in E | let rec DEFS in E | match E with CASES
        ES = E | ES ; E
        ELSE = else E | elif E then E ELSE
        DEF = N PS = E
        DEFS = DEF | DEFS and DEF
        CASES = bar P -> E | CASES bar P -> E
        PS = P | PS P
        P = Q | Q , P | Q :: P
        Q = number | true | N | None | Some Q | ( ) | ( P ) | [ ] | [ QS ]
        QS = P | QS ; P
        N = {NAMES} | val | def | try | elseif
    """,
}
FAMILY = load_cases("untyped") + load_cases("typed")
SPELLINGS = {"number": "1", "bar": "|"}
ODDITIES = [
    *"λ⇒→×−\u00a0\u200b\ufeff\0\ud800합𝑥ﬁ²'\"“`#?@$&\\.:|_\t\r\n",
    *['"""', "```", "/*", "*/", "(*", "*)", "//", ";;", "|>", "1.5", "\r\n", "for", "yield", "--"],
    *["Box", "get", "set", "vcc", "+=", "enum", "forall", "exit", "Number", "Int", "num", "Top"],
    *["∀", "α", "⊥", "ㅑㅜ", "extends", "new"],
]


@cache
def rules_of(language):
    rules = {}
    for line in RULES[language].strip().splitlines():
        name, alternatives = line.strip().split(" = ", 1)
        for alternative in alternatives.split(" | "):
            words = tuple(SPELLINGS.get(word, word) for word in alternative.split())
            rules.setdefault(name, []).append(words)
    return rules


def generate(rng, rules, symbol="E", depth=12):
    if symbol not in rules:
        return [symbol]
    words = rng.choice(rules[symbol]) if depth > 0 else rules[symbol][0]
    return [
        word for part in words for word in generate(rng, rules, part, depth - rng.randint(1, 2))
    ]


def is_valid(rules, words):
    """Earley's recogniser. An item is a rule's name, what is left of it, and where it began."""
    charts = [{("", ("E",), 0)}] + [set() for _ in words]
    for index, chart in enumerate(charts):
        pending = list(chart)
        while pending:
            name, rest, origin = pending.pop()
            new = []
            if not rest:
                new = [(n, r[1:], o) for n, r, o in charts[origin] if r[:1] == (name,)]
            elif rest[0] in rules:
                new = [(rest[0], rule, index) for rule in rules[rest[0]]]
            elif words[index : index + 1] == [rest[0]]:
                charts[index + 1].add((name, rest[1:], origin))
            pending += set(new) - chart
            chart.update(new)
    return ("", (), 0) in charts[-1]


def damage(rng, words, vocabulary):
    words = list(words)
    place = rng.randrange(len(words) + 1)
    words[place : place + rng.randint(0, 1)] = rng.choices(vocabulary, k=rng.randint(0, 1))
    return words


def vocabulary_of(*languages):
    rules = [rules_of(language) for language in languages]
    words = {word for some in rules for rule in some.values() for part in rule for word in part}
    return sorted(words.difference(*rules))


@pytest.mark.parametrize("language", RULES)
def test_errors_are_reported_exactly_for_what_the_grammar_rejects(language, rounds=500):
    rng, rules, verdicts = random.Random(language), rules_of(language), set()
    vocabulary = vocabulary_of(language)
    for _ in range(rounds):
        words = generate(rng, rules)
        assert not parse(" ".join(words).replace("- 1", "-1"), language).errors, words
        words = damage(rng, words, vocabulary)
        if len(words) < 25:
            valid = is_valid(rules, words)
            verdicts.add(valid)
            assert valid == (not parse(" ".join(words).replace("- 1", "-1"), language).errors), (
                words
            )
    assert verdicts == {True, False}


def assert_well_formed(text, language):
    program = parse(text, language)
    spans = [*program.tokens, *program.comments]
    for node in walk(program.root):
        spans.append(node)
        assert program.errors or not isinstance(node, Hole | PHole)
        assert getattr(node, "name", None) != "" or isinstance(node, Label | Constructor)
        assert all(node.start <= part.start and part.end <= node.end for part in node.children())
    for error in program.errors:
        spans += [error, *error.notes]
        assert error.message.isprintable()
        for fix in error.fixes:
            edits = sorted(fix.edits, key=lambda edit: edit[:2])
            spans += edits
            assert all(one.end <= other.start for one, other in pairwise(edits))
            assert fix.title.isprintable()
            assert apply_edits(text, edits) != text
    assert all(0 <= span.start <= span.end <= len(text) for span in spans)


@pytest.mark.parametrize("language", LANGUAGES)
def test_any_text_gives_a_tree_with_every_span_inside_it(language, rounds=50):
    rng = random.Random(language)
    vocabulary = vocabulary_of(*RULES) + ODDITIES
    sources = [case["source"] for case in load_cases("mistakes")]
    sources += [case["source"] for case in FAMILY if case["language"] == language] * 3
    programs = sorted((ROOT / "benchmarks" / "programs").iterdir())
    sources += [path.read_text(encoding="utf-8") for path in programs]
    for _ in range(rounds):
        words = rng.choice(
            [
                rng.choices(vocabulary, k=rng.randrange(12)),
                rng.choice(sources).split(" "),
                generate(rng, rules_of(rng.choice(list(RULES)))),
            ]
        )
        for _ in range(rng.randrange(4)):
            words = damage(rng, words, vocabulary)
        text = "".join(word + rng.choice(["", " ", " ", " ", " ", "\n"]) for word in words)
        try:
            assert_well_formed(text, language)
        except Exception as failure:
            raise AssertionError(repr(text)) from failure


def test_a_keyword_that_a_repair_put_in_never_becomes_a_name():
    stray = "\0\0 =>rd x"
    text = f"let a\nlet f \ufffdf 0\n{stray}\nlet a\nlet f x = x in f 0\n{stray} = x] in a/0 0"
    assert_well_formed(text, "minifsharp")
