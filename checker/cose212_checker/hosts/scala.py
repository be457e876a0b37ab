"""The programs in the strings of a Scala assignment, and what its tests expect of them."""

from collections.abc import Sequence

from cose212_checker.hosts.embedding import Embedding, Piece
from cose212_checker.hosts.scala_blocks import Blocks, Surroundings
from cose212_checker.hosts.scala_body import BODY_NAME, BodySnippet
from cose212_checker.hosts.scala_strings import String, StringReader, text_of
from cose212_checker.hosts.scala_tests import Demand, ScalaSnippet, Test
from cose212_checker.hosts.scala_tokens import Token, read_tokens
from cose212_checker.results import Result
from cose212_checker.snippet import Snippet
from cose212_parser.language import LFAE, MINIFSHARP, Language, Scoping
from cose212_parser.positions import LineIndex
from cose212_parser.program import Program
from cose212_parser.tokens import Comment
from cose212_parser.tokens import Token as ProgramToken
from cose212_parser.tree import Hole

_UNWRITTEN = "???"


def read_scala(text: str, language: Language) -> tuple[list[Snippet], Program]:
    """The programs, and the Scala code itself as far as comments that silence a code need it."""
    lines = LineIndex(text)
    tokens, comments = read_tokens(text)
    snippets = _Reader(tokens, lines, language).read()
    snippets.sort(key=lambda snippet: snippet.placement.nearest(0, 0))
    code = Program(
        text,
        language,
        root=Hole(0, len(text)),
        # With each token at its end, the lines of a long string count as the line that closes it.
        tokens=[ProgramToken(t.kind, "", max(t.start, t.end - 1), t.end) for t in tokens],
        comments=[Comment(comment.text, comment.start, comment.end) for comment in comments],
        errors=[],
        unsure_names=frozenset(),
        lines=lines,
        line_number=lambda offset: lines.line_of(offset) + 1,
    )
    return snippets, code


def _entry_points(language: Language) -> dict[str, tuple[Language, Scoping]]:
    """The functions of an assignment that take a program, and how each reads it."""
    entries: dict[str, tuple[Language, Scoping]] = {
        "Expr": (language, "static"),
        "eval": (language, "static"),
    }
    if language.offers_dynamic_scoping:
        entries["evalDS"] = (language, "dynamic")
    if language.reserved == LFAE.reserved:
        entries["evalN"] = (LFAE, "static")
    return entries


