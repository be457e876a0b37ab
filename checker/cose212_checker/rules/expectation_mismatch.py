"""A result that someone expects of a program, set against the real one."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.rules.rule import Rule
from cose212_interpreter.outcome import Outcome
from cose212_parser.languages import Mode
from cose212_parser.problems import Fix, quote, shorten
from cose212_parser.program import Program

SYNTAX_CODES = frozenset({"syntax-error", "keyword-as-name", "foreign-syntax"})

Verdict = Literal["holds", "fails", "unknown"]

_SHOWN = 200
_SHOWN_WHOLE = 100_000
_SHOWN_AROUND_DIFFERENCE = 30


class Result(NamedTuple):
    is_error: bool
    text: str
    """A printed value, or the kind of an error. An expected error is any start of its message."""
    course_name: str = ""
    """Of a type error, such as `type mismatch`. An expectation may name that as well."""

    def is_met_by(self, real: "Result") -> bool:
        """Of an error only the kind counts, since each interpreter words the rest its own way."""
        if not (self.is_error and real.is_error):
            return self == real
        kinds = filter(None, (real.text, real.course_name))
        return any(it.startswith(self.text) or re.match(rf"{it}\b", self.text) for it in kinds)


PARSE_ERROR = Result(True, "parse error")
STOPPED = Result(True, "evaluation limit")


def result_of(program: Program, outcome: Outcome | None) -> Result | None:
    """None where it is not known."""
    if program.errors:
        return PARSE_ERROR if any(error.code in SYNTAX_CODES for error in program.errors) else None
    if outcome is None:
        return None
    if outcome.failure and outcome.error == "type error":
        return Result(True, outcome.error, outcome.failure.detail.partition(":")[0])
    return Result(True, outcome.error) if outcome.error else Result(False, outcome.result or "")


def is_meant(expected: Result, real: Result | None) -> bool:
    """Whether a program may be just what its author wants: nothing shows that it misses the
    expected result, or it is there to fail."""
    if real is None or real == STOPPED or expected.is_met_by(real):
        return True
    return expected.is_error and real != PARSE_ERROR


def mismatch(
    claim: str,
    expected: Result,
    real: Result,
    scoping: Mode,
    start: int,
    end: int,
    fixes: Sequence[Fix],
    *,
    whole: bool = False,
) -> Finding:
    """`claim` opens the message, as in "The test expects". Long values are cut unless `whole`."""
    width = _SHOWN_WHOLE if whole else _SHOWN
    message = f"{claim} {_describe(expected, width)}, but "
    message += {"dynamic": "with dynamic scoping ", "reference": "by reference "}.get(scoping, "")
    verb = "fails with" if real.is_error else "gives"
    message += f"the program {verb} {quote(real.text, width)}."
    if not expected.is_error and not real.is_error:
        message += _explain(expected.text, real.text)
    return Finding(EXPECTATION_MISMATCH.code, "error", message, start, end, fixes)


def common_prefix(left: str, right: str) -> int:
    """How many characters the two start with in common."""
    pairs = enumerate(zip(left, right, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(left), len(right)))


def _describe(result: Result, width: int) -> str:
    if not result.text.strip():
        return "an error" if result.is_error else "an empty text"
    return ("the error " if result.is_error else "") + quote(result.text, width)


def _explain(expected: str, real: str) -> str:
    if real == "<expr>":
        return " LFAE forces a value only under `+` and `*` and as a callee, not as the result."
    if "".join(expected.split()) == "".join(real.split()):
        return " They differ only in white space, which counts."
    same = common_prefix(expected, real)
    if same < _SHOWN - _SHOWN_AROUND_DIFFERENCE:
        return ""
    start = same - _SHOWN_AROUND_DIFFERENCE // 2
    ours, theirs = (
        quote("…" + shorten(text[start:], _SHOWN_AROUND_DIFFERENCE)) for text in (real, expected)
    )
    return f" They first differ at character {same + 1:,}: it gives {ours}, not {theirs}."


EXPECTATION_MISMATCH = Rule(
    "expectation-mismatch",
    "error",
    "A stated result is not the real one.",
    "A program states its result in a closing comment, `// => 55` or"
    " `// => error: free identifier`. A Scala test states it in `test` or `testExc`. The"
    " message shows the real result, which tells a wrong test from a wrong interpreter.",
    "ae",
    wrong="1 + 2 * 3 // => 9",
    right="1 + 2 * 3 // => 7",
)
