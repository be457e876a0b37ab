"""The way in. A text is read by the plain grammar; if that refuses, by the one that knows foreign
forms; and if that sticks too, it is repaired."""

from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace

from cose212_parser.foreign.characters import ExtendedLexer
from cose212_parser.foreign.floor_division import suspects
from cose212_parser.grammar.cursor import Stuck, TooDeep
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.grammar.fsharp import FSharpGrammar
from cose212_parser.languages import Language, language_named
from cose212_parser.limits import MAX_FILE_BYTES, MAX_NESTING, deep_recursion
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Problem
from cose212_parser.program import Program
from cose212_parser.tokens import Token
from cose212_parser.tree import Hole

_GRAMMARS = {"fae": FaeGrammar, "fsharp": FSharpGrammar}
_WORTH_A_GLANCE = 1_000_000
_A_GLANCE = 60_000
"""Both in characters."""


def parse(source: str, language: str) -> Program:
    """Parse a program in the language with this id. Any text gives a tree."""
    return parse_program(source, language_named(language))


def parse_program(
    text: str, language: Language, line_number: Callable[[int], int] | None = None
) -> Program:
    """`line_number` serves the messages of a program that stands inside another file."""
    blank = unread(text, language, line_number)
    if len(text) > MAX_FILE_BYTES:
        message = f"This program is longer than the limit of {MAX_FILE_BYTES >> 20} MB."
        return replace(blank, errors=[Problem("input-limit", message, 0, 0)])
    with deep_recursion():
        if len(text) > _WORTH_A_GLANCE:
            # Refuse a nest that is too deep now, rather than after reading millions of tokens.
            start = _read(unread(text[:_A_GLANCE], language))
            # Near the cut, the nesting may come from a repair of the cut itself.
            if any(it.code == "input-limit" and it.start < _A_GLANCE // 2 for it in start.errors):
                return replace(blank, errors=start.errors)
        program = _read(blank)
        return _with_divisions(program, blank) if program.errors and program.comments else program


def unread(
    text: str, language: Language, line_number: Callable[[int], int] | None = None
) -> Program:
    """A program with no tokens and no tree yet."""
    lines, end = LineIndex(text), Token("end", "", len(text), len(text))
    line_number = line_number or (lambda offset: lines.line_of(offset) + 1)
    return Program(
        text, language, Hole(0, len(text)), [end], [], [], frozenset(), lines, line_number
    )


def _read(blank: Program, divisions: Container[int] = ()) -> Program:
    lexer = ExtendedLexer(blank.text, blank.language, divisions)
    program = replace(blank, tokens=lexer.tokens, comments=lexer.comments)
    try:
        errors = _fill_in_tree(program, lexer.errors)
    except TooDeep as too_deep:
        message = f"Brackets or bodies are nested more than {MAX_NESTING:,} deep here."
        program.errors = [Problem("input-limit", message, too_deep.token.start, too_deep.token.end)]
        return program
    if lexer.unclosed_comment is not None:
        # What the comment swallowed is not missing.
        last_start = lexer.tokens[-2].start if len(lexer.tokens) > 1 else 0
        errors = [error for error in errors if error.start < last_start] + [lexer.unclosed_comment]
    first_at = {error.start: error for error in reversed(errors)}
    program.errors = [first_at[start] for start in sorted(first_at)]
    return program


def _fill_in_tree(program: Program, lexer_errors: list[Problem]) -> list[Problem]:
    # It may be too deep only because each line lacks its `in`.
    with suppress(Stuck, TooDeep):
        program.root = _GRAMMARS[program.language.syntax.grammar](program, program.tokens).program()
        return lexer_errors
    from cose212_parser.recovery.report import recover  # most of the parser, and rarely needed

    return recover(program, lexer_errors, parse_program)


def _with_divisions(program: Program, blank: Program) -> Program:
    """The program with Python's `//` read as a division, if that explains some of its errors."""
    slashes = {at for found in suspects(program) if found.hides_structure for at in found.slashes}
    if not slashes:
        return program
    divided = _read(blank, slashes)
    others = [error.code for error in divided.errors if error.start not in slashes]
    return divided if len(others) < len(program.errors) and "input-limit" not in others else program
