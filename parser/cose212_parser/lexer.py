"""Text to tokens and comments. What a PDF or another language left behind is read as what it
stands for, and reported."""

import re
from collections.abc import Container
from functools import cache
from itertools import accumulate

from cose212_parser.foreign import characters as lookalikes
from cose212_parser.foreign.spellings import explain_floor_division
from cose212_parser.languages import Language
from cose212_parser.problems import Edit, Fix, Problem, quote, replacement
from cose212_parser.tokens import Comment, Token

_PLAIN_TOKEN = re.compile(
    r"([A-Za-z_]\w*|[0-9]+|[!=]==?|[=\-<|]>|[<>:]=|&&|\|\||::|;;|\*\*|\.\.|\S)", re.ASCII
)
_NOT_PLAIN = re.compile(r"""[^\t-\r -~]|["#$'?\\`~]|/[/*]|\(\*|\.(?<=[0-9]\.)[0-9]""")
_BETWEEN_TOKENS = re.compile(r"[\s()\[\]{},+]")
_PIECE = 4096
_REST_OF_LINE = re.compile(r"[^\r\n]*")


@cache
def _rare_tokens() -> re.Pattern[str]:
    """Compiled on demand, since a valid program has none of these."""
    return re.compile(
        r'(?P<wrapper>"""|```+[\w,]*)'
        r"""|(?P<string>"(?:[^"\\\r\n]|\\.){0,300}"|“[^“”\r\n]*+”|'[^'\r\n]{1,40}'(?!\w))"""
        r"|(?P<decimal>[0-9]+\.[0-9]+)"
        r"|(?P<lambda>[λ𝜆\\])"
        r"|(?P<name>[^\W\d](?:[^\Wλ𝜆]+|')*)"
    )


def _belong_together(token: Token, oddity: re.Match[str]) -> bool:
    """Whether a character makes the plain token before it a decimal fraction or an odd name."""
    char = oddity[0][0]
    if token.end != oddity.start():
        return False
    if token.kind == "number":
        return char == "."
    return token.text.isidentifier() and (char == "'" or (char.isalnum() and char not in "λ𝜆"))


class _Kinds(dict[str, str]):
    """The kind of each plain token, worked out once for each spelling."""

    def __missing__(self, text: str) -> str:
        kind = self[text] = "number" if text.isdigit() else "name" if text.isidentifier() else text
        return kind


