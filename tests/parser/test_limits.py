"""Long chains, deep nests and large texts. How fast they are is for the benchmarks."""

import gc
import subprocess
import sys

import pytest

from cose212_parser import parse
from cose212_parser.integers import show_integer
from cose212_parser.limits import MAX_DIGITS, MAX_FILE_BYTES, MAX_NESTING

LONG = 20_000
NESTS = [
    ("ae", "(", "1", ")"),
    ("fae", "f({", "1", "})"),
    ("fae", "x => ", "x", ""),
    ("rfae", "if (a) ", "1", " else 2"),
    ("minifsharp", "[", "[]", "]"),
    ("minifsharp", "Some (", "1", ")"),
    ("minifsharp", "(fun x -> ", "x", ")"),
    ("minifsharp", "match x with | _ -> ", "x", ""),
]


def codes(source, language):
    return [error.code for error in parse(source, language).errors]


@pytest.mark.parametrize(
    ("language", "head", "link", "tail"),
    [
        ("ae", "", "1 + ", "1"),
        ("fae", "f", "(1)", ""),
        ("rfae", "", "val x = 1; def f(x) = x; ", "x"),
        ("rfae", "", "if (a) 1 else ", "2"),
        ("rfae", "", "-!", "1"),
        ("minifsharp", "", "let x = 1 in ", "x"),
        ("minifsharp", "", "1 :: ", "[]"),
        ("minifsharp", "[", "1; ", "1]"),
        ("minifsharp", "fun ", "_ :: ", "[] -> 1"),
        ("minifsharp", "match 1 with ", "| 1 -> 2 ", ""),
        ("minifsharp", "if a then 1 ", "elif a then 1 else if a then 1 ", "else 2"),
    ],
)
def test_a_chain_is_not_a_nest(language, head, link, tail):
    program = parse(head + link * LONG + tail, language)
    assert not program.errors
    assert program.root.end == len(program.text.rstrip())


@pytest.mark.parametrize(("language", "opener", "middle", "closer"), NESTS)
def test_nesting_works_up_to_the_limit(language, opener, middle, closer):
    most = MAX_NESTING // (2 if opener == "f({" else 1)
    assert codes(opener * most + middle + closer * most, language) == []
    assert codes(opener * (most + 1) + middle + closer * (most + 1), language) == ["input-limit"]


def test_the_bindings_of_the_program_itself_are_no_level():
    assert codes("val f = " + "x => " * MAX_NESTING + "x; f", "fae") == []


@pytest.mark.parametrize(
    "source",
    [
        "(" * 200_000,
        "let x = 1 + in " + "(" * 2000,
        "1 " + "(" * 2000 + "\n2 x",
        "let x = 1\n" * 10 + "[" * 2000,
    ],
    ids=["at once", "after a repair", "numbered", "after many repairs"],
)
def test_too_deep_is_one_error_wherever_it_shows(source):
    assert codes(source, "minifsharp") == ["input-limit"]


@pytest.mark.parametrize(("language", "opener"), [nest[:2] for nest in NESTS])
def test_a_nest_that_fills_a_file_is_not_read_to_its_end(language, opener):
    program = parse(opener * (MAX_FILE_BYTES // len(opener)), language)
    assert [error.code for error in program.errors] == ["input-limit"]
    assert len(program.tokens) < 30_000


@pytest.mark.parametrize(
    "start",
    [
        "(* (* *) " + "(" * 30_000 + " *) 1",
        "[" * (MAX_NESTING - 1) + "[[]; " + "[]; " * 10_000 + "[]]" + "]" * (MAX_NESTING - 1),
    ],
    ids=["in a comment", "at the limit"],
)
def test_the_start_of_a_long_text_is_not_mistaken_for_a_nest(start):
    assert codes(start.ljust(2_000_000), "minifsharp") == []


@pytest.mark.parametrize(
    ("language", "line"),
    [
        ("minifsharp", "let x = 1\n"),
        ("minifsharp", "let x = 1;\n"),
        ("minifsharp", "let x = (1 in\n"),
        ("rfae", "val x = 1\n"),
        ("rfae", "val x = 1 +;\n"),
    ],
)
def test_each_of_thousands_of_broken_lines_has_its_error(language, line):
    program = parse(line * 3000 + "x", language)
    assert [program.lines.line_of(error.start) for error in program.errors] == list(range(3000))


def test_the_size_of_a_file():
    assert codes("1".ljust(MAX_FILE_BYTES), "ae") == []
    assert codes("1".ljust(MAX_FILE_BYTES + 1), "ae") == ["input-limit"]


def test_the_longest_literal_is_read_exactly():
    value = parse("-" + "9" * MAX_DIGITS, "ae").root.value
    assert value == 1 - 10**MAX_DIGITS
    assert show_integer(value) == "-" + "9" * MAX_DIGITS


def test_global_settings_are_left_as_found():
    def settings():
        return sys.getrecursionlimit(), gc.isenabled(), sys.get_int_max_str_digits()

    before = settings()
    for source in ("1", "1 +", "(" * 5000, "9" * 5000):
        parse(source, "fae")
        assert settings() == before


def run_python(script):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )


def test_freeing_a_deep_tree_does_not_overflow_the_stack():
    script = (
        "from cose212_parser import parse; parse('1::' * 200_000 + '[]', 'minifsharp'); print(1)"
    )
    assert run_python(script).stdout == "1\n"


def test_a_valid_program_loads_no_recovery():
    script = "import sys; from cose212_parser import parse; parse('1', 'fae'); print(*sys.modules)"
    loaded = set(run_python(script).stdout.split())
    assert "cose212_parser.grammar.fae" in loaded
    assert loaded.isdisjoint({"cose212_parser.foreign.grammars", "cose212_parser.recovery"})
