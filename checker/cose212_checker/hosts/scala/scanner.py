"""Just enough of Scala's lexical syntax to tell code from strings and comments."""

import re
from typing import NamedTuple

_OPERATOR_PART = r"[-!#%&*+:<=>?@\\^|~]|/(?![/*])"
_TOKEN = re.compile(
    r"(?P<space>[\s\ufeff]++)"
    r"|(?P<comment>//[^\r\n]*+|/\*)"
    r'|(?P<string>(?:[^\W\d]\w*+)?"(?:"")?)'
    r"|(?P<name>(?:[^\W\d]|\$)[\w$]*+|`[^`\r\n]++`)"
    r"|(?P<other>[0-9]\w*+|'(?:[^\\\r\n]|\\u++[0-9a-fA-F]{4}|\\.)')"
    rf"|(?P<operator>(?:{_OPERATOR_PART})++)"
    r"|(?P<mark>.)",
    re.DOTALL,
)
_COMMENT_MARK = re.compile(r"/\*|\*/")
# What matters inside a string, by its quotes and by whether it is interpolated.
_STRING_MARKS = {
    ('"', False): re.compile(r'\\[^\r\n]|["\r\n]'),
    ('"', True): re.compile(r'\\["\\]|\$[$"{]|["\r\n]'),
    ('"""', False): re.compile(r'"{3,}'),
    ('"""', True): re.compile(r'\$[$"{]|"{3,}'),
}
_MAX_SPLICE_DEPTH = 50


class Token(NamedTuple):
    kind: str
    """`name`, `string`, `operator`, `comment`, `other` or `end`. A bracket or a mark of
    punctuation is its own kind. A string that is never closed is `other`."""
    text: str
    start: int
    end: int
    indent: int | None = None
    """For the first token of a line, how far that line is indented."""


def read_tokens(text: str) -> tuple[list[Token], list[Token]]:
    """The tokens, of which the last is of kind `end`, and the comments."""
    tokens, comments = [], []
    offset = 0
    indent: int | None = 0
    while offset < len(text):
        kind, end = _read_token(text, offset, depth=0)
        source = text[offset:end]
        if kind == "space":
            line_break = max(source.rfind("\n"), source.rfind("\r"))
            if line_break >= 0:
                indent = len(source) - line_break - 1
        elif kind == "comment":
            comments.append(Token(kind, source, offset, end))
        else:
            tokens.append(Token(source if kind == "mark" else kind, source, offset, end, indent))
            indent = None
        offset = end
    return [*tokens, Token("end", "", len(text), len(text), 0)], comments


def _read_token(text: str, start: int, depth: int) -> tuple[str, int]:
    found = _TOKEN.match(text, start)
    assert found and found.lastgroup, "every character starts some token"
    if found[0] == "/*":
        return "comment", _comment_end(text, found.end())
    if found.lastgroup == "string":
        interpolator = found[0].rstrip('"')
        marks = _STRING_MARKS[found[0].removeprefix(interpolator), bool(interpolator)]
        return _read_string(text, found.end(), marks, depth)
    return found.lastgroup, found.end()


def _comment_end(text: str, offset: int) -> int:
    """Scala's comments nest."""
    depth = 1
    for mark in _COMMENT_MARK.finditer(text, offset):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return len(text)


def _read_string(text: str, offset: int, marks: re.Pattern[str], depth: int) -> tuple[str, int]:
    while mark := marks.search(text, offset):
        if mark[0].startswith('"'):
            return "string", mark.end()
        if mark[0] in "\r\n":
            return "other", mark.start()
        offset = splice_end(text, mark.end(), depth + 1) if mark[0] == "${" else mark.end()
    return "other", len(text)


def splice_end(text: str, offset: int, depth: int = 0) -> int:
    """Inside `${…}` stands code, with braces and strings of its own."""
    if depth > _MAX_SPLICE_DEPTH:
        return len(text)
    open_braces = 1
    while open_braces and offset < len(text):
        open_braces += {"{": 1, "}": -1}.get(text[offset], 0)
        offset = _read_token(text, offset, depth)[1]
    return offset
