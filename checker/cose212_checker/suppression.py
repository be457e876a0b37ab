"""Comments that silence codes for a line: `// cose212: ignore[unused-binding]`."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from cose212_checker.finding import Finding
from cose212_checker.options import describe_unknown
from cose212_checker.rules.expectation_mismatch import SYNTAX_CODES
from cose212_checker.rules.registry import RULES
from cose212_parser.problems import Fix, replacement
from cose212_parser.program import Program
from cose212_parser.tokens import Comment

_DIRECTIVE = re.compile(r"cose212:[ \t]*+ignore\b(?:[ \t]*+\[([^\[\]\r\n]*+)\])?")

# Silence would not make such a program run, nor such a result true.
_NOT_OFFERED = SYNTAX_CODES | {"input-limit", "expectation-mismatch"}


class _Directive(NamedTuple):
    codes: list[str]
    list_end: int
    """The offset of the closing `]`."""


def unsilenced(program: Program, findings: Iterable[Finding]) -> list[Finding]:
    """The findings that no comment silences. Where one tried and failed, the message says why."""
    if "cose212:" not in program.text:
        return list(findings)
    silenced: set[tuple[int, str]] = set()
    faulty: dict[int, _Directive] = {}
    for comment in program.comments:
        if directive := _read_directive(comment):
            line = _line_of_code(program, comment.start)
            silenced.update((line, code) for code in directive.codes)
            if not directive.codes or not RULES.keys() >= set(directive.codes):
                faulty[line] = directive
    kept = []
    for finding in findings:
        line = _line_of_code(program, finding.start)
        if (line, finding.code) in silenced:
            continue
        if line in faulty:
            reason = _explain_fault(faulty.pop(line), finding.code)
            finding = finding._replace(message=f"{finding.message} {reason}")
        kept.append(finding)
    return kept


def silencing_fix(program: Program, finding: Finding) -> Fix | None:
    """The edit that adds the comment, or adds the code to the comment that the line has."""
    line = program.lines.line_of(finding.start)
    line_start, line_end = program.lines.starts[line], program.lines.line_end(line)
    after_line = program.token_after(line_end)
    if finding.code in _NOT_OFFERED or program.token_after(line_start) == after_line:
        return None
    place = program.tokens[after_line - 1].end
    following = bisect_left(program.comments, place, key=lambda comment: comment.start)
    directive = f"cose212: ignore[{finding.code}]"
    if following == len(program.comments) or program.comments[following].start >= line_end:
        text = f" // {directive}"
    elif (present := _read_directive(program.comments[following])) and present.codes:
        place, text = present.list_end, f", {finding.code}"
    else:
        text = f" /* {directive} */"  # the comment after it may be a stated result
    return replacement(f"Silence `{finding.code}` on this line", place, place, text, safe=False)


def _read_directive(comment: Comment) -> _Directive | None:
    match = _DIRECTIVE.search(comment.text)
    if match is None:
        return None
    codes = (match[1] or "").replace(",", " ").split()
    return _Directive(codes, comment.start + match.end() - 1)


def _line_of_code(program: Program, offset: int) -> int:
    """The line of an offset or, if that line has no code, the next one that has."""
    line = program.lines.line_of(offset)
    first_token = program.tokens[program.token_after(program.lines.starts[line])]
    return program.lines.line_of(first_token.start)


def _explain_fault(directive: _Directive, code: str) -> str:
    if unknown := [name for name in directive.codes if name not in RULES]:
        return f"The comment to silence it has an {describe_unknown('code', unknown[0], RULES)}"
    return f"To silence this, the comment must name its code: `cose212: ignore[{code}]`."
