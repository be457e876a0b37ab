"""Starts a parse that takes foreign forms too."""

from cose212_parser.foreign.fae.grammar import ExtendedFaeGrammar
from cose212_parser.foreign.fsharp.grammar import ExtendedFSharpGrammar
from cose212_parser.grammar.cursor import Cursor
from cose212_parser.program import Program
from cose212_parser.tokens import Token

_GRAMMARS = {"fae": ExtendedFaeGrammar, "fsharp": ExtendedFSharpGrammar}


def extended_parser(program: Program, tokens: list[Token], start: int = 0) -> Cursor:
    return _GRAMMARS[program.language.syntax.grammar](program, tokens, start)
