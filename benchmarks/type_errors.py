"""The typed languages: where one-token changes are reported, and what checking costs."""

import json
import random
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from benchmarks.measuring import HERE, compare, milliseconds, row
from cose212_checker.document import Document, FileType
from cose212_checker.finding import Finding
from cose212_checker.options import Options
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_parser.formatter import format_program
from cose212_parser.languages import LANGUAGES
from cose212_parser.parsing import parse
from cose212_parser.program import Program
from cose212_parser.tokens import BASE_TYPES, Token

_TYPED = [language.id for language in LANGUAGES.values() if language.typing]
_CHANGES_FOR_EACH_LANGUAGE = 200
_FEWEST_LINES = 4

_LINES = {
    "tfae": "val f{n} = (x: Number) => f{m}(x + {n}) * 2;",
    "trfae": "def f{n}(x: Number): Number = if (x <= {n}) f{m}(x) else f{n}(x - 1);",
    "atfae": "enum E{n} {{ case A{n}(Number) }};"
    " def f{n}(x: Number): Number = A{n}(x) match {{ case A{n}(y) => f{m}(y) }};",
    "ptfae": "val f{n} = (forall[T] (g: T => T) => (x: T) => g(x))[Number](f{m});",
    "stfae": "val f{n}: Number => Number = (x: Top) => f{m}({{a = {n}, b = x}}.a);",
    "tifae": "val f{n} = x => if (x <= {n}) f{m}(x) else (y => y)(x - 1);",
}


def report() -> None:
    for name, programs in ("written", written_programs), ("recorded", _recorded_programs):
        total = Counter[str]()
        for language in _TYPED:
            counts = score(programs(language), language, _CHANGES_FOR_EACH_LANGUAGE)
            total += counts
            row(f"{name}, {language}", _shares(counts))
        is_met = total["one"] >= 0.9 * total["all"] and total["line"] >= 0.8 * total["all"]
        row(f"{name}, all", f"{_shares(total)}  targets 90, 80: {'met' if is_met else 'MISSED'}")
    for language in _TYPED:
        right = _ordinary_program(language, 200)
        wrong = [it.text for it, _ in ill_typed_changes([right], language, 15)]
        times = [_cpu_seconds(partial(errors, it, language, True), 3) for it in (right, *wrong)]
        figures = f"{milliseconds(times[0])}, or {milliseconds(median(times[1:]))} ill typed"
        row(f"200 lines, {language}", figures, 1000 * max(times[0], median(times[1:])), 20)
    for language in _TYPED:
        works = [partial(errors, chain(language, lines), language) for lines in (5000, 500)]
        large, small = (_cpu_seconds(work, 5) for work in works)
        compare(f"ten times the lines, {language}", large, small, 12)


def errors(text: str, language: str, in_a_hurry: bool = False) -> list[Finding]:
    findings = Document(text, FileType("program", language), Options()).findings(
        in_a_hurry=in_a_hurry
    )
    return [finding for finding in findings if finding.severity == "error"]


def chain(language: str, lines: int) -> str:
    first = "val f0 = x => x + 1;" if language == "tifae" else "val f0 = (x: Number) => x;"
    rest = [_LINES[language].format(n=n, m=n - 1) for n in range(1, lines - 1)]
    return "\n".join([first, *rest, f"f{lines - 2}(1)"])


def _ordinary_program(language: str, lines: int) -> str:
    """A written program again and again, each time as the value of a `val`."""
    block = written_programs(language)[0]
    copies = -(-lines // (block.count("\n") + 2))
    return "".join(f"val _part{n} = {{\n{block}}};\n" for n in range(copies)) + "0"


def score(programs: list[str], language: str, changes: int) -> Counter[str]:
    """How many changes give just one error, and how many have their first on that line."""
    counts = Counter[str]()
    for program, token in ill_typed_changes(programs, language, changes):
        found, line_of = errors(program.text, language), program.lines.line_of
        counts["all"] += 1
        counts["one"] += len(found) == 1
        counts["line"] += bool(found) and line_of(found[0].start) == line_of(token.start)
    return counts


def ill_typed_changes(
    texts: list[str], language: str, count: int
) -> Iterator[tuple[Program, Token]]:
    """A random name, literal, type or operator becomes another, wherever the result parses."""
    chance, programs = random.Random(212), [parse(text, language) for text in texts]
    operators = sorted(LANGUAGES[language].operators)
    while count:
        program = chance.choice(programs)
        token = chance.choice(program.tokens)
        names = sorted({each.text for each in program.tokens if each.kind == "name"})
        words = ["1", *sorted(program.language.reserved & {"true", "exit", *BASE_TYPES})]
        if token.kind in operators:
            new = chance.choice(operators)
        elif token.kind == "name" or token.text in [*words, "false"] or token.text.isdigit():
            new = chance.choice(chance.choice([names or words, words]))
        else:
            continue
        changed = parse(program.text[: token.start] + new + program.text[token.end :], language)
        if not changed.errors and check_types(changed).violations:
            count -= 1
            yield changed, token


def written_programs(language: str) -> list[str]:
    folders = HERE / "typed_programs", HERE.parent / "examples" / "programs"
    paths = [path for folder in folders for path in sorted(folder.glob(f"*.{language}"))]
    return [path.read_text(encoding="utf-8").partition("// =>")[0] for path in paths]


def _recorded_programs(language: str) -> list[str]:
    """The well-typed cases of the tests that take several lines when they are formatted."""
    lines = (
        (HERE.parent / "tests" / "cases" / "typed.jsonl").read_text(encoding="utf-8").splitlines()
    )
    cases = [case for case in map(json.loads, lines) if case["language"] == language]
    texts = [format_program(parse(case["source"], language)) for case in cases if "type" in case]
    return [text for text in texts if text.count("\n") >= _FEWEST_LINES]


def _shares(counts: Counter[str]) -> str:
    one, line = (100 * counts[key] / counts["all"] for key in ("one", "line"))
    return f"{one:5.1f}% one error, {line:5.1f}% on the changed line"


def _cpu_seconds(work: Callable[[], object], rounds: int) -> float:
    times = []
    for _ in range(rounds):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)
