"""A closing comment that states a program's result: `// => 55`, `// => error: free identifier`."""

import re
from typing import NamedTuple, get_args

from cose212_checker.finding import Finding, code_of_error
from cose212_checker.rules.expectation_mismatch import (
    PARSE_ERROR,
    STOPPED,
    SYNTAX_CODES,
    Result,
    is_meant,
    mismatch,
    result_of,
)
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import ErrorKind, Outcome
from cose212_interpreter.semantics.typing.violations import Kind
from cose212_parser.problems import Fix, quote, replacement

_ARROW = re.compile(r"//[ \t]*+=>[ \t]*+")
_VALUE_PART = r"-?[0-9]++|true|false|None|Some|<function>|<expr>|[()\[\],;]"
_TYPED_PART = rf"{_VALUE_PART}|ERROR|<type-abs>|[{{}}]|\w++\s*+="
_TYPED_RESULT = rf"(?:\s*+(?:{_TYPED_PART}))++\s*+(?::[\w\s()\[\]{{}},:=>]++)?"
_LONGEST_STATEMENT = 100_000

_WARNINGS_OF_ERRORS = {
    "invalid pattern match": "refutable-pattern",
    "unmatched value": "non-exhaustive-match",
}


class _Statement(NamedTuple):
    result: Result | None
    """None after a bare `// =>`."""
    comment_start: int
    start: int
    end: int
    """What follows the arrow."""


def check_stated_result(
    snippet: Snippet, outcome: Outcome | None, findings: list[Finding]
) -> list[Finding]:
    """The findings less the error that is stated, or with a mismatch."""
    statement = _statement_of(snippet)
    if statement is None or statement.result is None:
        return findings
    stated, real = statement.result, result_of(snippet.program, outcome)
    if real is None:
        possible = [kind for kind in get_args(ErrorKind) if stated.is_met_by(Result(True, kind))]
        is_of_types = any(stated.is_met_by(Result(True, kind)) for kind in get_args(Kind))
        return _without_errors(findings, possible + ["type error"] * is_of_types, None)
    if real.is_error and stated.is_met_by(real):
        return _without_errors(findings, [real.text], outcome)
    if real in (PARSE_ERROR, STOPPED) or _is_same_value(stated, real):
        return findings
    fixes = _stating(real, statement.start, statement.end, "")
    start, end = statement.comment_start, statement.end
    found = mismatch("The comment states", stated, real, snippet.scoping, start, end, fixes)
    return [*findings, found]


def has_stated_result(snippet: Snippet) -> bool:
    return _statement_of(snippet) is not None


def stated_result_holds(snippet: Snippet, outcome: Outcome | None) -> bool:
    stated = (statement := _statement_of(snippet)) and statement.result
    real = stated and result_of(snippet.program, outcome)
    return bool(stated and real and (stated.is_met_by(real) or _is_same_value(stated, real)))


def may_give_stated_result(snippet: Snippet, outcome: Outcome | None) -> bool:
    """Whether it states a result, and gives it or has not been run."""
    statement = _statement_of(snippet)
    if statement is None or statement.result is None:
        return False
    return result_of(snippet.program, outcome) is None or stated_result_holds(snippet, outcome)


def is_meant_as_stated(snippet: Snippet, outcome: Outcome | None) -> bool:
    stated = (statement := _statement_of(snippet)) and statement.result
    may_be_meant = stated is not None and is_meant(stated, result_of(snippet.program, outcome))
    return may_be_meant or stated_result_holds(snippet, outcome)


