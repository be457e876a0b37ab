"""A hover's counts and columns, against the evaluator that follows the rules one by one."""

import random
import re
from collections import defaultdict

import pytest

from asking import CALLS, Asked, table
from cose212_interpreter.limits.budget import Allowance, Exhausted
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.big_steps import Rules, Stuck
from cose212_interpreter.semantics.derivation import empty_environment, within_limits
from cose212_interpreter.semantics.desugaring import Desugaring
from cose212_parser import parse
from cose212_parser.tree import Binary, Binding, Fun, Name, PName, walk
from generators import generate

PROGRAMS = 40
_COUNT = re.compile(r"(?:Called|Evaluated) (?:at least )?(once|[\d,]+ times)(, but only after)?")


class Tally(Rules):
    """Keeps the environment of each judgment, and counts the calls of each core function."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.environments = defaultdict(list)
        self.calls = defaultdict(int)

    def derive(self, e, env):
        while True:
            self.environments[e].append(env)
            result = self.rule_for[type(e)](self, e, env)
            if type(result) is not tuple:
                return result
            e, env = result

    def _bind(self, outer, pattern, value, at):
        self.calls[pattern] += 1
        return super()._bind(outer, pattern, value, at)


class Cores(Desugaring):
    def __init__(self, program):
        self.of = {}
        super().__init__(program, keep_val=True)

    def _expression(self, node):
        self.of[node] = super()._expression(node)
        return self.of[node]


def claimed(hover):
    """How often the hover says that the program's own run did it, or None."""
    if "never called" in hover or "did not reach" in hover:
        return 0
    if not (found := _COUNT.search(hover)):
        return None
    return 0 if found[2] else 1 if found[1] == "once" else int(re.sub(r"\D", "", found[1]))


def check_columns(rows, environments, text):
    for row, environment in zip(rows[1:], environments, strict=False):
        for name, cell in zip(rows[0][:-1], row, strict=False):
            if type(value := environment.lookup(name)) in (int, bool):
                assert cell == str(value).lower(), text


@pytest.mark.parametrize(
    ("language", "scoping"),
    [("minifsharp", "static"), ("rfae", "static"), ("rfae", "dynamic"), ("lfae", "static")],
)
def test_counts_and_columns_are_those_of_the_rules(language, scoping):
    rng, compared = random.Random(language + scoping), 0
    for _ in range(PROGRAMS):
        text = generate(language, rng, 35)
        program = parse(text, language)
        cores = Cores(program)
        tally = Tally(program.language, scoping, Allowance(Limits(CALLS // 4), len(text)))
        try:
            within_limits(lambda: tally.derive(cores.root, empty_environment(program)))  # noqa: B023
        except Stuck:
            pass
        except Exhausted:
            continue
        file = Asked(text, language, scoping)
        for node in walk(program.root):
            if isinstance(node, Binding) and isinstance(node.value, Fun):
                if not isinstance(node.pattern, PName):
                    continue
                hover = file.hover(node.pattern.start)
                expected = tally.calls[cores.of[node.value].parameters[0]]
            elif isinstance(node, Binary):
                hover = file.hover(node.operator_start)
                environments = tally.environments[cores.of[node]]
                expected = len(environments)
                if expected and claimed(hover):
                    rows = table(hover.split("The result depends")[0].split("Not every way")[0])
                    used = {each.name for each in walk(node) if isinstance(each, Name)}
                    assert set(rows[0][:-1]) <= used, text
                    check_columns(rows, environments, text)
            else:
                continue
            assert claimed(hover) in (expected, None), (text, hover)
            compared += bool(claimed(hover))
    assert compared > PROGRAMS // 2


def test_a_curried_function_is_called_with_its_first_argument():
    add = "val addN = n => x => x + n;\nval a = addN(1);\n"
    hover = Asked(add + "val b = addN(2);\nval c = addN(3);\na(10)", "fae").hover("addN")
    assert hover.startswith("Called 3 times. With all of its arguments, its body ran once:")
    hover = Asked(add + "a(10) + a(20) + a(30)", "fae").hover("addN")
    assert hover.startswith("Called once. With all of its arguments, its body ran 3 times:")
    assert hover.index("| `30`") < hover.index("n => x => x + n")


def test_a_partial_application_counts_the_calls_that_give_its_next_argument():
    file = Asked("let f () (a, b) = a + b in let g = f () in g (1, 2) + g (3, 4)", "minifsharp")
    assert "\n\nCalled once." in file.hover("f ()")
    assert "called 2 times:" in file.hover("g =")


def test_lfae_says_that_it_remembers_values():
    file = Asked("val f = x => x + x;\nval g = y => y * 2;\nf(g(3))", "lfae")
    assert "remembered" in file.hover("g =")
    assert "remembered" in file.hover("* 2")


def test_what_runs_past_a_failure_is_counted_apart():
    text = "val g = c => c;\nval a = 1 / 0;\ng(1) + g(2)"
    hover = Asked(text, "rfae").hover("g =")
    assert "\n\nCalled 2 times, but only after the failure:" in hover
    assert "no further than line 2. This goes on past it." in hover
    file = Asked(text.replace("1 / 0", "g(1) / 0"), "rfae")
    assert "\n\nCalled once before the failure, and 2 times after it:" in file.hover("g =")
    assert "once before the failure" in file.evaluate(" c;")
    file = Asked("val f = x => { val a = x / 0;\nval b = x + 1; b };\nf(1)", "rfae")
    assert "no further than line 1" in file.hover("+")


def test_a_count_in_a_broken_program_claims_only_what_can_run():
    hover = Asked("val g = c => c;\nval a = * g(0);\ng(1)", "rfae").hover("g =")
    assert "by the code that can run" in hover


def test_the_columns_are_the_names_that_the_expression_uses():
    text = """let rec merge xs ys = match xs, ys with
        | x :: xt, y :: yt -> if x <= y then x :: merge xt ys else y :: merge xs yt
        | _ -> [] in merge [1; 4] [2]"""
    assert table(Asked(text, "minifsharp").hover("<=")) == [
        ["x", "y", "value"],
        ["1", "2", "true"],
        ["4", "2", "false"],
    ]
    assert "Here `x` = `1`, `y` = `2`." in Asked("val x = 1; val y = 2; x <= y", "rfae").hover("<=")


def test_a_hidden_parameter_is_no_column():
    file = Asked("let f x =\n  let x = x + 1 in\n  x * 2 in\nf 1 + f 5", "minifsharp")
    assert table(file.hover("*")) == [["x", "value"], ["2", "4"], ["6", "12"]]
    assert table(file.hover("let ‸x")) == [["x"], ["2"], ["6"]]
    text = "let rec sum xs = match xs with | [] -> 0 | h :: xs -> h + sum xs in sum [1;2;3]"
    file = Asked(text, "minifsharp")
    assert table(file.hover("+"))[:2] == [["h", "xs", "value"], ["1", "[2; 3]", "6"]]
    assert table(file.hover("+ sum ‸xs"))[:2] == [["xs"], ["[2; 3]"]]
    assert table(Asked("val f = x => x => x; f(1)(2)", "fae").hover("f"))[1] == ["2", "2"]