class _Reader:
    def __init__(self, tokens: list[Token], lines: LineIndex, language: Language) -> None:
        self._language = language
        self._entries = _entry_points(language)
        self._lines = lines
        self._tokens = tokens
        self._blocks = Blocks(self._tokens)
        self._strings = StringReader(self._tokens, self._lines.newline, self._blocks.look_up)
        self._snippets: dict[tuple[int, str, str, Scoping], ScalaSnippet] = {}
        self._embeddings: dict[int, Embedding] = {}
        self._bodies: list[BodySnippet] = []

    def read(self) -> list[Snippet]:
        for index, token in enumerate(self._tokens[:-1]):
            self._blocks.advance(index)
            if token.kind != "name":
                continue
            if self._text(index - 1) in ("val", "var", "def"):
                self._read_definition(index)
            elif token.text in self._entries and not self._blocks.defines(token.text):
                self._read_call(index)
        return [*self._bodies, *self._snippets.values()]

    def _text(self, index: int) -> str:
        return self._tokens[index].text if 0 <= index < len(self._tokens) else ""

    def _read_definition(self, index: int) -> None:
        name = self._text(index)
        equals = index + 1
        if (self._text(equals), self._text(equals + 1)) == (":", "String"):
            equals += 2
        pieces = None
        if self._text(equals) == "=" and self._text(index - 1) != "var":
            pieces = self._right_side(equals + 1)
        self._blocks.define(name, pieces)
        is_body = name == BODY_NAME and self._language is MINIFSHARP
        if is_body and pieces and text_of(pieces).strip() not in ("", _UNWRITTEN):
            self._bodies.append(BodySnippet(pieces, self._lines))

    def _right_side(self, index: int) -> Sequence[Piece] | None:
        is_braced = self._text(index) == "{"
        string = self._strings.read(index + is_braced)
        if string is None:
            return None
        after = self._tokens[string.following]
        if is_braced:
            is_whole = after.kind == "}" and self._text(string.following + 1) not in (".", "+")
        else:
            starts_statement = after.indent is not None and after.kind != "operator"
            is_whole = starts_statement or after.kind in (";", "}") or after.text == "@"
        return string.pieces if is_whole else None

    def _read_call(self, index: int) -> None:
        start = index
        if self._text(index - 1) == ".":
            start -= 2
            if self._text(start) not in ("Implementation", "kuplrg"):
                return
        program = self._argument(index + 2) if self._text(index + 1) == "(" else None
        if program is None:
            return
        closer = program.following + (self._text(program.following) == ",")
        embedding = self._embedding(program.pieces)
        if self._text(closer) != ")" or embedding.text.strip() == _UNWRITTEN:
            return
        entry = self._text(index)
        snippet = self._snippet(embedding, *self._entries[entry])
        test = self._test_around(start, closer) if entry != "Expr" else None
        if test:
            snippet.tests.append(test)
        else:
            snippet.demand = max(snippet.demand, self._demand_at(start, entry))

    def _argument(self, index: int) -> String | None:
        string = self._strings.read(index)
        return string if string and self._text(string.following) in (",", ")") else None

    def _test_around(self, start: int, closer: int) -> Test | None:
        """The test whose first argument runs from the token `start` to the token `closer`."""
        name = self._text(start - 2)
        if name not in ("test", "testExc") or self._text(start - 1) != "(":
            return None
        word, call_end = self._tokens[start - 2], self._tokens[closer].end
        following = [self._text(closer + step) for step in (1, 2)]
        if following[0] == ")" or following in ([",", ")"], [",", "weight"]):
            any_error = Test(Result(True, ""), word, call_end, call_end, ())
            return any_error if name == "testExc" else None
        if following[0] != ",":
            return None
        is_named = self._text(closer + 3) == "="
        string = self._argument(closer + (4 if is_named else 2))
        if string is None or (expected := text_of(string.pieces)) == _UNWRITTEN:
            return None
        span = self._tokens[closer + 2].start, self._tokens[string.following - 1].end
        return Test(Result(name == "testExc", expected), word, *span, string.pieces)

    def _demand_at(self, start: int, entry: str) -> Demand:
        """What a call must do where no test that we can read says so."""
        surroundings, before = self._blocks.surroundings, self._text(start - 1)
        if surroundings is Surroundings.CATCHING or before == "try":
            return Demand.NOTHING
        if entry == "Expr":
            return Demand.PARSES  # its names may get their values elsewhere
        if surroundings is Surroundings.UNKNOWN_CALL:
            return Demand.NOTHING
        is_put_aside = before in ("=", "=>") or self._text(start - 2) == "test"
        return Demand.PARSES if is_put_aside else Demand.RUNS

    def _embedding(self, pieces: Sequence[Piece]) -> Embedding:
        """A named string is put together once, however many tests use it."""
        if id(pieces) not in self._embeddings:
            self._embeddings[id(pieces)] = Embedding(pieces)
        return self._embeddings[id(pieces)]

    def _snippet(self, embedding: Embedding, language: Language, scoping: Scoping) -> ScalaSnippet:
        """A named string is one snippet for each way in which it is run."""
        key = (embedding.nearest(0, 0)[0], embedding.text, language.id, scoping)
        if key not in self._snippets:
            program = embedding.parse(language, self._lines)
            self._snippets[key] = ScalaSnippet(program, scoping, embedding)
        return self._snippets[key]