def state_result(snippet: Snippet, outcome: Outcome | None) -> Fix | None:
    """The fix that adds the closing comment, in the program's offsets."""
    program, statement = snippet.program, _statement_of(snippet)
    real = result_of(program, outcome)
    if real is None or real in (PARSE_ERROR, STOPPED) or (statement and statement.result):
        return None
    if statement:
        start, end, opening = statement.comment_start, statement.end, "// => "
    else:
        start = end = len(program.text.rstrip())
        ends_in_comment = program.comments and program.comments[-1].end >= end
        line = program.lines.line_text(program.lines.line_of(end))
        if ends_in_comment or len(line) + len(_written(real)) > 80 - len(" // => "):
            start = end = program.lines.line_end(program.lines.line_of(end))
            opening = program.lines.newline + "// => "
        else:
            opening = " // => "
    return next(iter(_stating(real, start, end, opening)), None)


def _statement_of(snippet: Snippet) -> _Statement | None:
    """The last comment of this form after the program's last token."""
    program = snippet.program
    if not program.comments:
        return None
    placed = snippet.placement.to_host
    ends = (one.end for one in reversed(program.tokens) if one.text and placed(one.start, one.end))
    code_end = next(ends, 0)
    for comment in reversed(program.comments):
        if comment.start < code_end:
            break
        if arrow := _ARROW.match(comment.text):
            text = comment.text[arrow.end() :].partition("//")[0].rstrip()
            result = _read_result(text, is_typed=bool(program.language.typing))
            if result or not text:
                start = comment.start + arrow.end()
                return _Statement(result, comment.start, start, start + len(text))
    return None


def _read_result(text: str, *, is_typed: bool) -> Result | None:
    """None for prose, which asserts nothing."""
    word, _, message = text.partition(":")
    if word.rstrip() == "error":
        return Result(True, message.strip())
    pattern = _TYPED_RESULT if is_typed else rf"(?:\s*+(?:{_VALUE_PART}))++"
    return Result(False, text) if re.fullmatch(pattern, text) else None


def _is_same_value(stated: Result, real: Result) -> bool:
    """In a comment, `Some [1;2]` will do for `(Some [1; 2])`, and `(-1)` for `-1`.
    Of `value: type` the value alone will do, and white space does not count."""
    if stated.is_error or real.is_error:
        return False
    if ":" in real.text:
        ours, theirs = "".join(real.text.split()), "".join(stated.text.split())
        return theirs in (ours, ours.partition(":")[0])
    return stated == real or _essentials(stated.text) == _essentials(real.text)


def _essentials(value: str) -> list[str]:
    """The parts of a value, without the parentheses that hold no tuple."""
    parts: list[str] = re.findall(_VALUE_PART, value)
    groups: list[int | None] = []
    for index, part in enumerate(parts):
        if part in "([":
            may_only_group = part == "(" and parts[index + 1 : index + 2] != [")"]
            groups.append(index if may_only_group else None)
        elif part == "," and groups:
            groups[-1] = None
        elif part in ")]" and groups and (opener := groups.pop()) is not None and part == ")":
            parts[opener] = parts[index] = ""
    return [part for part in parts if part]


def _without_errors(
    findings: list[Finding], kinds: list[str], outcome: Outcome | None
) -> list[Finding]:
    """The warning that foretold a failure at its place goes with it."""
    codes = set(map(code_of_error, kinds)) | (SYNTAX_CODES if PARSE_ERROR.text in kinds else set())
    warnings = {_WARNINGS_OF_ERRORS.get(kind) for kind in kinds}
    node = outcome.failure.node if outcome and outcome.failure else None

    def is_stated(finding: Finding) -> bool:
        is_there = node is None or (finding.start <= node.start < finding.end)
        return finding.code in codes or (finding.code in warnings and is_there)

    return [finding for finding in findings if not is_stated(finding)]


def _written(result: Result) -> str:
    return f"error: {result.text}" if result.is_error else result.text


def _stating(real: Result, start: int, end: int, opening: str) -> list[Fix]:
    text = _written(real)
    if len(text) > _LONGEST_STATEMENT:
        return []
    title = f"State the result: {quote('// => ' + text)}"
    return [replacement(title, start, end, opening + text, safe=False)]
