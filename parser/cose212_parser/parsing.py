from cose212_parser.language import *
from cose212_parser.lexer import Lexer
from cose212_parser.limits import deep_recursion
from cose212_parser.positions import LineIndex
from cose212_parser.program import Program
from cose212_parser.problems import Problem
from cose212_parser.fae_grammar import FaeGrammar
from cose212_parser.fsharp_grammar import FSharpGrammar


def parse(source, language):
    return parse_program(source, language_named(language))


def parse_program(text, language, line_number=None):
    lines = LineIndex(text)
    lexer = Lexer(text, language)
    with deep_recursion():
        g = (FaeGrammar if language.grammar == "fae" else FSharpGrammar)(
            text, lexer.tokens, language, 0, False
        )
        root = g.program()
    errors = (
        lexer.errors
        + g.errors
        + [
            Problem(
                "syntax-error", "Expected " + o.expected, g.tokens[o.at].start, g.tokens[o.at].end
            )
            for o in g.obstacles
        ]
    )
    return Program(
        text,
        language,
        root,
        lexer.tokens,
        lexer.comments,
        sorted(errors, key=lambda e: e.start),
        frozenset(),
        lines,
        line_number or (lambda o: lines.line_of(o) + 1),
    )
