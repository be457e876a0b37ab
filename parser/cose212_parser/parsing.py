"""The way in: lex, parse, and where that fails, repair and parse again."""

from collections.abc import Callable

from cose212_parser.grammar.cursor import Cursor, Stuck, TooDeep
from cose212_parser.languages import Language, language_named
from cose212_parser.lexer import Lexer
from cose212_parser.limits import MAX_FILE_BYTES, MAX_NESTING, deep_recursion
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Problem
from cose212_parser.program import Program
from cose212_parser.tokens import Token
from cose212_parser.tree import Hole

_WORTH_A_GLANCE = 1_000_000
_TOKENS_AT_A_GLANCE = 20_000


def parse(source: str, language: str) -> Program:
    """Parse a program in the language with this id. Any text gives a tree."""
    return parse_program(source, language_named(language))


def parse_program(
    text: str, language: Language, line_number: Callable[[int], int] | None = None
) -> Program:
    """`line_number` serves the messages of a program that stands inside another file."""
    lines = LineIndex(text)
    program = Program(
        text,
        language,
        root=Hole(0, len(text)),
        tokens=[Token("end", "", len(text), len(text))],
        comments=[],
        errors=[],
        unsure_names=frozenset(),
        lines=lines,
        line_number=line_number or (lambda offset: lines.line_of(offset) + 1),
    )
    if len(text) > MAX_FILE_BYTES:
        message = f"This program is longer than the limit of {MAX_FILE_BYTES >> 20} MB."
        program.errors = [Problem("input-limit", message, 0, 0)]
        return program
    with deep_recursion():
        try:
            if len(text) > _WORTH_A_GLANCE:
                _glance_at_start(program)
            _read(program, Lexer(text, language))
        except TooDeep as too_deep:
            message = f"Brackets or bodies are nested more than {MAX_NESTING:,} deep here."
            program.errors = [
                Problem("input-limit", message, too_deep.token.start, too_deep.token.end)
            ]
            return program
        return _with_divisions(program) if program.errors and program.comments else program


def _read(program: Program, lexer: Lexer) -> None:
    program.tokens, program.comments = lexer.tokens, lexer.comments
    errors = _fill_in_tree(program, lexer.errors)
    if lexer.unclosed_comment is not None:
        # What the comment swallowed is not missing.
        last_start = lexer.tokens[-2].start if len(lexer.tokens) > 1 else 0
        errors = [error for error in errors if error.start < last_start] + [lexer.unclosed_comment]
    program.errors = _one_at_each_place(errors)


def _with_divisions(program: Program) -> Program:
    """The program with Python's `//` read as a division, if that explains some of its errors."""
    from copy import copy

    from cose212_parser.foreign.floor_division import suspects

    slashes = {at for found in suspects(program) if found.hides_structure for at in found.slashes}
    if not slashes:
        return program
    divided = copy(program)
    divided.unsure_names = frozenset()
    try:
        _read(divided, Lexer(program.text, program.language, divisions=slashes))
    except TooDeep:
        return program
    others = sum(error.start not in slashes for error in divided.errors)
    return divided if others < len(program.errors) else program


def _glance_at_start(program: Program) -> None:
    """Raise `TooDeep` now if the first tokens show it, rather than after reading millions."""
    from copy import copy

    lexer = Lexer(program.text, program.language, enough=_TOKENS_AT_A_GLANCE)
    program.tokens, program.comments = lexer.tokens, lexer.comments
    try:
        _fill_in_tree(copy(program), [])
    except TooDeep as too_deep:
        # Near the cut, the nesting may come from a repair of the cut itself.
        if too_deep.token.start < lexer.tokens[len(lexer.tokens) // 2].start:
            raise


def _grammar_of(language: Language) -> type[Cursor]:
    """Imports wait until they are needed, here and below, because start-up time counts."""
    if language.grammar == "fsharp":
        from cose212_parser.fsharp.grammar import FSharpGrammar

        return FSharpGrammar
    from cose212_parser.fae.grammar import FaeGrammar

    return FaeGrammar


def _fill_in_tree(program: Program, lexer_errors: list[Problem]) -> list[Problem]:
    grammar = _grammar_of(program.language)
    first = grammar(program.text, program.tokens, program.language, 0, on_trial=True)
    restarts: list[int] = []
    first.on_top_level = restarts.append
    obstacle = None
    try:
        program.root = first.program()
        return lexer_errors + first.errors
    except Stuck as stuck:
        obstacle = stuck.obstacle
    except TooDeep:
        pass  # perhaps only because each line lacks its `in`
    from cose212_parser.recovery.report import recover

    return recover(program, grammar, first, obstacle, restarts, lexer_errors)


def _one_at_each_place(errors: list[Problem]) -> list[Problem]:
    first_at: dict[int, Problem] = {}
    for error in errors:
        first_at.setdefault(error.start, error)
    return sorted(first_at.values(), key=lambda error: error.start)
