"""Sizes at which quadratic work would meet the suite's timeout, or recursion the C stack."""

import random
from collections import Counter

from checker.rules.checks import MFS, findings, only


def codes(source, language):
    return Counter(finding.code for finding in findings(source, language, evaluate=False))


def test_near_names_among_many():
    bindings = "".join(f"val total{index} = 1;\n" for index in range(20_000))
    source = bindings + " + ".join(f"totl{index}" for index in range(2000))
    found = findings(source, "fae", evaluate=False, codes=frozenset({"free-identifier"}))
    assert [finding.fixes[0].edits[0].text for finding in found] == [
        f"total{index}" for index in range(2000)
    ]


def test_a_match_of_many_literals():
    cases = "".join(f"| {number} -> 0\n" for number in [*range(20_000), 7])
    found = codes(f"fun n -> match n with {cases}", MFS)
    assert found == {"non-exhaustive-match": 1, "unreachable-case": 1}


def test_a_match_past_the_work_limit_claims_nothing_false():
    rng = random.Random(212)
    rows = []
    for _ in range(250):
        row = ["_"] * 60
        for column in rng.sample(range(60), 3):
            row[column] = rng.choice(["true", "false"])
        rows.append(f"| ({', '.join(row)}) -> 0\n")
    source = f"fun v -> match v with {''.join(rows)} | _ -> 1 | 0 -> 2"
    finding = only(source, MFS, evaluate=False)
    assert (finding.code, finding.start) == ("unreachable-case", source.rindex("0"))


def test_long_patterns():
    for pattern in ("[" + "1; " * 20_000 + "1]", "1 :: " * 20_000 + "_", "1, " * 20_000 + "1"):
        source = f"fun v -> match v with | {pattern} -> 0 | _ -> 1"
        assert codes(source, MFS) == {}
