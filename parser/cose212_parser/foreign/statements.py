"""A whole function in the style of Python or C: statements, and a `return`.

It is one mistake, however many of its tokens are wrong, so it is taken out before any repair.
"""

from collections.abc import Iterator
from typing import NamedTuple

from cose212_parser.foreign.spellings import (
    BINDING_WORDS,
    DECLARATION_TYPES,
    NAMED_FUNCTION_WORDS,
)
from cose212_parser.languages import Form, Language
from cose212_parser.layout import Layout
from cose212_parser.tokens import BRACKETS, CLOSING_BRACKETS

_HEAD_WORDS = DECLARATION_TYPES | NAMED_FUNCTION_WORDS | {"def", "void"}
_DECLARERS = DECLARATION_TYPES | BINDING_WORDS
_WORDS = {"True": "true", "False": "false", "and": "&&", "or": "||"}
_LONGEST = 400
"""In tokens."""


class Procedure(NamedTuple):
    """Its parts, as indexes of tokens."""

    first: int
    parameters: range
    body: range
    stop: int
    is_python: bool


def procedures(layout: Layout) -> Iterator[Procedure]:
    stop = 0
    for index, token in enumerate(layout.tokens if layout.counts["return"] else ()):
        is_head = index >= stop and token.text in _HEAD_WORDS and layout.kind(index + 2) == "("
        if is_head and layout.kind(index + 1) == "name" and (found := _procedure(layout, index)):
            stop = found.stop
            yield found


def _procedure(layout: Layout, first: int) -> Procedure | None:
    closer = layout.find(first + 3, ")")
    if closer is None:
        return None
    mark = closer + 3 if layout.kind(closer + 1) == "->" else closer + 1  # `-> int:`
    is_python = layout.kind(mark) == ":" and layout.text(first) == "def"
    if is_python and (layout.starts_line(mark + 1) or layout.text(mark + 1) == "return"):
        stop = _end_of_suite(layout, first, mark + 1)
        body = range(mark + 1, stop)
    elif layout.kind(mark) == "{" and (brace := layout.find(mark + 1, "}")):
        stop, body = brace + 1 + (layout.kind(brace + 1) == ";"), range(mark + 1, brace)
    else:
        return None
    if not any(layout.text(index) == "return" for index in body):
        return None
    return Procedure(first, range(first + 3, closer), body, stop, is_python)


def _end_of_suite(layout: Layout, header: int, first: int) -> int:
    """Where the lines that are indented under a header end."""
    last = min(first + _LONGEST, len(layout.tokens) - 1)
    for index in range(first, last):
        if layout.starts_line(index) and layout.indent(index) <= layout.indent(header):
            return index
    return last


class _NoExpression(Exception):
    """No expression surely does what these statements do."""


class Translation:
    """A procedure as a definition. Its expressions keep their spelling, such as `==`."""

    def __init__(self, layout: Layout, language: Language, procedure: Procedure) -> None:
        self._layout = layout
        self._language = language
        self._procedure = procedure

    def definition(self) -> str | None:
        layout, syntax, procedure = self._layout, self._language.syntax, self._procedure
        name = layout.text(procedure.first + 1)
        recurs = any(layout.text(index) == name for index in procedure.body)
        if recurs and self._language.forms.isdisjoint({Form.RECURSION, Form.DEFINITION}):
            return None
        try:
            body = self._block(procedure.body.start, procedure.body.stop)
        except _NoExpression:
            return None
        parameters = ", ".join(self._parameters())
        if syntax.terminator == ";":
            return f"def {name}({parameters}) = {body};"
        parameters = parameters if parameters.isidentifier() else f"({parameters})"
        return f"{'let rec' if recurs else 'let'} {name} {parameters} = {body} in"

    def _parameters(self) -> Iterator[str]:
        """The name in each `n`, `int n` or `n: int`."""
        layout = self._layout
        for index in self._procedure.parameters:
            is_last = layout.kind(index + 1) in (",", ")", ":") and layout.kind(index - 1) != ":"
            if is_last and layout.text(index) != "void":
                yield layout.text(index)

    def _block(self, at: int, stop: int, is_inner: bool = False) -> str:
        """The value that the statements return. Every way through them must return one."""
        layout, syntax = self._layout, self._language.syntax
        if at >= stop:
            raise _NoExpression
        if layout.text(at) in ("if", "elif"):
            return self._conditional(at, stop)
        end = self._end_of_statement(at, stop)
        after = end + (layout.kind(end) == ";")
        if layout.text(at) == "return" and after >= stop:
            return self._expression(at + 1, end)
        at += layout.text(at) in _DECLARERS
        if layout.kind(at) != "name" or layout.kind(at + 1) != "=":
            raise _NoExpression
        binding = f"{syntax.binder} {layout.text(at)} = {self._expression(at + 2, end)}"
        rest = self._block(after, stop, is_inner=True)
        if syntax.terminator != ";":
            return f"{binding} in {rest}"
        return f"{binding}; {rest}" if is_inner else f"{{ {binding}; {rest} }}"

    def _conditional(self, at: int, stop: int) -> str:
        layout, is_python = self._layout, self._procedure.is_python
        mark = layout.find(at + 1, ":") if is_python else layout.find(at + 2, ")")
        if mark is None or mark >= stop or not (is_python or layout.kind(at + 1) == "("):
            raise _NoExpression
        test = self._expression(at + 1 + (not is_python), mark)
        then, after = self._branch(at, mark + 1, stop)
        if after < stop and layout.text(after) == "else" and layout.text(after + 1) != "if":
            otherwise, after = self._branch(after, after + 1 + is_python, stop)
            if after < stop:
                raise _NoExpression
        else:
            otherwise = self._block(after + (layout.text(after) == "else"), stop)
        return self._language.syntax.conditional.format(test, then, otherwise)

    def _branch(self, header: int, at: int, stop: int) -> tuple[str, int]:
        """Its value, and where it ends."""
        layout = self._layout
        if self._procedure.is_python:
            end = min(_end_of_suite(layout, header, at), stop)
        elif layout.kind(at) == "{" and (brace := layout.find(at + 1, "}")):
            return self._block(at + 1, brace), brace + 1
        else:
            end = self._end_of_statement(at, stop)
            end += layout.kind(end) == ";"
        return self._block(at, end), end

    def _end_of_statement(self, at: int, stop: int) -> int:
        layout, depth = self._layout, 0
        for index in range(at + 1, stop):
            kind = layout.kind(index)
            ends_line = layout.starts_line(index) and layout.indent(index) <= layout.indent(at)
            if depth == 0 and (kind == ";" or ends_line):
                return index
            depth += (kind in BRACKETS) - (kind in CLOSING_BRACKETS)
        return stop

    def _expression(self, at: int, stop: int) -> str:
        layout, pieces = self._layout, []
        for index in range(at, stop):
            word = layout.text(index)
            reads_as_call = word == "not" and self._language.has(Form.JUXTAPOSITION)
            if reads_as_call or word in ("return", "if", "for", "while", "=", "[", "{"):
                raise _NoExpression
            pieces += [_WORDS.get(word, word), "" if layout.touches_next(index) else " "]
        return "".join(pieces).strip()