class Lexer:
    def __init__(
        self,
        text: str,
        language: Language,
        enough: int | None = None,
        divisions: Container[int] = (),
    ) -> None:
        """With `enough`, it stops soon after that many tokens. A `//` at one of the offsets
        `divisions` is read as Python's operator."""
        self._divisions = divisions
        self.text = text
        self._enough = len(text) + 1 if enough is None else enough
        self.language = language
        self.tokens: list[Token] = []
        self.comments: list[Comment] = []
        self.errors: list[Problem] = []
        self.unclosed_comment: Problem | None = None
        self._odd_spaces: list[Edit] = []
        self._odd_names: dict[str, list[Token]] = {}
        self._wrappers: list[Edit] = []
        self._kinds = _Kinds({word: word for word in language.reserved})
        self._spellings: dict[str, str] = {}
        """Equal tokens share one string, which saves a sixth of a tree's memory."""
        self._last_ml_closer = text.rfind("*)")
        self._may_nest = True
        self._read_all()

    def _read_all(self) -> None:
        offset = self._read_plain_tokens(1 if self.text.startswith("\ufeff") else 0)
        while offset < len(self.text) and len(self.tokens) < self._enough:
            if self.text.startswith(("//", "/*", "(*", "#"), offset):
                offset = self._read_comment(self.text[offset : offset + 2], offset)
            else:
                offset = self._read_oddity(offset)
            offset = self._read_plain_tokens(offset)
        self.tokens.append(Token("end", "", len(self.text), len(self.text)))
        if self._odd_spaces:
            self.errors.append(lookalikes.odd_spaces(self.text, self._odd_spaces))
        if self._wrappers:
            self.errors.append(lookalikes.wrappers(self.text, self._wrappers))
        if self._odd_names:
            taken = {token.text for token in self.tokens}
            self.errors += [lookalikes.odd_name(uses, taken) for uses in self._odd_names.values()]

    def _read_plain_tokens(self, start: int) -> int:
        """Read up to the next comment or oddity, and say where that is."""
        oddity = _NOT_PLAIN.search(self.text, start)
        end = oddity.start() if oddity else len(self.text)
        count = len(self.tokens)
        while start < end and len(self.tokens) < self._enough:
            # In pieces that fit the processor's cache.
            cut = _BETWEEN_TOKENS.search(self.text, start + _PIECE, end)
            stop = cut.start() if cut else end
            self._split(start, stop)
            start = stop
        if oddity and len(self.tokens) > count and _belong_together(self.tokens[-1], oddity):
            return self.tokens.pop().start
        return end

    def _split(self, start: int, end: int) -> None:
        """Much of a parse is spent here, so the loop over the tokens is left to `map`."""
        spaces_and_tokens = _PLAIN_TOKEN.split(self.text[start:end])
        offsets = list(accumulate(map(len, spaces_and_tokens), initial=start))
        words = spaces_and_tokens[1::2]
        texts = list(map(self._spellings.setdefault, words, words))
        kinds = map(self._kinds.__getitem__, texts)
        self.tokens += map(Token, kinds, texts, offsets[1::2], offsets[2::2])

    def _read_comment(self, opener: str, start: int) -> int:
        if start in self._divisions:
            self.errors.append(explain_floor_division(start, self.language))
            return self._add("/", start, start + 2)
        if opener == "(*":
            return self._read_ml_comment(start)
        if opener == "/*":
            closer = self.text.find("*/", start + 2)
            return self._unclosed(start, "*/") if closer < 0 else self._comment(start, closer + 2)
        if opener[0] == "#":
            fix = replacement("Replace `#` with `//`", start, start + 1, "//", safe=False)
            message = f"`#` starts no comment in {self.language.name}. Write `//`."
            self.errors.append(Problem("foreign-syntax", message, start, start + 1, [fix]))
        return self._comment(start, self._line_end(start))

    def _read_ml_comment(self, start: int) -> int:
        is_ours = self.language.grammar == "fsharp"
        is_operator = self.text.startswith("(*)", start)  # as in F#
        if is_operator or self._last_ml_closer < start + 2:
            if is_ours and not is_operator:
                return self._unclosed(start, "*)")
            return self._add("(", start, start + 1)
        end = self._nested_comment_end(start)
        if not is_ours:
            edits = [Edit(start, start + 2, "/*"), Edit(end - 2, end, "*/")]
            message = f"`(* … *)` is a comment of MiniFSharp. {self.language.name} has `/* … */`."
            fix = Fix("Write `/* … */`", "*/" not in self.text[start:end], edits)
            self.errors.append(Problem("foreign-syntax", message, start, start + 2, [fix]))
        return self._comment(start, end)

    def _nested_comment_end(self, start: int) -> int:
        """`(* … *)` nests, as in F#. Where the nesting does not add up, the first `*)` ends it."""
        if self._may_nest:
            depth = 1
            for mark in re.compile(r"\(\*(?!\))|\*\)").finditer(self.text, start + 2):
                depth += 1 if mark[0] == "(*" else -1
                if depth == 0:
                    return mark.end()
            self._may_nest = False  # or each later comment would search the whole text again
        return self.text.index("*)", start + 2) + 2

    def _comment(self, start: int, end: int) -> int:
        self.comments.append(Comment(self.text[start:end], start, end))
        return end

    def _unclosed(self, start: int, closer: str) -> int:
        line_end = self._line_end(start)
        fix = replacement(f"Insert `{closer}`", line_end, line_end, f" {closer}", safe=False)
        message = (
            f"This comment is never closed: expected `{closer}`, found the end of the program."
        )
        self.unclosed_comment = Problem("syntax-error", message, start, start + 2, [fix])
        return self._comment(start, len(self.text))

    def _line_end(self, offset: int) -> int:
        rest = _REST_OF_LINE.match(self.text, offset)
        return rest.end() if rest else offset

    def _read_oddity(self, start: int) -> int:
        char = self.text[start]
        if lookalikes.is_space(char):
            self._odd_spaces.append(Edit(start, start + 1, " " if char.isspace() else ""))
            return start + 1
        if meant := lookalikes.symbol_for(char, self.language):
            self.errors.append(lookalikes.odd_symbol(self.text, meant, start))
            return self._add(meant, start, start + 1)
        rare = _rare_tokens().match(self.text, start)
        if rare is None:
            return self._read_unknown(start)
        if rare.lastgroup == "wrapper":
            return self._read_wrapper(start, rare.end())
        if rare.lastgroup == "lambda":
            return self._add("λ", start, rare.end())
        if rare.lastgroup == "name":
            self._add("name", start, rare.end())
            self._odd_names.setdefault(rare[0], []).append(self.tokens[-1])
            return rare.end()
        if rare.lastgroup == "string":
            return self._read_string(start, rare.end())
        message = f"{self.language.name} has no decimal fractions such as {quote(rare[0])}."
        message += " The numbers of all five languages are integers."
        self.errors.append(Problem("foreign-syntax", message, start, rare.end()))
        return self._add("literal", start, rare.end())

    def _read_string(self, start: int, end: int) -> int:
        message = f"{self.language.name} has no strings or characters such as"
        message += f" {quote(self.text[start:end])}. None of the five languages has them:"
        message += " let a number stand for the text."
        self.errors.append(Problem("foreign-syntax", message, start, end))
        return self._add("literal", start, end)

    def _read_wrapper(self, start: int, end: int) -> int:
        """The quotes of a Scala test or the fence of a Markdown block, pasted with the program."""
        if self.text[start] == '"' and self.tokens and not self._wrappers:
            closer = self.text.find('"""', end)
            return self._read_string(start, end if closer < 0 else closer + 3)
        self._wrappers.append(Edit(start, end, ""))
        return end

    def _read_unknown(self, start: int) -> int:
        """A run of characters that mean nothing is one token, and so one error."""
        last = self.tokens[-1] if self.tokens else None
        if last is not None and last.kind == "unknown" and last.end == start:
            last.end += 1
            last.text = self.text[last.start : min(last.end, last.start + 50)]
            return last.end
        return self._add("unknown", start, start + 1)

    def _add(self, kind: str, start: int, end: int) -> int:
        self.tokens.append(Token(kind, self.text[start:end], start, end))
        return end
