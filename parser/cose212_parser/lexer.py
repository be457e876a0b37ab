"""Text to tokens and comments."""

import re
from itertools import accumulate

from cose212_parser.languages import Language
from cose212_parser.problems import Problem, replacement
from cose212_parser.tokens import Comment, Token

_TOKENS = r"[A-Za-z_]\w*|[0-9]+|[!=]==?|[=\-<|]>|[<>:]=|&&|\|\||::|;;|\*\*|\.\.|\S"
_NOT_PLAIN = re.compile(r"""[^\t-\r -~]|["#$'?\\`~]|/[/*]|\(\*|\.(?<=[0-9]\.)[0-9]""")
_BETWEEN_TOKENS = re.compile(r"[\s()\[\]{},+]")
_PIECE = 4096
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_ML_COMMENT_MARK = re.compile(r"\(\*(?!\))|\*\)")


class _Kinds(dict[str, str]):
    """The kind of each plain token, worked out once for each spelling."""

    def __missing__(self, text: str) -> str:
        kind = self[text] = "number" if text.isdigit() else "name" if text.isidentifier() else text
        return kind


class Lexer:
    def __init__(self, text: str, language: Language) -> None:
        self.text = text
        self.language = language
        self.tokens: list[Token] = []
        self.comments: list[Comment] = []
        self.errors: list[Problem] = []
        self.unclosed_comment: Problem | None = None
        updates = r"[+*]=|" if language.has("+=") else ""
        self._plain_token = re.compile(f"({updates}{_TOKENS})", re.ASCII)
        self._kinds = _Kinds({word: word for word in language.reserved})
        self._spellings: dict[str, str] = {}
        """Equal tokens share one string, which saves a sixth of a tree's memory."""
        self._last_ml_closer = text.rfind("*)")
        self._may_nest = True
        self.read_all()

    def read_all(self) -> None:
        offset = self._read_plain_tokens(1 if self.text.startswith("\ufeff") else 0)
        while offset < len(self.text):
            offset = self._read_plain_tokens(self.read_special(offset))
        self.tokens.append(Token("end", "", len(self.text), len(self.text)))

    def _read_plain_tokens(self, start: int) -> int:
        """Read up to the next comment or strange character, and say where that is."""
        special = _NOT_PLAIN.search(self.text, start)
        end = special.start() if special else len(self.text)
        while start < end:
            # In pieces that fit the processor's cache.
            cut = _BETWEEN_TOKENS.search(self.text, start + _PIECE, end)
            stop = cut.start() if cut else end
            self._split(start, stop)
            start = stop
        return end

    def _split(self, start: int, end: int) -> None:
        """Much of a parse is spent here, so the loop over the tokens is left to `map`."""
        spaces_and_tokens = self._plain_token.split(self.text[start:end])
        offsets = list(accumulate(map(len, spaces_and_tokens), initial=start))
        words = spaces_and_tokens[1::2]
        texts = list(map(self._spellings.setdefault, words, words))
        kinds = map(self._kinds.__getitem__, texts)
        self.tokens += map(Token, kinds, texts, offsets[1::2], offsets[2::2])

    def read_special(self, start: int) -> int:
        """Read a comment or a strange character, and say where it ends."""
        match self.text[start : start + 2]:
            case "//":
                return self.add_comment(start, self.line_end(start))
            case "/*":
                closer = self.text.find("*/", start + 2)
                if closer < 0:
                    return self._unclosed(start, "*/")
                return self.add_comment(start, closer + 2)
            case "(*" if self.language.has("(*") and not self.text.startswith("(*)", start):
                end = self.ml_comment_end(start)
                return self._unclosed(start, "*)") if end is None else self.add_comment(start, end)
            case "(*":
                return self.add("(", start, start + 1)
        return self._read_unknown(start)

    def ml_comment_end(self, start: int) -> int | None:
        """`(* … *)` nests, as in F#. Where the nesting does not add up, the first `*)` ends it."""
        if self._last_ml_closer < start + 2 or self.text.startswith("(*)", start):
            return None
        if self._may_nest:
            depth = 1
            for mark in _ML_COMMENT_MARK.finditer(self.text, start + 2):
                depth += 1 if mark[0] == "(*" else -1
                if depth == 0:
                    return mark.end()
            self._may_nest = False  # or each later comment would search the whole text again
        return self.text.index("*)", start + 2) + 2

    def _unclosed(self, start: int, closer: str) -> int:
        line_end = self.line_end(start)
        fix = replacement(f"Insert `{closer}`", line_end, line_end, f" {closer}", safe=False)
        message = (
            f"This comment is never closed: expected `{closer}`, found the end of the program."
        )
        self.unclosed_comment = Problem("syntax-error", message, start, start + 2, [fix])
        return self.add_comment(start, len(self.text))

    def _read_unknown(self, start: int) -> int:
        """A run of characters that mean nothing is one token, and so one error."""
        last = self.tokens[-1] if self.tokens else None
        if last is not None and last.kind == "unknown" and last.end == start:
            last.end += 1
            last.text = self.text[last.start : min(last.end, last.start + 50)]
            return last.end
        return self.add("unknown", start, start + 1)

    def line_end(self, offset: int) -> int:
        rest = _REST_OF_LINE.match(self.text, offset)
        return rest.end() if rest else offset

    def add(self, kind: str, start: int, end: int) -> int:
        self.tokens.append(Token(kind, self.text[start:end], start, end))
        return end

    def add_comment(self, start: int, end: int) -> int:
        self.comments.append(Comment(self.text[start:end], start, end))
        return end
